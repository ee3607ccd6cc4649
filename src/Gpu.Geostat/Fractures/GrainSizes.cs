using System.Globalization;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fractures;

/// <summary>The distribution of a length, a radius or an aperture, as its quantile function.</summary>
internal static class GrainSizes
{
    /// <summary>Sizes are cut off at this probability in either tail, which bounds the margin to simulate.</summary>
    public const double Tail = 1e-6;

    /// <summary>A cut that lowers the mean by more than this share gets a warning.</summary>
    private const double MostLostShare = 0.01;

    public static double? NumberIn(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : null;

    /// <summary>
    /// Reads a number or marginal text. <paramref name="name"/> says in a message what it is the size of.
    /// </summary>
    public static Func<double, double> Parse(string text, string name, NoteList notes)
    {
        if (NumberIn(text) is not { } size)
            return Of(Marginal.Parse(text), name, notes);
        Require.Positive(size, $"The {name}");
        return _ => size;
    }

    /// <summary>The sizes of a marginal that are at least a minimum.</summary>
    public static Func<double, double> Of(Marginal marginal, string name, NoteList notes, double minimum = 0)
    {
        double AtRank(double rank) => marginal.Quantile(Math.Clamp(rank, Tail, 1 - Tail));
        double AboveMinimum(double rank) =>
            marginal.FromScore(-Gauss.Quantile(LengthLaws.ShareAbove(marginal, minimum) * Math.Max(1 - rank, Tail)));

        Func<double, double> quantile = minimum > 0 ? AboveMinimum : AtRank;
        if (!(quantile(Tail) > 0))
        {
            throw new InvalidInputException(
                $"The {name} must be positive, and {marginal} is not always. "
                    + "Choose a marginal such as lognormal or gamma."
            );
        }
        if (minimum > 0 && !(marginal.Cdf(minimum) < 1))
        {
            throw InvalidInputException.Because(
                $"{marginal} never reaches the minimum mapped length, {minimum}. Correct one of them."
            );
        }

        if (LengthLaws.Families.Contains(marginal.Spec.Family))
        {
            double largest = quantile(1);
            double lost = LengthLaws.ExcessOver(marginal, largest) / LengthLaws.ExcessOver(marginal, minimum);
            if (lost > MostLostShare)
            {
                notes.Warn(
                    NoteKind.Extrapolation,
                    $"the {name} is kept below {largest:G3}, the 99.9999 % quantile of {marginal}, which lowers its "
                        + $"mean by {lost:P0}. Choose a lighter tail, or a power law with a max."
                );
            }
        }
        return quantile;
    }

    /// <summary>
    /// By the trapezoid rule over normal scores from −5 to 5, which reach beyond the cut tails. The default steps are
    /// enough for a smooth function.
    /// </summary>
    public static double Mean(Func<double, double> quantile, int stepsPerSd = 20)
    {
        double[] scores =
        [
            .. Enumerable.Range(-5 * stepsPerSd, 10 * stepsPerSd + 1).Select(step => (double)step / stepsPerSd),
        ];
        return scores.Sum(score => Gauss.Density(score) * quantile(Gauss.Cdf(score))) / scores.Sum(Gauss.Density);
    }
}
