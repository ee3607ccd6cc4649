using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kriging;

namespace Gpu.Geostat.Fields;

/// <summary>What a <see cref="TilePlan"/> needs to know of the fields that it plans for.</summary>
/// <param name="Method">How they are made.</param>
/// <param name="Waves">Those of one field in one realization.</param>
/// <param name="Notes">Where a note on memory goes.</param>
internal sealed record RunCost(SimulationMethod Method, long Waves, NoteList Notes)
{
    /// <summary>Moving neighborhoods need each node's coordinates, and a tree for the order of their visits.</summary>
    private const int SearchBytesPerNode = 64;

    /// <summary>A trend's function is held as read and as standardized.</summary>
    private const int BytesPerTrendFunction = 2 * sizeof(double);

    /// <summary>The arrays that one realization takes.</summary>
    public int Fields { get; init; } = 1;

    /// <summary>The sites that a field is conditioned on.</summary>
    public int Sites { get; init; }

    public bool IsMoving { get; init; }

    /// <summary>The system, if it is solved by iteration.</summary>
    public IterativeSystem? Iterative { get; init; }

    /// <summary>What a tile needs once, besides the kernels' own memory and a summary.</summary>
    public long BytesPerNode { get; init; }

    /// <summary>The bytes of some functions of trends, and of some weights of moving neighborhoods.</summary>
    public static long BytesOf(int trendFunctions, long weights) =>
        trendFunctions * BytesPerTrendFunction
        + weights * LocalWeights.BytesPerNeighbor
        + (weights > 0 ? SearchBytesPerNode : 0);

    /// <summary>The same for fields that are each conditioned by a system of their own.</summary>
    public RunCost ConditionedBy(params KrigingSystem[] systems)
    {
        static long BytesFor(KrigingSystem system) =>
            BytesOf(system.Basis.Count, (system as MovingSystem)?.Neighbors ?? 0);

        int mostSites = systems.Select(system => system.Sites.Count).DefaultIfEmpty().Max();
        return this with
        {
            Sites = mostSites,
            IsMoving = systems.OfType<MovingSystem>().Any(),
            Iterative = systems.OfType<IterativeSystem>().FirstOrDefault(),
            BytesPerNode = BytesPerNode + systems.Sum(BytesFor),
        };
    }
}
