using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kernels.Trees;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Kriging;

/// <summary>
/// Kriging from all sites through one factor. With C = LLᵀ, whitening by L⁻¹ turns it into ordinary least squares. Let
/// L⁻¹F = QR for the trend's functions F, and let the whitened data L⁻¹z have the coefficients β and the residual e. A
/// target with the covariances c and the functions f then has
/// <code>
/// estimate = fᵀβ + eᵀ L⁻¹c
/// variance = C(0) − |L⁻¹c|² + |R⁻ᵀf − Qᵀ L⁻¹c|²
/// </code>
/// That costs sites² for each target, so many targets take <see cref="DualEstimates"/> and a
/// <see cref="VarianceSplit"/>.
/// </summary>
internal sealed class GlobalSystem : WholeSystem
{
    /// <summary>With fewer sites, a target costs no more than the split's basis does, by dimension from 1.</summary>
    private static readonly int[] FewestSitesToSplit = [100, 200, 600];

    /// <summary>Inverting C takes as long as one target for each site, and the top of the tree some more.</summary>
    private const int FewestTargetsPerSite = 4;

    /// <summary>
    /// The split forms cᵀC⁻¹c from entries of C⁻¹, and rounding leaves 1e-16 of their trace, in sills.
    /// </summary>
    public const double LargestTrace = 3e8;

    /// <summary>
    /// The error of a far covariance, over the typical variance of a site given all others. A target's variance errs by
    /// that times the far sites' small kriging weights, so it keeps five digits even where it is far below the sill.
    /// </summary>
    private const double CovarianceError = 1e-4;

    /// <summary>
    /// A few close pairs can make that variance tiny. Below this many sills, rounding would count as much.
    /// </summary>
    private const double LeastTolerance = 1e-9;

    private readonly CholeskyFactor _factor;
    private readonly LeastSquares _trend;
    private readonly double _smallestPivot;
    private readonly Lock _gate = new();

    /// <summary>C⁻¹, once a prediction has needed it; empty if it is too large or too rough.</summary>
    private double[][]? _inverse;

    public GlobalSystem(
        CovarianceModel model,
        Sites sites,
        double[] data,
        KrigingOptions options,
        Processor processor,
        NoteList notes
    )
        : base(model, sites, data, options, notes)
    {
        StableFactor.RequireMemory(sites.Count, "Use fewer neighbors.");
        var stable = new StableFactor(processor, model, sites.Cloud, ErrorAt, StableFactor.RoundingPower);
        double[] residuals = Basis.Residuals(data);
        double meanSquare = Vectors.SquaredLength(residuals) / residuals.Length;
        Stability = new Stabilizer(stable, model.Sill, residuals, meanSquare).Run();
        _factor = stable.Factor;
        _smallestPivot = stable.SmallestPivot;

        double[][] whitenedFunctions = Array.ConvertAll(Basis.AtSites, function => _factor.Whiten(function));
        _trend = new LeastSquares(whitenedFunctions, _ => TrendBasis.Indistinct());
    }

    /// <summary>Whether a <see cref="VarianceSplit"/> costs less than kriging each target on its own.</summary>
    public static bool SplitIsCheaper(int sites, Locations targets) =>
        sites >= FewestSitesToSplit[targets.Dimension - 1]
        && targets.Count >= (long)FewestTargetsPerSite * sites
        && SiteTrees.Pay(sites, targets.Count);

    /// <summary>The error that a far site's covariance may have in a split.</summary>
    public static double SplitToleranceOf(double[][] inverse, double sill)
    {
        double typicalVariance = inverse.Length / TraceOf(inverse);
        return Math.Max(CovarianceError * typicalVariance, LeastTolerance * sill);
    }

    public static double TraceOf(double[][] matrix) => matrix.Select((row, i) => row[i]).Sum();

    public override double[][] Solve(Processor processor, double[][] vectors, IProgress<double>? progress) =>
        processor.Map(vectors.Length, block: 1, vector => _factor.Solve(vectors[vector]));

    /// <summary>The weights are L⁻ᵀe.</summary>
    public override DualForm[] Duals(Processor processor, double[][] centered, IProgress<double>? progress)
    {
        DualForm DualOf(int vector)
        {
            LinearFit fit = FitTrend(centered[vector]);
            return new DualForm(_factor.BackSubstitute(fit.Residual), fit.Coefficients);
        }

        return processor.Map(centered.Length, block: 1, DualOf);
    }

