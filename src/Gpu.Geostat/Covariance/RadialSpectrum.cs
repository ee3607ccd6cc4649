namespace Gpu.Geostat.Covariance;

/// <summary>
/// The distribution of the wave number (radians per scale), linear between knots. Waves drawn in
/// <c>Dimension</c> also serve any lower one, by projection.
/// </summary>
/// <param name="Dimension">The space whose directions go with these wave numbers.</param>
/// <param name="WaveNumbers">Ascending knots.</param>
/// <param name="Tail">The share of the variance above each knot, from 1 down to 0.</param>
internal sealed record RadialSpectrum(int Dimension, double[] WaveNumbers, double[] Tail)
{
    /// <summary>Knots run from 1e-7 to 1e6. What lies higher is spread just above that, since faster waves would lose their phase.</summary>
    public const double Lowest = 1e-7, LogStep = 1.0 / 64;

    public const int Knots = 1917;

    public static double Knot(int index) => Lowest * Math.Exp(index * LogStep);

    public static RadialSpectrum FromTail(int dimension, Func<double, double> tail) => FromKnots(dimension, index => tail(Knot(index)));

    public static RadialSpectrum FromKnots(int dimension, Func<int, double> tailAtKnot)
    {
        double[] numbers = new double[Knots + 2], tail = new double[Knots + 2];
        tail[0] = 1;
        for (int i = 1; i <= Knots; i++)
            (numbers[i], tail[i]) = (Knot(i - 1), Math.Clamp(tailAtKnot(i - 1), 0, tail[i - 1]));
        numbers[^1] = 2 * numbers[^2];
        return new(dimension, numbers, tail);
    }

    /// <summary>The wave number with this share above it. The search goes on from <paramref name="knot"/>, so shares must descend.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Above(double share, ref int knot)
    {
        while (knot < Tail.Length - 2 && Tail[knot + 1] >= share)
            knot++;
        double drop = Tail[knot] - Tail[knot + 1];
        return WaveNumbers[knot] + (drop > 0 ? (WaveNumbers[knot + 1] - WaveNumbers[knot]) * (Tail[knot] - share) / drop : 0);
    }
}
