using Gpu.Geostat.Covariance;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fields;

/// <summary>
/// The waves of a variogram with no sill, which has the same structure at every scale: equally many in each octave of a
/// band, with evenly spread directions. Below the band the true waves act as one slope, and above it as noise, so the
/// waves at either end take those on.
/// </summary>
internal sealed class PowerWaveSampler(CovarianceStructure structure, int dimension, Interval band)
    : WaveSampler(structure, dimension)
{
    /// <summary>One wave in so many, at each end of the band, shares in what lies beyond.</summary>
    private const int EndOneIn = 64;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Draw(ulong key, Span<Wave> waves)
    {
        var random = new RandomStream(key);
        double[] map = FrequencyMap(RandomRotation(random));
        double exponent = Structure.Exponent;
        double factor = Structure.Factor * PowerLaw.SpectralFactor(exponent, WaveDimension);
        double logStep = Math.Log(band.High / band.Low) / waves.Length;

        // The integrals of k² dF below the band, and of dF above it, for each wave at that end.
        int atEnd = Math.Max(1, waves.Length / EndOneIn);
        double slopeBelow = factor * Math.Pow(band.Low, 2 - exponent) / (2 - exponent) / atEnd;
        double noiseAbove = factor * Math.Pow(band.High, -exponent) / exponent / atEnd;

        double logLowest = Math.Log(band.Low);
        for (int i = 0; i < waves.Length; i++)
        {
            double logWaveNumber = logLowest + logStep * (i + random.NextDouble());
            double waveNumber = Math.Exp(logWaveNumber);
            double variance = factor * Math.Exp(-exponent * logWaveNumber) * logStep;
            if (i < atEnd)
                variance += slopeBelow / (waveNumber * waveNumber);
            if (i >= waves.Length - atEnd)
                variance += noiseAbove;
            waves[i] = WaveOf(
                map,
                EvenDirection(i).Times(waveNumber),
                (float)random.NextDouble(),
                (float)Math.Sqrt(2 * variance)
            );
        }
    }
}
