using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kriging;

namespace Gpu.Geostat.Copulas;

/// <summary>One term of a trend in a marginal's location: <c>Slope · (variable − Center)</c>.</summary>
/// <param name="Variable">A covariate's name or a coordinate's, such as x, y, z, longitude or latitude.</param>
/// <param name="IsCoordinate">Whether the variable is a coordinate.</param>
/// <param name="Center">The variable's value at which the marginal applies as written.</param>
/// <param name="Slope">The change of the location, or of its logarithm for the positive families, per unit.</param>
public sealed record LocationTrend(string Variable, bool IsCoordinate, double Center, double Slope)
{
    /// <summary>
    /// In a quadratic trend, a second coordinate whose difference from its own center multiplies the term.
    /// </summary>
    public (string Coordinate, double Center)? Factor { get; init; }

    internal string Formula
    {
        get
        {
            string linear = Invariant($"{Slope} * ({Variable} - {Center:G10})");
            return Factor is var (coordinate, center) ? Invariant($"{linear} * ({coordinate} - {center:G10})") : linear;
        }
    }

    /// <summary>The name of the trend that would estimate this term.</summary>
    internal string NameInTrend
    {
        get
        {
            if (Factor is not null)
                return Trend.QuadraticName;
            return IsCoordinate ? Trend.LinearName : Variable;
        }
    }

    /// <summary>
    /// The covariates that a field needs: those of its kriging trend, and those that move its marginal.
    /// </summary>
    internal static string[] CovariatesOf(Trend? krigingTrend, IEnumerable<LocationTrend> terms)
    {
        IEnumerable<string> ofLocation = terms.Where(term => !term.IsCoordinate).Select(term => term.Variable);
        return [.. (krigingTrend?.Covariates ?? []).Union(ofLocation)];
    }

    internal void RequireValid()
    {
        Require.Finite(Slope, $"The slope of the trend in {Variable}");
        Require.Finite(Center, $"The center of the trend in {Variable}");
        Require.Finite(Factor?.Center ?? 0, $"The second center of the trend in {Variable}");
        foreach (string? coordinate in new[] { IsCoordinate ? Variable : null, Factor?.Coordinate })
        {
            if (coordinate is not null && !TrendCoordinates.IsName(coordinate))
            {
                throw new InvalidInputException(
                    $"A trend names the coordinate '{coordinate}'; the coordinates are x, y and z, or longitude and latitude."
                );
            }
        }
    }

    /// <summary>The total shift at each node of a tile. Masked nodes get none.</summary>
    internal static double[] Shifts(IReadOnlyList<LocationTrend> terms, Locations locations, Tile tile)
    {
        var shifts = new double[tile.Count];
        foreach (LocationTrend term in terms)
        {
            double[] values = term.IsCoordinate
                ? TrendCoordinates.ValuesOf(term.Variable, locations, tile, term.Center)
                : locations.Covariate(term.Variable, tile);
            double[]? factors = term.FactorsIn(locations, tile);
            for (int node = 0; node < shifts.Length; node++)
            {
                if (double.IsFinite(values[node]))
                    shifts[node] += term.Slope * (values[node] - term.Center) * (factors?[node] ?? 1);
            }
        }
        return shifts;
    }

    private double[]? FactorsIn(Locations locations, Tile tile)
    {
        if (Factor is not var (coordinate, center))
            return null;
        return Array.ConvertAll(TrendCoordinates.ValuesOf(coordinate, locations, tile, center), value =>
            value - center
        );
    }
}
