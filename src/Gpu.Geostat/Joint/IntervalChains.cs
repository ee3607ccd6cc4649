using System.Numerics;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Joint;

/// <summary>
/// Markov chains on Gaussian values that must each stay in an interval, one chain per SIMD lane. A step is slice
/// sampling along a <see cref="Move"/> (Damien and Walker 2001). The position z along it is standard normal, so
/// <code>the new z is uniform within ±√(z² − 2 ln u), as far as every site's interval allows</code>
/// Nothing is rejected, and a step is continuous in all its inputs, so rounding does not change a chain's course.
/// </summary>
internal sealed class IntervalChains
{
    private readonly SparseRows _density;
    private readonly Move[] _moves;
    private readonly (float Low, float High)[] _limits;
    private readonly ulong _key;
    private readonly Vector<uint> _numbers;
    private readonly Vector<float>[] _innovations;

    /// <summary>The counter of the random numbers.</summary>
    private uint _steps;

    /// <param name="density">The sites' density.</param>
    /// <param name="moves">Its moves.</param>
    /// <param name="intervals">In the density's order.</param>
    /// <param name="key">That of all random numbers.</param>
    /// <param name="numbers">Up to <see cref="Lanes"/> chains. A chain depends on its own number alone.</param>
    public IntervalChains(SparseRows density, Move[] moves, Interval[] intervals, ulong key, int[] numbers)
    {
        _density = density;
        _moves = moves;
        _limits = Array.ConvertAll(intervals, interval => ((float)interval.Low, (float)interval.High));
        _key = key;
        _numbers = new Vector<uint>(Arrays.From(Lanes, lane => (uint)numbers[Math.Min(lane, numbers.Length - 1)]));
        _innovations = new Vector<float>[density.Rows.Length];

        double[][] starts = Array.ConvertAll(numbers, number =>
            Start(intervals, new RandomStream(RandomStream.Key((long)key, number)))
        );
        var ofSite = new float[Lanes];
        Values = new Vector<float>[intervals.Length];
        for (int site = 0; site < Values.Length; site++)
        {
            for (int lane = 0; lane < Lanes; lane++)
                ofSite[lane] = (float)starts[Math.Min(lane, numbers.Length - 1)][site];
            Values[site] = new Vector<float>(ofSite);
        }
    }

    public static int Lanes => Vector<float>.Count;

    /// <summary>By site, in the density's order.</summary>
    public Vector<float>[] Values { get; }

    /// <summary>Takes every move so many times.</summary>
    public void Sweep(int sweeps, CancellationToken cancellation)
    {
        // The innovations follow the moves, and are computed anew before their rounding errors add up.
        const int SweepsPerRefresh = 16;
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (sweep % SweepsPerRefresh == 0)
                ComputeInnovations();
            foreach (Move move in _moves)
                Take(move);
        }
    }

    /// <summary>Each site in turn, given the earlier ones and its own interval, but blind to the later ones'.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Start(Interval[] intervals, RandomStream random)
    {
        double[] values = Array.ConvertAll(intervals, interval => interval.Low);
        foreach ((int[] sites, double[] weights) in _density.Rows)
        {
            double sd = 1 / weights[^1];
            double mean = 0;
            for (int j = 0; j < sites.Length - 1; j++)
                mean -= sd * weights[j] * values[sites[j]];
            values[sites[^1]] =
                mean + sd * Gauss.Within(intervals[sites[^1]].Standardized(mean, sd), random.NextDouble());
        }
        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ComputeInnovations()
    {
        for (int row = 0; row < _innovations.Length; row++)
        {
            (int[] sites, double[] weights) = _density.Rows[row];
            Vector<float> sum = default;
            for (int j = 0; j < sites.Length; j++)
                sum += Values[sites[j]] * (float)weights[j];
            _innovations[row] = sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Take(Move move)
    {
        Vector<float>[] values = Values;
        Vector<float>[] innovations = _innovations;
        Vector<uint> heightBits = new(_steps++);
        Vector<uint> placeBits = _numbers;
        Threefry.Bits(_key, ref heightBits, ref placeBits);

        Vector<float> position = default;
        foreach ((int row, float size) in move.Effects)
            position += innovations[row] * size;

        // How far back and forth the slice reaches, and then each site's interval.
        Vector<float> radius = Vector.SquareRoot(position * position + Vector.Abs(BoxMuller.SquaredRadius(heightBits)));
        Vector<float> back = -radius - position;
        Vector<float> forth = radius - position;
        foreach ((int site, _, float reciprocal) in move.Steps)
        {
            Vector<float> toLow = (new Vector<float>(_limits[site].Low) - values[site]) * reciprocal;
            Vector<float> toHigh = (new Vector<float>(_limits[site].High) - values[site]) * reciprocal;
            back = Vector.MaxNative(back, Vector.MinNative(toLow, toHigh));
            forth = Vector.MinNative(forth, Vector.MaxNative(toLow, toHigh));
        }

        // Rounding may have left a site just outside its interval, which must not push the others.
        back = Vector.MinNative(back, Vector<float>.Zero);
        forth = Vector.MaxNative(forth, Vector<float>.Zero);

        const int UniformBits = 24;
        Vector<float> share =
            Vector.ConvertToSingle(Vector.AsVectorInt32(placeBits >> (32 - UniformBits))) * (1f / (1 << UniformBits));
        Vector<float> distance = back + share * (forth - back);
        foreach ((int site, float size, _) in move.Steps)
            values[site] += distance * size;
        foreach ((int row, float size) in move.Effects)
            innovations[row] += distance * size;
    }
}
