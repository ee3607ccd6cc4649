namespace Gpu.Geostat.Geometry;

/// <summary>What a sample's number says of its value.</summary>
public enum Censoring
{
    /// <summary>The number is the value.</summary>
    None,

    /// <summary>The value is below the number, which is a detection limit.</summary>
    Below,

    /// <summary>The value is above the number, as when an instrument is saturated.</summary>
    Above,
}
