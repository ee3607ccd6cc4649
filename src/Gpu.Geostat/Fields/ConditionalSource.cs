using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kernels.Trees;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Fields;

/// <summary>
/// Conditioning by kriging (Journel 1974). With S an unconditional realization and e a draw of the measurement errors:
/// <code>conditional(x) = S(x) + the kriging at x of (data − S − e) at the sites</code>
/// </summary>
/// <param name="unconditional">The source of S.</param>
/// <param name="system">The sites and their kriging.</param>
/// <param name="data">The values there.</param>
/// <param name="seed">The field's seed.</param>
/// <param name="targets">All nodes.</param>
/// <param name="roughMean">
/// Taken from the data before any step in float32, if kriging estimates the mean; else 0.
/// </param>
/// <param name="cacheBytes">Up to this much memory keeps each realization's correction for the next tile.</param>
/// <param name="progress">Told how the solves go on.</param>
internal sealed class ConditionalSource(
    IUnconditionalSource unconditional,
    KrigingSystem system,
    IConditioningValues data,
    long seed,
    Locations targets,
    double roughMean,
    long cacheBytes,
    SolveProgress? progress
) : IFieldSource
{
    /// <summary>The unconditional values at the sites take about this share of an iterative solve's time.</summary>
    private const double ShareOfDifferences = 0.4;

    /// <summary>Dual forms; for moving neighborhoods, the differences themselves in place of the weights.</summary>
    private readonly CorrectionCache _corrections = new(cacheBytes);
    private readonly SourceMemory _sourceMemory = new();
    private PreparedTile? _current;

    /// <summary>
    /// Whether a node on an exact site may be left unfinished, since it gets that site's value later.
    /// </summary>
    public bool LeavesSitesToLastStep { get; init; } = true;

    /// <summary>It is judged on all targets, so that every tile and batch is computed in the same way.</summary>
    private bool IsLarge => system is IterativeSystem || SiteTrees.Pay(system.Sites.Count, targets.Count);

    /// <summary>
    /// Whether the trend is linear in a grid's coordinates and nothing else, which the kernels can add.
    /// </summary>
    private bool HasSlopesOnly =>
        targets.IsLattice && system.Basis is { CoordinateCount: > 0 } basis && basis.Count == basis.CoordinateCount + 1;

    /// <summary>Whether the trend has functions that the host must evaluate at each node.</summary>
    private bool HasHostTrend => system.Basis.Count > 1 && !HasSlopesOnly;

    /// <summary>Whether the last step gives every node on a site that site's value.</summary>
    private bool IsOverwritten => LeavesSitesToLastStep && system.IsExact && system.Sites.Merged.AreExact;

    /// <summary>Adds a trend's functions beyond the constant.</summary>
    public static void AddTrend(KrigingTargets inTile, double[] coefficients, Span<float> offsets)
    {
        for (int term = 1; term < inTile.Basis.Length; term++)
        {
            double[] function = inTile.Basis[term];
            for (int node = 0; node < offsets.Length; node++)
                offsets[node] += (float)(coefficients[term] * function[node]);
        }
    }

    public FieldTerms Terms(Processor processor, Tile tile, int[] realizations)
    {
        PreparedTile prepared = Prepare(processor, tile);
        DualForm[] corrections = _corrections.Of(realizations, keeps: tile.Count < targets.Count, missing =>
            MakeCorrections(processor, missing)
        );
        double[][] perSite = Array.ConvertAll(corrections, correction => correction.Weights);

        FieldTerms terms = unconditional.Terms(processor, tile, realizations);
        float[] Offsets() => terms.Offsets ?? new float[realizations.Length * tile.Count];
        if (prepared.Weights is { } weights)
        {
            float[] offsets = Offsets();
            weights.AddTo(processor, perSite, offsets);
            return terms with { Means = Arrays.Filled(realizations.Length, roughMean), Offsets = offsets };
        }

        // The kernels sum the dual weights, and add the trend's constant and slopes. The rest is added here.
        bool hasNuggetShares = !IsOverwritten && prepared.Targets.OnSite.Count > 0;
        if (HasHostTrend || hasNuggetShares)
        {
            float[] offsets = Offsets();
            int nodes = (int)tile.Count;
            foreach ((int i, DualForm correction) in corrections.Index())
                AddHostTerms(prepared.Targets, correction, offsets.AsSpan(i * nodes, nodes));
            terms = terms with { Offsets = offsets };
        }

        return terms with
        {
            Means = Array.ConvertAll(corrections, correction => roughMean + correction.Coefficients.FirstOrDefault()),
            Trend = HasSlopesOnly ? system.Basis.SlopesOf(corrections) : null,
            Residual = system.Model.Kernel.Length == 0 ? null : SumOf(processor, perSite),
        };
    }

    private CovarianceSum SumOf(Processor processor, double[][] weights)
    {
        if (!IsLarge)
            return new CovarianceSum(system.Model.Kernel, system.Sites.Cloud, weights);
        return new TreeSum(((WholeSystem)system).RealizationTrees(processor), weights) { Memory = _sourceMemory };
    }

    /// <summary>All batches of a tile follow each other, so only the latest tile is kept.</summary>
    private PreparedTile Prepare(Processor processor, Tile tile)
    {
        if (_current?.Tile == tile)
            return _current;
        bool needsBasis = system is MovingSystem || HasHostTrend;
        KrigingTargets inTile = system.TargetsOf(targets, tile, needsBasis);
        LocalWeights? weights = system is MovingSystem moving
            ? new LocalWeights(processor, moving, inTile, spent: _current?.Weights)
            : null;
        _current = new PreparedTile(tile, inTile, weights);
        return _current;
    }

    /// <summary>
    /// Adds any of the trend's functions that the kernels lack, and the nugget's share at the nodes that lie on sites.
    /// </summary>
    private void AddHostTerms(KrigingTargets inTile, DualForm correction, Span<float> offsets)
    {
        AddTrend(inTile, correction.Coefficients, offsets);

        // With an exact system, the last step writes the data themselves over those nodes.
        if (IsOverwritten)
            return;
        foreach ((int node, int site) in inTile.OnSite)
            offsets[node] += (float)(inTile.Nugget * correction.Weights[site]);
    }

    private DualForm[] MakeCorrections(Processor processor, int[] realizations)
    {
        var whole = system as WholeSystem;
        whole?.SetUp(processor, progress?.SetUp);

        // The host sums S at the sites in float32 only for a whole system that is large enough to save time by it.
        bool float32Suffices = IsLarge && whole?.BearsFloat32(processor) == true;

        // A device has only float32. Neighborhoods have no factor to judge that by, so their nugget must cover it.
        bool suitsDevice = whole is null ? system.NuggetCoversFloat32() : float32Suffices;
        float[]? fromDevice = suitsDevice ? AtSitesOnDevice(processor, realizations) : null;
        double[] Simulated(Processor team, int i)
        {
            if (fromDevice is null)
                return unconditional.AtSites(team, realizations[i], float32Suffices);
            int sites = system.Sites.Count;
            return Array.ConvertAll(fromDevice[(i * sites)..((i + 1) * sites)], value => (double)value);
        }

        Func<int, double[]> wanted = data.Prepare(processor, realizations);
        IProgress<double>? ofBatch = progress?.Next(realizations.Length);
        var differences = new double[realizations.Length][];
        int done = 0;
        void Fill(Processor team, int i)
        {
            differences[i] = DifferencesAtSites(realizations[i], wanted(i), Simulated(team, i));
            ofBatch?.Report(ShareOfDifferences * Interlocked.Increment(ref done) / realizations.Length);
        }

        // Drawn values come from a chain, which takes one thread.
        if (data.IsDrawn && realizations.Length > 1)
            processor.For(realizations.Length, i => Fill(processor.Serial, i));
        else
            processor.ForTeams(realizations.Length, Fill);

        if (whole is not null)
            return whole.Duals(processor, differences, Stages.Part(ofBatch, ShareOfDifferences, 1));
        return Array.ConvertAll(differences, each => new DualForm(each, Coefficients: []));
    }

    /// <summary>S at the sites, realization by realization, if there is a device and S is a sum of waves.</summary>
    private float[]? AtSitesOnDevice(Processor processor, int[] realizations)
    {
        if (processor.Device is not { } device || unconditional is not SpectralSource waves)
            return null;
        FieldTerms terms = waves.Terms(processor, tile: default, realizations);
        return device.Values(terms, system.Sites.Cloud, processor.Cancellation);
    }

    /// <summary>data − S − e. Variance that was added for stability counts as measurement error.</summary>
    private double[] DifferencesAtSites(int realization, double[] wanted, double[] simulated)
    {
        RandomStream errors = Streams.Open(seed, Purpose.MeasurementError, realization);
        var differences = new double[wanted.Length];
        for (int site = 0; site < differences.Length; site++)
        {
            double errorVariance = system.ErrorAt(site) + system.Added;
            double error = errorVariance > 0 ? Math.Sqrt(errorVariance) * errors.NextNormal() : 0;
            differences[site] = wanted[site] - (system.KnownMean + roughMean) - simulated[site] - error;
        }
        return differences;
    }

    /// <summary>What all realizations share in a tile. Only moving neighborhoods have weights.</summary>
    private sealed record PreparedTile(Tile Tile, KrigingTargets Targets, LocalWeights? Weights);
}
