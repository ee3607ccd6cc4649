using System.Numerics;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Cpu;
using Gpu.Geostat.Kriging;

namespace Gpu.Geostat.Fields;

/// <summary>The moving-neighborhood weights of one tile, computed once and applied to every realization.</summary>
internal sealed class LocalWeights
{
    private readonly int _nodes, _neighbors;
    private readonly (int Site, float Weight)[] _entries;

    public LocalWeights(Processor processor, MovingSystem system, KrigingTargets targets, LocalWeights? spent)
    {
        (_nodes, _neighbors) = (targets.Nodes.Count, system.Neighbors);
        _entries = spent?._entries.Length >= (long)_nodes * _neighbors ? spent._entries : new (int, float)[(long)_nodes * _neighbors];
        system.Solve(processor, targets, leaveOut: false, (node, sites, weights, _) =>
        {
            for (int j = 0; j < _neighbors; j++)
                _entries[node * _neighbors + j] = j < sites.Length ? (sites[j], (float)weights[j]) : default;
        });
    }

    /// <summary>Adds the kriged differences to each realization's values, with one realization per SIMD lane.</summary>
    public void AddTo(Processor processor, double[][] differences, float[] values)
    {
        int lanes = Vector<float>.Count;
        var bySite = new float[differences[0].Length * lanes];
        for (int first = 0; first < differences.Length; first += lanes)
        {
            int count = Math.Min(lanes, differences.Length - first);
            for (int lane = 0; lane < count; lane++)
            {
                for (int site = 0; site < differences[0].Length; site++)
                    bySite[site * lanes + lane] = (float)differences[first + lane][site];
            }
            processor.ForBlocks(_nodes, 4096, (start, length) => AddBlock(bySite, start, start + length, count, values.AsSpan(first * _nodes)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddBlock(float[] bySite, int start, int end, int realizations, Span<float> values)
    {
        for (int node = start; node < end; node++)
        {
            Vector<float> sum = default;
            foreach (var (site, weight) in _entries.AsSpan(node * _neighbors, _neighbors))
                sum = Vector.MultiplyAddEstimate(new Vector<float>(bySite, site * Vector<float>.Count), new Vector<float>(weight), sum);
            for (int lane = 0; lane < realizations; lane++)
                values[lane * _nodes + node] += sum[lane];
        }
    }
}
