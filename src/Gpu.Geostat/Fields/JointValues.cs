using Gpu.Geostat.Geometry;
using Gpu.Geostat.Joint;
using Gpu.Geostat.Kernels;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fields;

/// <summary>
/// The way from standard Gaussian fields to the variables' values, less their centers, in place:
/// <code>g ──Bernstein copula, or level, secondary variable and spread──▶ y ──marginal──▶ value ──bounds──▶</code>
/// </summary>
/// <param name="data">The model as it is computed.</param>
/// <param name="outputs">Its variables.</param>
/// <param name="tables">Each one's marginal, if it has one.</param>
/// <param name="targets">All nodes.</param>
internal sealed class JointValues(JointData data, Quantity[] outputs, ValueMap?[] tables, Locations targets)
{
    // All batches of a tile follow each other, so only the latest tile's secondary scores are kept.
    private (Tile Tile, float[] Scores)? _latest;

    /// <summary>What finishes any block of a tile.</summary>
    public Action<NodeBlock> In(Tile tile)
    {
        if (data.Model.Secondary is { } link && _latest?.Tile != tile)
            _latest = (tile, Array.ConvertAll(link.ScoresIn(targets, tile), score => (float)score));
        float[]? secondary = _latest?.Scores;
        return block => Apply(block, secondary is null ? [] : secondary.AsSpan(block.Start, block.Count));
    }

    /// <summary>
    /// From the last variable to the first, since each needs the independent scores of those before it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Couple(BernsteinLink link, NodeBlock block, ReadOnlySpan<float> secondary)
    {
        for (int variable = link.Order.Length - 1; variable >= 0; variable--)
        {
            Span<float> scores = block[variable];
            for (int earlier = link.FirstColumn + variable - 1; earlier >= 0; earlier--)
            {
                ConditionalTable table = link.Vine.TableOf(link.FirstColumn + variable, earlier);
                ReadOnlySpan<float> given = earlier < link.FirstColumn ? secondary : block[earlier - link.FirstColumn];
                for (int node = 0; node < scores.Length; node++)
                    scores[node] = table.Quantile(given[node], scores[node]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Apply(NodeBlock block, ReadOnlySpan<float> secondary)
    {
        if (data.Model.Bernstein is { } link)
            Couple(link, block, secondary);

        for (int variable = 0; variable < outputs.Length; variable++)
        {
            // A marginal's table leaves out the center by itself.
            VariableMap map = data.Maps[variable];
            double level = map.Marginal is null ? map.Level - outputs[variable].Scale.Center : map.Level;
            if (map.Spread != 1 || level != 0)
                Floats.Rescale(block[variable], (float)map.Spread, (float)level);
            if (map.Slope != 0)
                Floats.AddScaled(block[variable], secondary, (float)map.Slope);
            if (tables[variable] is { } table)
                HostFields.Map(table, block[variable]);
        }

        foreach ((int lower, int upper) in data.Model.Bernstein?.Bounds ?? [])
        {
            float betweenCenters = (float)(outputs[upper].Scale.Center - outputs[lower].Scale.Center);
            Span<float> values = block[lower];
            ReadOnlySpan<float> limits = block[upper];
            for (int node = 0; node < values.Length; node++)
                values[node] = float.MinNative(values[node], limits[node] + betweenCenters);
        }
    }
}
