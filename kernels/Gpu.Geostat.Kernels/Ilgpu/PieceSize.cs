using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>
/// The most that a device which has run out of memory is given at a time. Each failure halves it: first the
/// realizations, which changes no bit of the results, and then the nodes, which changes their rounding.
/// </summary>
internal sealed class PieceSize
{
    /// <summary>If so few nodes do not fit, it is not the nodes that fill the memory.</summary>
    private const int FewestNodes = 1024;

    private int _realizations = int.MaxValue;
    private int _nodes = int.MaxValue;

    /// <summary>Makes pieces smaller than the one of a batch that just failed. Returns false if none can be.</summary>
    public bool TryHalve(FieldTerms terms, Nodes nodes)
    {
        int failedRealizations = Math.Min(_realizations, terms.Count);
        int failedNodes = Math.Min(_nodes, nodes.Count);
        if (failedRealizations > 1)
            _realizations = failedRealizations / 2;
        else if (failedNodes > FewestNodes)
            _nodes = (failedNodes + 1) / 2;
        else
            return false;
        return true;
    }

    /// <summary>
    /// Computes a batch piece by piece. Realizations run within nodes, whose plans are then made once.
    /// </summary>
    public void Compute(DeviceQueue queue, Processor host, FieldTerms terms, Nodes nodes, Span<float> destination)
    {
        int perPiece = Math.Min(_realizations, terms.Count);
        int firstNode = 0;
        foreach (Nodes run in nodes.Runs(_nodes))
        {
            for (int first = 0; first < terms.Count; first += perPiece)
            {
                host.Cancellation.ThrowIfCancellationRequested();
                int count = Math.Min(perPiece, terms.Count - first);
                FieldTerms part = terms.Part(first..(first + count), firstNode..(firstNode + run.Count), nodes.Count);
                ArrayView<float> values = DeviceField.Launch(queue, host, part, run);
                for (int member = 0; member < count; member++)
                {
                    Span<float> place = destination.Slice((first + member) * nodes.Count + firstNode, run.Count);
                    queue.Download(values.SubView(member * run.Count), place);
                }
            }
            firstNode += run.Count;
        }
    }
}
