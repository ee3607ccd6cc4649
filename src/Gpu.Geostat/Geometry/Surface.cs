namespace Gpu.Geostat.Geometry;

/// <summary>What the first two coordinates of some locations are.</summary>
public enum Surface
{
    /// <summary>Lengths, in any unit.</summary>
    Plane,

    /// <summary>
    /// Longitude and latitude in degrees. Ranges and lags are then in metres: through a local projection, or as on the
    /// <see cref="Sphere"/> where that would distort them by over 1 %. A third coordinate is in metres.
    /// </summary>
    Degrees,

    /// <summary>
    /// Longitude and latitude in degrees, with distances in metres along chords of a sphere of the Earth's size.
    /// </summary>
    Sphere,
}
