using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>
/// The cells of a grid that covers something in degrees. They are in degrees too, unless they cannot be.
/// </summary>
internal static class DegreeCells
{
    /// <summary>The length of a degree of latitude, within 0.6 %.</summary>
    public const double MetresPerDegree = 111_195;

    /// <summary>No map has cells of more degrees than this.</summary>
    private const double WidestCell = 45;

    /// <summary>The sizes in degrees, for a grid that covers the area if there is one, and else the samples.</summary>
    public static double[] Of(Session session, double[] cell, PointSet? samples, Area? area)
    {
        if (samples is { Dimension: 3 } && cell.Length != 3)
            throw new InvalidInputException("With degrees and a depth, --cell needs three sizes, such as 0.01,0.01,2.");

        (double west, double south, double east, double north) = area?.Bounds ?? BoundsOf(samples!);
        double extent = Math.Max(east - west, north - south);
        if (cell[0] < 1 || cell[0] <= Math.Min(extent, WidestCell))
            return cell;

        double[] degrees = cell.Length == 1 ? [cell[0], cell[0]] : [.. cell];
        degrees[0] /= MetresPerDegree * double.CosPi((south + north) / 2 / 180);
        degrees[1] /= MetresPerDegree;
        session.Messages.Warn(
            Invariant(
                $"--cell {cell[0]} is too wide to be degrees here, so it is taken as metres: {degrees[0]:G4}° by {degrees[1]:G4}°."
            )
        );
        return degrees;
    }

    /// <summary>From a fine grid, which takes the short way across the date line.</summary>
    public static (double West, double South, double East, double North) BoundsOf(PointSet samples)
    {
        const double Fine = 1e-3;
        var grid = Grid.Covering(samples, samples.Dimension == 3 ? [Fine, Fine, 1e6] : [Fine]);
        return (
            grid.Origin[0],
            grid.Origin[1],
            grid.Origin[0] + Fine * grid.Shape[0],
            grid.Origin[1] + Fine * grid.Shape[1]
        );
    }
}
