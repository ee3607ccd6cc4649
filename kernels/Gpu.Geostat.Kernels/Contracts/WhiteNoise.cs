namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>Identifies a position to within <c>Resolution</c>, so that coordinates that differ by rounding are the same place.</summary>
internal readonly record struct PositionCode(double Resolution)
{
    // Cell borders sit at an irrational offset, away from decimal and binary fractions alike.
    private const double Offset = 0.41421356237;

    public long Cell(double coordinate) => (long)Math.Floor(coordinate / Resolution + Offset);

    /// <summary>One axis's share of the code: SplitMix64's finalizer on the cell number.</summary>
    public ulong Along(int axis, double coordinate)
    {
        ulong bits = ((ulong)Cell(coordinate) * 3 + (ulong)axis + 1) * 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    public ulong Of(double x, double y, double z) => Along(0, x) + Along(1, y) + Along(2, z);

    /// <summary>Codes in product form: node i has <c>Columns[i % Columns.Length] + Rows[i / Columns.Length]</c>.</summary>
    public (ulong[] Columns, ulong[] Rows) Of(Nodes nodes)
    {
        if (nodes is not Lattice lattice)
        {
            var points = nodes.ToPoints();
            var codes = new ulong[points.Count];
            for (int i = 0; i < codes.Length; i++)
                codes[i] = Of(points.X[i], points.Y[i], points.Z[i]);
            return (codes, [0]);
        }

        var columns = new ulong[lattice[0].Count];
        var rows = new ulong[lattice[1].Count * lattice[2].Count];
        for (int i = 0; i < columns.Length; i++)
            columns[i] = Along(0, lattice[0][i]);
        for (int i = 0; i < rows.Length; i++)
            rows[i] = Along(1, lattice[1][i % lattice[1].Count]) + Along(2, lattice[2][i / lattice[1].Count]);
        return (columns, rows);
    }
}

/// <summary>The nugget: independent normal values keyed by position, with one key per realization.</summary>
internal sealed record WhiteNoise(float StandardDeviation, PositionCode Positions, ulong[] Keys);
