using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>Runs a <see cref="PairQuery"/> on a device, a list of block pairs per launch.</summary>
internal static class DevicePairs
{
    /// <summary>2²⁶ pairs: short, and far from overflowing a sum.</summary>
    private const int BlockPairsPerLaunch = 4096;

    /// <summary>A cone is widened by some roundings of float32.</summary>
    private const double CosineSlack = 2e-7;

    /// <summary>Stands for no bandwidth, within the range of float32.</summary>
    private const double WidestSquaredBand = 1e30;

    public static PairSums[] Run(DeviceQueue queue, PairQuery query, CancellationToken cancellation)
    {
        var total = new PairSums[query.Cells];
        if (query.Points.Count < 2)
            return total;

        var scaling = new ValueScaling(query);
        var sums = new long[PairInput.SlotsPerCell * query.Cells];
        var arguments = new PairArguments
        {
            Points = queue.Upload("pairPoints", PointsOf(query, scaling)),
            Sectors = queue.Upload(
                "sectors",
                Array.ConvertAll(query.Lags.Sectors, sector => ToDevice(sector, query.Lags.Width))
            ),
            Sums = queue.Buffer<long>("pairSums", sums.Length),
            Input = InputOf(query),
            Classes = query.ClassCount,
        };
        bool fitsSharedMemory = query.ClassCount == 1 && query.Cells <= PairBinKernel.MostBins;
        foreach (BlockPair[] blockPairs in BlockPairsOf(query).Chunk(BlockPairsPerLaunch))
        {
            cancellation.ThrowIfCancellationRequested();
            arguments.BlockPairs = queue.Upload("blockPairs", blockPairs);
            queue.Clear(arguments.Sums);
            int threads = blockPairs.Length * PairInput.Block;
            if (fitsSharedMemory)
                queue.Launch(threads, new PairBinKernel { Arguments = arguments });
            else
                queue.Launch(threads, new PairHistogramKernel { Arguments = arguments });

            queue.Download(arguments.Sums, sums);
            for (int cell = 0; cell < total.Length; cell++)
                total[cell] += scaling.Restore(sums.AsSpan(PairInput.SlotsPerCell * cell));
        }
        return total;
    }

    private static PairInput InputOf(PairQuery query) =>
        new()
        {
            Count = query.Points.Count,
            Lags = query.Lags.Count,
            SectorCount = query.Lags.Sectors.Length,
            IsMap = query.Lags.IsMap ? 1 : 0,
            ZeroBin = query.Lags.ZeroBin,
            Reach = (float)(query.Lags.Cutoff / query.Lags.Width),
            Terms = (int)query.Terms,
        };

    private static DeviceSector ToDevice(Sector sector, double lagWidth) =>
        new()
        {
            X = (float)sector.X,
            Y = (float)sector.Y,
            Z = (float)sector.Z,
            Cosine = (float)(sector.Cosine - CosineSlack),
            SquaredBandwidth = (float)Math.Min(WidestSquaredBand, Math.Pow(sector.Bandwidth / lagWidth, 2)),
        };

    private static PairPoint[] PointsOf(PairQuery query, ValueScaling scaling)
    {
        double width = query.Lags.Width;
        var points = new PairPoint[query.Points.Count];
        for (int i = 0; i < points.Length; i++)
        {
            Displacement fromFirst = query.Points.Between(i, 0);
            points[i].Position = SplitPoint.Of(fromFirst.X / width, fromFirst.Y / width, fromFirst.Z / width);
            points[i].Value = scaling.Scale(query.Values[i]);
            points[i].Class = query.ClassOf(i);
        }
        return points;
    }

    private static IEnumerable<BlockPair> BlockPairsOf(PairQuery query)
    {
        var blocks = new PairBlocks(query.Points, PairInput.Block);
        List<int> near = [];
        for (int block = 0; block < blocks.Count; block++)
        {
            blocks.ListNear(block, query.Lags.Reach, near);
            foreach (int other in near)
                yield return new BlockPair { Own = block * PairInput.Block, Other = other * PairInput.Block };
        }
    }

    /// <summary>Takes values to within ±½, so that no term passes 1, and takes the sums back.</summary>
    private sealed class ValueScaling
    {
        /// <summary>Keeps the span of constant values above 0.</summary>
        private const double LeastSpan = 1e-300;

        private readonly PairQuery _query;
        private readonly double _center;
        private readonly double _span;

        public ValueScaling(PairQuery query)
        {
            // Differences do not change with a shift, but the products of ranks would.
            _query = query;
            _center = query.Terms == PairTerms.RankMoments ? 0 : 0.5 * (query.Values.Min() + query.Values.Max());
            _span = 2 * query.Values.Max(value => Math.Abs(value - _center)) + LeastSpan;
        }

        public float Scale(double value) => (float)((value - _center) / _span);

        public PairSums Restore(ReadOnlySpan<long> slots)
        {
            double scaleOfSecond = _query.Terms == PairTerms.RankMoments ? _span * _span * _span : Math.Sqrt(_span);
            double distance = slots[1] * _query.Lags.Width * _query.Lags.Count / PairInput.Unit;
            double first = slots[2] * _span * _span / PairInput.Unit;
            double second = slots[3] * scaleOfSecond / PairInput.Unit;
            return new PairSums(Count: slots[0], distance, first, second);
        }
    }
}
