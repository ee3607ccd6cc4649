using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Kriging;

/// <summary>
/// Kriging from all sites. With C = LLᵀ, whitening by L⁻¹ turns it into ordinary least squares. Let L⁻¹F = QR for the
/// trend's functions F, and let the whitened data L⁻¹z have the coefficients β and the residual e. A target with the
/// covariances c and the functions f then has
/// <code>
/// estimate = fᵀβ + eᵀ L⁻¹c
/// variance = C(0) − |L⁻¹c|² + |R⁻ᵀf − Qᵀ L⁻¹c|²
/// </code>
/// </summary>
internal sealed class GlobalSystem : KrigingSystem
{
    /// <summary>
    /// A site that keeps less than this share of its precision once the trend is fitted is all that determines a term.
    /// </summary>
    private const double LeastPrecisionShare = 1e-10;

    private readonly CholeskyFactor _factor;
    private readonly LeastSquares _trend;

    public GlobalSystem(
        CovarianceModel model,
        Sites sites,
        double[] data,
        KrigingOptions options,
        Processor processor,
        NoteList notes
    )
        : base(model, sites, options, notes)
    {
        StableFactor.RequireMemory(sites.Count, "Use fewer neighbors.");
        var stable = new StableFactor(processor, model, sites.Cloud, ErrorAt, StableFactor.RoundingPower);
        double[] residuals = Basis.Residuals(data);
        double meanSquare = Vectors.SquaredLength(residuals) / residuals.Length;
        Stability = new Stabilizer(stable, model.Sill, residuals, meanSquare).Run();
        _factor = stable.Factor;

        double[][] whitenedFunctions = Array.ConvertAll(Basis.AtSites, function => _factor.Whiten(function));
        _trend = new LeastSquares(whitenedFunctions, _ => new InvalidInputException(
            "The trend's terms cannot be told apart at the samples. Use a simpler trend."
        ));
    }

    /// <summary>
    /// The dual form: the estimate is Σ Weights[i] C(x − xᵢ) + Σ Coefficients[t] fₜ(x), with the weights L⁻ᵀe.
    /// </summary>
    public (double[] Weights, double[] Coefficients) Dual(double[] centered)
    {
        LinearFit fit = FitTrend(centered);
        return (_factor.BackSubstitute(fit.Residual), fit.Coefficients);
    }

    /// <summary>The estimate of an unknown constant mean, 1ᵀC⁻¹z / 1ᵀC⁻¹1, and its variance 1 / 1ᵀC⁻¹1.</summary>
    public (double Estimate, double Variance) ConstantMean(double[] data)
    {
        double precision = Vectors.SquaredLength(_factor.Whiten(Basis.AtSites[0]));
        return (FitTrend(data).Coefficients[0], 1 / precision);
    }

    private protected override Estimates EstimateCentered(
        Processor processor,
        KrigingTargets targets,
        double[][] centered
    )
    {
        LinearFit[] fits = Array.ConvertAll(centered, FitTrend);
        var estimates = new Estimates(centered.Length, targets.Nodes.Count);
        int terms = targets.Basis.Length;

        // The products are those of L⁻¹c with each column of Q, and then with each data vector's residual.
        void Receive(int node, double explained, ReadOnlySpan<double> products)
        {
            Span<double> functions = stackalloc double[terms];
            for (int term = 0; term < terms; term++)
                functions[term] = targets.Basis[term][node];
            for (int vector = 0; vector < fits.Length; vector++)
            {
                double trend = Vectors.Dot(functions, fits[vector].Coefficients);
                estimates.Means[vector][node] = products[terms + vector] + trend;
            }

            _trend.Orthonormalize(functions);
            Vectors.AddScaled(functions, products, -1);
            double fromUnknownTrend = Vectors.SquaredLength(functions);
            estimates.Variance[node] = Math.Max(0, targets.Variance - explained + fromUnknownTrend);
        }

        double[][] probes = [.. _trend.Q, .. fits.Select(fit => fit.Residual)];
        GlobalKriging.Project(processor, Model.Kernel, Sites.Cloud, _factor, targets, probes, Receive);
        return estimates;
    }

    /// <summary>
    /// Dubrule (1983): with P the data block of the system's inverse, site i's error is (Pz)ᵢ / Pᵢᵢ, with variance 1 /
    /// Pᵢᵢ.
    /// </summary>
    private protected override Estimates LeaveOneOutCentered(Processor processor, double[][] centered)
    {
        // Pz is the vector of dual weights.
        double[][] weights = Array.ConvertAll(centered, values => Dual(values).Weights);
        var estimates = new Estimates(centered.Length, Sites.Count);

        // With c the i-th column of the identity, Pᵢᵢ = |L⁻¹c|² − |Qᵀ L⁻¹c|².
        void Receive(int site, double withoutTrend, ReadOnlySpan<double> products)
        {
            double precision = withoutTrend - Vectors.SquaredLength(products);
            if (!(precision > LeastPrecisionShare * withoutTrend))
            {
                throw new InvalidInputException(
                    "One sample alone determines a term of the trend, so it cannot be left out. Use a simpler trend."
                );
            }

            estimates.Variance[site] = Math.Max(0, 1 / precision - ErrorAt(site));
            for (int vector = 0; vector < centered.Length; vector++)
                estimates.Means[vector][site] = centered[vector][site] - weights[vector][site] / precision;
        }

        // Targets on the sites, with no covariance but a unit nugget, have those columns.
        Dictionary<int, int> onOwnSite = Enumerable.Range(0, Sites.Count).ToDictionary(site => site);
        var identity = new KrigingTargets(Sites.Cloud, Basis: [], Support: [], Variance: 0, Nugget: 1, onOwnSite);
        GlobalKriging.Project(processor, Model.Kernel, Sites.Cloud, _factor, identity, _trend.Q, Receive);
        return estimates;
    }

    private LinearFit FitTrend(double[] values) => _trend.Fit(_factor.Whiten(values));
}
