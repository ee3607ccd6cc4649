using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kriging;

namespace Gpu.Geostat.Copulas;

/// <summary>One term of a trend in a marginal's location: <c>Slope · (variable − Center)</c>.</summary>
/// <param name="Variable">A covariate's name, or x, y or z.</param>
/// <param name="IsCoordinate">Whether the variable is a coordinate.</param>
/// <param name="Center">The variable's value at which the marginal applies as written.</param>
/// <param name="Slope">The change of the location, or of its logarithm for the positive families, per unit.</param>
public sealed record LocationTrend(string Variable, bool IsCoordinate, double Center, double Slope)
{
    internal string Formula => Invariant($"{Slope} * ({Variable} - {Center:G10})");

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
        if (IsCoordinate && Variable is not ("x" or "y" or "z"))
        {
            throw new InvalidInputException(
                $"A trend names the coordinate '{Variable}'; the coordinates are x, y and z."
            );
        }
    }

    /// <summary>The total shift at each node of a tile. Masked nodes get none.</summary>
    internal static double[] Shifts(IReadOnlyList<LocationTrend> terms, Locations locations, Tile tile)
    {
        var shifts = new double[tile.Count];
        foreach (LocationTrend term in terms)
        {
            double[] values = term.ValuesIn(locations, tile);
            for (int node = 0; node < shifts.Length; node++)
            {
                if (double.IsFinite(values[node]))
                    shifts[node] += term.Slope * (values[node] - term.Center);
            }
        }
        return shifts;
    }

    private double[] ValuesIn(Locations locations, Tile tile)
    {
        if (!IsCoordinate)
            return locations.Covariate(Variable, tile);
        if (!locations.AxisNames.Contains(Variable))
        {
            throw InvalidInputException.Because(
                $"The model has a trend in {Variable}, but these locations have {locations.Dimension} coordinate(s). "
                    + $"Give them the coordinates that it was fitted in."
            );
        }

        PointCloud points = locations.NodesOf(tile).ToPoints();
        return Variable switch
        {
            "x" => points.X,
            "y" => points.Y,
            _ => points.Z,
        };
    }
}
