using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Fields;

/// <summary>
/// Independent waves by importance sampling. With L waves, each has the amplitude √(2 · sill · weight / L), where the
/// weight is the spectrum's density over the proposal's. Without a proposal, the spectrum is its own.
/// </summary>
internal sealed class IndependentWaveSampler : WaveSampler
{
    /// <summary>A proposal may leave out this share of the variance, which tails that underflow do.</summary>
    private const double MostMissedVariance = 0.01;

    private static readonly double[] NoRotation = [1, 0, 0, 0, 1, 0, 0, 0, 1];

    /// <summary>The proposal's mass below each knot of the spectrum. Its total need not be 1.</summary>
    private readonly double[] _massBelow;

    public IndependentWaveSampler(CovarianceStructure structure, int dimension, Func<double, double>? proposal)
        : base(structure, dimension)
    {
        _massBelow = new double[Spectrum.WaveNumbers.Length];
        double missed = 0;
        for (int bin = 0; bin < _massBelow.Length - 1; bin++)
        {
            double variance = Spectrum.ShareAfter(bin);
            _massBelow[bin + 1] = _massBelow[bin] + (proposal is null ? variance : MassOf(proposal, bin));
            if (_massBelow[bin + 1] <= _massBelow[bin])
                missed += variance;
        }
        if (missed > MostMissedVariance)
        {
            throw InvalidInputException.Because(
                $"The proposal never draws the wave numbers that hold {missed:P0} of the variance of {structure}. "
                    + $"Give it a heavier tail."
            );
        }
    }

    public override void Draw(ulong key, Span<Wave> waves)
    {
        var random = new RandomStream(key);
        double[] map = FrequencyMap(NoRotation);
        for (int i = 0; i < waves.Length; i++)
        {
            int bin = random.PickByWeight(_massBelow) - 1;
            double waveNumber = double.Lerp(
                Spectrum.WaveNumbers[bin],
                Spectrum.WaveNumbers[bin + 1],
                random.NextDouble()
            );
            Displacement direction = Direction(random.NextDouble(), random.NextDouble());
            float phase = (float)random.NextDouble();

            double massOfBin = _massBelow[bin + 1] - _massBelow[bin];
            double weight = Spectrum.ShareAfter(bin) * _massBelow[^1] / massOfBin;
            float amplitude = (float)Math.Sqrt(2 * Structure.Sill * weight / waves.Length);
            waves[i] = WaveOf(map, direction.Times(waveNumber), phase, amplitude);
        }
    }

    /// <summary>By the midpoint rule. Its error does no harm, since the weights use the same mass.</summary>
    private double MassOf(Func<double, double> density, int bin)
    {
        double low = Spectrum.WaveNumbers[bin];
        double high = Spectrum.WaveNumbers[bin + 1];
        return (high - low) * Require.NonNegative(density(0.5 * (low + high)), "The proposal density");
    }
}
