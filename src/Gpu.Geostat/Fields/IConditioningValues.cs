using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Fields;

/// <summary>The Gaussian values that a field must have at its sites.</summary>
internal interface IConditioningValues
{
    /// <summary>Whether each realization's values come from a chain of their own, which takes one thread.</summary>
    bool IsDrawn { get; }

    /// <summary>
    /// Does the work that some realizations share, and gives what finds the values of each by its index.
    /// </summary>
    Func<int, double[]> Prepare(Processor processor, int[] realizations);
}
