using System.Numerics;
using Gpu.Geostat.Facies;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fields;

/// <summary>
/// The way from one or two standard Gaussian fields to the codes of classes, which take the first field's place. All
/// nodes start in the rule's first class, and each split moves those above its threshold on to its upper part.
/// </summary>
internal sealed class FaciesCodes(FaciesModel model, Locations targets)
{
    private readonly RuleTree[] _splits = [.. model.Tree.Splits];

    // All batches of a tile follow each other, so only the latest tile's thresholds are kept.
    private (Tile Tile, float[][] Thresholds)? _latest;

    /// <summary>What finishes any block of a tile.</summary>
    public Action<NodeBlock> In(Processor processor, Tile tile)
    {
        if (_latest?.Tile != tile)
            _latest = (tile, ThresholdsIn(processor, tile));
        float[][] thresholds = _latest.Value.Thresholds;
        return block => Apply(block, thresholds);
    }

    /// <summary>By split: for each node if they vary, and else for the nodes of any one block.</summary>
    private float[][] ThresholdsIn(Processor processor, Tile tile)
    {
        if (model.Shares.Varies)
            return model.Shares.ThresholdsIn(model.Tree, targets, tile, processor);
        double[] overall = new Rectangles(model.Tree).For(model.Shares.Overall).Thresholds;
        return Array.ConvertAll(overall, threshold => Arrays.Filled(NodeBlock.MostNodes, (float)threshold));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply(NodeBlock block, float[][] thresholds)
    {
        Span<float> codes = stackalloc float[block.Count];
        codes.Fill(model.Tree.Class);
        for (int index = 0; index < _splits.Length; index++)
        {
            RuleTree split = _splits[index];
            ReadOnlySpan<float> field = block[split.Field];
            ReadOnlySpan<float> limits = thresholds[index].AsSpan(model.Shares.Varies ? block.Start : 0);
            float from = split.Class;
            float to = split.Above!.Class;

            int node = 0;
            for (; node + Vector<float>.Count <= codes.Length; node += Vector<float>.Count)
            {
                var own = new Vector<float>(codes[node..]);
                Vector<int> isInPart = Vector.Equals(own, new Vector<float>(from));
                Vector<int> isAbove = Vector.GreaterThan(
                    new Vector<float>(field[node..]),
                    new Vector<float>(limits[node..])
                );
                Vector.ConditionalSelect(isInPart & isAbove, new Vector<float>(to), own).CopyTo(codes[node..]);
            }
            for (; node < codes.Length; node++)
                codes[node] = codes[node] == from && field[node] > limits[node] ? to : codes[node];
        }
        codes.CopyTo(block[0]);
    }
}
