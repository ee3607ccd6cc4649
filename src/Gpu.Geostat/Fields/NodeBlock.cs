using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Fields;

/// <summary>
/// A run of nodes in each of one realization's fields, short enough for all of them to stay in the cache.
/// </summary>
/// <param name="first">The first field's value at the tile's first node.</param>
/// <param name="stride">From one field to the next.</param>
/// <param name="start">The first node of the run.</param>
/// <param name="count">Its length.</param>
internal readonly unsafe struct NodeBlock(float* first, long stride, int start, int count)
{
    /// <summary>A field's part then takes 16 KB.</summary>
    public const int MostNodes = 4096;

    public int Start => start;

    public int Count => count;

    public Span<float> this[int field] => new(first + field * stride + start, count);

    /// <summary>
    /// Works on every block of a batch, whose values lie field by field, and then realization by realization.
    /// </summary>
    /// <param name="processor">The threads.</param>
    /// <param name="values">The batch.</param>
    /// <param name="realizations">How many it has.</param>
    /// <param name="nodes">Those of its tile.</param>
    /// <param name="work">Takes the index of a realization, and a block of it.</param>
    public static void ForEach(
        Processor processor,
        Span<float> values,
        int realizations,
        int nodes,
        Action<int, NodeBlock> work
    )
    {
        int blocks = Multiples.Groups(nodes, MostNodes);

        // Other threads can reach a span only through its address.
        fixed (float* pinned = values)
        {
            float* all = pinned;
            void Work(int item)
            {
                (int member, int block) = Math.DivRem(item, blocks);
                int start = block * MostNodes;
                int count = Math.Min(MostNodes, nodes - start);
                work(
                    member,
                    new NodeBlock(all + (long)member * nodes, stride: (long)realizations * nodes, start, count)
                );
            }
            processor.For(realizations * blocks, Work);
        }
    }
}
