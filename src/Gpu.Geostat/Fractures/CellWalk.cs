using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Fractures;

/// <summary>The cells of a plane grid that a segment passes through.</summary>
internal sealed record CellWalk(double West, double South, double Width, double Height, int Columns, int Rows)
{
    public static CellWalk Of(Grid grid) => new(grid.Origin[0] - grid.Cell[0] / 2, grid.Origin[1] - grid.Cell[1] / 2, grid.Cell[0], grid.Cell[1], grid.Shape[0], grid.Shape[1]);

    public int CellOf(double x, double y) => Row(y) * Columns + Column(x);

    /// <summary>Lists at least the cells that come within a margin of the segment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Near(in Segment s, double margin, List<int> cells)
    {
        cells.Clear();
        for (int row = Row(Math.Min(s.Y0, s.Y1) - margin), last = Row(Math.Max(s.Y0, s.Y1) + margin); row <= last; row++)
        {
            var (from, to) = Within(s.Y0, s.Dy, South + row * Height - margin, Height + 2 * margin);
            double a = s.X0 + from * s.Dx, b = s.X0 + to * s.Dx;
            for (int column = Column(Math.Min(a, b) - margin), end = Column(Math.Max(a, b) + margin); column <= end; column++)
                cells.Add(row * Columns + column);
        }
    }

    /// <summary>Hands over each cell's share of the segment.</summary>
    public void Split(Segment s, Action<int, double> receive)
    {
        List<int> cells = [];
        Near(s, 0, cells);
        foreach (int cell in cells)
        {
            var (x, y) = (Within(s.X0, s.Dx, West + cell % Columns * Width, Width), Within(s.Y0, s.Dy, South + cell / Columns * Height, Height));
            receive(cell, Math.Max(0, Math.Min(x.To, y.To) - Math.Max(x.From, y.From)));
        }
    }

    /// <summary>The stretch of t in [0, 1] for which start + t · step lies in an interval.</summary>
    private static (double From, double To) Within(double start, double step, double low, double size)
    {
        if (step == 0)
            return (0, start >= low - 1e-6 * size && start <= low + size * (1 + 1e-6) ? 1 : 0);
        double a = Math.Clamp((low - start) / step, 0, 1), b = Math.Clamp((low + size - start) / step, 0, 1);
        return a < b ? (a, b) : (b, a);
    }

    private int Column(double x) => (int)Math.Clamp((x - West) / Width, 0, Columns - 1);

    private int Row(double y) => (int)Math.Clamp((y - South) / Height, 0, Rows - 1);
}
