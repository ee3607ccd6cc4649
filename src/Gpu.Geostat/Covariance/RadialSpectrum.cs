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
    /// <summary>Knots run from 1e-7 to 1e6, each 1.6 % above the one before.</summary>
    public const double Lowest = 1e-7;
    public const double LogStep = 1.0 / 64;
    public const int Knots = 1917;

    public static double Knot(int index) => Lowest * Math.Exp(index * LogStep);

    public static RadialSpectrum FromTail(int dimension, Func<double, double> tail) =>
        FromKnots(dimension, index => tail(Knot(index)));

    /// <summary>Asks for the tail at each knot in ascending order, and adds a knot at either end.</summary>
    public static RadialSpectrum FromKnots(int dimension, Func<int, double> tailAtKnot)
    {
        var waveNumbers = new double[Knots + 2];
        var tail = new double[Knots + 2];
        tail[0] = 1;
        for (int knot = 0; knot < Knots; knot++)
        {
            waveNumbers[knot + 1] = Knot(knot);
            tail[knot + 1] = Math.Clamp(tailAtKnot(knot), 0, tail[knot]);
        }

        // What lies higher is spread over one more octave, since faster waves would lose their phase.
        waveNumbers[^1] = 2 * waveNumbers[^2];
        return new RadialSpectrum(dimension, waveNumbers, tail);
    }

    /// <summary>The share of the variance between a knot and the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ShareAfter(int knot) => Tail[knot] - Tail[knot + 1];

    /// <summary>The share per unit of wave number, for a spectrum on the usual knots.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double DensityAt(double waveNumber)
    {
        if (waveNumber >= WaveNumbers[^1])
            return 0;
        int knot = (int)Math.Clamp(1 + Math.Log(waveNumber / Lowest) / LogStep, 0, Knots);
        return ShareAfter(knot) / (WaveNumbers[knot + 1] - WaveNumbers[knot]);
    }

    /// <summary>
    /// The wave number with this share above it. The search goes on from <paramref name="knot"/>, so shares must
    /// descend.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Above(double share, ref int knot)
    {
        while (knot < Tail.Length - 2 && Tail[knot + 1] >= share)
            knot++;

        double drop = ShareAfter(knot);
        if (drop <= 0)
            return WaveNumbers[knot];
        double width = WaveNumbers[knot + 1] - WaveNumbers[knot];
        return WaveNumbers[knot] + width * (Tail[knot] - share) / drop;
    }
}
