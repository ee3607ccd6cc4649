using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Interpolation;

/// <summary>
/// How many Chebyshev points a correlation needs along an edge of a box, for a site at some distance. It is measured
/// on the function itself, so it holds for any family. Lengths are in scales.
/// </summary>
/// <remarks>
/// An edge's <em>clearance</em> is the least gap between its distances from the site and a kink, of which r = 0 is one.
/// A table holds the worst error that trial edges showed, by their half-length, by their clearance over that, and by
/// order. A row is measured when it is first needed.
/// </remarks>
internal sealed class Smoothness
{
    /// <summary>
    /// No edge is interpolated with less clearance than this many half-lengths. More would leave more sites to be
    /// summed directly, and less would take higher orders; 1.5 and 2.5 were measured to cost more in all.
    /// </summary>
    public const double LeastRatio = 2;

    /// <summary>Shorter edges count as 2⁻³⁰ long, and beyond 2¹² a correlation is taken to get no rougher.</summary>
    private const int LowestOctave = -30;
    private const int HighestOctave = 12;

    // The leading bits of a number's fraction split its octave into classes.
    private const int LengthBits = 1;
    private const int RatioBits = 2;
    private const int DistanceBits = 4;

    /// <summary>Trials end where the correlation is below the rounding of float64.</summary>
    private const double Nothing = 1e-17;

    /// <summary>
    /// What is dropped has one sign all over a box, and does not average out as a polynomial's error does.
    /// </summary>
    private const double DroppedShare = 0.1;

    private const int Infeasible = Orders.Most + 1;

    private static readonly ConditionalWeakTable<RadialProfile, Smoothness> Known = [];
    private static readonly int FirstLength = ClassOf(Math.ScaleB(1, LowestOctave), LengthBits);
    private static readonly int FirstRatio = ClassOf(LeastRatio, RatioBits);
    private static readonly int FirstDistance = ClassOf(Math.ScaleB(1, LowestOctave / 3), DistanceBits);

    private readonly RadialProfile _profile;
    private readonly KinkBand[] _kinks;

    /// <summary>
    /// A polynomial is as smooth up to its end as anywhere, so an edge may come as close as it likes.
    /// </summary>
    private readonly bool _kinksNeedRoom;

    /// <summary>By class of distance, the largest |ρ| from there on.</summary>
    private readonly double[] _envelope;

    /// <summary>By class of length; then by class of ratio, and by order.</summary>
    private readonly float[]?[] _rows = new float[(HighestOctave - LowestOctave) << LengthBits][];

    private Smoothness(RadialProfile profile)
    {
        _profile = profile;
        _kinks = KinkSearch.Of(profile, LowestOctave, HighestOctave);
        _kinksNeedRoom = profile.Form != ProfileForm.CompactPolynomial;

        _envelope = new double[ClassOf(Math.ScaleB(1, HighestOctave), DistanceBits) - FirstDistance];
        double largest = 0;
        for (int i = _envelope.Length - 1 + (1 << DistanceBits); i >= 0; i--)
        {
            // The search starts an octave beyond the table, so that its last entry has seen a crest of any wave.
            largest = Math.Max(largest, Math.Abs(profile.Exact(StartOf(FirstDistance + i, DistanceBits))));
            _envelope[Math.Min(i, _envelope.Length - 1)] = largest;
        }
    }

    public static Smoothness Of(RadialProfile profile) => Known.GetValue(profile, each => new Smoothness(each));

    /// <summary>Whether correlations from a distance on may be taken as 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Vanishes(double distance, double tolerance) => Envelope(distance) <= DroppedShare * tolerance;

    /// <summary>The clearance of a range of distances; 0 if it holds a kink.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Clearance(double nearest, double farthest)
    {
        double clearance = nearest;
        foreach (KinkBand kink in _kinks)
        {
            double gap = double.MaxNative(kink.Low - farthest, nearest - kink.High);
            if (gap < 0)
                return 0;
            if (_kinksNeedRoom)
                clearance = double.MinNative(clearance, gap);
        }
        return clearance;
    }

