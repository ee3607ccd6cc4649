using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>
/// Runs a <see cref="BernsteinQuery"/> on a device: first every coordinate's band, and then the sums.
/// </summary>
internal static class DeviceBernstein
{
    /// <summary>Scattered points go in pieces whose bands take 64 MB at most, or less on a full device.</summary>
    private const int MostFactors = 1 << 24;

    /// <summary>Stands for the infinite odds at u = 0 and u = 1, where they only ever multiply 0.</summary>
    private const double LargestOdds = 1e30;

    /// <summary>Looking up one factor costs about as much as this many waves.</summary>
    private const int WorkPerFactor = 8;

    public static double[] Run(DeviceQueue queue, BernsteinQuery query, CancellationToken cancellation)
    {
        if (query.Count == 0)
            return [];
        if (query.IsLattice)
            return RunWhole(queue, query, cancellation);

        int affordableFactors = (int)Math.Min(MostFactors, queue.WorkBytes / sizeof(float));
        int pointsPerPiece = Math.Max(1, affordableFactors / query.Tensor.Degrees.Sum(BinomialBand.Longest));
        var results = new double[query.Count];
        for (int first = 0; first < query.Count; first += pointsPerPiece)
        {
            var piece = new Range(first, Math.Min(query.Count, first + pointsPerPiece));
            double[][] coordinates = Array.ConvertAll(query.Coordinates, axis => axis[piece]);
            RunWhole(queue, query with { Coordinates = coordinates }, cancellation).CopyTo(results, first);
        }
        return results;
    }

    private static double[] RunWhole(DeviceQueue queue, BernsteinQuery query, CancellationToken cancellation)
    {
        BernsteinTensor tensor = query.Tensor;
        BandAxis[] axes = LayOut(query, out int factors);
        BandStart[] starts =
        [
            .. query.Coordinates.SelectMany(
                (coordinates, axis) => coordinates.Select(u => StartOf(query.TrialsOf(axis), u))
            ),
        ];
        var sum = new BernsteinSumKernel
        {
            Axes = queue.Upload("axes", axes),
            BandStarts = queue.Upload("bandStarts", starts),
            Bands = queue.Buffer<float>("bands", factors),
            Cells = queue.Upload("entries", tensor.Cells),
            Starts = queue.Upload("starts", tensor.Starts),
            Masses = queue.UploadRounded("masses", tensor.Masses),
            AxisCount = tensor.Axes,
            LeadingDegree = tensor.Degrees[0],
            Results = queue.Buffer<float>("results", query.Count),
        };

        foreach ((int index, BandAxis axis) in axes.Index())
        {
            var bands = new BernsteinBandKernel
            {
                Starts = sum.BandStarts.SubView(axis.FirstStart),
                Bands = sum.Bands.SubView(axis.FirstFactor),
                Count = axis.Coordinates,
                Length = axis.BandLength,
                Trials = query.TrialsOf(index),
                DensityScale = query.Differentiated[index] ? tensor.Degrees[index] : 0,
            };
            queue.Launch(bands.Count, bands);
        }

        int pointsPerLaunch = Math.Max(
            KernelAttribute.GroupSize,
            DeviceQueue.WorkPerLaunch / WorkPerFactor / (tensor.Cells.Length + 1)
        );
        for (int first = 0; first < query.Count; first += pointsPerLaunch)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = Math.Min(pointsPerLaunch, query.Count - first);
            queue.Launch(count, sum with { First = first, Count = count });
        }

        var results = new float[query.Count];
        queue.Download(sum.Results, results);
        return Array.ConvertAll(results, value => (double)value);
    }

    /// <summary>Puts the axes' bands one after the other, and counts all their factors.</summary>
    private static BandAxis[] LayOut(BernsteinQuery query, out int factors)
    {
        var axes = new BandAxis[query.Tensor.Axes];
        factors = 0;
        int starts = 0;
        int repeats = 1;
        foreach ((int index, double[] coordinates) in query.Coordinates.Index())
        {
            axes[index] = new BandAxis
            {
                FirstFactor = factors,
                FirstStart = starts,
                Coordinates = coordinates.Length,
                BandLength = BinomialBand.Longest(query.TrialsOf(index)),
                Repeats = repeats,
                FactorBelow = query.Differentiated[index] ? 0 : 1,
            };
            factors = checked(factors + axes[index].BandLength * coordinates.Length);
            starts += coordinates.Length;
            if (query.IsLattice)
                repeats *= coordinates.Length;
        }
        return axes;
    }

    /// <summary>
    /// All bands of an axis have the same length, and lie about their modes as far as its ends allow.
    /// </summary>
    private static BandStart StartOf(int trials, double u)
    {
        int length = BinomialBand.Longest(trials);
        int mode = BinomialBand.Mode(trials, u);
        return new BandStart
        {
            Mode = mode,
            FirstCell = Math.Clamp(mode - length / 2, 0, trials + 1 - length),
            Odds = (float)Math.Min(LargestOdds, u / (1 - u)),
            InverseOdds = (float)Math.Min(LargestOdds, (1 - u) / u),
        };
    }
}
