using Gpu.Geostat.Copulas;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Prediction;

/// <summary>
/// Covariances between functions of two ranks, tabulated against the Gaussian correlation ρ: of the indicators of some
/// thresholds, C(u, v) − uv; or, with no thresholds, of the ranks themselves, Spearman's rho / 12.
/// </summary>
internal sealed class RankCovariances
{
    /// <summary>The steps are even in √(1 − ρ), since indicator covariances fall that steeply from ρ = 1.</summary>
    private const int Steps = 256;

    /// <summary>Independence lies on a step, so that a far sample gets no weight at all.</summary>
    private const int StepOfZero = 181;

    /// <summary>The bivariate normal distribution is accurate down to this correlation.</summary>
    private const double LowestCorrelation = -0.9999;

    /// <summary>
    /// A symmetric matrix over the functions for each step, and one of zeros after the last to interpolate toward.
    /// </summary>
    private readonly double[] _table;

    public RankCovariances(Copula copula, double[] thresholds)
    {
        Thresholds = thresholds;
        Functions = Math.Max(1, thresholds.Length);
        _table = new double[(Steps + 2) * Functions * Functions];

        // A flipped copula gives the complements of these events, which have the same covariances.
        Interval[] events = Array.ConvertAll(thresholds, u => copula.Below(Gauss.Quantile(u)));
        double Covariance(int a, int b, double rho)
        {
            if (!AreIndicators)
                return copula.Spearman(rho) / 12;
            return BivariateGauss.Box(events[a], events[b], rho) - Gauss.Mass(events[a]) * Gauss.Mass(events[b]);
        }

        for (int step = 0; step <= Steps; step++)
        {
            double rho = Math.Max(LowestCorrelation, 1 - Math.Pow((double)step / StepOfZero, 2));
            for (int a = 0; a < Functions; a++)
            {
                for (int b = 0; b <= a; b++)
                {
                    double covariance = Covariance(a, b, rho);
                    _table[IndexOf(step, a, b)] = covariance;
                    _table[IndexOf(step, b, a)] = covariance;
                }
            }
        }
    }

    public double[] Thresholds { get; }

    /// <summary>The number of functions: one per threshold, or the rank alone.</summary>
    public int Functions { get; }

    public bool AreIndicators => Thresholds.Length > 0;

    /// <summary>Where a correlation lies among the steps.</summary>
    public static double PositionOf(double rho) => StepOfZero * Math.Sqrt(Math.Clamp(1 - rho, 0, 2));

    /// <summary>The covariance between two functions, by linear interpolation.</summary>
    public double At(double position, int a, int b)
    {
        int step = (int)position;
        double before = _table[IndexOf(step, a, b)];
        double after = _table[IndexOf(step + 1, a, b)];
        return before + (position - step) * (after - before);
    }

    /// <summary>A function's value less its mean, for a sample whose rank is uniform on an interval.</summary>
    public double Centered(int function, Interval ranks)
    {
        if (!AreIndicators)
            return (ranks.Low + ranks.High - 1) / 2;
        return ShareUpTo(Thresholds[function], ranks) - Thresholds[function];
    }

    private static double ShareUpTo(double threshold, Interval ranks)
    {
        if (threshold >= ranks.High)
            return 1;
        return threshold <= ranks.Low ? 0 : (threshold - ranks.Low) / (ranks.High - ranks.Low);
    }

    private int IndexOf(int step, int a, int b) => (step * Functions + a) * Functions + b;
}
