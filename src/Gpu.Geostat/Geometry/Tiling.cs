namespace Gpu.Geostat.Geometry;

/// <summary>
/// Cuts all nodes into tiles of one shape, counted with x fastest. Those at the far edges may be smaller.
/// </summary>
internal sealed record Tiling(Tile Whole, Tile Shape)
{
    /// <summary>A longer line of the FFT would leave the second-level cache.</summary>
    private const int LongestSide = 4096;

    /// <summary>A single row is folded into a square for the FFT, so it may be as long as a whole plane tile.</summary>
    private const int LongestSingleRow = LongestSide * LongestSide;

    public long Count => (long)TilesAlongX * TilesAlongY * Pieces(Whole.Nz, Shape.Nz);

    private int TilesAlongX => Pieces(Whole.Nx, Shape.Nx);

    private int TilesAlongY => Pieces(Whole.Ny, Shape.Ny);

    public Tile this[long index]
    {
        get
        {
            int x = (int)(index % TilesAlongX) * Shape.Nx;
            int y = (int)(index / TilesAlongX % TilesAlongY) * Shape.Ny;
            int z = (int)(index / TilesAlongX / TilesAlongY) * Shape.Nz;
            int columns = Math.Min(Shape.Nx, Whole.Nx - x);
            int rows = Math.Min(Shape.Ny, Whole.Ny - y);
            int levels = Math.Min(Shape.Nz, Whole.Nz - z);
            return new Tile(x, y, z, columns, rows, levels);
        }
    }

    /// <summary>A compact shape of at most this many nodes, that divides each axis about evenly.</summary>
    public static Tile ShapeFor(Tile whole, long mostNodes)
    {
        int[] sizes = [whole.Nx, whole.Ny, whole.Nz];
        int longestSide = sizes.Count(size => size > 1) > 1 ? LongestSide : LongestSingleRow;
        while (longestSide > 1 && EvenShape(whole, longestSide).Count > mostNodes)
            longestSide /= 2;
        return EvenShape(whole, longestSide);
    }

    /// <summary>The number of the tile that starts where this one does.</summary>
    public long IndexOf(Tile tile)
    {
        long level = tile.Z / Shape.Nz;
        long row = tile.Y / Shape.Ny;
        long column = tile.X / Shape.Nx;
        return (level * TilesAlongY + row) * TilesAlongX + column;
    }

    private static Tile EvenShape(Tile whole, int longestSide)
    {
        int Side(int length) => Pieces(length, Pieces(length, longestSide));
        return new Tile(0, 0, 0, Side(whole.Nx), Side(whole.Ny), Side(whole.Nz));
    }

    /// <summary>⌈length / piece⌉, without overflow.</summary>
    private static int Pieces(int length, int piece) => (length - 1) / piece + 1;
}
