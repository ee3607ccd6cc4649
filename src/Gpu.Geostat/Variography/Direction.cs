using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Variography;

/// <summary>The lags within a cone about a direction. Angles are in degrees.</summary>
/// <param name="Azimuth">Clockwise from north.</param>
/// <param name="Dip">Above the horizontal.</param>
/// <param name="Tolerance">The largest angle between a lag and the direction.</param>
/// <param name="Bandwidth">The largest distance of a lag's end from the direction's line.</param>
public sealed record Direction(double Azimuth, double Dip = 0, double Tolerance = 22.5, double? Bandwidth = null)
{
    internal Sector ToSector()
    {
        Require.Finite(Azimuth, "The azimuth");
        Require.Finite(Dip, "The dip");
        Require.Between(Tolerance, 0, 90, "The angular tolerance");
        double bandwidth = Bandwidth is { } given
            ? Require.NonNegative(given, "The bandwidth")
            : double.PositiveInfinity;
        double[] unit = Anisotropy.Direction(Azimuth, Dip);
        return new Sector(unit[0], unit[1], unit[2], Degrees.Cos(Tolerance), bandwidth);
    }
}
