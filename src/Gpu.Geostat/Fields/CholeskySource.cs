using Gpu.Geostat.Basics;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Cpu;
using Gpu.Geostat.Kriging;

namespace Gpu.Geostat.Fields;

/// <summary>Exact realizations Lz, from the factor of the covariance matrix of all sites and targets.</summary>
internal sealed class CholeskySource : IUnconditionalSource
{
    private readonly DistinctNodes _nodes;
    private readonly CholeskyFactor _factor;
    private readonly long _seed;

    public CholeskySource(CovarianceModel model, long seed, PointCloud? sites, Locations targets, Processor processor, NoteList notes)
    {
        StableFactor.RequireMemory(targets.Count + (sites?.Count ?? 0), "Use the spectral method, which has no such limit.");
        model.RequireValidIn(targets.Dimension);
        (_nodes, _seed) = (new DistinctNodes(sites, targets, model.Positions), seed);
        (_factor, double added) = StableFactor.Of(processor, model, _nodes.Points, _ => 0, null);
        StableFactor.Report(added, model, notes);
    }

    public FieldTerms Terms(Processor processor, Tile tile, int[] realizations) => _nodes.Terms(processor, tile, realizations, Realize);

    public double[] AtSites(Processor processor, int realization) => Realize(realization)[.._nodes.SiteCount];

    private double[] Realize(int realization) => _factor.Color(Streams.Open(_seed, Purpose.Cholesky, realization).Normals(_factor.Size));
}
