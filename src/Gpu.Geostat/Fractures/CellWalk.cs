using Gpu.Geostat.Geometry;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fractures;

/// <summary>
/// The cells of a plane grid that a segment passes through. They are numbered with x fastest, and the edge cells
/// continue outward.
/// </summary>
internal sealed record CellWalk(double West, double South, double CellWidth, double CellHeight, int Columns, int Rows)
{
    /// <summary>
    /// A segment along a cell's border lies within the cell if it is off by less than this share of it.
    /// </summary>
    private const double BorderRounding = 1e-6;

    public int Count => Columns * Rows;

    public static CellWalk Of(Grid grid)
    {
        double west = grid.Origin[0] - grid.Cell[0] / 2;
        double south = grid.Origin[1] - grid.Cell[1] / 2;
        return new CellWalk(west, south, grid.Cell[0], grid.Cell[1], grid.Shape[0], grid.Shape[1]);
    }

    public int CellOf(double x, double y) => RowOf(y) * Columns + ColumnOf(x);

    /// <summary>Lists at least the cells that come within a margin of the segment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ListNear(in Segment segment, double margin, List<int> cells)
    {
        cells.Clear();
        int firstRow = RowOf(Math.Min(segment.Y0, segment.Y1) - margin);
        int lastRow = RowOf(Math.Max(segment.Y0, segment.Y1) + margin);
        for (int row = firstRow; row <= lastRow; row++)
        {
            // The part of the segment in this row, widened by the margin, decides the columns.
            Interval inRow = StretchWithin(
                segment.Y0,
                segment.Dy,
                South + row * CellHeight - margin,
                CellHeight + 2 * margin
            );
            double entryX = segment.X0 + inRow.Low * segment.Dx;
            double exitX = segment.X0 + inRow.High * segment.Dx;
            int firstColumn = ColumnOf(Math.Min(entryX, exitX) - margin);
            int lastColumn = ColumnOf(Math.Max(entryX, exitX) + margin);
            for (int column = firstColumn; column <= lastColumn; column++)
                cells.Add(row * Columns + column);
        }
    }

    /// <summary>The share of a segment's length that lies in a cell.</summary>
    public double ShareIn(int cell, in Segment segment)
    {
        Interval inColumn = StretchWithin(segment.X0, segment.Dx, West + cell % Columns * CellWidth, CellWidth);
        Interval inRow = StretchWithin(segment.Y0, segment.Dy, South + cell / Columns * CellHeight, CellHeight);
        return Math.Max(0, Math.Min(inColumn.High, inRow.High) - Math.Max(inColumn.Low, inRow.Low));
    }

    /// <summary>The t in [0, 1] for which start + t · step lies between low and low + size.</summary>
    private static Interval StretchWithin(double start, double step, double low, double size)
    {
        if (step == 0)
        {
            bool isWithin = start >= low - BorderRounding * size && start <= low + size * (1 + BorderRounding);
            return new Interval(0, isWithin ? 1 : 0);
        }
        double atLow = Math.Clamp((low - start) / step, 0, 1);
        double atHigh = Math.Clamp((low + size - start) / step, 0, 1);
        return atLow < atHigh ? new Interval(atLow, atHigh) : new Interval(atHigh, atLow);
    }

    private int ColumnOf(double x) => (int)Math.Clamp((x - West) / CellWidth, 0, Columns - 1);

    private int RowOf(double y) => (int)Math.Clamp((y - South) / CellHeight, 0, Rows - 1);
}
