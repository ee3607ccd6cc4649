using Gpu.Geostat.Basics;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Cpu;

namespace Gpu.Geostat.Kriging;

/// <summary>Kriging from all sites. With C = LLᵀ, whitening by L⁻¹ turns it into ordinary least squares.</summary>
internal sealed class GlobalSystem : KrigingSystem
{
    private readonly LeastSquares _trend;

    public GlobalSystem(CovarianceModel model, Sites sites, double[] data, KrigingOptions options, Processor processor, NoteList notes)
        : base(model, sites, options, notes)
    {
        StableFactor.RequireMemory(sites.Count, "Use fewer neighbors.");
        (Factor, Added) = StableFactor.Of(processor, model, sites.Cloud, ErrorAt, Basis.Residuals(data));
        StableFactor.Report(Added, model, notes);
        _trend = new(Array.ConvertAll(Basis.AtSites, column => Factor.Whiten(column)), _ => new InvalidInputException("The trend's terms cannot be told apart at the samples. Use a simpler trend."));
    }

    public CholeskyFactor Factor { get; }

    /// <summary>The dual form: the estimate is Σ Weights[i] C(x − xᵢ) + Σ Coefficients[t] fₜ(x).</summary>
    public (double[] Weights, double[] Coefficients) Dual(double[] centered)
    {
        var (coefficients, residual) = _trend.Split(Factor.Whiten(centered));
        return (Factor.BackSubstitute(residual), coefficients);
    }

    public override double OverallMean(double[] data) => Options.Trend?.Mean ?? Dual(data).Coefficients[0];

    private protected override Estimates Estimate(Processor processor, KrigingTargets targets, double[][] centered)
    {
        var fits = Array.ConvertAll(centered, values => _trend.Split(Factor.Whiten(values)));
        var estimates = Empty(centered.Length, targets.Nodes.Count);
        int trends = targets.Basis.Length;
        GlobalKriging.Project(processor, Model.Kernel, Sites.Cloud, Factor, targets, [.. _trend.Q, .. fits.Select(fit => fit.Residual)], (node, squaredNorm, products) =>
        {
            Span<double> functions = stackalloc double[trends];
            for (int t = 0; t < trends; t++)
                functions[t] = targets.Basis[t][node];
            for (int d = 0; d < fits.Length; d++)
                estimates.Means[d][node] = products[trends + d] + Sample.Dot(functions, fits[d].Coefficients);
            _trend.Orthonormalize(functions);
            Sample.AddScaled(functions, products, -1);
            estimates.Variance[node] = Math.Max(0, targets.Variance - squaredNorm + Sample.Dot(functions, functions));
        });
        return estimates;
    }

    /// <summary>Dubrule (1983): with P the data block of the system's inverse, site i's error is (Pz)ᵢ / Pᵢᵢ, with variance 1 / Pᵢᵢ.</summary>
    private protected override Estimates LeaveOneOutCentered(Processor processor, double[][] centered)
    {
        // Targets with no covariance but a unit nugget make c the columns of the identity.
        var identity = new KrigingTargets(Sites.Cloud, [], [], 0, 1, Enumerable.Range(0, Sites.Count).ToDictionary(i => i));
        var estimates = Empty(centered.Length, Sites.Count);
        double[][] weights = Array.ConvertAll(centered, values => Dual(values).Weights);
        GlobalKriging.Project(processor, Model.Kernel, Sites.Cloud, Factor, identity, _trend.Q, (site, squaredNorm, products) =>
        {
            double precision = squaredNorm - Sample.Dot(products, products);
            if (!(precision > 1e-10 * squaredNorm))
                throw new InvalidInputException("One sample alone determines a term of the trend, so it cannot be left out. Use a simpler trend.");
            estimates.Variance[site] = Math.Max(0, 1 / precision - ErrorAt(site));
            for (int d = 0; d < centered.Length; d++)
                estimates.Means[d][site] = centered[d][site] - weights[d][site] / precision;
        });
        return estimates;
    }
}
