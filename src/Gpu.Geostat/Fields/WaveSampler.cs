using Gpu.Geostat.Covariance;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fields;

/// <summary>
/// Draws the waves of one structure. They depend only on the key, never on where the field is evaluated.
/// </summary>
internal abstract class WaveSampler
{
    /// <summary>
    /// Steps of 1 / the golden ratio on the circle, and of 1 / p and 1 / p² for the plastic number p on the sphere,
    /// spread any run of strata evenly.
    /// </summary>
    private const double CircleStep = GoldenSteps.Step;
    private const double SphereStepAround = 0.7548776662466927;
    private const double SphereStepUpward = 0.5698402909980532;

    private readonly int _dimension;
    private RadialSpectrum? _spectrum;

    private protected WaveSampler(CovarianceStructure structure, int dimension)
    {
        structure.RequireValidIn(dimension);
        _dimension = dimension;
        Structure = structure;
        WaveDimension = structure.HasSill ? Spectrum.Dimension : dimension;
    }

    private protected CovarianceStructure Structure { get; }

    /// <summary>A structure with no sill has none.</summary>
    private protected RadialSpectrum Spectrum => _spectrum ??= Structure.Correlation.Spectrum(_dimension);

    /// <summary>The space whose directions the waves have. It may have more dimensions than the field.</summary>
    private protected int WaveDimension { get; }

    /// <summary>
    /// <paramref name="index"/> is the structure's place among those of its model that are no nugget.
    /// </summary>
    public static WaveSampler Create(CovarianceStructure structure, int index, int dimension, WaveSampling sampling)
    {
        if (sampling.ProposalFor(index) is { } proposal)
            return new WeightedWaveSampler(structure, proposal, dimension, sampling.Waves);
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
        double height = WaveDimension == 3 ? upward : 0;
        double radius = Math.Sqrt(1 - height * height);
        int halfTurns = WaveDimension - 1;
        (double sine, double cosine) = double.SinCosPi(halfTurns * around);
        return new Displacement(radius * cosine, radius * sine, height);
    }

    /// <summary>The direction of a stratum.</summary>
    private protected Displacement EvenDirection(int stratum)
    {
        static double Fraction(double x) => x - Math.Floor(x);
        double stepAround = WaveDimension == 3 ? SphereStepAround : CircleStep;
        return Direction(Fraction(stratum * stepAround), Fraction(stratum * SphereStepUpward));
    }

    /// <summary>
    /// A uniform rotation of the waves' space, by rows: that of a quaternion (w, x, y, z) of normal variables. With x =
    /// y = 0 it turns the plane, and with z = 0 too it is the identity.
    /// </summary>
    private protected double[] RandomRotation(RandomStream random)
    {
        double w = random.NextNormal();
        double z = WaveDimension > 1 ? random.NextNormal() : 0;
        double x = WaveDimension > 2 ? random.NextNormal() : 0;
        double y = WaveDimension > 2 ? random.NextNormal() : 0;
        double s = 2 / (w * w + x * x + y * y + z * z);
        double[] first = [1 - s * (y * y + z * z), s * (x * y - z * w), s * (x * z + y * w)];
        double[] second = [s * (x * y + z * w), 1 - s * (x * x + z * z), s * (y * z - x * w)];
        double[] third = [s * (x * z - y * w), s * (y * z + x * w), 1 - s * (x * x + y * y)];
        return [.. first, .. second, .. third];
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
