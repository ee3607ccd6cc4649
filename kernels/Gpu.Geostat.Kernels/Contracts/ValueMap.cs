namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>
/// The last step of a field, from Gaussian values to the user's: a broken line through sorted knots, continued straight
/// beyond them. A uniform table of cells answers most look-ups without a search.
/// </summary>
internal sealed class ValueMap
{
    /// <summary>The table then takes 64 KB, of which a field reads the middle third.</summary>
    public const int Cells = 8192;

    /// <param name="function">The map.</param>
    /// <param name="reach">The knots cover at least ± this.</param>
    /// <param name="corners">Where the function is not smooth.</param>
    /// <param name="whole">Whether results are rounded to whole numbers.</param>
    public ValueMap(Func<double, double> function, double reach, IEnumerable<double> corners, bool whole)
    {
        // With a power of two, the cells' borders are exact in float32.
        Reach = (float)Math.Pow(2, Math.Ceiling(Math.Log2(reach)));
        Whole = whole;
        var line = new BrokenLine(function, Reach, corners, whole);
        Knots = [.. line.Knots];
        Values = [.. line.Values.Select(value => (float)value)];
        FillCells(line.Values);
    }

    /// <summary>The cells cover ± this.</summary>
    public float Reach { get; }

    public bool Whole { get; }

    public float CellsPerUnit => Cells / (2 * Reach);

    public float[] Knots { get; }

    /// <summary>The value at each knot.</summary>
    public float[] Values { get; }

    /// <summary>
    /// Two numbers per cell: the value at its start, and the rise across it. The value is NaN where a search is needed.
    /// </summary>
    public float[] Lines { get; } = new float[2 * Cells];

    /// <summary>Per cell, the last knot at or before its start.</summary>
    public int[] FirstKnots { get; } = new int[Cells + 1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(double gaussian)
    {
        double position = (gaussian + Reach) * CellsPerUnit;
        int cell = (int)Math.Clamp(position, 0, Cells - 1);
        float start = Lines[2 * cell];
        double value = float.IsNaN(start)
            ? Search((float)gaussian, cell)
            : start + (position - cell) * Lines[2 * cell + 1];
        return Whole ? Math.Round(value) : value;
    }

    /// <summary>The unrounded value by a search among the knots of one cell and the one before.</summary>
    public float Search(float gaussian, int cell)
    {
        int low = FirstKnots[Math.Max(cell - 1, 0)];
        int high = FirstKnots[cell + 1];
        while (low < high)
        {
            int middle = (low + high + 1) >> 1;
            if (Knots[middle] <= gaussian)
                low = middle;
            else
                high = middle - 1;
        }
        float share = (gaussian - Knots[low]) / (Knots[low + 1] - Knots[low]);
        return Values[low] + (Values[low + 1] - Values[low]) * share;
    }

    private void FillCells(List<double> values)
    {
        int knot = 0;
        for (int cell = 0; cell < Cells; cell++)
        {
            float low = cell / CellsPerUnit - Reach;
            float high = (cell + 1) / CellsPerUnit - Reach;
            while (Knots[knot + 1] <= low)
                knot++;
            FirstKnots[cell] = knot;

            // The end cells also take all that lies beyond them, so they are always searched.
            bool isStraight = Knots[knot + 1] >= high && cell is > 0 and < Cells - 1;
            double slope = (values[knot + 1] - values[knot]) / ((double)Knots[knot + 1] - Knots[knot]);
            Lines[2 * cell] = isStraight ? (float)(values[knot] + slope * (low - Knots[knot])) : float.NaN;
            Lines[2 * cell + 1] = (float)(slope / CellsPerUnit);
        }
        FirstKnots[Cells] = Knots.Length - 2;
    }
}
