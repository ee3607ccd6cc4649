namespace Gpu.Geostat.Geometry;

/// <summary>A box of nodes: the indices of its first node, and its size. Its values run with x fastest, then y, then z.</summary>
/// <param name="X">The first column.</param>
/// <param name="Y">The first row.</param>
/// <param name="Z">The first level.</param>
/// <param name="Nx">The number of columns.</param>
/// <param name="Ny">The number of rows.</param>
/// <param name="Nz">The number of levels.</param>
public readonly record struct Tile(int X, int Y, int Z, int Nx, int Ny, int Nz)
{
    /// <summary>The number of nodes.</summary>
    public long Count => (long)Nx * Ny * Nz;

    /// <summary>Where one of this tile's <c>Ny · Nz</c> rows starts among the values of a tile that contains it.</summary>
    public long RowStart(Tile outer, int row) => ((long)(Z - outer.Z + row / Ny) * outer.Ny + (Y - outer.Y + row % Ny)) * outer.Nx + (X - outer.X);

    internal T[] CutFrom<T>(Tile outer, T[] values)
    {
        var part = new T[Count];
        for (int row = 0; row < Ny * Nz; row++)
            Array.Copy(values, RowStart(outer, row), part, row * Nx, Nx);
        return part;
    }
}
