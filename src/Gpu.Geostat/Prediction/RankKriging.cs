using Gpu.Geostat.Copulas;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Prediction;

/// <summary>
/// Simple kriging of functions of the ranks in moving neighborhoods, with covariances from the copula: of the rank
/// itself, of each indicator alone, or of all indicators together, which is disjunctive kriging (Rivoirard 1994).
/// </summary>
internal sealed class RankKriging : IKrigingMethod
{
    /// <summary>Disjunctive kriging has 13 unknowns per neighbor, so it takes fewer.</summary>
    private const int DefaultDisjunctiveNeighbors = 12;
    private const int MostNeighbors = 200;

    /// <summary>How far a kriged rank's score may lie from the kriged scores, in its standard deviations.</summary>
    private const double Leeway = 0.5;

    /// <summary>The deciles, and two more ranks in either tail.</summary>
    private static readonly double[] Thresholds = [0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.98];

    private readonly FieldModel _model;
    private readonly KrigingOptions _options;
    private readonly PredictionMethod _method;
    private readonly RankCovariances _covariances;
    private readonly MomentRule _rule;
    private readonly NoteList _notes;
    private readonly KdTree _tree;
    private readonly int _neighbors;
    private readonly HoleQuota? _perHole;

    /// <summary>The functions, in the groups that are cokriged.</summary>
    private readonly int[][] _groups;

    /// <summary>By site, each function's value less its mean.</summary>
    private readonly double[][] _centered;

    /// <summary>Each site's normal score.</summary>
    private readonly double[] _scores;

    private RankKriging(
        FieldModel model,
        SampleSet samples,
        KrigingOptions options,
        PredictionMethod method,
        RankCovariances covariances,
        MomentRule? rule,
        NoteList notes
    )
    {
        _model = model;
        _options = options;
        _method = method;
        _covariances = covariances;
        _notes = notes;

        var sampleNotes = new NoteList();
        var latent = new LatentSamples(model, samples, sampleNotes);
        Sites = latent.Sites;
        _tree = new KdTree(Sites.Cloud, model.Latent.SearchMetric);
        _centered = Array.ConvertAll(latent.Intervals, CenteredFunctions);
        _scores = latent.Scores;

        // These predictors give the distribution of the rank itself, so no V is left to apply.
        _rule = rule
            ?? new MomentRule(
                new FieldModel(model.Covariance, model.Marginal, copula: null, model.Trend),
                latent.Scores.Max(),
                notes
            );

        bool isDisjunctive = method == PredictionMethod.Disjunctive;
        int usual = isDisjunctive ? DefaultDisjunctiveNeighbors : KrigingSystem.DefaultNeighbors;
        int wanted = Math.Min(Sites.Count, options.Neighbors ?? usual);
        _neighbors = Require.Between(wanted, 1, MostNeighbors, "The number of neighbors of this predictor");
        int[] functions = [.. Enumerable.Range(0, covariances.Functions)];
        _groups = isDisjunctive ? [functions] : [.. functions.Chunk(1)];

        // The notes go from the sites to their neighborhoods, and then to their values.
        notes.Add(sampleNotes.ToArray().Where(note => note.Kind == NoteKind.DuplicateLocations));
        notes.Inform(
            NoteKind.Neighborhood,
            $"Moving neighborhoods: each target uses at most the nearest {_neighbors} samples."
        );
        _perHole = HoleQuota.For(Sites, options, _neighbors, notes);
        notes.Add(sampleNotes.ToArray());
    }

    public Sites Sites { get; }

    public bool IsExact => true;

    public double MeasurementError => 0;

    public bool IsAsInVersion1 => false;

    public int ValuesPerNode => 0;

