using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>Runs the pair kernels on a device, a list of block pairs per launch.</summary>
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
        if (query.Points.Count < 2)
            return new PairSums[query.Cells];

        var scale = PairScale.Of(query.Values);
        PairPoint[] points = PointsOf(query.Points, query.Lags);
        for (int i = 0; i < points.Length; i++)
        {
            points[i].Value = scale.Apply(query.Values[i]);
            points[i].Class = query.ClassOf(i);
        }

        PairArguments arguments = ArgumentsOf(queue, points, query.Lags, query.Cells, query.ClassCount);
        arguments.Input.Terms = (int)query.Terms;
        bool fitsSharedMemory = query.ClassCount == 1 && query.Cells <= PairArguments.MostSharedCells;
        void Launch(int threads, PairArguments ofLaunch)
        {
            if (fitsSharedMemory)
                queue.Launch(threads, new PairBinKernel { Arguments = ofLaunch });
            else
                queue.Launch(threads, new PairHistogramKernel { Arguments = ofLaunch });
        }

        PairSums[] scaled = LaunchAll(queue, query.Points, query.Lags, arguments, Launch, cancellation);
        return Array.ConvertAll(scaled, sums =>
            sums with
            {
                First = sums.First * scale.Span * scale.Span,
                Second = sums.Second * Math.Sqrt(scale.Span),
            }
        );
    }

    public static int[] CountEnds(DeviceQueue queue, PairEnds ends, CancellationToken cancellation)
    {
        var counts = new int[ends.Slots];
        if (ends.Points.Count < 2)
            return counts;

        PairRankKernel kernel = KernelOf(
            queue,
            new RankedPairs(ends, Ranks: [], Classes: [], ClassCount: 1),
            counts.Length
        );
        kernel.IsCounting = 1;
        queue.Clear(kernel.Counts);
        LaunchAll(queue, ends, kernel, cancellation);
        queue.Download(kernel.Counts, counts);
        return counts;
    }

    public static PairSums[] SumRanked(DeviceQueue queue, RankedPairs query, CancellationToken cancellation)
    {
        if (query.Ends.Points.Count < 2)
            return new PairSums[query.Cells];
        return LaunchAll(queue, query.Ends, KernelOf(queue, query, counts: 0), cancellation);
    }

    /// <summary>Launches a kernel on all pairs of blocks, and adds up its fixed-point sums.</summary>
    public static PairSums[] LaunchAll(
        DeviceQueue queue,
        PointCloud points,
        LagClasses lags,
        PairArguments arguments,
        Action<int, PairArguments> launch,
        CancellationToken cancellation
    )
    {
        var sums = new long[arguments.Sums.Length];
        var total = new PairSums[sums.Length / PairInput.SlotsPerCell];
        foreach (BlockPair[] blockPairs in BlockPairsOf(points, lags).Chunk(BlockPairsPerLaunch))
        {
            cancellation.ThrowIfCancellationRequested();
            arguments.BlockPairs = queue.Upload("blockPairs", blockPairs);
            queue.Clear(arguments.Sums);
            launch(blockPairs.Length * PairInput.Block, arguments);
            queue.Download(arguments.Sums, sums);
            for (int cell = 0; cell < total.Length; cell++)
                total[cell] += Restore(sums.AsSpan(PairInput.SlotsPerCell * cell), lags);
        }
        return total;
    }

    public static PairArguments ArgumentsOf(
        DeviceQueue queue,
        PairPoint[] points,
        LagClasses lags,
        int cells,
        int classes
    ) =>
        new()
        {
            Points = queue.Upload("pairPoints", points),
            Sectors = queue.Upload("sectors", Array.ConvertAll(lags.Sectors, sector => ToDevice(sector, lags.Width))),
            Sums = queue.Buffer<long>("pairSums", PairInput.SlotsPerCell * cells),
            Input = InputOf(points.Length, lags),
            Classes = classes,
        };

    public static PairPoint[] PointsOf(PointCloud cloud, LagClasses lags)
    {
        var points = new PairPoint[cloud.Count];
        for (int i = 0; i < points.Length; i++)
        {
            Displacement fromFirst = cloud.Between(i, 0);
            points[i].Position = SplitPoint.Of(
                fromFirst.X / lags.Width,
                fromFirst.Y / lags.Width,
                fromFirst.Z / lags.Width
            );
        }
        return points;
    }

    private static PairRankKernel KernelOf(DeviceQueue queue, RankedPairs query, int counts)
    {
        (PointCloud points, LagClasses lags, int firstBin, int bins) = query.Ends;
        return new PairRankKernel
        {
            Arguments = ArgumentsOf(queue, PointsOf(points, lags), lags, query.Cells, query.ClassCount),
            Counts = queue.Buffer<int>("pairEnds", counts),
            Ranks = queue.UploadRounded("pairRanks", query.Ranks),
            RankClasses = queue.Upload<int>("pairRankClasses", query.Classes),
            FirstBin = firstBin,
            Bins = bins,
        };
    }

    private static PairSums[] LaunchAll(
        DeviceQueue queue,
        PairEnds ends,
        PairRankKernel kernel,
        CancellationToken cancellation
    )
    {
        void Launch(int threads, PairArguments ofLaunch) => queue.Launch(threads, kernel with { Arguments = ofLaunch });
        return LaunchAll(queue, ends.Points, ends.Lags, kernel.Arguments, Launch, cancellation);
    }

    private static PairSums Restore(ReadOnlySpan<long> slots, LagClasses lags)
    {
        const double Unit = PairInput.Unit;
        double distance = slots[1] * lags.Width * lags.Count / Unit;
        return new PairSums(Count: slots[0], distance, First: slots[2] / Unit, Second: slots[3] / Unit);
    }

    private static PairInput InputOf(int points, LagClasses lags) =>
        new()
        {
            Count = points,
            Lags = lags.Count,
            SectorCount = lags.Sectors.Length,
            IsMap = lags.IsMap ? 1 : 0,
            ZeroBin = lags.ZeroBin,
            Reach = (float)(lags.Cutoff / lags.Width),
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

    private static IEnumerable<BlockPair> BlockPairsOf(PointCloud points, LagClasses lags)
    {
        var blocks = new PairBlocks(points, PairInput.Block);
        List<int> near = [];
        for (int block = 0; block < blocks.Count; block++)
        {
            blocks.ListNear(block, lags.Reach, near);
            foreach (int other in near)
                yield return new BlockPair { Own = block * PairInput.Block, Other = other * PairInput.Block };
        }
    }
}
