using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Fields;

/// <summary>
/// Noise is keyed by a node's place, a tiny cell that absorbs the rounding of coordinates. The methods that take all
/// nodes at once tell them apart by the same cells. These checks are for targets that do not suit that cell.
/// </summary>
internal static class NuggetPlaces
{
    /// <summary>Scattered points that span fewer cells than this would often share one.</summary>
    private const double FewestCellsAcrossPoints = 1e4;

    /// <summary>Points that span less of a cell than this are one place, written with different roundings.</summary>
    private const double RoundingInCells = 1e-2;

    public static void RequireDistinct(CovarianceModel model, SimulationMethod method, Locations targets)
    {
        if (model.Nugget == 0 && method == SimulationMethod.Spectral)
            return;

        double resolution = model.Positions.Resolution;
        bool sharePlaces = targets switch
        {
            Grid grid => Enumerable
                .Range(0, grid.Dimension)
                .Any(axis => grid.Shape[axis] > 1 && grid.Cell[axis] < resolution),
            PointSet { Count: > 2 } points => points.Diameter / resolution
                is > RoundingInCells
                    and < FewestCellsAcrossPoints,
            _ => false,
        };
        if (sharePlaces)
        {
            throw InvalidInputException.Because(
                $"Targets within {resolution:G1} of each other count as one place, and these are that close. "
                    + $"Give the coordinates and the model in a smaller unit of length."
            );
        }
    }

    /// <summary>Whether some target is so far out that its noise is keyed by its coordinates' bits.</summary>
    public static bool AreBeyondCells(CovarianceModel model, Locations targets)
    {
        for (int axis = 0; axis < targets.Dimension; axis++)
        {
            (double low, double high) = targets.Extent(axis);
            if (model.Positions.IsBeyondCells(Math.Max(-low, high)))
                return true;
        }
        return false;
    }
}
