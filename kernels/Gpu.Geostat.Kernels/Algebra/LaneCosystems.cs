using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Simd;

namespace Gpu.Geostat.Kernels.Algebra;

/// <summary>
/// <see cref="LocalCosystems"/> at one vector width, by the formulas of <see cref="LaneSystems{TV}"/>. One factor
/// serves all variables. A trend's function is 0 in the slots, and at the target, of every variable but its own.
/// <code>matrix rows: | slots of variable 0 | of variable 1 | ... | c of each variable | the trends' functions |</code>
/// </summary>
internal sealed unsafe class LaneCosystems<TV> : LocalCosystems
    where TV : unmanaged, ILanes<TV, double>
{
    private readonly CoupledLocalSites _sites;
    private readonly KrigingTargets[] _targets;
    private readonly int _variables;

    // Where each variable's slots and functions start, and at the end the number of all.
    private readonly int[] _firstSlot;
    private readonly int[] _firstFunction;

    private readonly Scratch<TV> _memory;
    private readonly LaneCholesky<TV> _matrix;

    /// <summary>The space for <see cref="Covariances{TV}.AtLags"/>.</summary>
    private readonly TV* _lags;

    // One vector per slot each: its position from the target, its place, its extra variance, and its covariance with
    // one point of the support.
    private readonly TV* _x;
    private readonly TV* _y;
    private readonly TV* _z;
    private readonly TV* _place;
    private readonly TV* _diagonal;
    private readonly TV* _ofOnePoint;

    /// <summary>By function, and then by variable.</summary>
    private readonly TV* _atTargets;

    /// <summary>By variable.</summary>
    private readonly TV* _variances;

    private readonly TV* _placeOfTarget;
    private readonly TV* _isComplete;

    public LaneCosystems(CoupledLocalSites sites, KrigingTargets[] targets, int[] slots)
    {
        _sites = sites;
        _targets = targets;
        _variables = slots.Length;
        _firstSlot = new int[_variables + 1];
        _firstFunction = new int[_variables + 1];
        for (int variable = 0; variable < _variables; variable++)
        {
            _firstSlot[variable + 1] = _firstSlot[variable] + slots[variable];
            _firstFunction[variable + 1] = _firstFunction[variable] + sites.Basis[variable].Length;
        }

        int lagSpace = Covariances<TV>.LagSpace / TV.Count;
        int matrixSpace = LaneCholesky<TV>.SpaceFor(Slots, extraRows: _variables + Functions);
        _memory = new Scratch<TV>(lagSpace + 6 * Slots + matrixSpace + (Functions + 1) * _variables + 2);
        _memory.Span.Clear();
        _lags = _memory.Pointer;
        _x = _lags + lagSpace;
        _y = _x + Slots;
        _z = _y + Slots;
        _place = _z + Slots;
        _diagonal = _place + Slots;
        _ofOnePoint = _diagonal + Slots;
        _matrix = new LaneCholesky<TV>(_ofOnePoint + Slots, Slots, extraRows: _variables + Functions);
        _atTargets = _matrix.Row(0) + matrixSpace;
        _variances = _atTargets + Functions * _variables;
        _placeOfTarget = _variances + _variables;
        _isComplete = _placeOfTarget + 1;
    }

    public override int Lanes => TV.Count;

    private int Slots => _firstSlot[^1];

    private int Functions => _firstFunction[^1];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Set(
        int lane,
        Target target,
        int variable,
        ReadOnlySpan<int> neighbors,
        ReadOnlySpan<double> penalties
    )
    {
        PointCloud points = _sites.Points;
        int first = _firstSlot[variable];
        for (int j = 0; first + j < _firstSlot[variable + 1]; j++)
        {
            bool isPresent = j < neighbors.Length;
            int site = _sites.Firsts[variable] + (isPresent ? neighbors[j] : 0);
            double penalty = j < penalties.Length ? penalties[j] : 0;
            LaneCholesky<TV>.InLane(_x + first + j, lane) = points.X[site] - target.Position.X;
            LaneCholesky<TV>.InLane(_y + first + j, lane) = points.Y[site] - target.Position.Y;
            LaneCholesky<TV>.InLane(_z + first + j, lane) = points.Z[site] - target.Position.Z;
            LaneCholesky<TV>.InLane(_place + first + j, lane) = _sites.Places[site];
            LaneCholesky<TV>.InLane(_diagonal + first + j, lane) = isPresent
                ? _sites.Errors[site] + penalty
                : LocalSystems.AbsentNoise;
        }
        LaneCholesky<TV>.InLane(_placeOfTarget, lane) = target.Place;
        SetTrend(lane, target.Node, variable, neighbors);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Solve()
    {
        for (int variable = 0; variable < _variables; variable++)
        {
            FillRows(variable);
            FillTarget(variable);
        }
        _matrix.Factor(LocalSystems.SmallestPivot);

        *_isComplete = TV.All(1);
        for (int function = 0; function < Functions; function++)
            *_isComplete *= _matrix.Orthonormalize(FunctionRow(0), function, _atTargets, _variables);

        for (int variable = 0; variable < _variables; variable++)
        {
            TV* weights = WeightsRow(variable);
            TV variance = TV.All(_targets[variable].Variance) - LaneCholesky<TV>.Dot(weights, weights, Slots);
            for (int function = 0; function < Functions; function++)
            {
                TV* row = FunctionRow(function);
                TV misfit = _atTargets[function * _variables + variable] - LaneCholesky<TV>.Dot(row, weights, Slots);
                LaneCholesky<TV>.AddScaled(weights, row, misfit, Slots);
                variance = TV.MultiplyAdd(misfit, misfit, variance);
            }
            _matrix.BackSubstitute(weights);
            _variances[variable] = TV.Max(variance, default);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Get(int lane, int variable, Span<double> weights, out double variance)
    {
        TV* row = WeightsRow(variable);
        for (int slot = 0; slot < weights.Length; slot++)
            weights[slot] = LaneCholesky<TV>.InLane(row + slot, lane);
        variance = LaneCholesky<TV>.InLane(_variances + variable, lane);
        return LaneCholesky<TV>.InLane(_isComplete, lane) != 0;
    }

    public override void Dispose() => _memory.Dispose();

    /// <summary>c, and in the end the weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TV* WeightsRow(int variable) => _matrix.Row(Slots + variable);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TV* FunctionRow(int function) => _matrix.Row(Slots + _variables + function);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetTrend(int lane, int node, int variable, ReadOnlySpan<int> neighbors)
    {
        for (int term = 0; term < _sites.Basis[variable].Length; term++)
        {
            // The first function is the constant, so centering the others on a neighbor changes nothing but rounding.
            double[] values = _sites.Basis[variable][term];
            double center = term == 0 || neighbors.IsEmpty ? 0 : values[neighbors[0]];
            int function = _firstFunction[variable] + term;

            TV* atTargets = _atTargets + function * _variables;
            for (int other = 0; other < _variables; other++)
                LaneCholesky<TV>.InLane(atTargets + other, lane) = 0;
            LaneCholesky<TV>.InLane(atTargets + variable, lane) = _targets[variable].Basis[term][node] - center;

            TV* row = FunctionRow(function);
            for (int slot = 0; slot < Slots; slot++)
                LaneCholesky<TV>.InLane(row + slot, lane) = 0;
            for (int j = 0; j < neighbors.Length; j++)
                LaneCholesky<TV>.InLane(row + _firstSlot[variable] + j, lane) = values[neighbors[j]] - center;
        }
    }

    /// <summary>The rows of one variable's slots, up to the diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillRows(int variable)
    {
        for (int row = _firstSlot[variable]; row < _firstSlot[variable + 1]; row++)
        {
            TV* entries = _matrix.Row(row);
            for (int other = 0; other <= variable; other++)
            {
                int end = Math.Min(row + 1, _firstSlot[other + 1]);
                FillContinuous(variable, other, end, _x[row], _y[row], _z[row], entries);
                AddNugget(variable, other, end, _place[row], entries);
            }
            entries[row] += _diagonal[row];
        }
    }

    /// <summary>c: the covariances averaged over the target's support, plus any nugget that it shares.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillTarget(int variable)
    {
        TV* covariances = WeightsRow(variable);
        new Span<TV>(covariances, Slots).Clear();
        foreach (SupportPoint point in _targets[variable].Support)
        {
            for (int other = 0; other < _variables; other++)
            {
                FillContinuous(
                    variable,
                    other,
                    _firstSlot[other + 1],
                    TV.All(point.X),
                    TV.All(point.Y),
                    TV.All(point.Z),
                    _ofOnePoint
                );
            }
            LaneCholesky<TV>.AddScaled(covariances, _ofOnePoint, TV.All(point.Weight), Slots);
        }
        for (int other = 0; other < _variables; other++)
            AddNugget(variable, other, _firstSlot[other + 1], *_placeOfTarget, covariances);
    }

    /// <summary>The covariances of a variable at a point with another's slots, up to an end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillContinuous(int variable, int other, int end, TV x, TV y, TV z, TV* bySlot)
    {
        int capacity = Covariances<TV>.Block / TV.Count;
        for (int first = _firstSlot[other]; first < end; first += capacity)
        {
            int count = Math.Min(capacity, end - first);
            for (int j = 0; j < count; j++)
            {
                _lags[j] = _x[first + j] - x;
                _lags[capacity + j] = _y[first + j] - y;
                _lags[2 * capacity + j] = _z[first + j] - z;
            }
            Covariances<TV>.AtLags(
                _sites.Covariance[variable][other],
                (double*)_lags,
                count * TV.Count,
                (double*)(bySlot + first)
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddNugget(int variable, int other, int end, TV place, TV* bySlot)
    {
        TV nugget = TV.All(_sites.Nugget[variable][other]);
        for (int slot = _firstSlot[other]; slot < end; slot++)
            bySlot[slot] += TV.WhereEqual(_place[slot], place, nugget);
    }
}