    public static RankKriging Create(
        FieldModel model,
        SampleSet samples,
        KrigingOptions options,
        PredictionMethod method,
        NoteList notes
    )
    {
        if (model.Marginal is null)
        {
            throw new InvalidInputException(
                "Indicator, disjunctive and rank kriging work on ranks, so they need a marginal, such as empirical."
            );
        }

        bool hasErrors = options.MeasurementError != 0 || samples.Errors is not null;
        if (options.Trend is not null || options.Block is not null || hasErrors)
        {
            throw new InvalidInputException(
                "Indicator, disjunctive and rank kriging take no mean, kriging trend, block or measurement "
                    + "error. Use the plug-in predictor."
            );
        }

        model.Latent.RequireValidIn(samples.Points.Dimension);

        var covariances = new RankCovariances(model.Copula, method == PredictionMethod.Rank ? [] : Thresholds);
        return new RankKriging(model, samples, options, method, covariances, rule: null, notes);
    }

    public IKrigingMethod On(SampleSet samples, NoteList notes) =>
        new RankKriging(_model, samples, _options, _method, _covariances, _rule, notes);

    public Func<Func<int, Predictive>> Prepare(Processor processor, Locations targets, Tile tile)
    {
        PointCloud points = targets.NodesOf(tile).ToPoints();
        Func<int, Marginal> marginalAt = ValueTransform.MarginalsIn(_model, targets, tile);
        return () =>
        {
            var search = new NeighborSearch(_tree, _neighbors, _options.PerOctant, Sites.Points.Dimension, _perHole);
            var system = new RankSystem(_model.Latent, _covariances, Sites.Cloud, _centered, processor.Serial);
            return node =>
            {
                system.Load(NeighborsOf(search, points, node), points, node);
                return Solve(system, marginalAt(node));
            };
        };
    }

    public Predictive[]? LeaveOneOut(Processor processor, IProgress<double>? progress) => null;

    private double[] CenteredFunctions(Interval scores)
    {
        var ranks = new Interval(Gauss.Cdf(scores.Low), Gauss.Cdf(scores.High));
        return Arrays.From(_covariances.Functions, function => _covariances.Centered(function, ranks));
    }

    private int[] NeighborsOf(NeighborSearch search, PointCloud points, int node)
    {
        double squaredRadius = Math.Pow(_options.Radius ?? double.PositiveInfinity, 2) * Hit.RoundingMargin;
        ulong[] hits = search.Find(_tree.Locate(points, node)).ToArray();
        int[] neighbors = Hit.Indices(Array.FindAll(hits, hit => Hit.SquaredDistance(hit) <= squaredRadius));
        if (neighbors.Length == 0)
            MovingSystem.WarnOfEmptyNeighborhoods(_notes);
        return neighbors;
    }

    /// <summary>A rank has the mean ½, and an indicator has its threshold as its mean.</summary>
    private Predictive Solve(RankSystem system, Marginal marginal)
    {
        double[] estimates = [.. _groups.SelectMany(system.Estimate)];
        if (!_covariances.AreIndicators)
            return new PlugInPredictive(marginal, _rule, ScoreOf(0.5 + estimates[0], system));

        double[] probabilities = [.. estimates.Zip(_covariances.Thresholds, (estimate, mean) => estimate + mean)];
        return new IndicatorPredictive(marginal, _rule, _covariances.Thresholds, probabilities);
    }

    /// <summary>
    /// Reads a kriged rank as a normal score N(μ, s²), whose tails are as thin as the Gaussian field's. Its rank has
    /// the mean Φ(μ / √(1 + s²)), which gives μ. Over all targets μ has the variance 1 − s², and that mean the variance
    /// asin((1 − s²) / 2) / 2π, which gives s. In a tail a small error of the rank is a huge one of the score, so μ is
    /// held near the neighbors' scores under the same weights.
    /// </summary>
    private NormalMixture ScoreOf(double krigedRank, RankSystem system)
    {
        (double explainedVariance, double krigedScore) = system.Weigh(_scores);
        double variance = Math.Clamp(1 - 2 * Math.Sin(2 * Math.PI * explainedVariance), 0, 1);
        double fromRank = Gauss.Quantile(krigedRank) * Math.Sqrt(1 + variance);
        double leeway = Leeway * Math.Sqrt(variance);
        return new NormalMixture([Math.Clamp(fromRank, krigedScore - leeway, krigedScore + leeway)], variance);
    }
}
