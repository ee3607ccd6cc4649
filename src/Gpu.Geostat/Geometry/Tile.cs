namespace Gpu.Geostat.Geometry;

/// <summary>
/// A box of nodes: the indices of its first node, and its size. Its values run with x fastest, then y, then z.
/// </summary>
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

    /// <summary>The rows along x, over all levels.</summary>
    internal int RowCount => Ny * Nz;

    /// <summary>
    /// Where one of this tile's <c>Ny · Nz</c> rows starts among the values of a tile that contains it.
    /// </summary>
    public long RowStart(Tile outer, int row)
    {
        long outerLevel = Z - outer.Z + row / Ny;
        long outerRow = Y - outer.Y + row % Ny;
        long outerColumn = X - outer.X;
        return (outerLevel * outer.Ny + outerRow) * outer.Nx + outerColumn;
    }

    /// <summary>This tile's part of the values of a tile that contains it.</summary>
    internal T[] CutFrom<T>(Tile outer, T[] outerValues)
    {
        var part = new T[Count];
        for (int row = 0; row < RowCount; row++)
            Array.Copy(outerValues, RowStart(outer, row), part, row * Nx, Nx);
        return part;
    }

    /// <summary>The reverse of <see cref="CutFrom"/>.</summary>
    internal void PasteInto<T>(Tile outer, Span<T> outerValues, ReadOnlySpan<T> values)
    {
        for (int row = 0; row < RowCount; row++)
            values.Slice(row * Nx, Nx).CopyTo(outerValues[(int)RowStart(outer, row)..]);
    }
}
