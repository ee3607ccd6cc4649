using System.Buffers;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fields;

/// <summary>
/// The points of the blocks along one axis. Block i has the <c>Count</c> points from i · <c>Stride</c> on, which lie
/// <c>Step</c> apart.
/// </summary>
internal sealed record BlockAxis(int Count, int Stride, double Step)
{
    public int PointsOf(int blocks) => (blocks - 1) * Stride + Count;

    /// <summary>The block whose center is the nearest to a point.</summary>
    public int BlockOf(int point, int blocks) =>
        Math.Clamp((2 * point - Count + 1 + Stride) / (2 * Stride), 0, blocks - 1);

    /// <summary>How far a point lies from that center.</summary>
    public double OffsetOf(int point, int blocks) =>
        (point - BlockOf(point, blocks) * Stride - (Count - 1) / 2.0) * Step;
}

/// <summary>
/// The points that stand for a block around each target, as locations of their own. Around a grid's nodes they are a
/// finer grid wherever that can be, which is far faster to simulate than scattered points. Blocks that overlap then
/// share their points, and those between blocks that do not touch are computed in vain.
/// </summary>
internal sealed class BlockPoints : Locations
{
    /// <summary>A grid's node costs less than this share of a scattered point.</summary>
    private const double MostWaste = 100;

    /// <summary>For the sake of a grid, a block's side may be off by this share, if no exact one serves.</summary>
    private const double SideTolerance = 2e-3;
    private const double SideRounding = 1e-9;

    /// <summary>An exact side is worth this many times the points along an axis.</summary>
    private const int WorthOfExactSide = 2;

    private readonly Locations _centers;
    private readonly BlockAxis[] _axes;
    private readonly bool _isLattice;

    private BlockPoints(Locations centers, BlockAxis[] axes, bool isLattice)
        : base(centers.Dimension, WholeOf(centers, axes))
    {
        _centers = centers;
        _axes = axes;
        _isLattice = isLattice;

        // A saved trend in degrees is taken at the blocks' centers.
        if (centers.Projection is { } projection)
        {
            BlockAxis[] atCenters = Array.ConvertAll(axes, axis => axis with { Step = 0 });
            AsTwinOf(new BlockPoints(centers.AsGiven, atCenters, isLattice: false), projection);
        }
    }

    internal override bool IsLattice => _isLattice;

    internal override bool AreQuadrature => true;

    /// <summary>
    /// The points that a model needs in the blocks around targets in metres; null if there is no block.
    /// </summary>
    /// <param name="centers">The targets.</param>
    /// <param name="block">One size, or one per axis.</param>
    /// <param name="model">That of the Gaussian field.</param>
    /// <param name="noise">A nugget that the points keep.</param>
    /// <param name="notes">Takes a warning if the most points do not suffice.</param>
    public static BlockPoints? For(
        Locations centers,
        IReadOnlyList<double>? block,
        CovarianceModel model,
        double noise,
        NoteList notes
    )
    {
        if (block is null)
            return null;
        double[] sides = BlockSupport.SidesOf(block, centers.Dimension);
        return Around(centers, sides, BlockResolution.Choose(model, sides, noise, notes));
    }

    /// <param name="centers">The targets.</param>
    /// <param name="sides">The block's, one per axis.</param>
    /// <param name="counts">The least number of points along each.</param>
    public static BlockPoints Around(Locations centers, double[] sides, int[] counts)
    {
        BlockAxis Apart(int axis) =>
            axis < sides.Length
                ? new BlockAxis(counts[axis], counts[axis], sides[axis] / counts[axis])
                : new BlockAxis(Count: 1, Stride: 1, Step: 1);
        BlockAxis[] scattered = Arrays.From(3, Apart);
        if (centers is not Grid grid)
            return new BlockPoints(centers, scattered, isLattice: false);

        BlockAxis[] aligned = Arrays.From(3, axis =>
            axis < sides.Length && grid.Shape[axis] > 1
                ? Aligned(sides[axis], grid.Cell[axis], counts[axis])
                : scattered[axis]
        );
        double waste = aligned
            .Zip(scattered, (onGrid, apart) => (double)onGrid.Stride / apart.Stride)
            .Aggregate((a, b) => a * b);
        bool isLattice = waste <= MostWaste;
        return new BlockPoints(centers, isLattice ? aligned : scattered, isLattice);
    }

