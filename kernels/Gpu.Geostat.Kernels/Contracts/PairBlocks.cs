namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>Bounding boxes of runs of consecutive points, in a binary tree that skips the runs beyond the cutoff.</summary>
internal sealed class PairBlocks
{
    private readonly Box[] _tree;
    private readonly int _leaves;

    public PairBlocks(PointCloud points, int size)
    {
        Count = (points.Count + size - 1) / size;
        _leaves = (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, Count));
        _tree = new Box[2 * _leaves];
        Array.Fill(_tree, new Box(1e300, -1e300, 1e300, -1e300, 1e300, -1e300));
        for (int i = 0; i < points.Count; i++)
            _tree[_leaves + i / size] = _tree[_leaves + i / size].With(Box.Of(points.X[i], points.Y[i], points.Z[i]));
        for (int node = _leaves - 1; node > 0; node--)
            _tree[node] = _tree[2 * node].With(_tree[2 * node + 1]);
    }

    public int Count { get; }

    public Box this[int block] => _tree[_leaves + block];

    /// <summary>Lists the blocks, from this one on, that come within reach of it.</summary>
    public void Near(int block, double reach, List<int> found)
    {
        found.Clear();
        Visit(1, _leaves);

        void Visit(int node, int width)
        {
            if ((node + 1) * width - _leaves <= block || _tree[node].SquaredGap(this[block]) > reach * reach)
                return;
            if (width == 1)
            {
                found.Add(node - _leaves);
                return;
            }
            Visit(2 * node, width / 2);
            Visit(2 * node + 1, width / 2);
        }
    }

    internal readonly record struct Box(double LowX, double HighX, double LowY, double HighY, double LowZ, double HighZ)
    {
        public static Box Of(double x, double y, double z) => new(x, x, y, y, z, z);

        public Box With(in Box b) => new(Math.Min(LowX, b.LowX), Math.Max(HighX, b.HighX), Math.Min(LowY, b.LowY), Math.Max(HighY, b.HighY), Math.Min(LowZ, b.LowZ), Math.Max(HighZ, b.HighZ));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double SquaredGap(in Box b) => Gap(LowX - b.HighX, b.LowX - HighX) + Gap(LowY - b.HighY, b.LowY - HighY) + Gap(LowZ - b.HighZ, b.LowZ - HighZ);

        /// <summary>The squared distance from a point to the farthest corner.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double SquaredReach(double x, double y, double z) => Gap(x - LowX, HighX - x) + Gap(y - LowY, HighY - y) + Gap(z - LowZ, HighZ - z);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static double Gap(double a, double b) => double.MaxNative(0, double.MaxNative(a, b)) is var gap ? gap * gap : 0;
    }
}
