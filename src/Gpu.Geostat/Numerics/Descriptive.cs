namespace Gpu.Geostat.Numerics;

/// <summary>Moments of a list of numbers.</summary>
internal static class Descriptive
{
    /// <summary>Whether any two of the values differ at all.</summary>
    public static bool Differ(IReadOnlyList<double> values) => values.Any(value => value != values[0]);

    /// <summary>Σ (x − mean)² / (n − 1), and 0 for a single value.</summary>
    public static double Variance(IReadOnlyList<double> values)
    {
        int degreesOfFreedom = Math.Max(1, values.Count - 1);
        return SquaredDeviations(values) / degreesOfFreedom;
    }

    /// <summary>The root of <see cref="Variance"/>.</summary>
    public static double Sd(IReadOnlyList<double> values) => Math.Sqrt(Variance(values));

    /// <summary>Σ (x − mean)² / n, the estimate of maximum likelihood.</summary>
    public static double PopulationVariance(IReadOnlyList<double> values) => SquaredDeviations(values) / values.Count;

    /// <summary>Σ w x / Σ w.</summary>
    public static double Mean(double[] values, double[] weights) => Vectors.Dot(values, weights) / weights.Sum();

    /// <summary>Σ w (x − mean)² / Σ w.</summary>
    public static double PopulationVariance(double[] values, double[] weights)
    {
        double mean = Mean(values, weights);
        return Mean(Array.ConvertAll(values, value => (value - mean) * (value - mean)), weights);
    }

    /// <summary>
    /// A central moment over that power of the population's standard deviation: 3 is the skewness, 4 the kurtosis.
    /// </summary>
    public static double StandardizedMoment(IReadOnlyList<double> values, int power)
    {
        double mean = values.Average();
        double centralMoment = values.Average(value => Math.Pow(value - mean, power));
        return centralMoment / Math.Pow(PopulationVariance(values), power / 2.0);
    }

    private static double SquaredDeviations(IReadOnlyList<double> values)
    {
        double mean = values.Average();
        return values.Sum(value => (value - mean) * (value - mean));
    }
}
