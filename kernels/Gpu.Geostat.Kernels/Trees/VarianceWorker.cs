using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Interpolation;
using Gpu.Geostat.Kernels.Simd;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Trees;

/// <summary>The arithmetic of a <see cref="VarianceSplit"/>, for one thread and one vector width.</summary>
internal sealed unsafe class VarianceWorker<TV>(VarianceSplit split, double[] explained, CancellationToken cancellation)
    : ITreeWorker<VarianceTask>
    where TV : unmanaged, ILanes<TV, double>
{
    /// <summary>The columns that <see cref="StripProduct{TV}"/> takes at its best.</summary>
    private const int BlockWidth = 3 * ColumnBlock.Step;

    /// <summary>A block of products is read from memory once for this many vectors of targets.</summary>
    private const int StripsPerPass = 16;

    /// <summary>The usual number of Chebyshev points in a plane, for the cost of a box that has none yet.</summary>
    private const int UsualPoints = 64;

    /// <summary>
    /// A new basis costs about this many targets' work for each of its points, with both halves counted.
    /// </summary>
    private const int TargetsPerPoint = 4;

    private readonly Interpolator<TV> _interpolator = new();
    private readonly Room _axes = new();
    private readonly Room _points = new();
    private readonly Room _lags = new();
    private readonly Room _strips = new();
    private readonly Room _matrix = new();

    public VarianceTask[] Visit(VarianceTask task, int depth)
    {
        VarianceBasis basis = Narrow(task.Inherited, task.Box.Extent);

        // Halving takes away about half of the near sites, and with them that share of a target's work.
        double savedShare = (double)basis.Near.Length / Math.Max(1, basis.Members);
        if (task.Box.Count * savedShare > TargetsPerPoint * Math.Max(UsualPoints, basis.Points))
            return Array.ConvertAll(task.Box.Halves(), half => new VarianceTask(half, basis));

        Evaluate(task.Box, basis);
        return [];
    }

    public void Dispose()
    {
        _interpolator.Dispose();
        _axes.Dispose();
        _points.Dispose();
        _lags.Dispose();
        _strips.Dispose();
        _matrix.Dispose();
    }

    private static int[] Numbers(int count)
    {
        var numbers = new int[count];
        for (int i = 0; i < count; i++)
            numbers[i] = i;
        return numbers;
    }

    /// <summary>The basis for a smaller box. Sites become far only if that leaves it fewer members.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private VarianceBasis Narrow(VarianceBasis parent, BoundingBox box)
    {
        Orders[] orders = split.OrdersFor(box, parent.Near);
        ChebyshevGrid grid = new ChebyshevGrid(box, parent.Grid.Orders);
        int farCount = 0;
        foreach (Orders ofSite in orders)
        {
            if (ofSite.Size == 0 || !ofSite.AreFeasible)
                continue;
            grid = grid.AtLeast(ofSite);
            farCount++;
        }

        bool gains = grid.Size < parent.Points + farCount && farCount > 0;
        List<int> far = [];
        List<int> kept = [];
        for (int i = 0; i < orders.Length; i++)
        {
            if (orders[i].Size > 0)
                (gains && orders[i].AreFeasible ? far : kept).Add(i);
        }

        if (gains)
            return Transfer(parent, grid, far, kept);
        int[] near = [.. kept.ConvertAll(i => parent.Near[i])];
        return parent with { Near = near, Rows = [.. kept.ConvertAll(i => parent.Rows[i])] };
    }

    /// <summary>
    /// Each new point's vector is a combination T of the parent's points and of the sites that become far. With G the
    /// parent's products, the new Cross is some rows of GT, and the new Corner is TᵀGT.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private VarianceBasis Transfer(VarianceBasis parent, in ChebyshevGrid grid, List<int> far, List<int> kept)
    {
        int[] merged = [.. Numbers(parent.Points), .. far.ConvertAll(i => parent.Points + i)];
        int[] staying = [.. kept.ConvertAll(i => parent.Points + i)];
        int[] farSites = [.. far.ConvertAll(i => parent.Near[i])];

        int stride = VarianceBasis.StrideFor(grid.Size);
        int strips = Multiples.Groups(grid.Size, TV.Count);
        var combination = (TV*)_strips.For(strips * merged.Length * TV.Count);
        Axes points = Axes.Of(grid, _axes).ToPoints(Metric.Identity, _points);
        for (int strip = 0; strip < strips; strip++)
            FillStrip(parent.Grid, farSites, points, strip * TV.Count, combination + strip * merged.Length);

        // Rows of GT for some members, a block of them at a time.
        void Multiply(ReadOnlySpan<int> members, double* rows)
        {
            double* block = _matrix.For(merged.Length * BlockWidth);
            for (int first = 0; first < members.Length; first += BlockWidth)
            {
                cancellation.ThrowIfCancellationRequested();
                parent.Read(merged, members[first..Math.Min(members.Length, first + BlockWidth)], BlockWidth, block);
                for (int strip = 0; strip < strips; strip++)
                {
                    double* results = rows + first * stride + strip * TV.Count;
                    TV* factors = combination + strip * merged.Length;
                    StripProduct<TV>.Run(factors, block, merged.Length, BlockWidth, results, stride, replaces: true);
                }
            }
        }

        var products = new double[(stride + staying.Length + BlockWidth) * stride];
        using var ofMerged = new Scratch<double>((merged.Length + BlockWidth) * stride);
        ofMerged.Span.Clear();
        Multiply(merged, ofMerged.Pointer);
        fixed (double* corner = products)
        {
            Multiply(staying, corner + stride * stride);
            for (int strip = 0; strip < strips; strip++)
            {
                TV* factors = combination + strip * merged.Length;
                double* results = corner + strip * TV.Count;
                StripProduct<TV>.Run(factors, ofMerged.Pointer, merged.Length, stride, results, stride, replaces: true);
            }
        }

        int[] near = [.. kept.ConvertAll(i => parent.Near[i])];
        int[] rowsOfCross = Array.ConvertAll(Numbers(near.Length), i => stride + i);
        return new VarianceBasis(grid, near, products, rowsOfCross, parent.Inverse);
    }

    /// <summary>bᵀGb for each target's coefficients b, from the blocks of G on and below its diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(TargetBox box, VarianceBasis basis)
    {
        int members = basis.Members;
        if (members == 0)
            return;
        double* blocks = LowerBlocksOf(basis);
        Axes targets = box is LatticeBox ? box.Read(_axes).ToPoints(Metric.Identity, _points) : box.Read(_points);
        var coefficients = (TV*)_strips.For((StripsPerPass * (members + 1) + BlockWidth) * TV.Count);
        TV* sums = coefficients + StripsPerPass * members;
        TV* ofBlock = sums + StripsPerPass;
        for (int start = 0; start < box.Count; start += StripsPerPass * TV.Count)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = Math.Min(StripsPerPass * TV.Count, box.Count - start);
            int strips = Multiples.Groups(count, TV.Count);
            for (int strip = 0; strip < strips; strip++)
            {
                FillStrip(basis.Grid, basis.Near, targets, start + strip * TV.Count, coefficients + strip * members);
                sums[strip] = default;
            }

            double* block = blocks;
            for (int first = 0; first < members; block += (members - first) * BlockWidth, first += BlockWidth)
            {
                for (int strip = 0; strip < strips; strip++)
                {
                    TV* from = coefficients + strip * members + first;
                    StripProduct<TV>.Run(
                        from,
                        block,
                        members - first,
                        BlockWidth,
                        (double*)ofBlock,
                        TV.Count,
                        replaces: true
                    );
                    sums[strip] += LaneCholesky<TV>.Dot(from, ofBlock, Math.Min(BlockWidth, members - first));
                }
            }

            for (int i = 0; i < count; i++)
                explained[box.NodeAt(start + i)] = ((double*)sums)[i];
        }
    }

    /// <summary>
    /// Each block of columns from its diagonal down. Entries below that square count for their mirror too.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double* LowerBlocksOf(VarianceBasis basis)
    {
        int[] members = Numbers(basis.Members);
        int padded = Multiples.RoundUp(members.Length, BlockWidth);
        double* blocks = _matrix.For(checked((int)((long)padded * (padded + BlockWidth) / 2)));
        double* block = blocks;
        for (int first = 0; first < members.Length; first += BlockWidth)
        {
            ReadOnlySpan<int> rows = members.AsSpan(first);
            basis.Read(rows, rows[..Math.Min(BlockWidth, rows.Length)], BlockWidth, block);
            for (int entry = BlockWidth * BlockWidth; entry < rows.Length * BlockWidth; entry++)
                block[entry] *= 2;
            block += rows.Length * BlockWidth;
        }
        return blocks;
    }

    /// <summary>
    /// At one vector of places: the basis functions of a grid, and then the covariances with some sites.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillStrip(in ChebyshevGrid grid, int[] sites, in Axes places, int first, TV* strip)
    {
        if (grid.Size > 0)
            new Span<TV>(_interpolator.BasisAt(grid, places, first), grid.Size).CopyTo(new Span<TV>(strip, grid.Size));
        TV* covariances = strip + grid.Size;
        new Span<TV>(covariances, sites.Length).Clear();

        int capacity = Covariances<TV>.Block / TV.Count;
        var lags = (TV*)_lags.For(Covariances<TV>.LagSpace + Covariances<TV>.Block);
        TV* ofOnePoint = lags + Covariances<TV>.LagSpace / TV.Count;
        PointCloud all = split.Sites;
        foreach (SupportPoint point in split.Support)
        {
            TV x = TV.Load(places.X + first) + TV.All(point.X);
            TV y = TV.Load(places.Y + first) + TV.All(point.Y);
            TV z = TV.Load(places.Z + first) + TV.All(point.Z);
            int done = 0;
            while (done < sites.Length)
            {
                (CovarianceTerm[] covariance, int count) = split.RunAt(
                    sites.AsSpan(done, Math.Min(capacity, sites.Length - done))
                );
                for (int j = 0; j < count; j++)
                {
                    int site = sites[done + j];
                    lags[j] = x - TV.All(all.X[site]);
                    lags[capacity + j] = y - TV.All(all.Y[site]);
                    lags[2 * capacity + j] = z - TV.All(all.Z[site]);
                }
                Covariances<TV>.AtLags(covariance, (double*)lags, count * TV.Count, (double*)ofOnePoint);
                LaneCholesky<TV>.AddScaled(covariances + done, ofOnePoint, TV.All(point.Weight), count);
                done += count;
            }
        }
    }
}
