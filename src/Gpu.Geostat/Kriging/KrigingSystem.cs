using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Kriging;

/// <summary>
/// Estimates of several data vectors at the nodes of a tile. They share one variance, which does not depend on the
/// data.
/// </summary>
internal sealed class Estimates(int vectors, int nodes)
{
    /// <summary>By data vector, and then by node.</summary>
    public double[][] Means { get; } = Arrays.Zeros(vectors, nodes);

    public double[] Variance { get; } = new double[nodes];
}

/// <summary>What a kriging system serves.</summary>
internal enum KrigingUse
{
    Prediction,

    /// <summary>No variances are needed, and weights must be continuous.</summary>
    Simulation,
}

/// <summary>Kriging from a set of sites, prepared once for any data and any targets.</summary>
internal abstract class KrigingSystem
{
    /// <summary>A float32 sum of waves errs by about 3e-7 σ, which kriging may magnify by this much.</summary>
    private protected const double MostMagnificationOfFloat32 = 30;

    public const int DefaultNeighbors = 32;

    private readonly SupportPoint[] _support;
    private readonly double _targetVariance;

    private protected KrigingSystem(CovarianceModel model, Sites sites, KrigingOptions options, NoteList notes)
    {
        model.RequireValidIn(sites.Points.Dimension);
        Model = model;
        Sites = sites;
        Options = options;
        Notes = notes;
        KnownMean = options.Trend?.Mean ?? 0;
        Basis = new TrendBasis(options.Trend ?? Trend.Constant, sites.Points);
        _support = BlockSupport.Of(options.Block, sites.Points.Dimension);
        _targetVariance = options.Block is null ? model.Sill : BlockSupport.Variance(model, _support);
    }

    public CovarianceModel Model { get; }

    public Sites Sites { get; }

    public KrigingOptions Options { get; }

    public TrendBasis Basis { get; }

    /// <summary>The mean of simple kriging, and otherwise 0.</summary>
    public double KnownMean { get; }

    /// <summary>Whether a target on a site that is exact itself gets that site's value.</summary>
    public bool IsExact => Options.MeasurementError == 0 && Options.Block is null;

    public Stability Stability { get; private protected init; } = new(Added: 0, Count: 0, Squares: 0);

    /// <summary>The variance that was added to the diagonal to keep the system stable.</summary>
    public double Added => Stability.Added;

    private protected NoteList Notes { get; }

    /// <summary>
    /// Whether data may be summed in float32 if no site has less than a variance left, given the others.
    /// </summary>
    public static bool BearsFloat32(double sill, double leastVariance) =>
        Math.Sqrt(sill) <= MostMagnificationOfFloat32 * Math.Sqrt(leastVariance);

    /// <summary>Does the long work that all tiles of a prediction share, if there is any.</summary>
    public virtual void Prepare(
        Processor processor,
        Locations targets,
        double[][] data,
        IProgress<double>? progress
    ) { }

    /// <summary>Kriges each data vector at the nodes of a tile.</summary>
    public abstract Estimates Estimate(Processor processor, Locations targets, Tile tile, params double[][] data);

    /// <summary>
    /// Kriges each site from the others. The variance is that of the true value, without measurement error.
    /// </summary>
    public Estimates LeaveOneOut(Processor processor, double[][] data, IProgress<double>? progress = null)
    {
        if (Sites.Count <= Math.Max(1, Basis.Count))
            throw InvalidInputException.Because($"Leaving one out needs more than {Sites.Count} sample(s).");
        return AboutKnownMean(data, centered => LeaveOneOutCentered(processor, centered, progress));
    }

    public KrigingTargets TargetsOf(Locations targets, Tile tile, bool withBasis = true)
    {
        Nodes nodes = targets.NodesOf(tile);

        // A block shares no nugget with a site, wherever its center lies.
        Dictionary<int, int> onSite = Options.Block is null && !targets.AreQuadrature ? Sites.Under(nodes) : [];
        double[][] basis = withBasis ? Basis.At(targets, tile, Options.Block) : [];
        return new KrigingTargets(nodes, basis, _support, _targetVariance, Model.Nugget, onSite);
    }

    /// <summary>
    /// Whether any neighborhood bears data that are summed in float32. Kriging magnifies their rounding by about σ over
    /// a site's standard deviation given the others, which is at least √nugget.
    /// </summary>
    public bool NuggetCoversFloat32() => BearsFloat32(Model.Sill, Model.Nugget);

    /// <summary>The error variance of a site's value, which is the mean of its samples.</summary>
    public double ErrorAt(int site) => Sites.ErrorAt(site, Options.MeasurementError);

    /// <summary>A site's variance beyond that of the continuous structures.</summary>
    public double DiagonalAt(int site) => Model.Nugget + ErrorAt(site) + Added;

    /// <summary>Values less the known mean.</summary>
    public double[] Centered(double[] values) => Array.ConvertAll(values, value => value - KnownMean);

    private protected abstract Estimates LeaveOneOutCentered(
        Processor processor,
        double[][] centered,
        IProgress<double>? progress
    );

    /// <summary>Takes the known mean from the data, kriges what is left, and puts the mean back.</summary>
    private protected Estimates AboutKnownMean(double[][] data, Func<double[][], Estimates> krige)
    {
        Estimates estimates = krige(Array.ConvertAll(data, Centered));
        if (KnownMean == 0)
            return estimates;
        foreach (double[] means in estimates.Means)
        {
            for (int node = 0; node < means.Length; node++)
                means[node] += KnownMean;
        }
        return estimates;
    }
}
