using Gpu.Geostat.Covariance;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Fields;

/// <summary>
/// Draws the waves of one structure. They depend only on the key, never on where the field is evaluated.
/// </summary>
internal abstract class WaveSampler
{
    private readonly int _dimension;

    private protected WaveSampler(CovarianceStructure structure, int dimension)
    {
        structure.RequireValidIn(dimension);
        _dimension = dimension;
        Structure = structure;
        Spectrum = structure.Correlation.Spectrum(dimension);
    }

    private protected CovarianceStructure Structure { get; }

    private protected RadialSpectrum Spectrum { get; }

    public static WaveSampler Create(CovarianceStructure structure, int dimension, WaveSampling sampling)
    {
        if (sampling.IsStratified)
            return new StratifiedWaveSampler(structure, dimension, sampling.Waves);
        return new IndependentWaveSampler(structure, dimension, sampling.Proposal);
    }

    public abstract void Draw(ulong key, Span<Wave> waves);

    /// <summary>The wave of an isotropic wave vector, under a map from <see cref="FrequencyMap"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private protected static Wave WaveOf(double[] map, Displacement vector, float phase, float amplitude)
    {
        double x = map[0] * vector.X + map[1] * vector.Y + map[2] * vector.Z;
        double y = map[3] * vector.X + map[4] * vector.Y + map[5] * vector.Z;
        double z = map[6] * vector.X + map[7] * vector.Y + map[8] * vector.Z;
        return new Wave(x, y, z, phase, amplitude);
    }

    /// <summary>
    /// A unit vector from two numbers in [0, 1). A cosine does not tell opposite directions apart, so half a circle or
    /// half a sphere is enough. On a sphere the height is uniform (Archimedes).
    /// </summary>
    private protected Displacement Direction(double around, double upward)
    {
        double height = Spectrum.Dimension == 3 ? upward : 0;
        double radius = Math.Sqrt(1 - height * height);
        int halfTurns = Spectrum.Dimension - 1;
        (double sine, double cosine) = double.SinCosPi(halfTurns * around);
        return new Displacement(radius * cosine, radius * sine, height);
    }

    /// <summary>
    /// The map from an isotropic wave vector to turns per unit: rotate, drop the axes that the field lacks, and apply
    /// the metric's transpose, since k · (A x) = (Aᵀk) · x. Both matrices are 3 × 3, by rows.
    /// </summary>
    private protected double[] FrequencyMap(double[] rotation)
    {
        Metric a = Structure.Kernel.Metric;
        double[][] transposed =
        [
            [a.XX, 0, 0],
            [a.XY, a.YY, 0],
            [a.XZ, a.YZ, a.ZZ],
        ];
        var map = new double[9];
        for (int row = 0; row < _dimension; row++)
        {
            for (int column = 0; column < 3; column++)
            {
                for (int axis = 0; axis < _dimension; axis++)
                    map[3 * row + column] += transposed[row][axis] * rotation[3 * axis + column] / (2 * Math.PI);
            }
        }
        return map;
    }
}
