using Gpu.Geostat.Basics;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Cpu;

namespace Gpu.Geostat.Fields;

/// <summary>Spectral turning bands: a realization is a sum of waves plus white noise, and can be evaluated anywhere.</summary>
internal sealed class SpectralSource(CovarianceModel model, long seed, int dimension, WaveSampling sampling, PointCloud? sites) : IUnconditionalSource
{
    private readonly WaveSampler[] _samplers = Array.ConvertAll(model.Continuous, structure => new WaveSampler(structure, dimension, sampling));

    public FieldTerms Terms(Processor processor, Tile tile, int[] realizations) => new(new double[realizations.Length])
    {
        Waves = _samplers.Length == 0 ? null : Array.ConvertAll(realizations, WavesOf),
        Noise = NoiseOf(realizations),
    };

    public double[] AtSites(Processor processor, int realization)
    {
        double[] values = DirectWaveSum.Precise(processor, WavesOf(realization), sites!);
        var nugget = new float[values.Length];
        using (var noise = new CpuField(processor, new FieldTerms([0]) { Noise = NoiseOf([realization]) }, sites!))
            noise.Finish(nugget);
        for (int i = 0; i < values.Length; i++)
            values[i] += nugget[i];
        return values;
    }

    public WaveSet WavesOf(int realization) => new Waves(_samplers, sampling.Waves, seed, realization);

    private WhiteNoise? NoiseOf(int[] realizations) =>
        model.Nugget == 0 ? null : new((float)Math.Sqrt(model.Nugget), model.Positions, Array.ConvertAll(realizations, r => Streams.Key(seed, Purpose.Nugget, r)));

    private sealed class Waves(WaveSampler[] samplers, int perStructure, long seed, int realization) : WaveSet
    {
        public override int Count => samplers.Length * perStructure;

        public override void Draw(Span<Wave> waves)
        {
            for (int s = 0; s < samplers.Length; s++)
                samplers[s].Draw(Streams.Key(seed, Purpose.Waves, realization, s), waves.Slice(s * perStructure, perStructure));
        }
    }
}
