using Gpu.Geostat.Copulas;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fields;

/// <summary>One variable that a run writes.</summary>
/// <param name="Scale">The size of its values, and the center that realizations are computed without.</param>
/// <param name="ExactValuesAt">The value of the sample on each of some nodes that must have it exactly.</param>
internal sealed record Quantity(ValueScale Scale, Func<Nodes, Dictionary<int, double>> ExactValuesAt)
{
    /// <summary>Its distribution, if it has one.</summary>
    public Marginal? Marginal { get; init; }

    /// <summary>The names of its codes, if it is a class.</summary>
    public IReadOnlyList<string>? Classes { get; init; }

    /// <summary>
    /// The values between each two codes. A class is what exceeds the one below it and not the one above.
    /// </summary>
    public double[] BetweenCodes => Arrays.From(Classes!.Count - 1, code => code + 0.5);

    /// <summary>The number of layers in its summary.</summary>
    public int SummaryLayers(SummaryStatistics statistics) =>
        Classes is null ? statistics.LayerNames.Count : Classes.Count + 1;
}
