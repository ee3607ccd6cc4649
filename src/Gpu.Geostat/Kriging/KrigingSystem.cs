using Gpu.Geostat.Basics;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Cpu;

namespace Gpu.Geostat.Kriging;

/// <summary>Estimates of several data vectors at the nodes of a tile. They share one variance, which does not depend on the data.</summary>
internal sealed record Estimates(double[][] Means, double[] Variance);

/// <summary>Kriging from a set of sites, prepared once for any data and any targets.</summary>
internal abstract class KrigingSystem
{
    public const int DefaultNeighbors = 32, MostNeighbors = 1000;

    private readonly SupportPoint[] _support;
    private readonly double _targetVariance;

    private protected KrigingSystem(CovarianceModel model, Sites sites, KrigingOptions options, NoteList notes)
    {
        model.RequireValidIn(sites.Merged.Points.Dimension);
        (Model, Sites, Options, Notes) = (model, sites, options, notes);
        Require.NonNegative(options.MeasurementError, "The measurement error");
        KnownMean = options.Trend?.Mean ?? 0;
        Basis = new TrendBasis(options.Trend ?? Trend.Constant, sites.Merged.Points);
        _support = BlockSupport.Of(options.Block, sites.Merged.Points.Dimension);
        _targetVariance = options.Block is null ? model.Sill : BlockSupport.Variance(model, _support);
    }

    public CovarianceModel Model { get; }

    public Sites Sites { get; }

    public KrigingOptions Options { get; }

    public TrendBasis Basis { get; }

    /// <summary>The mean of simple kriging, and otherwise 0.</summary>
    public double KnownMean { get; }

    /// <summary>Whether a target on a site gets exactly that site's value.</summary>
    public bool IsExact => Options.MeasurementError == 0 && Options.Block is null;

    /// <summary>The variance that was added to the diagonal to keep the system stable.</summary>
    public double Added { get; private protected init; }

    private protected NoteList Notes { get; }

    /// <summary>Chooses between one global system and moving neighborhoods, and says which.</summary>
    /// <param name="model">The covariance.</param>
    /// <param name="sites">The samples.</param>
    /// <param name="data">Values at the sites, by which an ill-conditioned system is stabilized.</param>
    /// <param name="options">The user's choices.</param>
    /// <param name="forSimulation">No variances are needed, which makes a global system much cheaper; and weights must be continuous.</param>
    /// <param name="processor">The threads.</param>
    /// <param name="notes">Receives what was decided.</param>
    public static KrigingSystem Create(CovarianceModel model, Sites sites, double[] data, KrigingOptions options, bool forSimulation, Processor processor, NoteList notes)
    {
        bool limited = options.Radius is not null || options.PerOctant is not null;
        if (forSimulation && (limited || options.Block is not null))
            throw new InvalidInputException("A search radius, octants and blocks are for prediction; simulation takes only a number of neighbors.");
        int? neighbors = options.Neighbors is { } given ? Require.Between(given, 1, int.MaxValue, "The number of neighbors") : null;
        if (!limited && sites.Count <= (neighbors ?? (forSimulation ? 4000 : 1500)))
        {
            notes.Add($"Global kriging from all {sites.Count} samples.");
            return new GlobalSystem(model, sites, data, options, processor, notes);
        }
        return new MovingSystem(model, sites, data, options, forSimulation, processor, notes);
    }

    /// <summary>Kriges each data vector at the nodes of a tile.</summary>
    public Estimates Estimate(Processor processor, Locations targets, Tile tile, params double[][] data)
    {
        var at = TargetsOf(targets, tile);
        var estimates = Estimate(processor, at, Array.ConvertAll(data, Centered));
        foreach (double[] means in KnownMean == 0 ? [] : estimates.Means)
        {
            for (int i = 0; i < means.Length; i++)
                means[i] += KnownMean;
        }
        return estimates;
    }

    /// <summary>Kriges each site from the others. The variance is that of the true value, without measurement error.</summary>
    public Estimates LeaveOneOut(Processor processor, params double[][] data)
    {
        if (Sites.Count <= Math.Max(1, Basis.AtSites.Length))
            throw InvalidInputException.Because($"Leaving one out needs more than {Sites.Count} sample(s).");
        var estimates = LeaveOneOutCentered(processor, Array.ConvertAll(data, Centered));
        return estimates with { Means = Array.ConvertAll(estimates.Means, means => Array.ConvertAll(means, mean => mean + KnownMean)) };
    }

    public KrigingTargets TargetsOf(Locations targets, Tile tile)
    {
        var nodes = targets.NodesOf(tile);
        return new(nodes, Basis.At(targets, tile), _support, _targetVariance, Model.Nugget, Options.Block is null ? Sites.Under(nodes) : []);
    }

    /// <summary>The known mean, or the data's estimate of a constant one.</summary>
    public virtual double OverallMean(double[] data) => Options.Trend?.Mean ?? data.Average();

    /// <summary>The variance of a site's measurement, which is the mean of its samples.</summary>
    public double ErrorAt(int site) => Options.MeasurementError / Sites.Copies[site];

    private protected abstract Estimates Estimate(Processor processor, KrigingTargets targets, double[][] centered);

    private protected abstract Estimates LeaveOneOutCentered(Processor processor, double[][] centered);

    private protected static Estimates Empty(int vectors, int nodes) => new([.. Enumerable.Range(0, vectors).Select(_ => new double[nodes])], new double[nodes]);

    private double[] Centered(double[] values) => Array.ConvertAll(values, v => v - KnownMean);
}
