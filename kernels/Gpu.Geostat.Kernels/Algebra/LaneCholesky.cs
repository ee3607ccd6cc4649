using Gpu.Geostat.Kernels.Simd;

namespace Gpu.Geostat.Kernels.Algebra;

/// <summary>
/// One small Cholesky factorization per SIMD lane, in the caller's memory. The lower triangle is packed by rows, and
/// extra rows b of full length follow it, which the sweep turns into L⁻¹b:
/// <code>| row 0: 1 entry | row 1: 2 entries | ... | row k − 1: k entries | extra row: k entries | ...</code>
/// </summary>
internal readonly unsafe struct LaneCholesky<TV>(TV* entries, int size, int extraRows)
    where TV : unmanaged, ILanes<TV, double>
{
    /// <summary>
    /// A function that keeps less of its squared length than this is explained by the earlier ones, and is dropped.
    /// </summary>
    private const double LeastNewShare = 1e-12;

    public static int SpaceFor(int size, int extraRows) => size * (size + 1) / 2 + extraRows * size;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref double InLane(TV* vector, int lane) => ref ((double*)vector)[lane];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TV Dot(TV* a, TV* b, int count)
    {
        TV sum = default;
        for (int j = 0; j < count; j++)
            sum = TV.MultiplyAdd(a[j], b[j], sum);
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(TV* sum, TV* term, TV factor, int count)
    {
        for (int j = 0; j < count; j++)
            sum[j] = TV.MultiplyAdd(term[j], factor, sum[j]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TV* Row(int row)
    {
        int inTriangle = Math.Min(row, size);
        return entries + (inTriangle * (inTriangle + 1) / 2 + (row - inTriangle) * size);
    }

    /// <summary>
    /// Two columns at a time. The diagonal is left as its reciprocal, and as 0 where the pivot is below the smallest.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor(double smallestPivot)
    {
        int lastRow = size + extraRows - 1;
        for (int j = 0; j < size; j += 2)
        {
            TV* left = Row(j);
            TV leftScale = ReciprocalRoot(left[j] - Dot(left, left, j), smallestPivot);
            left[j] = leftScale;
            if (j + 1 == size)
            {
                for (int row = size; row <= lastRow; row++)
                    Row(row)[j] = (Row(row)[j] - Dot(Row(row), left, j)) * leftScale;
                return;
            }

            TV* right = Row(j + 1);
            TV link = (right[j] - Dot(right, left, j)) * leftScale;
            right[j] = link;
            TV rightScale = ReciprocalRoot(right[j + 1] - Dot(right, right, j + 1), smallestPivot);
            right[j + 1] = rightScale;

            // Four rows at once make eight independent sums, which hide the latency of each.
            for (int row = j + 2; row <= lastRow; row += 4)
            {
                TV* a = Row(row);
                TV* b = Row(Math.Min(row + 1, lastRow));
                TV* c = Row(Math.Min(row + 2, lastRow));
                TV* d = Row(Math.Min(row + 3, lastRow));
                TwoColumns ofA = default;
                TwoColumns ofB = default;
                TwoColumns ofC = default;
                TwoColumns ofD = default;
                for (nint earlier = 0; earlier < j; earlier++)
                {
                    var above = new TwoColumns(left[earlier], right[earlier]);
                    ofA = ofA.Plus(a[earlier], above);
                    ofB = ofB.Plus(b[earlier], above);
                    ofC = ofC.Plus(c[earlier], above);
                    ofD = ofD.Plus(d[earlier], above);
                }

                // The last row may stand in for missing ones, so all reads come before the writes.
                ofA = ofA.Solve(a + j, leftScale, link, rightScale);
                ofB = ofB.Solve(b + j, leftScale, link, rightScale);
                ofC = ofC.Solve(c + j, leftScale, link, rightScale);
                ofD = ofD.Solve(d + j, leftScale, link, rightScale);
                ofA.Store(a + j);
                ofB.Store(b + j);
                ofC.Store(c + j);
                ofD.Store(d + j);
            }
        }
    }

    /// <summary>Replaces a vector b by L⁻ᵀb.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void BackSubstitute(TV* vector)
    {
        for (int i = size - 1; i >= 0; i--)
        {
            TV* row = Row(i);
            vector[i] *= row[i];
            AddScaled(vector, row, default(TV) - vector[i], i);
        }
    }

    /// <summary>
    /// A step of Gram–Schmidt on one whitened function of a trend, and on its values at some targets. Returns 1 in the
    /// lanes where it is kept.
    /// </summary>
    /// <param name="functions">The first of their extra rows.</param>
    /// <param name="term">Which of them. The earlier ones have had their step.</param>
    /// <param name="atTargets">By function, and then by target.</param>
    /// <param name="targets">How many there are.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TV Orthonormalize(TV* functions, int term, TV* atTargets, int targets)
    {
        TV* function = functions + term * size;
        TV* values = atTargets + term * targets;
        TV before = Dot(function, function, size);
        for (int earlier = 0; earlier < term; earlier++)
        {
            TV minusOverlap = default(TV) - Dot(functions + earlier * size, function, size);
            AddScaled(function, functions + earlier * size, minusOverlap, size);
            AddScaled(values, atTargets + earlier * targets, minusOverlap, targets);
        }

        TV one = TV.All(1);
        TV after = Dot(function, function, size);
        TV isKept = TV.IfAtLeast(before * TV.All(LeastNewShare), after, then: default, otherwise: one);
        TV scale = TV.IfAtLeast(isKept, one, then: one / TV.Sqrt(after), otherwise: default);
        for (int j = 0; j < size; j++)
            function[j] *= scale;
        for (int target = 0; target < targets; target++)
            values[target] *= scale;
        return isKept;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TV ReciprocalRoot(TV pivot, double smallest) =>
        TV.IfAtLeast(pivot, TV.All(smallest), then: TV.All(1) / TV.Sqrt(pivot), otherwise: default);

    /// <summary>A number for each of the two columns in work.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct TwoColumns(TV left, TV right)
    {
        private readonly TV _left = left;
        private readonly TV _right = right;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public TwoColumns Plus(TV factor, TwoColumns term) =>
            new(TV.MultiplyAdd(factor, term._left, _left), TV.MultiplyAdd(factor, term._right, _right));

        /// <summary>
        /// A row's two entries of L, from those of the matrix and these sums over the earlier columns.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public TwoColumns Solve(TV* original, TV leftScale, TV link, TV rightScale)
        {
            TV first = (original[0] - _left) * leftScale;
            return new TwoColumns(first, (original[1] - _right - first * link) * rightScale);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Store(TV* destination)
        {
            destination[0] = _left;
            destination[1] = _right;
        }
    }
}