    /// <summary>
    /// The orders at which a box's correlations err by at most a tolerance. They may not be feasible.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Orders OrdersFor(in Displacement halfEdges, double clearance, double tolerance)
    {
        if (clearance < LeastRatio * halfEdges.Largest)
            return new Orders(Infeasible, Infeasible, Infeasible);
        return new Orders(
            OrderFor(halfEdges.X, clearance, tolerance),
            OrderFor(halfEdges.Y, clearance, tolerance),
            OrderFor(halfEdges.Z, clearance, tolerance)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ClassOf(double positive, int bits) =>
        (int)(BitConverter.DoubleToInt64Bits(positive) >> (Float64.FractionBits - bits));

    private static double StartOf(int sizeClass, int bits) =>
        BitConverter.Int64BitsToDouble((long)sizeClass << (Float64.FractionBits - bits));

    /// <summary>The largest |ρ| from a distance on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Envelope(double distance)
    {
        int index = ClassOf(distance, DistanceBits) - FirstDistance;
        return index < 0 ? 1 : _envelope[Math.Min(index, _envelope.Length - 1)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int OrderFor(double halfLength, double clearance, double tolerance)
    {
        if (halfLength == 0)
            return 1;
        int length = Math.Max(0, ClassOf(halfLength, LengthBits) - FirstLength);
        int ratio = Math.Max(0, ClassOf(clearance / halfLength, RatioBits) - FirstRatio);
        if (length >= _rows.Length)
            return Infeasible;

        // Threads that race here store the same numbers.
        float[] row = Volatile.Read(ref _rows[length]) ?? MeasureRow(length);
        int start = Math.Min(ratio * SeriesTail.Length, row.Length - SeriesTail.Length);
        int order = 1;
        while (order < Infeasible && !(row[start + order] <= tolerance))
            order++;
        return order;
    }

    private float[] MeasureRow(int length)
    {
        double shortest = StartOf(FirstLength + length, LengthBits);
        double longest = StartOf(FirstLength + length + 1, LengthBits);
        bool IsWithinReach(int ratio)
        {
            double gap = shortest * StartOf(FirstRatio + ratio, RatioBits);
            return gap < Math.ScaleB(1, HighestOctave) && Envelope(gap) > Nothing;
        }

        int ratios = 1;
        while (IsWithinReach(ratios - 1))
            ratios++;

        // An entry holds for any greater clearance too, so it starts from the one after it.
        var row = new float[ratios * SeriesTail.Length];
        var worst = new float[SeriesTail.Length];
        for (int ratio = ratios - 1; ratio >= 0; ratio--)
        {
            double inHalfLengths = StartOf(FirstRatio + ratio, RatioBits);
            TryEdges(shortest, shortest * inHalfLengths, worst);
            TryEdges(longest, longest * inHalfLengths, worst);
            Array.Copy(worst, 0, row, ratio * SeriesTail.Length, worst.Length);
        }
        Volatile.Write(ref _rows[length], row);
        return row;
    }

    /// <summary>
    /// Edges with one clearance: broadside to the site, beside it, pointing at it, and next to each kink.
    /// </summary>
    private void TryEdges(double half, double gap, float[] worst)
    {
        TryEdge(half, along: 0, across: gap, worst);
        TryEdge(half, along: half, across: gap, worst);
        TryEdge(half, along: half + gap, across: 0, worst);
        if (!_kinksNeedRoom)
            return;
        foreach (KinkBand kink in _kinks)
        {
            if (kink.Low - gap - 2 * half >= gap)
                TryEdge(half, along: kink.Low - gap - half, across: 0, worst);
            if (Envelope(kink.High + gap) > Nothing)
                TryEdge(half, along: kink.High + gap + half, across: 0, worst);
        }
    }

    /// <summary>
    /// The edge runs from (along − half, across) to (along + half, across), and the site is at (0, 0).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryEdge(double half, double along, double across, float[] worst)
    {
        double nearest = double.Hypot(Math.Max(0, along - half), across);
        double farthest = double.Hypot(along + half, across);
        if (Clearance(nearest, farthest) == 0)
            return;

        double[] places = SeriesTail.Places;
        Span<double> values = stackalloc double[places.Length];
        bool isTabulated = _profile.Form == ProfileForm.Tabulated;
        for (int i = 0; i < places.Length; i++)
        {
            double x = along + half * places[i];
            double square = x * x + across * across;
            values[i] = isTabulated ? _profile.Table.At(square) : _profile.Exact(Math.Sqrt(square));
        }
        SeriesTail.Raise(values, worst);
    }
}
