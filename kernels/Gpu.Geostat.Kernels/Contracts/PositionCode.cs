namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>A cell of a lattice that fills all space, by its number along each axis.</summary>
internal readonly record struct Place(long X, long Y, long Z);

/// <summary>
/// The codes of some nodes in product form: node i has <c>Columns[i % Columns.Length] + Rows[i / Columns.Length]</c>.
/// </summary>
internal sealed record NodeCodes(ulong[] Columns, ulong[] Rows);

/// <summary>
/// Identifies a position to within <c>Resolution</c>, so that coordinates that differ by rounding are the same place.
/// Its code is a sum of one hash per axis, so a lattice needs only those of its rows and columns.
/// </summary>
internal readonly record struct PositionCode(double Resolution)
{
    /// <summary>
    /// Cell borders sit at an irrational offset, √2 − 1, away from decimal and binary fractions alike.
    /// </summary>
    private const double Offset = 0.41421356237;

    /// <summary>
    /// A millionth of a unit: a thousand roundings of a UTM coordinate, and far below any survey's precision.
    /// </summary>
    public static PositionCode Usual => new(1e-6);

    /// <summary>Whether the number of a coordinate's cell would overflow.</summary>
    public bool IsBeyondCells(double coordinate) => Math.Abs(coordinate / Resolution) >= long.MaxValue;

    /// <summary>Beyond the cells, float64 is far coarser than they are, so a coordinate's own bits name its place.</summary>
    public long Cell(double coordinate) =>
        IsBeyondCells(coordinate)
            ? BitConverter.DoubleToInt64Bits(coordinate)
            : (long)Math.Floor(coordinate / Resolution + Offset);

    public Place PlaceOf(PointCloud points, int point) =>
        new(Cell(points.X[point]), Cell(points.Y[point]), Cell(points.Z[point]));

    public ulong Of(double x, double y, double z) => Along(0, x) + Along(1, y) + Along(2, z);

    public NodeCodes Of(Nodes nodes) => nodes is Lattice lattice ? OfLattice(lattice) : OfPoints(nodes.ToPoints());

    /// <summary>SplitMix64 (Steele, Lea and Flood 2014) at a step that no other axis and cell has.</summary>
    private ulong Along(int axis, double coordinate)
    {
        ulong step = (ulong)Cell(coordinate) * 3 + (ulong)axis + 1;
        ulong bits = step * 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    private NodeCodes OfPoints(PointCloud points)
    {
        var codes = new ulong[points.Count];
        for (int i = 0; i < codes.Length; i++)
            codes[i] = Of(points.X[i], points.Y[i], points.Z[i]);
        return new NodeCodes(codes, Rows: [0]);
    }

    private NodeCodes OfLattice(Lattice lattice)
    {
        var columns = new ulong[lattice[0].Count];
        for (int column = 0; column < columns.Length; column++)
            columns[column] = Along(0, lattice[0][column]);

        var rows = new ulong[lattice[1].Count * lattice[2].Count];
        for (int i = 0; i < rows.Length; i++)
        {
            (int level, int row) = Math.DivRem(i, lattice[1].Count);
            rows[i] = Along(1, lattice[1][row]) + Along(2, lattice[2][level]);
        }
        return new NodeCodes(columns, rows);
    }
}
