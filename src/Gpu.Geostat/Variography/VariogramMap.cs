using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Variography;

/// <summary>The classical semivariance by the lag's x and y, which shows the axes of anisotropy.</summary>
public sealed class VariogramMap
{
    private VariogramMap(LagClasses lags, PairSums[] sums)
    {
        List<(double Dx, double Dy, Semivariance Estimate)> cells = [];
        for (int cell = 0; cell < lags.ZeroBin; cell++)
        {
            // A pair is summed in one sense only, so each cell is joined with its mirror image.
            int mirror = lags.ZeroBin - 1 - cell;
            PairSums both = mirror == cell ? sums[cell] : sums[cell] + sums[mirror];
            if (both.Count == 0)
                continue;
            double dx = (cell % lags.Side - lags.Count) * lags.Width;
            double dy = (cell / lags.Side - lags.Count) * lags.Width;
            cells.Add((dx, dy, Semivariance.Of(both, Semivariance.Classical(both))));
        }
        CellSize = lags.Width;
        Cells = cells;
    }

    /// <summary>The side of a cell, which is the lag width.</summary>
    public double CellSize { get; }

    /// <summary>The cells that have pairs, with their centers.</summary>
    public IReadOnlyList<(double Dx, double Dy, Semivariance Estimate)> Cells { get; }

    /// <summary>The map of scattered samples. In three dimensions it takes the lags of every dip.</summary>
    public static VariogramMap Of(
        SampleSet samples,
        LagOptions? lags = null,
        ComputeBackend? backend = null,
        CancellationToken cancellation = default
    )
    {
        var pairs = new PairSet(
            samples,
            WithoutDirections(lags),
            "A variogram map",
            backend,
            cancellation,
            isMap: true
        );
        return new VariogramMap(pairs.Lags, pairs.Sum(samples.Data, PairTerms.Squares));
    }

    /// <summary>The map of realizations on a grid, pooled over all of them.</summary>
    public static VariogramMap Of(
        Grid grid,
        IReadOnlyList<double[]> realizations,
        LagOptions? lags = null,
        ComputeBackend? backend = null,
        CancellationToken cancellation = default
    )
    {
        var onGrid = GridPairs.Sum(
            grid,
            realizations,
            WithoutDirections(lags),
            withRoots: false,
            isMap: true,
            backend,
            cancellation
        );
        return new VariogramMap(onGrid.Classes, onGrid.Total);
    }

    private static LagOptions WithoutDirections(LagOptions? lags) =>
        (lags ?? new LagOptions()) with
        {
            Directions = [],
        };
}
