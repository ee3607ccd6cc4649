using Gpu.Geostat.Basics;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Fields;

/// <summary>Draws the waves of one structure. They depend only on the key, never on where the field is evaluated.</summary>
internal sealed class WaveSampler
{
    /// <summary>This share of the strata is spent on the lowest wave numbers, which carry the variance of large blocks.</summary>
    private const double LowShare = 0.1;

    /// <summary>The tail's variance shrinks as this power of the strata left, which gives each octave of a rough spectrum many waves.</summary>
    private const int TailPower = 5;

    private readonly CovarianceStructure _structure;
    private readonly RadialSpectrum _spectrum;
    private readonly int _dimension;
    private readonly Stratum[]? _strata;
    private readonly double[] _proposalCdf = [];

    public WaveSampler(CovarianceStructure structure, int dimension, WaveSampling sampling)
    {
        structure.RequireValidIn(dimension);
        (_structure, _dimension, _spectrum) = (structure, dimension, structure.Correlation.Spectrum(dimension));
        if (sampling.IsStratified)
            _strata = Stratify(sampling.Waves);
        else
            _proposalCdf = TabulateProposal(sampling.Proposal);
    }

    public void Draw(ulong key, Span<Wave> waves)
    {
        var random = new RandomStream(key);
        if (_strata is null)
            DrawIndependent(random, waves);
        else
            DrawStratified(RandomStream.Key((long)key), ToFrequency(RandomRotation(random)), waves);
    }

    /// <summary>The variance above the end of a share p of the strata: a cubic start joined smoothly to a power tail.</summary>
    private static double TailAt(double p)
    {
        const double LowVariance = TailPower * LowShare / (3 * (1 - LowShare) + TailPower * LowShare);
        double low = p / LowShare, rest = (1 - p) / (1 - LowShare);
        return p < LowShare ? 1 - LowVariance * low * low * low : (1 - LowVariance) * Math.Pow(rest, TailPower);
    }

    /// <summary>A point of the half circle or half sphere from two numbers in [0, 1); a cosine does not tell opposite directions apart.</summary>
    private (double X, double Y, double Z) Direction(double first, double second)
    {
        double z = _spectrum.Dimension == 3 ? second : 0, radius = Math.Sqrt(1 - z * z);
        var (sine, cosine) = double.SinCosPi((_spectrum.Dimension - 1) * first);
        return (radius * cosine, radius * sine, z);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Stratum[] Stratify(int count)
    {
        // Golden-ratio steps on the circle, and plastic-number steps on the sphere, spread any run of strata evenly.
        double first = _spectrum.Dimension == 3 ? 0.7548776662466927 : 0.6180339887498949, second = 0.5698402909980532, top = 1;
        var strata = new Stratum[count];
        for (int l = 0; l < count; l++)
        {
            double bottom = TailAt((l + 1.0) / count);
            var (x, y, z) = Direction(l * first - Math.Floor(l * first), l * second - Math.Floor(l * second));
            strata[l] = new(top, top - bottom, x, y, z, (float)Math.Sqrt(2 * _structure.Sill * (top - bottom)));
            top = bottom;
        }
        return strata;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawStratified(ulong key, double[] m, Span<Wave> waves)
    {
        int knot = 0;
        for (int l = 0; l < waves.Length; l++)
        {
            ref readonly Stratum s = ref _strata![l];
            ulong bits = Threefry.Bits(key, (ulong)l);
            double k = _spectrum.Above(s.Top - s.Variance * (((long)(bits >> 24) + 0.5) / (1L << 40)), ref knot);
            waves[l] = Frequency(m, k * s.X, k * s.Y, k * s.Z, (int)(bits & 0xFFFFFF) * (1f / (1 << 24)), s.Amplitude);
        }
    }

    private void DrawIndependent(RandomStream random, Span<Wave> waves)
    {
        double[] m = ToFrequency([1, 0, 0, 0, 1, 0, 0, 0, 1]);
        for (int l = 0; l < waves.Length; l++)
        {
            int bin = Math.Min(Sample.CountUpTo(_proposalCdf, random.NextDouble() * _proposalCdf[^1]), _proposalCdf.Length - 1) - 1;
            double k = double.Lerp(_spectrum.WaveNumbers[bin], _spectrum.WaveNumbers[bin + 1], random.NextDouble());
            double weight = (_spectrum.Tail[bin] - _spectrum.Tail[bin + 1]) * _proposalCdf[^1] / (_proposalCdf[bin + 1] - _proposalCdf[bin]);
            var (x, y, z) = Direction(random.NextDouble(), random.NextDouble());
            waves[l] = Frequency(m, k * x, k * y, k * z, (float)random.NextDouble(), (float)Math.Sqrt(2 * _structure.Sill * weight / waves.Length));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Wave Frequency(double[] m, double x, double y, double z, float phase, float amplitude) =>
        new(m[0] * x + m[1] * y + m[2] * z, m[3] * x + m[4] * y + m[5] * z, m[6] * x + m[7] * y + m[8] * z, phase, amplitude);

    private double[] TabulateProposal(Func<double, double>? density)
    {
        double[] numbers = _spectrum.WaveNumbers, cdf = new double[numbers.Length];
        double missed = 0;
        for (int i = 1; i < cdf.Length; i++)
        {
            double variance = _spectrum.Tail[i - 1] - _spectrum.Tail[i];
            cdf[i] = cdf[i - 1] + (density is null ? variance : (numbers[i] - numbers[i - 1]) * Require.NonNegative(density(0.5 * (numbers[i - 1] + numbers[i])), "The proposal density"));
            missed += cdf[i] > cdf[i - 1] ? 0 : variance;
        }
        return missed <= 0.01 ? cdf : throw InvalidInputException.Because($"The proposal never draws the wave numbers that hold {missed:P0} of the variance of {_structure}. Give it a heavier tail.");
    }

    /// <summary>A uniform rotation of the spectrum's space, by rows; in three dimensions from a random quaternion.</summary>
    private double[] RandomRotation(RandomStream random)
    {
        double w = random.NextNormal(), z = _spectrum.Dimension > 1 ? random.NextNormal() : 0;
        var (x, y) = _spectrum.Dimension > 2 ? (random.NextNormal(), random.NextNormal()) : (0, 0);
        double s = 2 / (w * w + x * x + y * y + z * z);
        return
        [
            1 - s * (y * y + z * z), s * (x * y - z * w), s * (x * z + y * w),
            s * (x * y + z * w), 1 - s * (x * x + z * z), s * (y * z - x * w),
            s * (x * z - y * w), s * (y * z + x * w), 1 - s * (x * x + y * y),
        ];
    }

    /// <summary>The map from an isotropic wave vector to turns per unit: rotate, drop the axes that the field lacks, and apply the metric's transpose.</summary>
    private double[] ToFrequency(double[] rotation)
    {
        Metric a = _structure.Kernel.Metric;
        double[] transposed = [a.XX, 0, 0, a.XY, a.YY, 0, a.XZ, a.YZ, a.ZZ], product = new double[9];
        for (int i = 0; i < 3 * _dimension; i++)
        {
            for (int k = 0; k < _dimension; k++)
                product[i] += transposed[i / 3 * 3 + k] * rotation[3 * k + i % 3] / (2 * Math.PI);
        }
        return product;
    }

    private readonly record struct Stratum(double Top, double Variance, double X, double Y, double Z, float Amplitude);
}
