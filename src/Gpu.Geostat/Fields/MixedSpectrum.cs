using System.Numerics;
using Gpu.Geostat.Cokriging;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Kernels;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Fields;

/// <summary>
/// Unconditional fields of a linear model of coregionalization. With Bₛ = AₛAₛᵀ they are Σₛ AₛYₛ for independent unit
/// fields Yₛ. Those share one set of waves, each with signs of its own, so a variable is one sum of waves too:
/// <code>amplitude of wave l in variable i = its own amplitude · Σⱼ Aᵢⱼ sign(l, j)</code>
/// The signs are Walsh functions of l, times one random sign for each j. Their products cancel over any few
/// neighboring strata, and exactly so in the mean. The nugget's noises are mixed by the same kind of factor.
/// </summary>
internal sealed class MixedSpectrum
{
    private readonly long _seed;
    private readonly int _waves;
    private readonly WaveSampler[] _samplers;

    /// <summary>By continuous structure.</summary>
    private readonly double[][][] _factors;

    private readonly double[][] _nuggetFactor;

    public MixedSpectrum(Coregionalization model, long seed, int dimension, WaveSampling sampling)
    {
        _seed = seed;
        _waves = sampling.Waves;
        _samplers =
        [
            .. model.Continuous.Select(
                (structure, index) => WaveSampler.Create(model.Shapes[structure], index, dimension, sampling)
            ),
        ];
        _factors = Array.ConvertAll(model.Continuous, structure => SymmetricMatrix.Factor(model.Sills[structure]));
        _nuggetFactor = SymmetricMatrix.Factor(model.Nugget);
        Positions = model.Pooled.Positions;
        HasNoise = model.Pooled.Nugget > 0;
    }

    public PositionCode Positions { get; }

    public bool HasWaves => _samplers.Length > 0;

    public bool HasNoise { get; }

    private int Variables => _nuggetFactor.Length;

    public WaveSet WavesOf(int variable, int realization) => new Waves(this, variable, realization);

    /// <summary>Adds every variable's nugget to a block of nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddNoise(int realization, NodeCodes codes, NodeBlock block)
    {
        Span<float> noise = stackalloc float[block.Count];
        for (int factor = 0; factor < Variables; factor++)
        {
            if (_nuggetFactor[factor][factor] == 0)
                continue;
            noise.Clear();
            HostFields.AddNoise(Streams.Key(_seed, Purpose.Nugget, realization, factor), codes, block.Start, noise);
            for (int variable = factor; variable < Variables; variable++)
                Floats.AddScaled(block[variable], noise, (float)_nuggetFactor[variable][factor]);
        }
    }

    /// <summary>Each site's own variable in one realization, nugget and all.</summary>
    public double[] AtSites(Processor processor, CoupledSites sites, int realization, bool float32Suffices)
    {
        var noises = new float[Variables * sites.Count];
        NodeCodes codes = Positions.Of(sites.Cloud);
        NodeBlock.ForEach(processor, noises, realizations: 1, sites.Count, (_, block) =>
            AddNoise(realization, codes, block)
        );
        double[] values = Arrays.From(sites.Count, site => (double)noises[sites.VariableOf[site] * sites.Count + site]);

        for (int variable = 0; HasWaves && variable < Variables; variable++)
        {
            double[] ofWaves = HostFields.WavesAt(
                processor,
                WavesOf(variable, realization),
                sites.ByVariable[variable].Cloud,
                float32Suffices
            );
            Vectors.AddScaled(values.AsSpan(sites.Firsts[variable], ofWaves.Length), ofWaves, 1);
        }
        return values;
    }

    /// <summary>What multiplies the amplitudes of a structure's waves in a variable. It repeats along them.</summary>
    private float[] MixOf(int structure, int variable, int realization)
    {
        // The first unit field keeps its sign, so the first variable is the field that it would be alone.
        ulong flipped = Streams.Key(_seed, Purpose.WaveSigns, realization, structure) & ~1UL;
        double SignOf(int wave, int factor) =>
            (BitOperations.PopCount((uint)(wave & factor)) + (int)((flipped >> factor) & 1)) % 2 == 0 ? 1 : -1;

        int period = (int)BitOperations.RoundUpToPowerOf2((uint)Variables);
        return Arrays.From(period, wave =>
            (float)_factors[structure][variable].Select((loading, factor) => loading * SignOf(wave, factor)).Sum()
        );
    }

    private sealed class Waves(MixedSpectrum owner, int variable, int realization) : WaveSet
    {
        public override int Count => owner._samplers.Length * owner._waves;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Draw(Span<Wave> waves)
        {
            for (int structure = 0; structure < owner._samplers.Length; structure++)
            {
                Span<Wave> own = waves.Slice(structure * owner._waves, owner._waves);
                owner._samplers[structure].Draw(Streams.Key(owner._seed, Purpose.Waves, realization, structure), own);

                // An amplitude is never negative; half a turn of the phase has the same effect.
                float[] mix = owner.MixOf(structure, variable, realization);
                for (int wave = 0; wave < own.Length; wave++)
                {
                    float factor = mix[wave & (mix.Length - 1)];
                    float phase = own[wave].Phase + (factor < 0 ? 0.5f : 0);
                    own[wave] = own[wave] with
                    {
                        Amplitude = Math.Abs(factor) * own[wave].Amplitude,
                        Phase = phase - MathF.Floor(phase),
                    };
                }
            }
        }
    }
}
