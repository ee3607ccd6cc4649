using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Copulas;

/// <summary>One term of a trend in a marginal's location: <c>Slope · (variable − Center)</c>.</summary>
/// <param name="Variable">A covariate's name, or x, y or z.</param>
/// <param name="IsCoordinate">Whether the variable is a coordinate.</param>
/// <param name="Center">The variable's value at which the marginal applies as written.</param>
/// <param name="Slope">The change of the location, or of its logarithm for the positive families, per unit.</param>
public sealed record LocationTrend(string Variable, bool IsCoordinate, double Center, double Slope)
{
    /// <summary>The total shift at each node of a tile. Masked nodes get none.</summary>
    internal static double[] Shifts(IReadOnlyList<LocationTrend> terms, Locations locations, Tile tile)
    {
        var shifts = new double[tile.Count];
        foreach (var term in terms)
        {
            double[] values = term.IsCoordinate ? locations.NodesOf(tile).ToPoints()[term.Variable == "x" ? 0 : term.Variable == "y" ? 1 : 2] : locations.Covariate(term.Variable, tile);
            for (int i = 0; i < shifts.Length; i++)
                shifts[i] += double.IsFinite(values[i]) ? term.Slope * (values[i] - term.Center) : 0;
        }
        return shifts;
    }
}
