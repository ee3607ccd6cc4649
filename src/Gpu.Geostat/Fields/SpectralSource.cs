using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Fields;

/// <summary>
/// Spectral turning bands (Shinozuka 1971; Emery, Arroyo and Porcu 2016). A realization can be evaluated anywhere:
/// <code>S(x) = Σ amplitude · cos 2π(frequency · x + phase) + the nugget's noise at x</code>
/// </summary>
internal sealed class SpectralSource(
    CovarianceModel model,
    long seed,
    int dimension,
    WaveSampling sampling,
    PointCloud? sites
) : IUnconditionalSource
{
    private readonly WaveSampler[] _samplers =
    [
        .. model.Continuous.Select(
            (structure, index) =>
                structure.Family.HasSill
                    ? WaveSampler.Create(structure, index, dimension, sampling)
                    : new PowerWaveSampler(structure.Unbounded ?? structure, dimension, IncrementSource.BandFor(sites))
        ),
    ];

    public FieldTerms Terms(Processor processor, Tile tile, int[] realizations) =>
        new(Means: new double[realizations.Length])
        {
            Waves = _samplers.Length == 0 ? null : Array.ConvertAll(realizations, WavesOf),
            Noise = NoiseOf(realizations),
        };

    public double[] AtSites(Processor processor, int realization, bool float32Suffices)
    {
        FieldTerms inFloat32 = Terms(processor, tile: default, [realization]);
        if (float32Suffices)
            return Array.ConvertAll(HostFields.TermsAt(processor, inFloat32, sites!), value => (double)value);

        double[] values = HostFields.WavesAt(processor, WavesOf(realization), sites!);
        float[] noise = HostFields.TermsAt(processor, inFloat32 with { Waves = null }, sites!);
        for (int site = 0; site < values.Length; site++)
            values[site] += noise[site];
        return values;
    }

    public WaveSet WavesOf(int realization) => new Waves(_samplers, sampling.Waves, seed, realization);

    private WhiteNoise? NoiseOf(int[] realizations)
    {
        if (model.Nugget == 0)
            return null;
        ulong[] keys = Array.ConvertAll(realizations, realization => Streams.Key(seed, Purpose.Nugget, realization));
        return new WhiteNoise((float)Math.Sqrt(model.Nugget), model.Positions, keys);
    }

    /// <summary>The waves of one realization, structure by structure.</summary>
    private sealed class Waves(WaveSampler[] samplers, int perStructure, long seed, int realization) : WaveSet
    {
        public override int Count => samplers.Length * perStructure;

        public override void Draw(Span<Wave> waves)
        {
            for (int structure = 0; structure < samplers.Length; structure++)
            {
                ulong key = Streams.Key(seed, Purpose.Waves, realization, structure);
                samplers[structure].Draw(key, waves.Slice(structure * perStructure, perStructure));
            }
        }
    }
}
