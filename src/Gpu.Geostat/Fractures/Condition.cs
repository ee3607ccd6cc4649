namespace Gpu.Geostat.Fractures;

/// <summary>An observation that every realization must agree with.</summary>
/// <param name="Probe">A stretch of a borehole or scan line; for discs it may be a single point.</param>
/// <param name="IsHit">Whether some object meets it. If not, none does.</param>
public readonly record struct Condition(Segment Probe, bool IsHit);
