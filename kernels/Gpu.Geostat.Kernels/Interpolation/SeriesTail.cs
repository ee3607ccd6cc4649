namespace Gpu.Geostat.Kernels.Interpolation;

/// <summary>
/// How well polynomials of each order follow a function on [−1, 1]. If it is Σ cₖ Tₖ(t), interpolation at p Chebyshev
/// points errs by about |cₚ| + |cₚ₊₁| + ..., and by twice that at most (Trefethen 2013, theorem 4.2).
/// </summary>
internal static class SeriesTail
{
    /// <summary>The errors are by order, from 0 to the most.</summary>
    public const int Length = Orders.Most + 1;

    /// <summary>Enough beyond the highest order to see what it leaves out.</summary>
    private const int Degree = Orders.Most + 4;

    /// <summary>cos(i π / Degree), over a whole turn.</summary>
    private static readonly double[] Cosines = CosinesOfTurn();

    /// <summary>Where the function is needed. Both ends and the middle are among them.</summary>
    public static double[] Places { get; } = Cosines[..(Degree + 1)];

    /// <summary>Raises each order's error to that of the function with these values, where it is lower.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Raise(ReadOnlySpan<double> values, Span<float> errors)
    {
        double[] cosines = Cosines;
        double tail = 0;
        for (int k = Degree; k >= 0; k--)
        {
            // The discrete cosine transform, in which the two ends count half.
            double sum = (values[0] + (k % 2 == 0 ? values[Degree] : -values[Degree])) / 2;
            int angle = 0;
            for (int i = 1; i < Degree; i++)
            {
                angle += k;
                angle -= angle >= cosines.Length ? cosines.Length : 0;
                sum += values[i] * cosines[angle];
            }

            tail += Math.Abs(2 * sum / Degree);
            if (k < Length)
                errors[k] = Math.Max(errors[k], (float)tail);
        }
    }

    private static double[] CosinesOfTurn()
    {
        var cosines = new double[2 * Degree];
        for (int i = 0; i < cosines.Length; i++)
            cosines[i] = double.CosPi((double)i / Degree);
        return cosines;
    }
}
