using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>
/// The cells of a grid that covers something in degrees. They are in degrees too, unless they cannot be.
/// </summary>
internal static class DegreeCells
{
    /// <summary>The length of a degree of latitude, within 0.6 %.</summary>
    private const double MetresPerDegree = 111_195;

    /// <summary>No map has cells of more degrees than this.</summary>
    private const double WidestCell = 45;

    /// <summary>With cells this fine, a grid shows the extent of what it covers.</summary>
    private const double ProbeCell = 0.01;

    public static Grid Cover(Session session, double[] cell, Func<double[], Grid> covering, int dimension)
    {
        if (dimension == 3 && cell.Length != 3)
            throw new InvalidInputException("With degrees and a depth, --cell needs three sizes, such as 0.01,0.01,2.");
        if (cell[0] < 1)
            return covering(cell);

        Grid probe = covering(dimension == 3 ? [ProbeCell, ProbeCell, cell[2]] : [ProbeCell]);
        double extent = ProbeCell * Math.Max(probe.Shape[0], probe.Shape[1]);
        if (cell[0] <= Math.Min(extent, WidestCell))
            return covering(cell);

        double latitude = probe.Origin[1] + ProbeCell * probe.Shape[1] / 2;
        double[] degrees = cell.Length == 1 ? [cell[0], cell[0]] : [.. cell];
        degrees[0] /= MetresPerDegree * double.CosPi(latitude / 180);
        degrees[1] /= MetresPerDegree;
        session.Messages.Warn(
            Invariant(
                $"--cell {cell[0]} is too wide to be degrees here, so it is taken as metres: {degrees[0]:G4}° by {degrees[1]:G4}°."
            )
        );
        return covering(degrees);
    }
}
