using Gpu.Geostat.Copulas;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Prediction;

/// <summary>
/// Kriging of the Gaussian field, once for each draw of the samples' branches and intervals, followed by the way to the
/// user's values.
/// </summary>
internal sealed class PlugInKriging : IKrigingMethod
{
    /// <summary>A probability from this many draws has a standard error below 0.05, and usually far below.</summary>
    private const int Draws = 128;

    /// <summary>
    /// Up to this many sites, each draw has a chain of its own. Beyond, and after a beam, eight share one.
    /// </summary>
    private const int MostSitesForOwnChains = 500;
    private const int SharedChains = Draws / 8;

    /// <summary>A validation averages over many folds, so each needs fewer.</summary>
    private const int DrawsPerFold = Draws / 4;
    private const int ChainsPerFold = 2;

    private readonly Settings _settings;
    private readonly LatentSystem _system;
    private readonly double[][] _draws;

    /// <summary>Null without a marginal.</summary>
    private readonly MomentRule? _rule;

    public PlugInKriging(
        FieldModel model,
        SampleSet samples,
        KrigingOptions options,
        long seed,
        Processor processor,
        NoteList notes
    )
    {
        _settings = new Settings(model, options, seed, processor);
        _system = SystemOn(samples, whole: null, notes);
        _rule = model.Marginal is null ? null : new MomentRule(model, _system.Samples.Scores.Max(), notes);

        bool hasOwnChains = Sites.Count <= MostSitesForOwnChains && _system.Search.BeamWidth == 0;
        _draws = Draw(Draws, chains: hasOwnChains ? Draws : SharedChains);
        IsAsInVersion1 = _system.IsAsInVersion1 && model.Copula.IsGaussian && (hasOwnChains || !_system.IsDrawn);
    }

    private PlugInKriging(PlugInKriging whole, SampleSet part, NoteList notes)
    {
        _settings = whole._settings;
        _system = SystemOn(part, whole._system, notes);
        _rule = whole._rule;
        _draws = Draw(DrawsPerFold, ChainsPerFold);
    }

    public Sites Sites => _system.Sites;

    public bool IsExact => _system.Kriging.IsExact;

    public double MeasurementError => _system.Kriging.Options.MeasurementError;

    public bool IsAsInVersion1 { get; }

    public int ValuesPerNode => _draws.Length;

    public LatentSystem System => _system;

    private FieldModel Model => _settings.Model;

    public void Solve(Processor processor, Locations targets, IProgress<double>? progress) =>
        _system.Kriging.Prepare(processor, targets, _draws, progress);

    public IKrigingMethod On(SampleSet samples, NoteList notes) => new PlugInKriging(this, samples, notes);

    public Func<Func<int, Predictive>> Prepare(Processor processor, Locations targets, Tile tile)
    {
        Estimates estimates = _system.Kriging.Estimate(processor, targets, tile, _draws);
        Func<int, Predictive> predict = DistributionsOf(estimates, targets, tile);
        return () => predict;
    }

    /// <summary>Drawn values know of the site that is left out, so they have no closed form.</summary>
    public Predictive[]? LeaveOneOut(Processor processor, IProgress<double>? progress)
    {
        if (_system.IsDrawn)
            return null;
        Estimates estimates = _system.Kriging.LeaveOneOut(processor, _draws, progress);
        return Arrays.From(Sites.Count, DistributionsOf(estimates, Sites.Points, Sites.Points.Whole));
    }

    private LatentSystem SystemOn(SampleSet samples, LatentSystem? whole, NoteList notes)
    {
        var latent = new LatentSamples(Model, samples, notes);
        return new LatentSystem(
            Model,
            latent,
            _settings.Options,
            KrigingUse.Prediction,
            _settings.Processor,
            notes,
            whole
        );
    }

    private double[][] Draw(int draws, int chains)
    {
        if (!_system.IsDrawn)
            return [_system.Samples.Scores];
        double[][][] byChain = _settings.Processor.Map(chains, block: 1, chain =>
            _system.Draws(_settings.Seed, chain, draws / chains)
        );
        return [.. byChain.SelectMany(ofChain => ofChain)];
    }

    private Func<int, Predictive> DistributionsOf(Estimates estimates, Locations targets, Tile tile)
    {
        if (_rule is null)
            return node => new NormalPredictive(estimates.Means[0][node], estimates.Variance[node]);

        Func<int, Marginal> marginalAt = ValueTransform.MarginalsIn(Model, targets, tile);
        return node =>
        {
            double[] means = Array.ConvertAll(estimates.Means, ofDraw => ofDraw[node]);
            return new PlugInPredictive(marginalAt(node), _rule, new NormalMixture(means, estimates.Variance[node]));
        };
    }

    /// <summary>What does not depend on the samples.</summary>
    private sealed record Settings(FieldModel Model, KrigingOptions Options, long Seed, Processor Processor);
}
