using Gpu.Geostat.Basics;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Cpu;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;

namespace Gpu.Geostat.Prediction;

/// <summary>
/// Simple kriging of functions of the ranks in moving neighborhoods, with covariances from the copula: of the rank itself,
/// of each indicator alone, or of all indicators together, which is disjunctive kriging.
/// </summary>
internal sealed class RankKriging
{
    private readonly FieldModel _model;
    private readonly RankCovariances _covariances;
    private readonly KrigingOptions _options;
    private readonly KdTree _tree;
    private readonly int[][] _groups;
    private readonly double[][] _centered;
    private readonly int _neighbors;

    public RankKriging(FieldModel model, SampleSet samples, KrigingOptions options, PredictionMethod method, RankCovariances covariances, NoteList notes)
    {
        if (options.Trend is not null || options.Block is not null || options.MeasurementError != 0)
            throw new InvalidInputException("Indicator, disjunctive and rank kriging take no mean, kriging trend, block or measurement error. Use the plug-in predictor.");
        model.Latent.RequireValidIn(samples.Points.Dimension);
        (_model, _covariances, _options, Sites) = (model, covariances, options, new Sites(samples, model.Latent.Positions, notes));
        _tree = new KdTree(Sites.Cloud, model.Latent.SearchMetric);
        _neighbors = Math.Min(Sites.Count, Require.Between(options.Neighbors ?? (method == PredictionMethod.Disjunctive ? 12 : KrigingSystem.DefaultNeighbors), 1, 200, "The number of neighbors"));
        notes.Add($"Moving neighborhoods: each target uses at most the nearest {_neighbors} samples.");
        int[] functions = [.. Enumerable.Range(0, Math.Max(1, covariances.Thresholds.Length))];
        _groups = method == PredictionMethod.Disjunctive ? [functions] : [.. functions.Chunk(1)];
        _centered = Array.ConvertAll(LatentData.IntervalsOf(model, Sites.Merged, notes), s => Array.ConvertAll(functions, f => covariances.Centered(f, Gauss.Cdf(s.Low), Gauss.Cdf(s.High))));
    }

    public Sites Sites { get; }

    public static RankCovariances CovariancesFor(Copula copula, PredictionMethod method) =>
        new(copula, method == PredictionMethod.Rank ? [] : [0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.98]);

    /// <summary>A predictor for one thread.</summary>
    public Func<int, Marginal, Predictive> At(Processor processor, PointCloud targets)
    {
        var search = new NeighborSearch(_tree, _neighbors, _options.PerOctant, Sites.Merged.Points.Dimension);
        Dictionary<int, CholeskyFactor> factors = [];
        return (node, marginal) =>
        {
            double reach = Math.Pow(_options.Radius ?? double.PositiveInfinity, 2);
            int[] near = [.. search.Find(_tree.Locate(targets.X[node], targets.Y[node], targets.Z[node]), -1).ToArray().Where(hit => KdTree.SquaredDistanceOf(hit) <= reach).Select(KdTree.IndexOf)];
            var cloud = Sites.Cloud;
            double Position(int site, double x, double y, double z) => RankCovariances.PositionOf(_model.Latent.Tabulated(cloud.X[site] - x, cloud.Y[site] - y, cloud.Z[site] - z));
            double[] toTarget = Array.ConvertAll(near, site => Position(site, targets.X[node], targets.Y[node], targets.Z[node]));
            double[][] among = Array.ConvertAll(near, a => near.TakeWhile(b => b != a).Select(b => Position(a, cloud.X[b], cloud.Y[b], cloud.Z[b])).Append(0).ToArray());

            var (estimates, explained) = (new double[_centered[0].Length], 0.0);
            foreach (int[] group in near.Length > 0 ? _groups : [])
            {
                int k = group.Length, size = k * near.Length;
                var factor = factors.TryGetValue(size, out var kept) ? kept : factors[size] = CholeskyFactor.Create(processor, size);

                // Interpolated covariances can be slightly indefinite; the ridge grows until they are not.
                double ridge = 1e-7;
                do
                    factor.Fill(processor, (i, j) => _covariances.At(among[i / k][j / k], group[i % k], group[j % k]) * (i == j ? 1 + ridge : 1));
                while (!factor.Factor(processor, 0) && (ridge *= 10) < 1e3);
                double[] dual = factor.Solve([.. Enumerable.Range(0, size).Select(i => _centered[near[i / k]][group[i % k]])]), toward = new double[size];
                foreach (int function in group)
                {
                    for (int i = 0; i < size; i++)
                        toward[i] = _covariances.At(toTarget[i / k], function, group[i % k]);
                    estimates[function] = Sample.Dot(dual, toward);
                }
                if (_covariances.Thresholds.Length == 0)
                    explained = Sample.Dot(toward, factor.Solve(toward));
            }
            return _covariances.Thresholds.Length == 0
                ? RankPredictive.FromMoments(marginal, 0.5 + estimates[0], 1.0 / 12 - explained)
                : RankPredictive.FromIndicators(marginal, _covariances.Thresholds, [.. estimates.Zip(_covariances.Thresholds, (e, u) => e + u)]);
        };
    }
}
