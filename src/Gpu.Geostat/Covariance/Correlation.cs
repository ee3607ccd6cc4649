using System.Collections.Concurrent;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Covariance;

/// <summary>An isotropic correlation ρ(r) of scale 1, with what follows from it.</summary>
internal sealed class Correlation(RadialProfile profile)
{
    /// <summary>The search for the practical range gives up outside these distances.</summary>
    private const double Nearest = 1e-200;
    private const double Farthest = 1e200;

    /// <summary>Steps this short do not jump over the first dip of an oscillating correlation.</summary>
    private const double SearchStep = 1.25;

    private readonly ConcurrentDictionary<int, RadialSpectrum> _spectra = new();
    private double? _practicalRange;

    /// <summary>A correlation with no closed form in the kernels, which read it from a table.</summary>
    public Correlation(Func<double, double> formula)
        : this(new RadialProfile(formula)) { }

    public RadialProfile Profile => profile;

    /// <summary>The highest dimension in which it is a covariance; null if only its spectrum can tell.</summary>
    public int? MaxDimension { get; init; } = 3;

    /// <summary>Whether it is 0 from r = 1 on.</summary>
    public bool IsCompact => profile.Kinks == ProfileKinks.AtOne;

    /// <summary>The spectrum in a dimension, or null to have it computed from the correlation.</summary>
    public Func<int, RadialSpectrum>? ClosedSpectrum { get; init; }

    /// <summary>Where it reaches 0 if compact, or first falls to e⁻³; infinite if it never does.</summary>
    public double PracticalRange => _practicalRange ??= IsCompact ? 1 : FirstFall();

    public RadialSpectrum Spectrum(int dimension) => _spectra.GetOrAdd(dimension, NewSpectrum);

    private RadialSpectrum NewSpectrum(int dimension) =>
        ClosedSpectrum?.Invoke(dimension) ?? NumericalSpectrum.Of(profile.Exact, dimension);

    private double FirstFall()
    {
        double Excess(double r) => profile.Exact(r) - Math.Exp(-3);

        // Go back to where the correlation is still above the level, and then forward until the next step is below it.
        double before = 1;
        while (before > Nearest && Excess(before) <= 0)
            before /= 2;
        while (before < Farthest && Excess(before * SearchStep) > 0)
            before *= SearchStep;
        return before < Farthest ? Roots.Between(Excess, before, before * SearchStep) : double.PositiveInfinity;
    }
}
