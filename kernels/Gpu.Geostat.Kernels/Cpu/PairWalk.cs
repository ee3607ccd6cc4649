using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Simd;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>The pairs of one point with successive partners, which all lie in one <see cref="PointBlock"/>.</summary>
internal unsafe struct PairRow
{
    public int Own;
    public int FirstPartner;
    public int Count;

    /// <summary>By pair, its bin counted from the walk's first. A pair that is in none has −1.</summary>
    public double* Bins;
    public double* Distances;
}

/// <summary>Takes one row. Its bins and distances last only for the call.</summary>
internal delegate void RowVisitor(in PairRow row);

/// <summary>
/// Goes over the pairs in some sectors, a <see cref="PairRow"/> at a time. One point meets a <see cref="PointBlock"/> in
/// SIMD, which gives each pair its bin. The lags are not a map.
/// </summary>
internal sealed unsafe class PairWalk<TV> : IDisposable
    where TV : unmanaged, ILanes<TV, double>
{
    private const int Block = PointBlock.Size;

    private readonly int _pointCount;
    private readonly PairBlocks _blocks;
    private readonly Scratch<double> _packed;

    private readonly LagClasses _lags;
    private readonly bool _isPlain;
    private readonly int _lagCount;
    private readonly double _classesPerUnit;
    private readonly double _reach;

    private readonly int _firstBin;
    private readonly int _firstSector;
    private readonly int _lastSector;

    /// <summary>The walk takes the sectors that a run of bins touches.</summary>
    public PairWalk(PointCloud points, LagClasses lags, int firstBin, int bins)
    {
        _pointCount = points.Count;
        _blocks = new PairBlocks(points, Block);
        _packed = PointBlock.Pack(points, _blocks.Count);

        _lags = lags;
        _isPlain = lags.IsPlain;
        _lagCount = lags.Count;
        _classesPerUnit = 1 / lags.Width;
        _reach = lags.Reach;

        _firstBin = firstBin;
        _firstSector = firstBin / _lagCount;
        _lastSector = (firstBin + bins - 1) / _lagCount;
    }

    /// <summary>More parts than this would have nothing to do.</summary>
    public int Blocks => _blocks.Count;

    /// <summary>The parts take the blocks in turn, each with all later blocks within reach.</summary>
    public void WalkPart(int part, int partCount, RowVisitor visit, CancellationToken cancellation)
    {
        List<int> near = [];
        for (int block = part; block < _blocks.Count; block += partCount)
        {
            cancellation.ThrowIfCancellationRequested();
            _blocks.ListNear(block, _reach, near);
            foreach (int otherBlock in near)
                WalkBlocks(block, otherBlock, visit);
        }
    }

    public void Dispose() => _packed.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WalkBlocks(int block, int otherBlock, RowVisitor visit)
    {
        double squaredReach = _reach * _reach;
        double* bins = stackalloc double[Block];
        double* distances = stackalloc double[Block];

        double* partners = _packed.Pointer + otherBlock * PointBlock.Length;
        int partnerCount = PointsIn(otherBlock);
        BoundingBox box = _blocks[otherBlock];
        for (int i = 0, count = PointsIn(block); i < count; i++)
        {
            double* point = _packed.Pointer + block * PointBlock.Length + i;
            var place = BoundingBox.Of(point[PointBlock.X], point[PointBlock.Y], point[PointBlock.Z]);
            if (box.SquaredGap(place) > squaredReach)
                continue;

            // Within one block, a point pairs only with the later ones.
            int skipped = block == otherBlock ? i + 1 : 0;
            var row = new PairRow
            {
                Own = block * Block + i,
                FirstPartner = otherBlock * Block + skipped,
                Count = partnerCount - skipped,
                Bins = bins + skipped,
                Distances = distances + skipped,
            };
            if (row.Count == 0)
                continue;

            for (int sector = _firstSector; sector <= _lastSector; sector++)
            {
                FillBins(point, partners, sector, bins, distances);
                visit(row);
            }
        }
    }

    private int PointsIn(int block) => Math.Min(Block, _pointCount - block * Block);

    /// <summary><see cref="LagClasses.BinOf"/> less the first bin, for one point with a block in one sector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillBins(double* point, double* partners, int sector, double* bins, double* distances)
    {
        Sector[] sectors = _lags.Sectors;
        bool isPlain = _isPlain;
        TV one = TV.All(1);
        TV nowhere = TV.All(-1);
        TV ifCoincident = sector == 0 ? TV.All(sectors.Length * _lagCount - _firstBin) : nowhere;
        TV perUnit = TV.All(_classesPerUnit);
        TV roundUp = TV.All(0.5 - Sector.Slack);
        TV reach = TV.All(_reach);
        TV classes = TV.All(_lagCount);
        TV beforeFirstClass = TV.All(sector * _lagCount - 1 - _firstBin);
        TV x = TV.All(point[PointBlock.X]);
        TV y = TV.All(point[PointBlock.Y]);
        TV z = TV.All(point[PointBlock.Z]);
        for (int j = 0; j < Block; j += TV.Count)
        {
            TV dx = TV.Load(partners + PointBlock.X + j) - x;
            TV dy = TV.Load(partners + PointBlock.Y + j) - y;
            TV dz = TV.Load(partners + PointBlock.Z + j) - z;
            TV distance = TV.Sqrt(Lanes.SquaredLength(dx, dy, dz));
            TV classFromOne = TV.Round(TV.MultiplyAdd(distance, perUnit, roundUp));

            TV bin = TV.Min(classFromOne, classes) + beforeFirstClass;
            if (!isPlain)
                bin = PairLanes.InSector(sectors[sector], dx, dy, dz, distance, bin, nowhere);
            bin = TV.IfAtLeast(reach, distance, bin, nowhere);
            TV.Store(bins + j, TV.IfAtLeast(classFromOne, one, bin, ifCoincident));
            TV.Store(distances + j, distance);
        }
    }
}
