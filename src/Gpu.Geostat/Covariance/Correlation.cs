using System.Collections.Concurrent;
using Gpu.Geostat.Basics;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Covariance;

/// <summary>An isotropic correlation of scale 1, with what follows from it.</summary>
internal sealed class Correlation(RadialProfile profile)
{
    private readonly ConcurrentDictionary<int, RadialSpectrum> _spectra = new();
    private double? _practicalRange;

    public RadialProfile Profile => profile;

    /// <summary>The highest dimension in which it is a covariance; null if only its spectrum can tell.</summary>
    public int? MaxDimension { get; init; } = 3;

    public bool IsCompact { get; init; }

    /// <summary>The spectrum in a dimension, or null to have it computed from the correlation.</summary>
    public Func<int, RadialSpectrum?> ClosedSpectrum { get; init; } = _ => null;

    /// <summary>Where it reaches 0 if compact, or first falls to e⁻³; infinite if it never does.</summary>
    public double PracticalRange => _practicalRange ??= IsCompact ? 1 : FirstFall();

    public RadialSpectrum Spectrum(int dimension) => _spectra.GetOrAdd(dimension, d => ClosedSpectrum(d) ?? NumericalSpectrum.Of(profile.Exact, d));

    private double FirstFall()
    {
        double Excess(double r) => profile.Exact(r) - Math.Exp(-3);
        double low = 1;
        while (low > 1e-200 && Excess(low) <= 0)
            low /= 2;
        while (low < 1e200 && Excess(low * 1.25) > 0)
            low *= 1.25;
        return low < 1e200 ? Solver.Between(Excess, low, low * 1.25) : double.PositiveInfinity;
    }
}
