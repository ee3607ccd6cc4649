using Gpu.Geostat.Copulas;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Fields;

/// <summary>
/// Sequential simulation (Vázquez and Auvinet 2014): nodes on a random path, each drawn by a
/// <see cref="SequentialStep"/> from its nearest samples and earlier nodes. With the Gaussian copula it is sequential
/// Gaussian simulation.
/// </summary>
internal sealed class SequentialSource : IFieldSource
{
    /// <summary>A step costs neighbors³ with the Gaussian copula, and 2^neighbors with a V.</summary>
    private const int DefaultGaussianNeighbors = 24;
    private const int MostGaussianNeighbors = 200;
    private const int DefaultVNeighbors = 8;
    private const int MostVNeighbors = 16;

    private readonly FieldModel _model;
    private readonly LatentSystem? _data;
    private readonly DistinctNodes _nodes;
    private readonly KdTree _tree;
    private readonly long _seed;
    private readonly int _neighbors;

    /// <summary>
    /// What the samples say of a mean that is not known. Each realization draws one, and its steps are simple kriging
    /// about that, which together make ordinary kriging.
    /// </summary>
    private readonly (double Estimate, double Variance) _unknownMean;

    public SequentialSource(
        FieldModel model,
        long seed,
        LatentSystem? data,
        Locations targets,
        int? neighbors,
        Processor processor
    )
    {
        if (targets.Count > TilePlan.MostTileNodes)
        {
            throw InvalidInputException.Because(
                $"The sequential method holds all nodes at once, and takes at most {TilePlan.MostTileNodes:N0}. "
                    + $"Use the spectral method, which has no such limit."
            );
        }

        bool hasErrors = data?.Kriging.Options.MeasurementError > 0 || data?.Sites.Merged.Errors is not null;
        if (hasErrors || data?.Kriging.Options is { Trend.Varies: true })
        {
            throw new InvalidInputException(
                "The sequential method takes no kriging trend or measurement error. Use the spectral method."
            );
        }

        model.Latent.RequireValidIn(targets.Dimension);

        _model = model;
        _seed = seed;
        _data = data;
        int usual = model.Copula.IsGaussian ? DefaultGaussianNeighbors : DefaultVNeighbors;
        int most = model.Copula.IsGaussian ? MostGaussianNeighbors : MostVNeighbors;
        _neighbors = Require.Between(neighbors ?? usual, 1, most, "The number of neighbors of the sequential method");
        _nodes = new DistinctNodes(data?.Sites, targets, model.Latent.Positions);
        _tree = new KdTree(_nodes.Points, model.Latent.SearchMetric);
        if (data is { EstimatesMean: true })
            _unknownMean = EstimateMean(data, processor);
    }

    public FieldTerms Terms(Processor processor, Tile tile, int[] realizations)
    {
        FieldTerms terms = _nodes.Terms(processor, tile, realizations, realization =>
            Realize(realization, processor.Cancellation)
        );
        return terms with { Means = Array.ConvertAll(realizations, MeanOf) };
    }

    /// <summary>From all samples, or from every so-many-th where they are too many for one system.</summary>
    private static (double Estimate, double Variance) EstimateMean(LatentSystem data, Processor processor)
    {
        if (data.Kriging is GlobalSystem global)
            return global.ConstantMean(data.Samples.Scores);

        int stride = Multiples.Groups(data.Sites.Count, SystemChoice.MostFactored);
        int[] some = Arrays.IndicesWhere(data.Sites.Count, site => site % stride == 0);
        var unheard = new NoteList();
        var scores = new SampleSet(data.Sites.Points.Select(some), data.Samples.Scores.Pick(some));
        var sites = new Sites(scores, data.Sites.Positions, unheard);
        double[] values = sites.Merged.Data;
        var thinned = new GlobalSystem(data.Kriging.Model, sites, values, data.Kriging.Options, processor, unheard);
        return thinned.ConstantMean(values);
    }

    private double MeanOf(int realization)
    {
        double deviate = Streams.Open(_seed, Purpose.UnknownMean, realization).NextNormal();
        return _unknownMean.Estimate + Math.Sqrt(_unknownMean.Variance) * deviate;
    }

    /// <summary>One realization at all distinct nodes, less its mean.</summary>
    private double[] Realize(int realization, CancellationToken cancellation)
    {
        int count = _nodes.Points.Count;
        var values = new double[count];
        var known = new bool[count];
        var branches = new Preimages[count];
        void Fix(int node, double value)
        {
            values[node] = value;
            known[node] = true;
            branches[node] = _model.Copula.Transform?.OfGaussian(value) ?? Preimages.Only(value);
        }

        if (_data is not null)
        {
            double mean = _data.Kriging.KnownMean + MeanOf(realization);
            foreach ((int site, double value) in _data.Draw(_seed, realization).Index())
                Fix(site, value - mean);
        }

        RandomStream random = Streams.Open(_seed, Purpose.Sequential, realization);
        var step = new SequentialStep(_model, _data, _nodes.Points, _neighbors);
        var hits = new ulong[_neighbors];
        var neighborsThenNode = new int[_neighbors + 1];
        Predicate<int> isKnown = node => known[node];
        foreach (int target in random.Permutation(count - _nodes.SiteCount))
        {
            cancellation.ThrowIfCancellationRequested();
            int node = _nodes.SiteCount + target;
            int found = _tree.Nearest(_tree.Points[node], hits, accept: isKnown);
            for (int j = 0; j < found; j++)
                neighborsThenNode[j] = Hit.Index(hits[j]);
            neighborsThenNode[found] = node;
            Fix(node, step.Draw(neighborsThenNode.AsSpan(0, found + 1), branches, random));
        }
        return values;
    }
}
