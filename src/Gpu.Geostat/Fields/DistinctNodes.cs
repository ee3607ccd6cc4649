using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fields;

/// <summary>
/// The sample sites followed by the targets, each place once: for the methods that make all their values together.
/// </summary>
internal sealed class DistinctNodes
{
    private readonly Tile _whole;

    /// <summary>Each target's index among the distinct nodes.</summary>
    private readonly int[] _ofTarget;

    public DistinctNodes(Sites? sites, Locations targets, PositionCode positions)
    {
        positions = sites?.Positions ?? positions;
        Dictionary<Place, int> indexAt = [];
        List<double> xs = [];
        List<double> ys = [];
        List<double> zs = [];
        int IndexOf(PointCloud points, int point)
        {
            Place place = positions.PlaceOf(points, point);
            if (indexAt.TryAdd(place, xs.Count))
            {
                xs.Add(points.X[point]);
                ys.Add(points.Y[point]);
                zs.Add(points.Z[point]);
            }
            return indexAt[place];
        }

        int[] Add(PointCloud points) => Arrays.From(points.Count, point => IndexOf(points, point));

        SiteCount = sites is null ? 0 : Add(sites.Cloud).Length;
        _whole = targets.Whole;
        _ofTarget = Add(targets.NodesOf(_whole).ToPoints());
        Points = new PointCloud([.. xs], [.. ys], [.. zs]);
    }

    public PointCloud Points { get; }

    public int SiteCount { get; }

    /// <summary>A tile's part of realizations that <paramref name="realize"/> gives at all distinct nodes.</summary>
    public FieldTerms Terms(Processor processor, Tile tile, int[] realizations, Func<int, double[]> realize)
    {
        int[] nodes = tile.CutFrom(_whole, _ofTarget);
        var offsets = new float[realizations.Length * nodes.Length];
        void Fill(int member)
        {
            double[] values = realize(realizations[member]);
            for (int i = 0; i < nodes.Length; i++)
                offsets[member * nodes.Length + i] = (float)values[nodes[i]];
        }

        processor.For(realizations.Length, Fill);
        return new FieldTerms(Means: new double[realizations.Length]) { Offsets = offsets };
    }
}
