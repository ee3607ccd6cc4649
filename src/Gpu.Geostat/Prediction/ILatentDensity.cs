using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Prediction;

/// <summary>The density of a target's Gaussian value, as a <see cref="MomentRule"/> needs to know it.</summary>
internal interface ILatentDensity
{
    /// <summary>The length over which the density is smooth.</summary>
    double Sd { get; }

    /// <summary>Where it jumps.</summary>
    double[] Breaks { get; }

    double At(double gaussian);

    /// <summary>Ascending, disjoint intervals that hold all that lies within so many standard deviations.</summary>
    List<Interval> Spans(double reach);
}
