using Gpu.Geostat.Cokriging;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fields;

/// <summary>Independent fields, each made and conditioned as a single one is.</summary>
internal sealed class SeparateFields : ILatentFields
{
    private readonly LatentSpec _spec;
    private readonly bool _hasNoise;
    private readonly IFieldSource[] _sources;

    /// <summary>
    /// The fields' values are drawn together, so those of the latest realizations are kept for the next field.
    /// </summary>
    private (int[] Realizations, double[][][] Values)? _latest;

    public SeparateFields(LatentSpec spec, Locations targets, bool hasNoise, long cacheBytes)
    {
        _spec = spec;
        _hasNoise = hasNoise;
        IFieldSource SourceOf(int field)
        {
            long seed = LatentSpec.SeedOf(spec.Seed, field);
            KrigingSystem? system = (spec.Data?.System as SeparateCokriging)?.Systems[field];
            var waves = new SpectralSource(
                spec.Model.Direct(field),
                seed,
                targets.Dimension,
                spec.Sampling,
                system?.Sites.Cloud
            );
            if (system is null)
                return waves;
            return new ConditionalSource(
                waves,
                system,
                new ValuesOfField(this, field),
                seed,
                targets,
                roughMean: 0,
                cacheBytes / spec.Model.Count,
                progress: null
            )
            {
                LeavesSitesToLastStep = false,
            };
        }
        _sources = Arrays.From(spec.Model.Count, SourceOf);
    }

    public void Compute(
        KernelRunner kernels,
        Processor processor,
        FieldBatch batch,
        Span<float> values,
        Action<NodeBlock> finish
    )
    {
        int perField = batch.Realizations.Length * batch.Nodes.Count;
        foreach ((int field, IFieldSource source) in _sources.Index())
        {
            FieldTerms terms = source.Terms(processor, batch.Tile, batch.Realizations);
            using IPendingField pending = kernels.Start(
                _hasNoise ? terms : terms with { Noise = null },
                batch.Nodes,
                processor.Cancellation
            );
            pending.Finish(values.Slice(field * perField, perField));
        }
        NodeBlock.ForEach(processor, values, batch.Realizations.Length, batch.Nodes.Count, (_, block) => finish(block));
    }

    private double[][][] ValuesOf(Processor processor, int[] realizations)
    {
        if (_latest is not { } latest || !latest.Realizations.SequenceEqual(realizations))
        {
            latest = (realizations, _spec.Data!.Draw(processor, _spec.Seed, realizations));
            _latest = latest;
        }
        return latest.Values;
    }

    private sealed class ValuesOfField(SeparateFields owner, int field) : IConditioningValues
    {
        public bool IsDrawn => false;

        public Func<int, double[]> Prepare(Processor processor, int[] realizations)
        {
            double[][][] values = owner.ValuesOf(processor, realizations);
            return index => values[index][field];
        }
    }
}
