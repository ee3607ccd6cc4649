using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Copulas;

/// <summary>
/// A block holds endlessly many points, each with a nugget of its own. Its mean is therefore that of E map(g + noise)
/// over the continuous field g, which takes no noise at all to simulate.
/// </summary>
internal static class NuggetAverage
{
    /// <summary>
    /// The map is averaged over cells this many to the noise's standard deviation, from this many points in each.
    /// </summary>
    private const int CellsPerSd = 16;
    private const int PointsPerCell = 32;

    /// <summary>The normal density beyond this is below 1e-13 of its peak.</summary>
    private const int ReachInSds = 8;

    /// <summary>
    /// A smaller nugget changes a lognormal's mean by under 5e-6 σ², and would take millions of cells.
    /// </summary>
    private const double LeastVariance = 1e-5;

    public static ValueMap? Of(ValueMap? map, double variance)
    {
        if (map is null || variance < LeastVariance)
            return map;

        // The cells do not move with g, so that the result is smooth even where the map has steps.
        double sd = Math.Sqrt(variance);
        double width = sd / CellsPerSd;
        double first = -map.Reach - (ReachInSds + 1) * sd;
        double MeanIn(int cell) =>
            Enumerable
                .Range(0, PointsPerCell)
                .Average(point => map.At(first + width * (cell + (point + 0.5) / PointsPerCell)));
        double[] means = Arrays.From((int)Math.Ceiling(-2 * first / width), MeanIn);

        // The cells themselves spread by width² / 12.
        double remainingSd = Math.Sqrt(variance - width * width / 12);
        double Averaged(double gaussian)
        {
            int own = (int)((gaussian - first) / width);
            double sum = 0;
            double weights = 0;
            for (int cell = own - ReachInSds * CellsPerSd; cell <= own + ReachInSds * CellsPerSd; cell++)
            {
                double weight = Gauss.Density((first + width * (cell + 0.5) - gaussian) / remainingSd);
                sum += weight * means[cell];
                weights += weight;
            }
            return sum / weights;
        }

        return new ValueMap(Averaged, map.Reach, corners: [], whole: false);
    }
}
