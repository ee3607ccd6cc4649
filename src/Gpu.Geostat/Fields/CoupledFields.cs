using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fields;

/// <summary>
/// Fields that have cross sills. The kernels take all of them as one batch, with a realization for each.
/// </summary>
internal sealed class CoupledFields : ILatentFields
{
    private readonly int _variables;
    private readonly bool _hasNoise;
    private readonly MixedSpectrum _spectrum;
    private readonly CoupledConditioning? _conditioning;

    // All batches of a tile follow each other, so only the latest tile's codes are kept.
    private (Tile Tile, NodeCodes Codes)? _latest;

    public CoupledFields(LatentSpec spec, Locations targets, bool hasNoise, long cacheBytes)
    {
        _variables = spec.Model.Count;
        _spectrum = new MixedSpectrum(spec.Model, spec.Seed, targets.Dimension, spec.Sampling);
        _hasNoise = hasNoise && _spectrum.HasNoise;
        _conditioning = spec.Data is null
            ? null
            : new CoupledConditioning(_spectrum, spec.Data, spec.Seed, targets, cacheBytes);
    }

    public void Compute(
        KernelRunner kernels,
        Processor processor,
        FieldBatch batch,
        Span<float> values,
        Action<NodeBlock> finish
    )
    {
        int count = batch.Realizations.Length;
        FieldTerms terms = _conditioning?.Terms(kernels, processor, batch)
            ?? new FieldTerms(new double[_variables * count]);
        if (_spectrum.HasWaves)
        {
            terms = terms with
            {
                Waves = Arrays.From(terms.Count, member =>
                    _spectrum.WavesOf(member / count, batch.Realizations[member % count])
                ),
            };
        }
        using (IPendingField pending = kernels.Start(terms, batch.Nodes, processor.Cancellation))
            pending.Finish(values[..(terms.Count * batch.Nodes.Count)]);

        if (_hasNoise && _latest?.Tile != batch.Tile)
            _latest = (batch.Tile, _spectrum.Positions.Of(batch.Nodes));
        void Finish(int member, NodeBlock block)
        {
            if (_latest is { } latest)
                _spectrum.AddNoise(batch.Realizations[member], latest.Codes, block);
            finish(block);
        }
        NodeBlock.ForEach(processor, values, count, batch.Nodes.Count, Finish);
    }
}