    public override double Coordinate(long node, int axis)
    {
        var alone = new Tile(
            (int)(node % Whole.Nx),
            (int)(node / Whole.Nx % Whole.Ny),
            (int)(node / Whole.Nx / Whole.Ny),
            1,
            1,
            1
        );
        return NodesOf(alone).ToPoints()[axis][0];
    }

    /// <summary>The points of a tile of blocks.</summary>
    public Tile PointsOf(Tile blocks) =>
        new(
            blocks.X * _axes[0].Stride,
            blocks.Y * _axes[1].Stride,
            blocks.Z * _axes[2].Stride,
            _axes[0].PointsOf(blocks.Nx),
            _axes[1].PointsOf(blocks.Ny),
            _axes[2].PointsOf(blocks.Nz)
        );

    /// <summary>The means of a tile of blocks in some layers, whose values at its points a caller fills.</summary>
    public void AverageAll(
        Processor processor,
        Tile blocks,
        int layers,
        Action<Span<float>> fill,
        Span<float> destination
    )
    {
        int pointCount = (int)PointsOf(blocks).Count;
        int blockCount = (int)blocks.Count;
        float[] values = ArrayPool<float>.Shared.Rent(layers * pointCount);
        fill(values.AsSpan(0, layers * pointCount));

        var means = new float[layers * blockCount];
        processor.For(layers, layer =>
            Average(blocks, values.AsSpan(layer * pointCount, pointCount), means.AsSpan(layer * blockCount, blockCount))
        );
        means.CopyTo(destination);
        ArrayPool<float>.Shared.Return(values);
    }

    /// <summary>The mean of each block of a tile, taken along one axis after another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Average(Tile blocks, ReadOnlySpan<float> atPoints, Span<float> means)
    {
        Tile points = PointsOf(blocks);
        BlockAxis alongX = _axes[0];
        var sums = new double[blocks.Nx * points.RowCount];
        for (int row = 0; row < points.RowCount; row++)
        {
            for (int block = 0; block < blocks.Nx; block++)
            {
                double sum = 0;
                foreach (float value in atPoints.Slice(row * points.Nx + block * alongX.Stride, alongX.Count))
                    sum += value;
                sums[row * blocks.Nx + block] = sum;
            }
        }

        sums = SumRuns(sums, runLength: blocks.Nx, _axes[1], blocks.Ny, groups: points.Nz);
        sums = SumRuns(sums, runLength: blocks.Nx * blocks.Ny, _axes[2], blocks.Nz, groups: 1);
        double count = (double)alongX.Count * _axes[1].Count * _axes[2].Count;
        for (int block = 0; block < sums.Length; block++)
            means[block] = (float)(sums[block] / count);
    }

    internal override Nodes NodesOf(Tile tile)
    {
        if (_isLattice)
            return new Lattice(LineOf(0, tile.X, tile.Nx), LineOf(1, tile.Y, tile.Ny), LineOf(2, tile.Z, tile.Nz));

        Tile blocks = BlocksOf(tile);
        PointCloud points = _centers.NodesOf(blocks).ToPoints().Select(OwnersIn(tile, blocks));
        Tile all = _centers.Whole;
        for (int point = 0; point < points.Count; point++)
        {
            points.X[point] += _axes[0].OffsetOf(tile.X + point % tile.Nx, all.Nx);
            points.Y[point] += _axes[1].OffsetOf(tile.Y + point / tile.Nx % tile.Ny, all.Ny);
            points.Z[point] += _axes[2].OffsetOf(tile.Z + point / tile.Nx / tile.Ny, all.Nz);
        }
        return points;
    }

    internal override (double Low, double High) Extent(int axis)
    {
        (double low, double high) = _centers.Extent(axis);
        double reach = (_axes[axis].Count - 1) / 2.0 * _axes[axis].Step;
        return (low - reach, high + reach);
    }

