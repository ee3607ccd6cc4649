using Gpu.Geostat.Basics;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Cpu;

namespace Gpu.Geostat.Fields;

/// <summary>
/// Sequential simulation (Vázquez and Auvinet 2014): nodes on a random path, each drawn from the conditional copula given
/// its nearest samples and earlier nodes, summed over their branches. With the Gaussian copula it is sequential Gaussian simulation.
/// </summary>
internal sealed class SequentialSource : IFieldSource
{
    private const int MostNodes = 1 << 24;

    private readonly FieldModel _model;
    private readonly LatentData? _data;
    private readonly DistinctNodes _nodes;
    private readonly KdTree _tree;
    private readonly long _seed;
    private readonly int _neighbors;
    private readonly double _mean;

    public SequentialSource(FieldModel model, long seed, LatentData? data, Locations targets, int? neighbors)
    {
        if (targets.Count > MostNodes)
            throw InvalidInputException.Because($"The sequential method holds all nodes at once, and takes at most {MostNodes:N0}. Use the spectral method, which has no such limit.");
        if (data?.System.Options is { Trend.Varies: true } or { MeasurementError: > 0 })
            throw new InvalidInputException("The sequential method takes no kriging trend or measurement error. Use the spectral method.");
        model.Latent.RequireValidIn(targets.Dimension);
        (_model, _seed, _data) = (model, seed, data);
        _neighbors = Require.Between(neighbors ?? (model.Copula.IsGaussian ? 24 : 8), 1, model.Copula.IsGaussian ? 200 : 16, "The number of neighbors of the sequential method");
        _nodes = new DistinctNodes(data?.Sites.Cloud, targets, model.Latent.Positions);
        _tree = new KdTree(_nodes.Points, model.Latent.SearchMetric);
        _mean = data?.System.OverallMean(data.Scores) ?? 0;
    }

    public FieldTerms Terms(Processor processor, Tile tile, int[] realizations) =>
        _nodes.Terms(processor, tile, realizations, r => Realize(r, processor.Cancellation)) with { Means = Array.ConvertAll(realizations, _ => _mean) };

    private double[] Realize(int realization, CancellationToken cancellation)
    {
        var random = Streams.Open(_seed, Purpose.Sequential, realization);
        int count = _nodes.Points.Count, sites = _nodes.SiteCount;
        var (values, known, branches) = (new double[count], new bool[count], new Preimages[count]);
        void Fix(int node, double value) => (values[node], known[node], branches[node]) = (value, true, _model.Copula.Transform?.OfGaussian(value) ?? new(value, value, 0));
        foreach (var (site, value) in (_data?.Draw(_seed, realization) ?? []).Index())
            Fix(site, value - _mean);

        var (hits, near) = (new ulong[_neighbors], new int[_neighbors + 1]);
        var step = new SequentialStep(_model, _nodes.Points, _neighbors);
        Predicate<int> isKnown = node => known[node];
        foreach (int node in random.Permutation(count - sites))
        {
            cancellation.ThrowIfCancellationRequested();
            int found = _tree.Nearest(_tree.Points[sites + node], hits, accept: isKnown);
            for (int j = 0; j < found; j++)
                near[j] = KdTree.IndexOf(hits[j]);
            near[found] = sites + node;
            Fix(sites + node, step.Draw(near.AsSpan(0, found + 1), branches, random));
        }
        return values;
    }

    /// <summary>The conditional distribution of the last of a few nodes given the ranks of the others.</summary>
    private sealed class SequentialStep(FieldModel model, PointCloud points, int most)
    {
        private readonly double[][] _factor = [.. Enumerable.Range(0, most + 1).Select(i => new double[i + 1])];
        private readonly double[] _innovations = new double[most];
        private readonly int _ways = model.Copula.IsGaussian ? 1 : 2;
        private double[] _logWeights = [], _means = [];
        private int _leaves;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public double Draw(ReadOnlySpan<int> nodes, Preimages[] branches, RandomStream random)
        {
            for (int i = 0; i < nodes.Length; i++)
            {
                double[] row = _factor[i];
                for (int j = 0; j < i; j++)
                    row[j] = (Covariance(nodes[i], nodes[j]) - Sample.Dot(row.AsSpan(0, j), _factor[j])) / _factor[j][j];
                row[i] = Math.Sqrt(Math.Max(model.Latent.Sill * (1 + 1e-8) - Sample.Dot(row.AsSpan(0, i), row), 1e-9 * model.Latent.Sill));
            }

            if (_means.Length == 0)
                (_logWeights, _means) = (new double[(int)Math.Pow(_ways, most)], new double[(int)Math.Pow(_ways, most)]);
            _leaves = 0;
            Enumerate(nodes, branches, 0, 0);
            double best = double.NegativeInfinity, total = 0;
            for (int leaf = 0; leaf < _leaves; leaf++)
                best = Math.Max(best, _logWeights[leaf]);
            for (int leaf = 0; leaf < _leaves; leaf++)
                _logWeights[leaf] = total += Math.Exp(_logWeights[leaf] - best);
            int chosen = Math.Min(_leaves - 1, Sample.CountUpTo(_logWeights.AsSpan(0, _leaves), total * random.NextDouble()));
            return _means[chosen] + _factor[nodes.Length - 1][nodes.Length - 1] * random.NextNormal();
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Enumerate(ReadOnlySpan<int> nodes, Preimages[] branches, int i, double logWeight)
        {
            double mean = Sample.Dot(_innovations.AsSpan(0, i), _factor[i]);
            if (i == nodes.Length - 1)
            {
                (_logWeights[_leaves], _means[_leaves]) = (logWeight, mean);
                _leaves++;
                return;
            }
            Preimages own = branches[nodes[i]];
            for (int way = 0; way < _ways; way++)
            {
                double innovation = _innovations[i] = ((way == 0 ? own.Lower : own.Upper) - mean) / _factor[i][i];
                Enumerate(nodes, branches, i + 1, logWeight - 0.5 * innovation * innovation + way * own.LogJacobian);
            }
        }

        private double Covariance(int a, int b) => model.Latent.Tabulated(points.X[a] - points.X[b], points.Y[a] - points.Y[b], points.Z[a] - points.Z[b]);
    }
}
