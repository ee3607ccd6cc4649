using System.Globalization;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fractures;

/// <summary>The distribution of a length or a radius, as its quantile function.</summary>
internal static class GrainSizes
{
    /// <summary>Sizes are cut off at this probability in either tail, which bounds the margin to simulate.</summary>
    private const double Tail = 1e-6;

    /// <summary>
    /// Reads a number or marginal text. <paramref name="name"/> says in an error what it is the size of.
    /// </summary>
    public static Func<double, double> Parse(string text, string name)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double size))
        {
            Require.Positive(size, $"The {name}");
            return _ => size;
        }

        var marginal = Marginal.Parse(text);
        if (!(marginal.Quantile(Tail) > 0))
        {
            throw new InvalidInputException(
                $"The {name} must be positive, and {marginal} is not always. "
                    + "Choose a marginal such as lognormal or gamma."
            );
        }

        return rank => marginal.Quantile(Math.Clamp(rank, Tail, 1 - Tail));
    }

    /// <summary>By the trapezoid rule over normal scores from −5 to 5, which reach beyond the cut tails.</summary>
    public static double Mean(Func<double, double> quantile)
    {
        const int StepsPerSd = 20;
        double[] scores =
        [
            .. Enumerable.Range(-5 * StepsPerSd, 10 * StepsPerSd + 1).Select(step => (double)step / StepsPerSd),
        ];
        return scores.Sum(score => Gauss.Density(score) * quantile(Gauss.Cdf(score))) / scores.Sum(Gauss.Density);
    }
}
