namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>
/// The last step of a field, from Gaussian values to the user's: a broken line through sorted knots, continued straight
/// beyond them. A uniform table of cells answers most look-ups without a search.
/// </summary>
internal sealed class ValueMap
{
    public const int Cells = 8192;

    /// <summary>The line departs from the function by no more than a shift of this size in the Gaussian value would cause.</summary>
    private const double Tolerance = 1e-5;

    /// <param name="function">The map.</param>
    /// <param name="reach">The knots cover at least ± this.</param>
    /// <param name="corners">Where the function is not smooth.</param>
    /// <param name="whole">Whether results are rounded to whole numbers.</param>
    public ValueMap(Func<double, double> function, double reach, IEnumerable<double> corners, bool whole)
    {
        Reach = (float)Math.Pow(2, Math.Ceiling(Math.Log2(reach)));
        Whole = whole;
        var coarse = Enumerable.Range(-64, 129).Select(i => i * Reach / 64).Concat(corners.Select(c => (float)c))
            .Where(g => Math.Abs(g) <= Reach).Distinct().Order().ToArray();
        double At(double g) => Math.Clamp(function(g), -1e37, 1e37);
        List<float> knots = [coarse[0]];
        List<double> values = [At(coarse[0])];
        foreach (float next in coarse.Skip(1))
            Refine(next, At(next));

        Knots = [.. knots];
        Values = [.. values.Select(v => (float)v)];
        for (int cell = 0, knot = 0; cell < Cells; cell++)
        {
            float low = (cell / CellsPerUnit) - Reach, high = ((cell + 1) / CellsPerUnit) - Reach;
            while (Knots[knot + 1] <= low)
                knot++;
            double slope = (values[knot + 1] - values[knot]) / ((double)Knots[knot + 1] - Knots[knot]);
            bool straight = Knots[knot + 1] >= high && cell is > 0 and < Cells - 1;
            FirstKnots[cell] = knot;
            Lines[2 * cell] = straight ? (float)(values[knot] + slope * (low - Knots[knot])) : float.NaN;
            Lines[2 * cell + 1] = (float)(slope / CellsPerUnit);
        }
        FirstKnots[Cells] = Knots.Length - 2;

        void Refine(float right, double atRight)
        {
            float left = knots[^1], middle = 0.5f * (left + right);
            double atLeft = values[^1], width = (double)right - left;
            if (width > Tolerance / 8 && middle > left && middle < right)
            {
                double atMiddle = At(middle), line = atLeft + (atRight - atLeft) * (middle - left) / width;
                double allowed = Tolerance * Math.Abs(atRight - atLeft) / width + 3e-8 * Math.Abs(atMiddle) + 1e-37;
                if (whole ? atLeft != atRight || atLeft != atMiddle : Math.Abs(atMiddle - line) > allowed)
                {
                    Refine(middle, atMiddle);
                    Refine(right, atRight);
                    return;
                }
            }
            knots.Add(right);
            values.Add(atRight);
        }
    }

    public float Reach { get; }

    public bool Whole { get; }

    public float CellsPerUnit => Cells / (2 * Reach);

    public float[] Knots { get; }

    public float[] Values { get; }

    /// <summary>Per cell, the value at its start and the rise across it. The value is NaN where a knot lies inside.</summary>
    public float[] Lines { get; } = new float[2 * Cells];

    /// <summary>Per cell, the last knot at or before its start.</summary>
    public int[] FirstKnots { get; } = new int[Cells + 1];

    public double At(double gaussian)
    {
        double position = (gaussian + Reach) * CellsPerUnit;
        int cell = (int)Math.Clamp(position, 0, Cells - 1);
        double value = float.IsNaN(Lines[2 * cell]) ? Search((float)gaussian, cell) : Lines[2 * cell] + (position - cell) * Lines[2 * cell + 1];
        return Whole ? Math.Round(value) : value;
    }

    /// <summary>The unrounded value by a search among the knots of one cell and its neighbors.</summary>
    public float Search(float gaussian, int cell)
    {
        int low = FirstKnots[Math.Max(cell - 1, 0)], high = FirstKnots[cell + 1];
        while (low < high)
        {
            int middle = (low + high + 1) >> 1;
            (low, high) = Knots[middle] <= gaussian ? (middle, high) : (low, middle - 1);
        }
        return Values[low] + (Values[low + 1] - Values[low]) * ((gaussian - Knots[low]) / (Knots[low + 1] - Knots[low]));
    }
}
