using System.Numerics;
using Gpu.Geostat.Kernels.Arithmetic;

namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>
/// Bounding boxes of runs of consecutive points, in a binary tree that skips the runs beyond the cutoff. Node 1 is its
/// root, node n has the children 2n and 2n + 1, and the runs are its leaves.
/// </summary>
internal sealed class PairBlocks
{
    private readonly BoundingBox[] _tree;

    /// <summary>The number of leaves, a power of two. It is also the node of the first.</summary>
    private readonly int _leaves;

    public PairBlocks(PointCloud points, int pointsPerBlock)
    {
        Count = Multiples.Groups(points.Count, pointsPerBlock);
        _leaves = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, Count));
        _tree = new BoundingBox[2 * _leaves];
        Array.Fill(_tree, BoundingBox.Empty);
        for (int point = 0; point < points.Count; point++)
        {
            ref BoundingBox leaf = ref _tree[_leaves + point / pointsPerBlock];
            leaf = leaf.With(BoundingBox.Of(points.X[point], points.Y[point], points.Z[point]));
        }
        for (int node = _leaves - 1; node > 0; node--)
            _tree[node] = _tree[2 * node].With(_tree[2 * node + 1]);
    }

    /// <summary>The number of blocks.</summary>
    public int Count { get; }

    public BoundingBox this[int block] => _tree[_leaves + block];

    /// <summary>Lists the blocks, from this one on, that come within reach of it.</summary>
    public void ListNear(int block, double reach, List<int> found)
    {
        void Visit(int node, int blocksBelow)
        {
            int endOfItsBlocks = (node + 1) * blocksBelow - _leaves;
            if (endOfItsBlocks <= block || _tree[node].SquaredGap(this[block]) > reach * reach)
                return;
            if (blocksBelow == 1)
            {
                found.Add(node - _leaves);
                return;
            }
            Visit(2 * node, blocksBelow / 2);
            Visit(2 * node + 1, blocksBelow / 2);
        }

        found.Clear();
        Visit(node: 1, _leaves);
    }
}
