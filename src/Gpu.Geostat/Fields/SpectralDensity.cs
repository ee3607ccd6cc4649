using Gpu.Geostat.Covariance;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Fields;

/// <summary>
/// A structure's share of the variance per unit volume of wave vectors, up to a factor that depends only on the
/// dimension d. For the metric A, a wave vector k has the isotropic wave number κ = |A⁻ᵀk|, and
/// <code>density = the radial density at κ / (κᵈ⁻¹ det A)</code>
/// </summary>
internal sealed class SpectralDensity
{
    private readonly RadialSpectrum _spectrum;
    private readonly int _dimension;
    private readonly Metric _inverse;
    private readonly double _determinant;

    public SpectralDensity(CovarianceStructure structure, int dimension)
    {
        // A closed form may belong to a space of more dimensions.
        _spectrum = structure.Correlation.Spectrum(dimension);
        if (_spectrum.Dimension != dimension)
            _spectrum = NumericalSpectrum.Of(structure.Correlation.Profile.Exact, dimension);
        _dimension = dimension;

        // The axes that the field lacks take no part.
        Metric metric = structure.Kernel.Metric;
        if (dimension < 3)
            metric = metric with { XZ = 0, YZ = 0, ZZ = 1 };
        if (dimension < 2)
            metric = metric with { XY = 0, YY = 1 };
        _inverse = metric.Inverse;
        _determinant = Math.Abs(metric.XX * metric.YY * metric.ZZ);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double At(in Wave wave)
    {
        double x = _inverse.XX * wave.X;
        double y = _inverse.XY * wave.X + _inverse.YY * wave.Y;
        double z = _inverse.XZ * wave.X + _inverse.YZ * wave.Y + _inverse.ZZ * wave.Z;
        double waveNumber = 2 * Math.PI * Math.Sqrt(x * x + y * y + z * z);
        double shell = _determinant;
        for (int axis = 1; axis < _dimension; axis++)
            shell *= waveNumber;
        return _spectrum.DensityAt(waveNumber) / shell;
    }
}
