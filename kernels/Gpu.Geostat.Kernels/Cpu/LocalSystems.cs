using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>The sites that all small systems draw on: their covariance, each one's extra variance, and each trend function's values.</summary>
internal sealed record LocalSites(CovarianceTerm[] Covariance, PointCloud Points, double[] Diagonal, double[][] Basis);

/// <summary>Small kriging systems solved side by side, one per SIMD lane. Fill the lanes with <see cref="Set"/>, then <see cref="Solve"/>.</summary>
internal abstract class LocalSystems : IDisposable
{
    public abstract int Lanes { get; }

    public static LocalSystems Create(Processor processor, LocalSites sites, KrigingTargets targets, int neighbors) =>
        processor.Wide ? new LocalSystems<WideLanes<double>>(sites, targets, neighbors) : new LocalSystems<PortableLanes<double>>(sites, targets, neighbors);

    /// <summary>Loads one target. <paramref name="penalties"/> adds variance to each neighbor, and may be empty.</summary>
    public abstract void Set(int lane, int node, (double X, double Y, double Z) position, ReadOnlySpan<int> neighbors, ReadOnlySpan<double> penalties);

    public abstract void Solve();

    /// <summary>Reads a lane's weights and variance; false if its neighbors could not determine the whole trend.</summary>
    public abstract bool Get(int lane, Span<double> weights, out double variance);

    public abstract void Dispose();
}

