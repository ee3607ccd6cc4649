using System.Numerics;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;

namespace Gpu.Geostat.Fields;

/// <summary>The moving-neighborhood weights of one tile, computed once and applied to every realization.</summary>
internal sealed class LocalWeights
{
    /// <summary>The size of an <see cref="Entry"/>.</summary>
    public const int BytesPerNeighbor = sizeof(int) + sizeof(float);

    private const int NodesPerWorkItem = 4096;

    private readonly int _nodes;
    private readonly int _neighbors;

    /// <summary>
    /// Node by node, as many entries each as there can be neighbors. Those that a node lacks have the weight 0.
    /// </summary>
    private readonly Entry[] _entries;

    /// <summary>
    /// Takes over the memory of <paramref name="spent"/>, the weights of an earlier tile, if that is large enough.
    /// </summary>
    public LocalWeights(Processor processor, MovingSystem system, KrigingTargets targets, LocalWeights? spent)
        : this(targets.Nodes.Count, system.Neighbors, spent)
    {
        system.Solve(processor, targets, leaveOut: false, (node, sites, weights, _) => Store(node, sites, weights));
    }

    /// <summary>Room for weights that are yet to be stored.</summary>
    public LocalWeights(int nodes, int neighbors, LocalWeights? spent)
    {
        _nodes = nodes;
        _neighbors = neighbors;
        long needed = (long)_nodes * _neighbors;
        _entries = spent?._entries.Length >= needed ? spent._entries : new Entry[needed];
    }

    /// <summary>Adds the kriged differences to each realization's values, with one realization per SIMD lane.</summary>
    /// <param name="processor">The threads.</param>
    /// <param name="differences">By realization, and then by site.</param>
    /// <param name="values">By realization, and then by node.</param>
    /// <param name="start">Where those start among the values.</param>
    public void AddTo(Processor processor, double[][] differences, float[] values, int start = 0)
    {
        int lanes = Vector<float>.Count;
        int sites = differences[0].Length;
        var bySite = new float[sites * lanes];
        for (int first = 0; first < differences.Length; first += lanes)
        {
            // Transposed, so that one load fetches a site's differences in all these realizations.
            int realizations = Math.Min(lanes, differences.Length - first);
            for (int lane = 0; lane < realizations; lane++)
            {
                for (int site = 0; site < sites; site++)
                    bySite[site * lanes + lane] = (float)differences[first + lane][site];
            }

            int firstValue = start + first * _nodes;
            processor.ForBlocks(_nodes, NodesPerWorkItem, (node, count) =>
                AddBlock(bySite, node, node + count, realizations, values.AsSpan(firstValue))
            );
        }
    }

    public void Store(int node, ReadOnlySpan<int> sites, ReadOnlySpan<double> weights)
    {
        Span<Entry> entries = _entries.AsSpan(node * _neighbors, _neighbors);
        for (int j = 0; j < entries.Length; j++)
            entries[j] = j < sites.Length ? new Entry(sites[j], (float)weights[j]) : default;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddBlock(float[] bySite, int start, int end, int realizations, Span<float> values)
    {
        for (int node = start; node < end; node++)
        {
            Vector<float> sum = default;
            foreach (Entry entry in _entries.AsSpan(node * _neighbors, _neighbors))
            {
                var differences = new Vector<float>(bySite, entry.Site * Vector<float>.Count);
                sum = Vector.MultiplyAddEstimate(differences, new Vector<float>(entry.Weight), sum);
            }
            for (int lane = 0; lane < realizations; lane++)
                values[lane * _nodes + node] += sum[lane];
        }
    }

    private readonly record struct Entry(int Site, float Weight);
}
