using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Variography;

/// <summary>The classical semivariance by the lag's x and y, which shows the axes of anisotropy.</summary>
public sealed class VariogramMap
{
    internal VariogramMap(LagClasses lags, PairSums[] sums)
    {
        CellSize = lags.Width;
        Cells =
        [
            // A pair is summed in one sense only, so each cell is joined with its mirror image.
            .. from cell in Enumerable.Range(0, lags.ZeroBin)
               let s = 2 * cell + 1 == lags.ZeroBin ? sums[cell] : sums[cell] + sums[lags.ZeroBin - 1 - cell]
               where s.Count > 0
               select ((cell % lags.Side - lags.Count) * lags.Width, (cell / lags.Side - lags.Count) * lags.Width, new Semivariance((long)s.Count, s.Distance / s.Count, s.First / s.Count / 2)),
        ];
    }

    /// <summary>The side of a cell, which is the lag width.</summary>
    public double CellSize { get; }

    /// <summary>The cells that have pairs, with their centers.</summary>
    public IReadOnlyList<(double Dx, double Dy, Semivariance Estimate)> Cells { get; }

    /// <summary>The map of scattered samples. In three dimensions it takes the lags of every dip.</summary>
    public static VariogramMap Of(SampleSet samples, LagOptions? lags = null, ComputeBackend? backend = null, CancellationToken cancellation = default)
    {
        var pairs = new PairSet(samples, (lags ?? new()) with { Directions = [] }, "A variogram map", backend, cancellation, map: true);
        return new(pairs.Lags, pairs.Sum(samples.Data, PairTerms.Squares));
    }

    /// <summary>The map of realizations on a grid, pooled over all of them.</summary>
    public static VariogramMap Of(Grid grid, IReadOnlyList<double[]> realizations, LagOptions? lags = null, ComputeBackend? backend = null, CancellationToken cancellation = default)
    {
        var classes = GridVariogram.ClassesOf(grid, (lags ?? new()) with { Directions = [] }) with { IsMap = true };
        if (classes.Count > 500)
            throw new InvalidInputException("A map can have at most 500 lags each way. Use wider lags or a shorter cutoff.");
        return new(classes, GridVariogram.Sum(grid, realizations, classes, false, (backend ?? ComputeBackend.Default).Processor with { Cancellation = cancellation }, new(), null));
    }
}
