using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Simd;

namespace Gpu.Geostat.Kernels.Algebra;

/// <summary>
/// <see cref="LocalSystems"/> at one vector width. With C = LLᵀ among the k neighbors, the target's covariances c, and
/// the trend's whitened functions made orthonormal as Q, with the values q at the target:
/// <code>
/// misfit   = q − Qᵀ L⁻¹c
/// weights  = L⁻ᵀ (L⁻¹c + Q misfit)
/// variance = C(0) − |L⁻¹c|² + |misfit|²
/// </code>
/// The <see cref="LaneCholesky{TV}"/> holds c and the functions as its extra rows, and so whitens them as it factors.
/// </summary>
internal sealed unsafe class LaneSystems<TV> : LocalSystems
    where TV : unmanaged, ILanes<TV, double>
{
    private const int Block = Covariances<TV>.Block;

    private readonly LocalSites _sites;
    private readonly KrigingTargets _targets;
    private readonly int _neighbors;
    private readonly int _terms;
    private readonly double _sill;
    private readonly Scratch<TV> _memory;
    private readonly LaneCholesky<TV> _matrix;

    /// <summary>The space for <see cref="Covariances{TV}.AtLags"/>.</summary>
    private readonly TV* _lags;

    // One vector per neighbor each: its position from the target, its extra variance, its nugget shared with the
    // target, and its covariance with one point of the support.
    private readonly TV* _x;
    private readonly TV* _y;
    private readonly TV* _z;
    private readonly TV* _diagonal;
    private readonly TV* _nugget;
    private readonly TV* _ofOnePoint;

    /// <summary>
    /// The matrix's first extra row: c, and in the end the weights. A row for each trend function follows.
    /// </summary>
    private readonly TV* _weights;

    /// <summary>Each trend function at the target.</summary>
    private readonly TV* _atTarget;

    private readonly TV* _variance;

    /// <summary>1 in the lanes where no function was dropped, and 0 in the others.</summary>
    private readonly TV* _isComplete;

    public LaneSystems(LocalSites sites, KrigingTargets targets, int neighbors)
    {
        _sites = sites;
        _targets = targets;
        _neighbors = neighbors;
        _terms = sites.Basis.Length;
        _sill = sites.Covariance.Sum(term => term.Sill) + sites.Diagonal[0];

        int lagSpace = Covariances<TV>.LagSpace / TV.Count;
        int matrixSpace = LaneCholesky<TV>.SpaceFor(neighbors, extraRows: 1 + _terms);
        _memory = new Scratch<TV>(lagSpace + 6 * neighbors + matrixSpace + _terms + 2);
        _memory.Span.Clear();
        _lags = _memory.Pointer;
        _x = _lags + lagSpace;
        _y = _x + neighbors;
        _z = _y + neighbors;
        _diagonal = _z + neighbors;
        _nugget = _diagonal + neighbors;
        _ofOnePoint = _nugget + neighbors;
        _matrix = new LaneCholesky<TV>(_ofOnePoint + neighbors, neighbors, extraRows: 1 + _terms);
        _weights = _matrix.Row(neighbors);
        _atTarget = _matrix.Row(0) + matrixSpace;
        _variance = _atTarget + _terms;
        _isComplete = _variance + 1;
    }

    public override int Lanes => TV.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Set(
        int lane,
        PointCloud points,
        int node,
        ReadOnlySpan<int> neighbors,
        ReadOnlySpan<double> penalties
    )
    {
        double[] xs = _sites.Points.X;
        double[] ys = _sites.Points.Y;
        double[] zs = _sites.Points.Z;
        double[] diagonal = _sites.Diagonal;
        var target = new Displacement(points.X[node], points.Y[node], points.Z[node]);
        int siteUnderTarget = _targets.OnSite.GetValueOrDefault(node, -1);
        double nugget = _targets.Nugget;
        double absent = AbsentNoise * _sill;

        // The five arrays follow each other, so one pointer and a stride reach them all.
        nint stride = _neighbors * TV.Count;
        double* slot = (double*)_x + lane;
        for (int j = 0, slots = _neighbors; j < slots; j++, slot += TV.Count)
        {
            bool isPresent = j < neighbors.Length;
            int site = isPresent ? neighbors[j] : 0;
            double penalty = j < penalties.Length ? penalties[j] : 0;
            slot[0] = xs[site] - target.X;
            slot[stride] = ys[site] - target.Y;
            slot[2 * stride] = zs[site] - target.Z;
            slot[3 * stride] = isPresent ? diagonal[site] + penalty : absent;
            slot[4 * stride] = site == siteUnderTarget ? nugget : 0;
        }
        SetTrend(lane, node, neighbors);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Solve()
    {
        FillMatrix();
        FillTarget();
        _matrix.Factor(SmallestPivot * _sill);

        TV variance = TV.All(_targets.Variance) - LaneCholesky<TV>.Dot(_weights, _weights, _neighbors);
        TV isComplete = TV.All(1);
        for (int term = 0; term < _terms; term++)
        {
            isComplete *= _matrix.Orthonormalize(FunctionRow(0), term, _atTarget, targets: 1);
            TV* function = FunctionRow(term);
            TV misfit = _atTarget[term] - LaneCholesky<TV>.Dot(function, _weights, _neighbors);
            LaneCholesky<TV>.AddScaled(_weights, function, misfit, _neighbors);
            variance = TV.MultiplyAdd(misfit, misfit, variance);
        }

        _matrix.BackSubstitute(_weights);
        *_variance = TV.Max(variance, default);
        *_isComplete = isComplete;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Get(int lane, Span<double> weights, out double variance)
    {
        for (int j = 0; j < weights.Length; j++)
            weights[j] = LaneCholesky<TV>.InLane(_weights + j, lane);
        variance = LaneCholesky<TV>.InLane(_variance, lane);
        return LaneCholesky<TV>.InLane(_isComplete, lane) != 0;
    }

    public override void Dispose() => _memory.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TV* FunctionRow(int term) => _weights + (term + 1) * _neighbors;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetTrend(int lane, int node, ReadOnlySpan<int> neighbors)
    {
        for (int term = 0; term < _terms; term++)
        {
            // The first function is the constant, so centering the others on a neighbor changes nothing but rounding.
            double[] values = _sites.Basis[term];
            double center = term == 0 || neighbors.IsEmpty ? 0 : values[neighbors[0]];
            LaneCholesky<TV>.InLane(_atTarget + term, lane) = _targets.Basis[term][node] - center;

            TV* row = FunctionRow(term);
            for (int j = 0; j < neighbors.Length; j++)
                LaneCholesky<TV>.InLane(row + j, lane) = term == 0 ? 1 : values[neighbors[j]] - center;
            for (int j = neighbors.Length; j < _neighbors; j++)
                LaneCholesky<TV>.InLane(row + j, lane) = 0;
        }
    }

    /// <summary>
    /// The packed triangle is one run of lags, which is evaluated whenever a block of them is full, whatever the row.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillMatrix()
    {
        TV* x = _x;
        TV* y = _y;
        TV* z = _z;
        TV* lag = _lags;
        TV* full = _lags + Block / TV.Count;
        TV* entries = _matrix.Row(0);
        for (nint row = 0, rows = _neighbors; row < rows; row++)
        {
            TV ownX = x[row];
            TV ownY = y[row];
            TV ownZ = z[row];
            nint column = 0;
            while (column <= row)
            {
                nint end = Math.Min(row + 1, column + (nint)(full - lag));
                for (; column < end; column++, lag++)
                {
                    lag[0] = ownX - x[column];
                    lag[Block / TV.Count] = ownY - y[column];
                    lag[2 * Block / TV.Count] = ownZ - z[column];
                }

                bool isLastEntry = column == rows;
                if (lag < full && !isLastEntry)
                    continue;
                int vectors = (int)(lag - _lags);
                Covariances<TV>.AtLags(_sites.Covariance, (double*)_lags, vectors * TV.Count, (double*)entries);
                entries += vectors;
                lag = _lags;
            }
        }

        for (int row = 0; row < _neighbors; row++)
            _matrix.Row(row)[row] += _diagonal[row];
    }

    /// <summary>c: the shared nugget, plus the covariances averaged over the target's support.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillTarget()
    {
        int capacity = Block / TV.Count;
        new Span<TV>(_nugget, _neighbors).CopyTo(new Span<TV>(_weights, _neighbors));
        foreach (SupportPoint point in _targets.Support)
        {
            for (int first = 0; first < _neighbors; first += capacity)
            {
                int count = Math.Min(capacity, _neighbors - first);
                for (int j = 0; j < count; j++)
                {
                    _lags[j] = _x[first + j] - TV.All(point.X);
                    _lags[capacity + j] = _y[first + j] - TV.All(point.Y);
                    _lags[2 * capacity + j] = _z[first + j] - TV.All(point.Z);
                }
                Covariances<TV>.AtLags(_sites.Covariance, (double*)_lags, count * TV.Count, (double*)_ofOnePoint);
                LaneCholesky<TV>.AddScaled(_weights + first, _ofOnePoint, TV.All(point.Weight), count);
            }
        }
    }
}
