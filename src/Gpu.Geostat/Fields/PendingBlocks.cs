using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Fields;

/// <summary>A batch of blocks, whose points the kernels are computing.</summary>
/// <param name="blocks">The tile of blocks.</param>
/// <param name="ofPoints">The same realizations on the blocks' points.</param>
/// <param name="pending">The kernels' work on those.</param>
/// <param name="points">The points of all blocks.</param>
/// <param name="lastStep">Finishes the points' values, before they are averaged.</param>
/// <param name="processor">The threads.</param>
internal sealed class PendingBlocks(
    Tile blocks,
    Batch ofPoints,
    IPendingField pending,
    BlockPoints points,
    LastStep lastStep,
    Processor processor
) : IPendingField
{
    public void Finish(Span<float> destination)
    {
        void Fill(Span<float> values)
        {
            pending.Finish(values);
            lastStep.Apply(ofPoints, values);
        }
        points.AverageAll(processor, blocks, ofPoints.Layers.Length, Fill, destination);
    }

    public void Dispose() => pending.Dispose();
}
