using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Fields;

/// <summary>A run of realizations, and where they go.</summary>
/// <param name="Count">How many.</param>
/// <param name="First">The number of the first, counted from 0.</param>
public sealed record Ensemble(int Count, int First = 0)
{
    /// <summary>Float32 counts exactly up to here, and each realization has a name in memory.</summary>
    internal const int MostRealizations = 1 << 24;

    /// <summary>Receives realization <c>First + i</c> as layer i.</summary>
    public ILayerSink? Realizations { get; init; }

    /// <summary>Receives the layers of <see cref="Statistics"/>.</summary>
    public ILayerSink? Summary { get; init; }

    /// <summary>What the summary holds.</summary>
    public SummaryStatistics Statistics { get; init; } = new();

    /// <summary>
    /// Receives the totals of each zone of the targets' area, or of all targets, in place of any that it had.
    /// </summary>
    public ZoneTotals? Totals { get; init; }

    /// <summary>The same for several variables, or for classes.</summary>
    public JointTotals? JointTotals { get; init; }

    /// <summary>About how much memory the tiles may take.</summary>
    public long MemoryBytes { get; init; } = MemoryBudget.Default;

    internal void RefuseJointTotals()
    {
        if (JointTotals is not null)
            throw new InvalidInputException("A single variable has no JointTotals. Give the ensemble Totals instead.");
    }

    internal void RequireValid()
    {
        Require.Between(Count, 1, MostRealizations, "The number of realizations");
        Require.Between(First, 0, int.MaxValue - Count, "The first realization");
        MemoryBudget.RequireValid(MemoryBytes);
    }
}
