using Gpu.Geostat.Basics;

namespace Gpu.Geostat.Circular;

/// <summary>What a column of numbers measures. Angles are in degrees.</summary>
public enum Periodicity
{
    /// <summary>An ordinary quantity.</summary>
    Linear,

    /// <summary>A direction, which repeats after 360°.</summary>
    Circular,

    /// <summary>An axis, such as a fracture's strike, which repeats after 180°.</summary>
    Axial,
}

internal static class Angles
{
    public static double Period(this Periodicity kind) => kind switch
    {
        Periodicity.Circular => 360,
        Periodicity.Axial => 180,
        _ => throw new InvalidInputException("Angles are circular or axial; choose one of the two."),
    };

    /// <summary>The same angle in [0, period).</summary>
    public static double Wrap(double angle, double period) => angle - period * Math.Floor(angle / period) is var wrapped && wrapped < period ? Math.Max(0, wrapped) : 0;
}

/// <summary>Statistics of angles, in degrees. Axial data are doubled, summarized and halved.</summary>
public sealed class CircularSummary
{
    /// <summary>Summarizes the angles; those outside the period wrap.</summary>
    public CircularSummary(IReadOnlyList<double> angles, Periodicity kind = Periodicity.Circular)
    {
        Require.Between(angles.Count, 1, int.MaxValue, "The number of angles");
        double period = kind.Period();
        double[] turns = Array.ConvertAll(Require.AllFinite([.. angles], "An angle"), a => Angles.Wrap(a / period, 1));
        double cosine = turns.Average(t => double.CosPi(2 * t)), sine = turns.Average(t => double.SinPi(2 * t)), mean = double.Atan2Pi(sine, cosine) / 2;
        ResultantLength = Math.Min(1, double.Hypot(cosine, sine));
        Mean = Angles.Wrap(mean * period, period);
        Sd = Math.Sqrt(Math.Abs(2 * Math.Log(Math.Max(ResultantLength, 1e-300)))) * period / (2 * Math.PI);
        Skewness = ResultantLength < 1 - 1e-9 ? turns.Average(t => double.SinPi(4 * (t - mean))) / Math.Pow(1 - ResultantLength, 1.5) : 0;
        Median = Angles.Wrap(MedianOf(turns) * period, period);
    }

    /// <summary>The direction of the mean unit vector.</summary>
    public double Mean { get; }

    /// <summary>The angle with the least total arc to all others.</summary>
    public double Median { get; }

    /// <summary>The length R of the mean unit vector: 0 for an even spread, 1 for none.</summary>
    public double ResultantLength { get; }

    /// <summary>The circular standard deviation, √(−2 ln R).</summary>
    public double Sd { get; }

    /// <summary>The mean of sin 2(θ − mean), over (1 − R)^1.5.</summary>
    public double Skewness { get; }

    /// <summary>Running sums over two laps give each candidate's total arc in constant time.</summary>
    private static double MedianOf(double[] turns)
    {
        Array.Sort(turns);
        int n = turns.Length;
        double At(int i) => i < n ? turns[i] : turns[i - n] + 1;
        double[] sums = new double[2 * n + 1], arcs = new double[n];
        for (int i = 0; i < 2 * n; i++)
            sums[i + 1] = sums[i] + At(i);
        for (int i = 0, far = 0; i < n; i++)
        {
            while (far < i + n && At(far) <= turns[i] + 0.5)
                far++;
            arcs[i] = sums[far] - sums[i] - (far - i) * turns[i] + (i + n - far) * (turns[i] + 1) - (sums[i + n] - sums[far]);
        }

        // With an even count the whole arc between two neighbors is as good; take its middle.
        int best = Array.IndexOf(arcs, arcs.Min());
        bool Ties(int i) => n > 1 && arcs[(i + n) % n] <= arcs[best] + 1e-14 * n;
        return Ties(best + 1) ? (At(best) + At(best + 1)) / 2 : Ties(best - 1) ? (At(best + n - 1) + At(best + n)) / 2 : turns[best];
    }
}
