using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Circular;

/// <summary>Statistics of angles, in degrees (Fisher 1993). Axial data are doubled, summarized and halved.</summary>
public sealed class CircularSummary
{
    /// <summary>With a longer mean vector the angles are all but equal, and their skewness would be 0 / 0.</summary>
    private const double LongestWithSkewness = 1 - 1e-9;

    /// <summary>Total arcs that differ by less than this, in turns per angle, are equal but for rounding.</summary>
    private const double ArcRounding = 1e-14;

    /// <summary>Summarizes the angles; those outside the period wrap.</summary>
    public CircularSummary(IReadOnlyList<double> angles, Periodicity kind = Periodicity.Circular)
    {
        Require.Between(angles.Count, 1, int.MaxValue, "The number of angles");
        double period = kind.Period();
        double[] turns = Array.ConvertAll(Require.AllFinite([.. angles], "An angle"), angle =>
            Angles.Wrap(angle / period, 1)
        );

        double cosine = turns.Average(turn => double.CosPi(2 * turn));
        double sine = turns.Average(turn => double.SinPi(2 * turn));
        double meanTurn = double.Atan2Pi(sine, cosine) / 2;
        ResultantLength = Math.Min(1, double.Hypot(cosine, sine));
        Mean = Angles.Wrap(meanTurn * period, period);

        double sdInRadians = Math.Sqrt(Math.Abs(2 * Math.Log(Math.Max(ResultantLength, Tiny.Value))));
        Sd = sdInRadians * period / (2 * Math.PI);
        if (ResultantLength < LongestWithSkewness)
        {
            double secondSineMoment = turns.Average(turn => double.SinPi(4 * (turn - meanTurn)));
            Skewness = secondSineMoment / Math.Pow(1 - ResultantLength, 1.5);
        }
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

    private static double MedianOf(double[] turns)
    {
        int count = turns.Length;
        double[] sorted = [.. turns.Order()];
        double[] twoLaps = [.. sorted, .. sorted.Select(turn => turn + 1)];
        double[] arcs = TotalArcs(twoLaps);
        int best = Array.IndexOf(arcs, arcs.Min());

        // With an even count the whole arc between two neighbors is as good; take its middle.
        bool IsAsGood(int index) => count > 1 && arcs[(index + count) % count] <= arcs[best] + ArcRounding * count;
        if (IsAsGood(best + 1))
            return (twoLaps[best] + twoLaps[best + 1]) / 2;
        if (IsAsGood(best - 1))
            return (twoLaps[best + count - 1] + twoLaps[best + count]) / 2;
        return sorted[best];
    }

    /// <summary>Each angle's total arc to all others. Running sums over two laps give it in constant time.</summary>
    private static double[] TotalArcs(double[] twoLaps)
    {
        int count = twoLaps.Length / 2;
        double[] sumBefore = [0, .. Vectors.RunningSums(twoLaps)];
        var arcs = new double[count];
        int far = 0;
        for (int i = 0; i < count; i++)
        {
            // The angles before `far` lie within half a turn ahead. The others are nearer the other way round.
            double own = twoLaps[i];
            while (far < i + count && twoLaps[far] <= own + 0.5)
                far++;
            double toThoseAhead = sumBefore[far] - sumBefore[i] - (far - i) * own;
            double sumOfThoseBehind = sumBefore[i + count] - sumBefore[far];
            arcs[i] = toThoseAhead + (i + count - far) * (own + 1) - sumOfThoseBehind;
        }
        return arcs;
    }
}
