using System.Collections.Concurrent;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fields;

/// <summary>
/// Asks an ensemble's two sinks which layers of a tile they need, and hands each layer to those that do.
/// </summary>
internal sealed class EnsembleSinks
{
    private readonly Ensemble _ensemble;
    private readonly FinalValues _finalValues;
    private readonly ISummaryWriter? _summaryWriter;
    private readonly SummaryAccumulator? _summary;

    /// <summary>
    /// The tiles under way that go into the summary. The decision is kept, since a sink's answer changes as it is
    /// written to.
    /// </summary>
    private readonly ConcurrentDictionary<Tile, bool> _summarized = new();

    public EnsembleSinks(
        Ensemble ensemble,
        Quantity quantity,
        FinalValues finalValues,
        int mostTileNodes,
        Processor processor
    )
    {
        _ensemble = ensemble;
        _finalValues = finalValues;
        if (ensemble.Summary is { } sink)
        {
            _summaryWriter = quantity.Classes is null
                ? new SummaryWriter(ensemble.Statistics, quantity.Scale.Center, sink, processor)
                : new ClassSummaryWriter(quantity, sink);
            _summary = new SummaryAccumulator(ensemble.Statistics, ensemble.Count, mostTileNodes, _summaryWriter);
        }
    }

    /// <summary>A summary and totals need every realization, even those that are already stored.</summary>
    public int[] WantedLayers(Tile tile)
    {
        bool isSummarized = _summaryWriter?.Wants(tile) ?? false;
        if (isSummarized)
            _summarized[tile] = true;
        return Arrays.IndicesWhere(_ensemble.Count, layer =>
            isSummarized || _ensemble.Totals is not null || WantsRealization(tile, layer)
        );
    }

    public void Write(Tile tile, int layer, ReadOnlySpan<float> values)
    {
        if (WantsRealization(tile, layer))
            _finalValues.Write(_ensemble.Realizations!, tile, layer, values);
        _ensemble.Totals?.Sums.Add(tile, layer, values);
        if (!_summarized.ContainsKey(tile))
            return;
        _summary?.Add(tile, values);
        if (layer == _ensemble.Count - 1)
            _summarized.TryRemove(tile, out _);
    }

    private bool WantsRealization(Tile tile, int layer) => _ensemble.Realizations?.Wants(tile, layer) ?? false;
}
