using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>Runs a <see cref="PairQuery"/> on a device, a list of block pairs per launch.</summary>
internal static class DevicePairs
{
    /// <summary>2²⁶ pairs: short, and far from overflowing a sum.</summary>
    private const int BlockPairsPerLaunch = 4096;

    public static PairSums[] Run(DeviceQueue queue, PairQuery query, CancellationToken cancellation)
    {
        var (lags, total, sums) = (query.Lags, new PairSums[query.Cells], new long[4 * query.Cells]);
        if (query.Points.Count < 2)
            return total;
        double center = query.Terms == PairTerms.RankMoments ? 0 : 0.5 * (query.Values.Min() + query.Values.Max()), span = 2 * query.Values.Max(v => Math.Abs(v - center)) + 1e-300;
        var input = new PairInput
        {
            Count = query.Points.Count,
            Lags = lags.Count,
            SectorCount = lags.Sectors.Length,
            IsMap = lags.IsMap ? 1 : 0,
            ZeroBin = lags.ZeroBin,
            Terms = (int)query.Terms,
            Reach = (float)(lags.Cutoff / lags.Width),
        };
        var points = queue.Upload("pairPoints", Pack(query, center, span));
        var sectors = queue.Upload<float>("sectors", [.. lags.Sectors.SelectMany(s => new[] { s.X, s.Y, s.Z, s.Cosine - 2e-7, Math.Min(1e30, Math.Pow(s.Bandwidth / lags.Width, 2)) }).Select(v => (float)v)]);
        var onDevice = queue.Buffer<long>("pairSums", sums.Length);
        double secondScale = query.Terms == PairTerms.RankMoments ? span * span * span : Math.Sqrt(span);
        foreach (int[] chunk in BlockPairs(query).Chunk(2 * BlockPairsPerLaunch))
        {
            cancellation.ThrowIfCancellationRequested();
            var pairs = queue.Upload("blockPairs", chunk);
            queue.Clear(onDevice);
            if (query.ClassCount == 1 && query.Cells <= PairBinKernel.MostBins)
                queue.Launch(chunk.Length / 2 * PairInput.Block, new PairBinKernel { Points = points, Sectors = sectors, BlockPairs = pairs, Sums = onDevice, Input = input });
            else
                queue.Launch(chunk.Length / 2 * PairInput.Block, new PairHistogramKernel { Points = points, Sectors = sectors, BlockPairs = pairs, Sums = onDevice, Input = input, Classes = query.ClassCount });
            queue.Download(onDevice, sums);
            for (int cell = 0; cell < total.Length; cell++)
                total[cell] += new PairSums(sums[4 * cell], sums[4 * cell + 1] * lags.Width * lags.Count / PairInput.Unit, sums[4 * cell + 2] * span * span / PairInput.Unit, sums[4 * cell + 3] * secondScale / PairInput.Unit);
        }
        return total;
    }

    /// <summary>The first points of two blocks, again and again.</summary>
    private static IEnumerable<int> BlockPairs(PairQuery query)
    {
        var (blocks, near) = (new PairBlocks(query.Points, PairInput.Block), new List<int>());
        for (int block = 0; block < blocks.Count; block++)
        {
            blocks.Near(block, query.Lags.Reach, near);
            foreach (int other in near)
            {
                yield return block * PairInput.Block;
                yield return other * PairInput.Block;
            }
        }
    }

    private static float[] Pack(PairQuery query, double center, double span)
    {
        var packed = new float[PairInput.PointSize * query.Points.Count];
        for (int i = 0, at = 0; i < query.Points.Count; i++)
        {
            for (int axis = 0; axis < 3; axis++)
            {
                double coordinate = (query.Points[axis][i] - query.Points[axis][0]) / query.Lags.Width;
                packed[at++] = (float)coordinate;
                packed[at++] = (float)(coordinate - (float)coordinate);
            }
            packed[at++] = (float)((query.Values[i] - center) / span);
            packed[at++] = query.Classes?[i] ?? 0;
        }
        return packed;
    }
}
