using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kernels.Trees;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Kriging;

/// <summary>An estimate as Σ Weights[i] C(x − xᵢ) + Σ Coefficients[t] fₜ(x).</summary>
internal sealed record DualForm(double[] Weights, double[] Coefficients);

/// <summary>Kriging from all sites at once, by a factor of their covariance matrix C or by iteration.</summary>
internal abstract class WholeSystem(
    CovarianceModel model,
    Sites sites,
    double[] data,
    KrigingOptions options,
    NoteList notes
) : KrigingSystem(model, sites, options, notes)
{
    /// <summary>
    /// The error that one cluster of sites may bring to a realization, in standard deviations. All of them together
    /// then stay below a tenth of the accuracy contract, as measured over the families.
    /// </summary>
    public const double RealizationError = 1e-5;

    /// <summary>
    /// A site that keeps less than this share of its precision once the trend is fitted is all that determines a term.
    /// </summary>
    private const double LeastPrecisionShare = 1e-10;

    private readonly Lock _gate = new();
    private SiteTrees? _realizationTrees;
    private DualEstimates? _latest;

    private protected KrigingTargets AllUnitTargets => UnitTargets([.. Enumerable.Range(0, Sites.Count)]);

    private protected double Sd => Math.Sqrt(Model.Sill);

    /// <summary>Checks a site that is left out, by its precision with the trend fitted and without.</summary>
    public static void RequireOthersKnowTrend(double precision, double withoutTrend)
    {
        if (!(precision > LeastPrecisionShare * withoutTrend))
        {
            throw new InvalidInputException(
                "One sample alone determines a term of the trend, so it cannot be left out. Use a simpler trend."
            );
        }
    }

    /// <summary>Does what all solves share, if that is long and not yet done.</summary>
    public virtual void SetUp(Processor processor, IProgress<double>? progress) { }

    /// <summary>Whether kriging magnifies noise in the data so little that they may be summed in float32.</summary>
    public bool BearsFloat32(Processor processor) => Magnification(processor) <= MostMagnificationOfFloat32;

    /// <summary>C⁻¹ times each vector.</summary>
    public abstract double[][] Solve(Processor processor, double[][] vectors, IProgress<double>? progress);

    /// <summary>The dual form of each vector of data, from which a known mean has been taken.</summary>
    public abstract DualForm[] Duals(Processor processor, double[][] centered, IProgress<double>? progress);

    /// <summary>cᵀC⁻¹c for each target's covariances c, or a little less.</summary>
    public abstract double[] Explained(Processor processor, KrigingTargets targets);

    /// <summary>
    /// Targets on some sites, with no covariance but a unit nugget. Theirs are columns of the identity.
    /// </summary>
    public KrigingTargets UnitTargets(int[] sites)
    {
        Dictionary<int, int> onOwnSite = Enumerable
            .Range(0, sites.Length)
            .ToDictionary(node => node, node => sites[node]);
        return new KrigingTargets(Sites.Cloud.Select(sites), Basis: [], Support: [], Variance: 0, Nugget: 1, onOwnSite);
    }

    /// <summary>The trees that sum any realization's weights.</summary>
    public SiteTrees RealizationTrees(Processor processor)
    {
        lock (_gate)
        {
            return _realizationTrees ??= new SiteTrees(
                processor,
                Model.Kernel,
                Sites.Cloud,
                PilotWeights(processor),
                RealizationError * Sd
            );
        }
    }

    /// <summary>The field's standard deviation over the least that a site has, given those before it.</summary>
    private protected abstract double Magnification(Processor processor);

    /// <summary>
    /// Weights like those of any conditional realization, which are C⁻¹(data − an unconditional one).
    /// </summary>
    private protected abstract double[] PilotWeights(Processor processor);

    /// <summary>
    /// The pilot weights are Wᵀ times this, for any W with WᵀW ≈ C⁻¹. Whitening an unconditional realization leaves
    /// independent normal values. The data count in units of their <see cref="ErrorScale"/>.
    /// </summary>
    public double[] WhitenedPilot(Func<double[], double[]> whiten)
    {
        double[] residuals = Basis.Residuals(data);
        double spread = Vectors.Length(residuals) / Math.Sqrt(residuals.Length);
        double[] pilot = Streams.Open(seed: 0, Purpose.PilotWeights).Normals(residuals.Length);
        Vectors.AddScaled(pilot, whiten(residuals), Sd / ErrorScale.Of(Sd, spread));
        return pilot;
    }

    /// <summary>The tiles of a prediction all have the same data, so what was solved for them is kept.</summary>
    private protected DualEstimates DualsOf(Processor processor, double[][] vectors, Func<double[][], double[][]> solve)
    {
        lock (_gate)
        {
            if (_latest?.Data != vectors)
                _latest = new DualEstimates(processor, this, vectors, solve);
            return _latest;
        }
    }

    /// <summary>
    /// Dubrule (1983): with P the data block of the system's inverse, site i's error is (Pz)ᵢ / Pᵢᵢ, with variance 1 /
    /// Pᵢᵢ. Pz is the vector of dual weights, and Pᵢᵢ is C⁻¹ᵢᵢ less what the trend takes of it.
    /// </summary>
    private protected void LeaveOut(
        int site,
        double withoutTrend,
        double ofTrend,
        double[][] centered,
        DualForm[] duals,
        Estimates estimates
    )
    {
        double precision = withoutTrend - ofTrend;
        RequireOthersKnowTrend(precision, withoutTrend);

        estimates.Variance[site] = Math.Max(0, 1 / precision - ErrorAt(site));
        for (int vector = 0; vector < centered.Length; vector++)
            estimates.Means[vector][site] = centered[vector][site] - duals[vector].Weights[site] / precision;
    }
}
