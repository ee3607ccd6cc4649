namespace Gpu.Geostat.Geometry;

/// <summary>Cuts all nodes into tiles of one shape; those at the far edges may be smaller.</summary>
internal sealed record Tiling(Tile Whole, Tile Shape)
{
    /// <summary>A longer line of the FFT would leave the second-level cache.</summary>
    private const int LongestSide = 4096;

    public long Count => (long)Pieces(Whole.Nx, Shape.Nx) * Pieces(Whole.Ny, Shape.Ny) * Pieces(Whole.Nz, Shape.Nz);

    public Tile this[long index]
    {
        get
        {
            (long row, long i) = Math.DivRem(index, Pieces(Whole.Nx, Shape.Nx));
            (long k, long j) = Math.DivRem(row, Pieces(Whole.Ny, Shape.Ny));
            int x = (int)i * Shape.Nx, y = (int)j * Shape.Ny, z = (int)k * Shape.Nz;
            return new(x, y, z, Math.Min(Shape.Nx, Whole.Nx - x), Math.Min(Shape.Ny, Whole.Ny - y), Math.Min(Shape.Nz, Whole.Nz - z));
        }
    }

    /// <summary>A compact shape of at most this many nodes, that divides each axis about evenly.</summary>
    public static Tile ShapeFor(Tile whole, long nodes)
    {
        int[] size = [whole.Nx, whole.Ny, whole.Nz];
        int Side(int axis, int limit) => Pieces(size[axis], Pieces(size[axis], limit));
        int side = size.Count(n => n > 1) > 1 ? LongestSide : 1 << 24;
        while (side > 1 && (long)Side(0, side) * Side(1, side) * Side(2, side) > nodes)
            side /= 2;
        return new(0, 0, 0, Side(0, side), Side(1, side), Side(2, side));
    }

    private static int Pieces(int length, int piece) => (length - 1) / piece + 1;
}
