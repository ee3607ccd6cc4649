using Gpu.Geostat.Covariance;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Fields;

/// <summary>
/// One wave from each stratum of the spectrum, with the amplitude √(2 · the stratum's variance). The strata have fixed,
/// evenly spread directions, which each realization turns by a random rotation.
/// </summary>
internal sealed class StratifiedWaveSampler : WaveSampler
{
    /// <summary>
    /// This share of the strata is spent on the lowest wave numbers, which carry the variance of large blocks.
    /// </summary>
    private const double LowShare = 0.1;

    /// <summary>
    /// The tail's variance shrinks as this power of the strata left, which gives each octave of a rough spectrum many
    /// waves.
    /// </summary>
    private const int TailPower = 5;

    /// <summary>
    /// The variance in the low strata, at which the two parts of <see cref="TailAt"/> join with the same slope.
    /// </summary>
    private const double LowVariance = TailPower * LowShare / (3 * (1 - LowShare) + TailPower * LowShare);

    /// <summary>
    /// A wave takes 64 random bits: the high 40 place it in its stratum, and the low 24 are its phase.
    /// </summary>
    private const int PhaseBits = 24;
    private const int PlaceBits = 64 - PhaseBits;

    private readonly Stratum[] _strata;

    public StratifiedWaveSampler(CovarianceStructure structure, int dimension, int waves)
        : base(structure, dimension)
    {
        _strata = Stratify(waves);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Draw(ulong key, Span<Wave> waves)
    {
        double[] map = FrequencyMap(RandomRotation(new RandomStream(key)));
        ulong waveKey = RandomStream.Key((long)key);
        RadialSpectrum spectrum = Spectrum;
        int knot = 0;
        for (int i = 0; i < waves.Length; i++)
        {
            ref readonly Stratum stratum = ref _strata[i];
            ulong bits = Threefry.Bits(waveKey, (ulong)i);
            double place = ((long)(bits >> PhaseBits) + 0.5) / (1L << PlaceBits);
            float phase = (int)(bits & ((1 << PhaseBits) - 1)) * (1f / (1 << PhaseBits));
            double waveNumber = spectrum.Above(stratum.Top - stratum.Variance * place, ref knot);
            waves[i] = WaveOf(map, stratum.Direction.Times(waveNumber), phase, stratum.Amplitude);
        }
    }

    /// <summary>The variance above the end of a share p of the strata: a cubic start joined to a power tail.</summary>
    private static double TailAt(double p)
    {
        if (p >= LowShare)
            return (1 - LowVariance) * Math.Pow((1 - p) / (1 - LowShare), TailPower);
        double low = p / LowShare;
        return 1 - LowVariance * low * low * low;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Stratum[] Stratify(int count)
    {
        var strata = new Stratum[count];
        double top = 1;
        for (int i = 0; i < count; i++)
        {
            double bottom = TailAt((i + 1.0) / count);
            double variance = top - bottom;
            Displacement direction = EvenDirection(i);
            strata[i] = new Stratum(top, variance, direction, (float)Math.Sqrt(2 * Structure.Sill * variance));
            top = bottom;
        }
        return strata;
    }

    /// <summary>
    /// <c>Top</c> is the share of the variance above the stratum's lowest wave number, and <c>Variance</c> its own
    /// share.
    /// </summary>
    private readonly record struct Stratum(double Top, double Variance, Displacement Direction, float Amplitude);
}
