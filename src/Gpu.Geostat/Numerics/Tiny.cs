namespace Gpu.Geostat.Numerics;

/// <summary>A guard against dividing by 0 or taking its logarithm.</summary>
internal static class Tiny
{
    /// <summary>Near the smallest normal float64, so that adding it changes no number of ordinary size.</summary>
    public const double Value = 1e-300;
}