/// <summary>
/// The matrix is stored by rows, packed. Below its k rows come the target's covariances and one row per trend function,
/// so that the Cholesky sweep whitens them as it goes.
/// </summary>
internal sealed unsafe class LocalSystems<TV> : LocalSystems
    where TV : unmanaged, ILanes<TV, double>
{
    private const int Block = Covariances<TV>.Block;

    private readonly LocalSites _sites;
    private readonly KrigingTargets _targets;
    private readonly int _k, _trends;
    private readonly double _sill;
    private readonly Scratch<TV> _memory;
    private readonly TV* _lags, _offsets, _diagonal, _nugget, _matrix, _target, _basis, _atTarget, _spare, _summary;

    public LocalSystems(LocalSites sites, KrigingTargets targets, int neighbors)
    {
        (_sites, _targets, _k, _trends) = (sites, targets, neighbors, sites.Basis.Length);
        _sill = sites.Covariance.Sum(term => term.Sill) + sites.Diagonal[0];
        int lags = 4 * Block / TV.Count, triangle = _k * (_k + 1) / 2;
        _memory = new Scratch<TV>(lags + triangle + (7 + _trends) * _k + _trends + 2);
        _memory.Span.Clear();
        _lags = _memory.Pointer;
        _offsets = _lags + lags;
        _diagonal = _offsets + 3 * _k;
        _nugget = _diagonal + _k;
        _spare = _nugget + _k;
        _matrix = _spare + _k;
        _target = _matrix + triangle;
        _basis = _target + _k;
        _atTarget = _basis + _trends * _k;
        _summary = _atTarget + _trends;
    }

    public override int Lanes => TV.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Set(int lane, int node, (double X, double Y, double Z) position, ReadOnlySpan<int> neighbors, ReadOnlySpan<double> penalties)
    {
        int onSite = _targets.OnSite.GetValueOrDefault(node, -1);
        var (x, y, z, diagonal) = (_sites.Points.X, _sites.Points.Y, _sites.Points.Z, _sites.Diagonal);
        nint stride = _k * TV.Count;
        double* slot = (double*)_offsets + lane;
        double nugget = _targets.Nugget, absent = 1e60 * _sill;

        // The offsets, the diagonal and the nugget follow each other in memory.
        for (int j = 0, k = _k; j < k; j++, slot += TV.Count)
        {
            // An empty slot holds a site with so much noise that its weight vanishes.
            int site = j < neighbors.Length ? neighbors[j] : 0;
            slot[0] = x[site] - position.X;
            slot[stride] = y[site] - position.Y;
            slot[2 * stride] = z[site] - position.Z;
            slot[3 * stride] = j < neighbors.Length ? diagonal[site] + (j < penalties.Length ? penalties[j] : 0) : absent;
            slot[4 * stride] = site == onSite ? nugget : 0;
        }

        slot = (double*)_basis + lane;
        for (int t = 0; t < _trends; t++)
        {
            // The first function is the constant, so centering the others on a neighbor changes nothing but rounding.
            double[] values = _sites.Basis[t];
            double center = t == 0 || neighbors.IsEmpty ? 0 : values[neighbors[0]];
            At(_atTarget + t, lane) = _targets.Basis[t][node] - center;
            for (int j = 0, k = _k; j < k; j++, slot += TV.Count)
                *slot = j >= neighbors.Length ? 0 : t == 0 ? 1 : values[neighbors[j]] - center;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Solve()
    {
        FillMatrix();
        FillTarget();
        Factor();

        TV variance = TV.All(_targets.Variance) - Dot(_target, _target, _k), one = TV.All(1), complete = one;
        for (int t = 0; t < _trends; t++)
        {
            // Gram–Schmidt on the whitened trend functions; one that the neighbors cannot tell from the others is dropped.
            TV* function = _basis + t * _k;
            TV before = Dot(function, function, _k);
            for (int s = 0; s < t; s++)
            {
                TV overlap = default(TV) - Dot(_basis + s * _k, function, _k);
                AddScaled(function, _basis + s * _k, overlap, _k);
                _atTarget[t] = TV.MultiplyAdd(overlap, _atTarget[s], _atTarget[t]);
            }
            TV after = Dot(function, function, _k), kept = TV.IfAtLeast(before * TV.All(1e-12), after, default, one);
            TV scale = TV.IfAtLeast(kept, one, one / TV.Sqrt(after), default);
            for (int j = 0; j < _k; j++)
                function[j] *= scale;
            _atTarget[t] *= scale;
            TV misfit = _atTarget[t] - Dot(function, _target, _k);
            AddScaled(_target, function, misfit, _k);
            variance = TV.MultiplyAdd(misfit, misfit, variance);
            complete *= kept;
        }

        for (int i = _k - 1; i >= 0; i--)
            AddScaled(_target, Row(i), default(TV) - (_target[i] *= Row(i)[i]), i);
        _summary[0] = TV.Max(variance, default);
        _summary[1] = complete;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Get(int lane, Span<double> weights, out double variance)
    {
        for (int j = 0; j < weights.Length; j++)
            weights[j] = At(_target + j, lane);
        variance = At(_summary, lane);
        return At(_summary + 1, lane) != 0;
    }

    public override void Dispose() => _memory.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double At(TV* vector, int lane) => ref ((double*)vector)[lane];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TV Dot(TV* a, TV* b, int count)
    {
        TV sum = default;
        for (int j = 0; j < count; j++)
            sum = TV.MultiplyAdd(a[j], b[j], sum);
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddScaled(TV* sum, TV* term, TV factor, int count)
    {
        for (int j = 0; j < count; j++)
            sum[j] = TV.MultiplyAdd(term[j], factor, sum[j]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TV* Row(int i) => i <= _k ? _matrix + i * (i + 1) / 2 : _target + (i - _k) * _k;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillMatrix()
    {
        int capacity = Block / TV.Count;
        TV* next = _matrix, x = _offsets, y = x + _k, z = y + _k, lag = _lags, full = lag + capacity;
        for (nint i = 0, k = _k; i < k; i++)
        {
            TV ownX = x[i], ownY = y[i], ownZ = z[i];
            for (nint j = 0; j <= i;)
            {
                for (nint end = Math.Min(i + 1, j + (nint)(full - lag)); j < end; j++, lag++)
                {
                    lag[0] = ownX - x[j];
                    lag[Block / TV.Count] = ownY - y[j];
                    lag[2 * Block / TV.Count] = ownZ - z[j];
                }

                if (lag < full && j < k)
                    continue;
                Covariances<TV>.AtLags(_sites.Covariance, (double*)_lags, (int)(lag - _lags) * TV.Count, (double*)next);
                next += lag - _lags;
                lag = _lags;
            }
        }

        for (int i = 0; i < _k; i++)
            Row(i)[i] += _diagonal[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillTarget()
    {
        int capacity = Block / TV.Count;
        new Span<TV>(_nugget, _k).CopyTo(new Span<TV>(_target, _k));
        foreach (var point in _targets.Support)
        {
            for (int first = 0; first < _k; first += capacity)
            {
                int count = Math.Min(capacity, _k - first);
                for (int j = 0; j < count; j++)
                {
                    _lags[j] = _offsets[first + j] - TV.All(point.X);
                    _lags[capacity + j] = _offsets[_k + first + j] - TV.All(point.Y);
                    _lags[2 * capacity + j] = _offsets[2 * _k + first + j] - TV.All(point.Z);
                }
                Covariances<TV>.AtLags(_sites.Covariance, (double*)_lags, count * TV.Count, (double*)_spare);
                AddScaled(_target + first, _spare, TV.All(point.Weight), count);
            }
        }
    }

    /// <summary>Two columns and four rows at once, which hides the latency of the sums. The diagonal is left as its reciprocal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factor()
    {
        int last = _k + _trends;
        for (int j = 0; j < _k; j += 2)
        {
            TV* left = Row(j), right = Row(j + 1);
            TV leftScale = left[j] = Reciprocal(left[j] - Dot(left, left, j));
            if (j + 1 == _k)
            {
                for (int i = _k; i <= last; i++)
                    Row(i)[j] = (Row(i)[j] - Dot(Row(i), left, j)) * leftScale;
                return;
            }

            TV link = right[j] = (right[j] - Dot(right, left, j)) * leftScale, rightScale = right[j + 1] = Reciprocal(right[j + 1] - Dot(right, right, j + 1));
            for (int i = j + 2; i <= last; i += 4)
            {
                TV* a = Row(i), b = Row(Math.Min(i + 1, last)), c = Row(Math.Min(i + 2, last)), d = Row(Math.Min(i + 3, last));
                TV a0 = default, b0 = default, c0 = default, d0 = default, a1 = default, b1 = default, c1 = default, d1 = default;
                for (nint m = 0; m < j; m++)
                {
                    TV p = left[m], q = right[m], entry = a[m];
                    a0 = TV.MultiplyAdd(entry, p, a0);
                    a1 = TV.MultiplyAdd(entry, q, a1);
                    b0 = TV.MultiplyAdd(entry = b[m], p, b0);
                    b1 = TV.MultiplyAdd(entry, q, b1);
                    c0 = TV.MultiplyAdd(entry = c[m], p, c0);
                    c1 = TV.MultiplyAdd(entry, q, c1);
                    d0 = TV.MultiplyAdd(entry = d[m], p, d0);
                    d1 = TV.MultiplyAdd(entry, q, d1);
                }

                // The last row may stand in for missing ones, so all reads come before the writes.
                (a0, b0, c0, d0) = ((a[j] - a0) * leftScale, (b[j] - b0) * leftScale, (c[j] - c0) * leftScale, (d[j] - d0) * leftScale);
                (a1, b1, c1, d1) = (a[j + 1] - a1 - a0 * link, b[j + 1] - b1 - b0 * link, c[j + 1] - c1 - c0 * link, d[j + 1] - d1 - d0 * link);
                (a[j], b[j], c[j], d[j]) = (a0, b0, c0, d0);
                (a[j + 1], b[j + 1], c[j + 1], d[j + 1]) = (a1 * rightScale, b1 * rightScale, c1 * rightScale, d1 * rightScale);
            }
        }
    }

    /// <summary>A site that the earlier ones determine to rounding adds nothing, and gets no weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TV Reciprocal(TV pivot) => TV.IfAtLeast(pivot, TV.All(1e-13 * _sill), TV.All(1) / TV.Sqrt(pivot), default);
}
