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

    /// <summary>A validation averages over many folds, so each needs fewer.</summary>
    private const int DrawsPerFold = Draws / 4;

    /// <summary>
    /// The moments' quadrature goes seven standard deviations beyond a kriged score, which may itself be nine.
    /// </summary>
    private const double TableReach = 16;

    private readonly Settings _settings;
    private readonly LatentSystem _system;
    private readonly double[][] _draws;

    public PlugInKriging(
        FieldModel model,
        SampleSet samples,
        KrigingOptions options,
        long seed,
        Processor processor,
        NoteList notes
    )
        : this(
            new Settings(model, options, seed, processor, new ValueTransform(model, TableReach)),
            samples,
            Draws,
            notes
        ) { }

    private PlugInKriging(Settings settings, SampleSet samples, int draws, NoteList notes)
    {
        _settings = settings;
        var latent = new LatentSamples(Model, samples, notes);
        _system = new LatentSystem(Model, latent, settings.Options, KrigingUse.Prediction, settings.Processor, notes);
        _draws = new double[_system.IsDrawn ? draws : 1][];
        settings.Processor.For(_draws.Length, draw => _draws[draw] = _system.Draw(settings.Seed, draw));
    }

    public Sites Sites => _system.Sites;

    public bool IsExact => _system.Kriging.IsExact;

    public int ValuesPerNode => _draws.Length;

    private FieldModel Model => _settings.Model;

    public IKrigingMethod On(SampleSet samples, NoteList notes) =>
        new PlugInKriging(_settings, samples, DrawsPerFold, notes);

    public Func<Func<int, Predictive>> Prepare(Processor processor, Locations targets, Tile tile)
    {
        Estimates estimates = _system.Kriging.Estimate(processor, targets, tile, _draws);
        Func<int, Predictive> predict = DistributionsOf(estimates, targets, tile);
        return () => predict;
    }

    /// <summary>Drawn values know of the site that is left out, so they have no closed form.</summary>
    public Predictive[]? LeaveOneOut(Processor processor)
    {
        if (_system.IsDrawn)
            return null;
        Estimates estimates = _system.Kriging.LeaveOneOut(processor, _draws);
        return Arrays.From(Sites.Count, DistributionsOf(estimates, Sites.Points, Sites.Points.Whole));
    }

    private Func<int, Predictive> DistributionsOf(Estimates estimates, Locations targets, Tile tile)
    {
        if (Model.Marginal is null)
            return node => new NormalPredictive(estimates.Means[0][node], estimates.Variance[node]);

        Func<int, Marginal> marginalAt = ValueTransform.MarginalsIn(Model, targets, tile);
        return node =>
        {
            double[] means = Array.ConvertAll(estimates.Means, ofDraw => ofDraw[node]);
            return new PlugInPredictive(
                marginalAt(node),
                Model.Copula,
                _settings.Values,
                means,
                estimates.Variance[node]
            );
        };
    }

    /// <summary>What does not depend on the samples.</summary>
    private sealed record Settings(
        FieldModel Model,
        KrigingOptions Options,
        long Seed,
        Processor Processor,
        ValueTransform Values
    );
}