    /// <summary>A covariate is known only at the centers.</summary>
    internal override double[] Covariate(string name, Tile tile)
    {
        Tile blocks = BlocksOf(tile);
        return _centers.Covariate(name, blocks).Pick(OwnersIn(tile, blocks));
    }

    private static Tile WholeOf(Locations centers, BlockAxis[] axes)
    {
        int Along(int axis, int blocks)
        {
            double points = (blocks - 1.0) * axes[axis].Stride + axes[axis].Count;
            return (int)Require.Between(points, 1, int.MaxValue / 4, "The number of the blocks' points along an axis");
        }
        return new Tile(0, 0, 0, Along(0, centers.Whole.Nx), Along(1, centers.Whole.Ny), Along(2, centers.Whole.Nz));
    }

    /// <summary>
    /// The fewest parts of a cell of which a whole number, and at least so many, make a block's side.
    /// </summary>
    private static BlockAxis Aligned(double side, double cell, int fewest)
    {
        double inCells = side / cell;
        int CountAt(int parts) => (int)Math.Round(inCells * parts);
        bool Fits(int parts, double tolerance) =>
            Math.Abs(CountAt(parts) - inCells * parts) <= tolerance * inCells * parts;

        // Far too many parts of a cell only lose against scattered points, by their waste.
        const int MostParts = 1 << 20;
        int nearly = (int)Math.Min(MostParts, Math.Ceiling(fewest / inCells - SideRounding));
        while (nearly < MostParts && !Fits(nearly, SideTolerance))
            nearly++;
        int chosen = Enumerable
            .Range(nearly, nearly * (WorthOfExactSide - 1) + 1)
            .FirstOrDefault(parts => Fits(parts, SideRounding), defaultValue: nearly);
        return new BlockAxis(CountAt(chosen), chosen, cell / chosen);
    }

    /// <summary>Sums along a slower axis, on which each point is a run of values.</summary>
    private static double[] SumRuns(double[] values, int runLength, BlockAxis axis, int blocks, int groups)
    {
        var sums = new double[runLength * blocks * groups];
        for (int group = 0; group < groups; group++)
        {
            for (int block = 0; block < blocks; block++)
            {
                int first = group * axis.PointsOf(blocks) + block * axis.Stride;
                Span<double> sum = sums.AsSpan((group * blocks + block) * runLength, runLength);
                for (int point = first; point < first + axis.Count; point++)
                    Vectors.AddScaled(sum, values.AsSpan(point * runLength, runLength), 1);
            }
        }
        return sums;
    }

    private LatticeAxis LineOf(int axis, int first, int count) =>
        new(axis < Dimension ? Extent(axis).Low : 0, _axes[axis].Step, first, count);

    private Tile BlocksOf(Tile tile)
    {
        Tile all = _centers.Whole;
        int x = _axes[0].BlockOf(tile.X, all.Nx);
        int y = _axes[1].BlockOf(tile.Y, all.Ny);
        int z = _axes[2].BlockOf(tile.Z, all.Nz);
        int columns = _axes[0].BlockOf(tile.X + tile.Nx - 1, all.Nx) - x + 1;
        int rows = _axes[1].BlockOf(tile.Y + tile.Ny - 1, all.Ny) - y + 1;
        int levels = _axes[2].BlockOf(tile.Z + tile.Nz - 1, all.Nz) - z + 1;
        return new Tile(x, y, z, columns, rows, levels);
    }

    /// <summary>For each point of a tile, its block among those of <see cref="BlocksOf"/>.</summary>
    private int[] OwnersIn(Tile tile, Tile blocks)
    {
        Tile all = _centers.Whole;
        int OwnerOf(int point)
        {
            int column = _axes[0].BlockOf(tile.X + point % tile.Nx, all.Nx) - blocks.X;
            int row = _axes[1].BlockOf(tile.Y + point / tile.Nx % tile.Ny, all.Ny) - blocks.Y;
            int level = _axes[2].BlockOf(tile.Z + point / tile.Nx / tile.Ny, all.Nz) - blocks.Z;
            return (level * blocks.Ny + row) * blocks.Nx + column;
        }
        return Arrays.From((int)tile.Count, OwnerOf);
    }
}