    /// <summary>The estimate of an unknown constant mean, 1ᵀC⁻¹z / 1ᵀC⁻¹1, and its variance 1 / 1ᵀC⁻¹1.</summary>
    public (double Estimate, double Variance) ConstantMean(double[] data)
    {
        double precision = Vectors.SquaredLength(_factor.Whiten(Basis.AtSites[0]));
        return (FitTrend(data).Coefficients[0], 1 / precision);
    }

    public override Estimates Estimate(Processor processor, Locations targets, Tile tile, params double[][] data)
    {
        KrigingTargets inTile = TargetsOf(targets, tile);
        if (Splits(processor, targets))
            return DualsOf(processor, data, vectors => Solve(processor, vectors, progress: null)).At(processor, inTile);
        return AboutKnownMean(data, centered => EstimateEach(processor, inTile, centered));
    }

    public override double[] Explained(Processor processor, KrigingTargets targets)
    {
        double[][] inverse = InverseOf(processor);
        double tolerance = SplitToleranceOf(inverse, Model.Sill);
        double[] explained = VarianceSplit.Explained(processor, Model.Kernel, Sites.Cloud, inverse, targets, tolerance);

        // On a site, c is that site's column of C less its noise d, so cᵀC⁻¹c = Cᵢᵢ − 2d + d² C⁻¹ᵢᵢ.
        foreach ((int node, int site) in targets.OnSite)
        {
            double noise = ErrorAt(site) + Added;
            explained[node] = Model.Sill - noise + noise * noise * inverse[site][site];
        }
        return explained;
    }

    private protected override double Magnification(Processor processor) => Sd / Math.Sqrt(_smallestPivot);

    private protected override double[] PilotWeights(Processor processor) =>
        _factor.BackSubstitute(WhitenedPilot(values => _factor.Whiten(values)));

    private protected override Estimates LeaveOneOutCentered(
        Processor processor,
        double[][] centered,
        IProgress<double>? progress
    )
    {
        DualForm[] duals = Duals(processor, centered, progress);
        var estimates = new Estimates(centered.Length, Sites.Count);

        // With c the i-th column of the identity, C⁻¹ᵢᵢ = |L⁻¹c|², and the trend takes |Qᵀ L⁻¹c|² of it.
        void Receive(int site, double withoutTrend, ReadOnlySpan<double> products) =>
            LeaveOut(site, withoutTrend, Vectors.SquaredLength(products), centered, duals, estimates);

        GlobalKriging.Project(processor, Model.Kernel, Sites.Cloud, _factor, AllUnitTargets, _trend.Q, Receive);
        return estimates;
    }

    /// <summary>Whether the split is both cheaper and safe. All tiles of a prediction get the same answer.</summary>
    private bool Splits(Processor processor, Locations targets) =>
        SplitIsCheaper(Sites.Count, targets) && Model.Kernel.Length > 0 && InverseOf(processor).Length > 0;

    private double[][] InverseOf(Processor processor)
    {
        lock (_gate)
        {
            if (_inverse is not null)
                return _inverse;

            // The trace is at least the inverse of any pivot, which spares the work for the worst systems.
            double bytes = CholeskyFactor.BytesFor(Sites.Count) + PanelInverse.BytesFor(Sites.Count);
            bool mayServe = StableFactor.FitsInMemory(bytes) && _smallestPivot * LargestTrace > Model.Sill;
            if (mayServe)
                MemoryNeed.Tell(bytes, Options.MemoryBytes, "The variance from all samples", Notes);
            double[][] inverse = mayServe ? PanelInverse.Of(processor, _factor) : [];
            return _inverse = TraceOf(inverse) * Model.Sill <= LargestTrace ? inverse : [];
        }
    }

    private Estimates EstimateEach(Processor processor, KrigingTargets targets, double[][] centered)
    {
        LinearFit[] fits = Array.ConvertAll(centered, FitTrend);
        var whitened = new WhitenedKriging(_trend, fits, targets);
        GlobalKriging.Project(
            processor,
            Model.Kernel,
            Sites.Cloud,
            _factor,
            targets,
            whitened.Probes,
            whitened.Receive
        );
        return whitened.Estimates;
    }

    private LinearFit FitTrend(double[] values) => _trend.Fit(_factor.Whiten(values));
}
