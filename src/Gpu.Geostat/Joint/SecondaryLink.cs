using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Joint;

/// <summary>
/// How variables follow a secondary one that is known everywhere. With S its normal score, a variable's own normal
/// score, or its value if it has no marginal, is
/// <code>Intercept + Slope · S + R</code>
/// where R is independent of S. For standard scores the slope is their correlation ρ, and R has the variance 1 − ρ².
/// </summary>
/// <param name="Values">Ascending values of the secondary variable.</param>
/// <param name="Scores">Their normal scores. Straight lines join them.</param>
internal sealed record SecondaryLink(double[] Values, double[] Scores)
{
    /// <summary>The name of the covariate that holds it.</summary>
    public const string Covariate = "secondary variable";

    /// <summary>The knots lie this far apart in the score, which the lines then miss by some thousandths.</summary>
    private const double KnotStep = 0.05;

    private const double FarthestKnot = 5;

    /// <summary>By variable. It is empty if a Bernstein copula takes the secondary variable instead.</summary>
    public SecondaryTerm[] Terms { get; init; } = [];

    /// <summary>The normal scores of all cells of a raster. Tied values share the middle of their ranks.</summary>
    public static SecondaryLink Of(IEnumerable<double> cells)
    {
        double[] sorted = Sorted.Copy(cells.Where(double.IsFinite));
        Require.Varied(sorted, fewest: 3, "A secondary variable", "The secondary variable's values");

        double ValueAt(int knot) =>
            sorted[(int)Math.Min(sorted.Length - 1, sorted.Length * Gauss.Cdf(knot * KnotStep - FarthestKnot))];
        double ScoreOf(double value) =>
            Gauss.Quantile(
                (Sorted.CountBelow(sorted, value) + (double)Sorted.CountUpTo(sorted, value)) / 2 / sorted.Length
            );
        double[] values = [.. Arrays.From((int)(2 * FarthestKnot / KnotStep) + 1, ValueAt).Distinct()];
        return new SecondaryLink(values, Array.ConvertAll(values, ScoreOf));
    }

    /// <summary>S at the nodes of a tile. Masked nodes get 0.</summary>
    public double[] ScoresIn(Locations locations, Tile tile) =>
        Array.ConvertAll(locations.Covariate(Covariate, tile), value =>
            double.IsFinite(value) ? Sorted.Interpolate(Values, Scores, value) : 0
        );
}

/// <summary>One variable's regression on the secondary one.</summary>
/// <param name="Intercept">Its mean where S is 0.</param>
/// <param name="Slope">Its change for a unit of S.</param>
/// <param name="ResidualVariance">That of R.</param>
internal sealed record SecondaryTerm(double Intercept, double Slope, double ResidualVariance)
{
    /// <summary>Weighted least squares.</summary>
    public static SecondaryTerm Fit(double[] secondary, double[] values, double[] weights)
    {
        double meanOfSecondary = Descriptive.Mean(secondary, weights);
        double mean = Descriptive.Mean(values, weights);
        double[] products = Arrays.From(values.Length, i => (secondary[i] - meanOfSecondary) * (values[i] - mean));
        double slope = Descriptive.Mean(products, weights) / Descriptive.PopulationVariance(secondary, weights);

        double[] residuals = Arrays.From(values.Length, i => values[i] - slope * secondary[i]);
        return new SecondaryTerm(
            mean - slope * meanOfSecondary,
            Rounding.ToSixDigits(slope),
            Rounding.ToSixDigits(Descriptive.PopulationVariance(residuals, weights))
        );
    }
}
