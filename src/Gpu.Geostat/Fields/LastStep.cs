using Gpu.Geostat.Copulas;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Marginals;

namespace Gpu.Geostat.Fields;

/// <summary>
/// What the host does to a batch after the kernels, in this order: each node's own marginal if a trend moves it, the
/// samples' exact values at the nodes that lie on them, and the mask.
/// </summary>
internal sealed class LastStep(RandomField field, Locations targets, Processor processor)
{
    private const int NodesPerWorkItem = 1024;

    /// <summary>A block's points have had their marginals before they are averaged.</summary>
    private readonly bool _hasMarginalsLeft =
        field.Values.VariesByNode && (field.Options.Block is null || targets.AreQuadrature);

    /// <summary>The values run layer by layer, and are deviations from the field's center.</summary>
    public void Apply(Batch batch, Span<float> values)
    {
        if (_hasMarginalsLeft)
            ApplyLocalMarginals(batch, values);

        // Float32 sums come near a sample's value; the user expects the value itself.
        Dictionary<int, double> sampleAtNode = field.ExactValuesAt(batch.Nodes);

        int nodes = (int)batch.Tile.Count;
        for (int member = 0; member < batch.Layers.Length; member++)
        {
            Span<float> layer = values.Slice(member * nodes, nodes);
            foreach ((int node, double value) in sampleAtNode)
                layer[node] = (float)(value - field.Scale.Center);
            targets.ApplyMask(batch.Tile, layer, float.NaN);
        }
    }

    /// <summary>The same for statistics that a device has summed. The marginal must be one for all nodes.</summary>
    public void Apply(Tile tile, Nodes nodes, NodeStatistics sums)
    {
        foreach ((int node, double value) in field.ExactValuesAt(nodes))
            sums.SetConstant(node, (float)(value - field.Scale.Center));
        targets.ApplyMask(tile, sums.Mean.AsSpan(), double.NaN);
        targets.ApplyMask(tile, sums.Squares.AsSpan(), double.NaN);
    }

    private unsafe void ApplyLocalMarginals(Batch batch, Span<float> scores)
    {
        Func<int, Marginal> marginalAt = ValueTransform.MarginalsIn(field.Model, targets, batch.Tile);
        int nodes = (int)batch.Tile.Count;

        // Other threads can reach a span only through its address.
        fixed (float* pinned = scores)
        {
            float* values = pinned;
            void Complete(int start, int count)
            {
                for (int node = start; node < start + count; node++)
                {
                    Marginal local = marginalAt(node);
                    for (int member = 0; member < batch.Layers.Length; member++)
                    {
                        int at = member * nodes + node;
                        values[at] = (float)field.Values.Complete(local, values[at]);
                    }
                }
            }

            processor.ForBlocks(nodes, NodesPerWorkItem, Complete);
        }

        if (scores.ContainsAny(float.PositiveInfinity, float.NegativeInfinity))
        {
            throw new InvalidInputException(
                "Under its trend, the marginal has values beyond the range of float32 at these targets. Check "
                    + "its parameters, and that the targets lie where the trend was fitted."
            );
        }
    }
}
