using Gpu.Geostat.Cokriging;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Joint;

/// <summary>
/// Draws Gaussian values that are only known to lie in intervals, and finds how long a chain needs for it.
/// </summary>
internal sealed class IntervalSampler
{
    private const int TrialChains = 8;
    private const int FewestSweeps = 16;

    /// <summary>
    /// A chain may take this many steps of single sites: some twenty seconds for one vector of chains.
    /// </summary>
    private const double MostWork = 1e10;

    private const int MostSweeps = 4096;

    /// <summary>
    /// The correlation that a site may keep over half of a chain, in the mean. Over the whole it is then about 0.06.
    /// </summary>
    private const double MostMemory = 0.25;

    private readonly SparseRows _density;
    private readonly Move[] _moves;
    private readonly Interval[] _intervals;
    private readonly int _part;

    /// <param name="sites">The sites of all variables.</param>
    /// <param name="members">Some that are independent of the rest. At least one has more than a point.</param>
    /// <param name="intervals">Those of all sites.</param>
    /// <param name="processor">The threads.</param>
    /// <param name="sweeps">The length of a chain, if it is known from much the same sites.</param>
    public IntervalSampler(
        CoupledSites sites,
        int[] members,
        Interval[] intervals,
        Processor processor,
        int? sweeps = null
    )
    {
        int[] fixedSites = Array.FindAll(members, site => intervals[site].IsPoint);
        _density = new SparseRows(
            sites,
            fixedSites,
            Array.FindAll(members, site => !intervals[site].IsPoint),
            processor
        );
        _moves = Move.AllOf(_density, processor);
        _intervals = intervals.Pick(_density.Sites);
        _part = sites.VariableOf[members[0]];
        (Sweeps, Memory) = sweeps is { } known ? (known, 0) : Try(processor);
    }

    public int Sweeps { get; }

    /// <summary>The correlation that trial chains kept over their second half.</summary>
    public double Memory { get; }

    public bool HasMixed => Memory <= MostMemory;

    /// <summary>
    /// Runs up to <see cref="IntervalChains.Lanes"/> chains, and stores each among the values of all sites.
    /// </summary>
    public void Draw(long seed, int[] chains, ReadOnlySpan<double[]> destinations, CancellationToken cancellation)
    {
        var lanes = new IntervalChains(
            _density,
            _moves,
            _intervals,
            Streams.Key(seed, Purpose.Intervals, index: 0, _part),
            chains
        );
        lanes.Sweep(Sweeps, cancellation);
        for (int free = _density.FirstFree; free < _intervals.Length; free++)
        {
            for (int lane = 0; lane < chains.Length; lane++)
            {
                destinations[lane][_density.Sites[free]] = Math.Clamp(
                    lanes.Values[free][lane],
                    _intervals[free].Low,
                    _intervals[free].High
                );
            }
        }
    }

    /// <summary>Doubles the length of some chains until their second half forgets their first.</summary>
    private (int Sweeps, double Memory) Try(Processor processor)
    {
        ulong key = Streams.Key(seed: 0, Purpose.TrialChains, index: 0, _part);
        IntervalChains[] trials =
        [
            .. Enumerable
                .Range(0, TrialChains)
                .Chunk(IntervalChains.Lanes)
                .Select(numbers => new IntervalChains(_density, _moves, _intervals, key, numbers)),
        ];
        double[][] After(int sweeps)
        {
            processor.For(trials.Length, trial => trials[trial].Sweep(sweeps, processor.Cancellation));
            double ValueOf(int site, int chain) =>
                trials[chain / IntervalChains.Lanes].Values[site][chain % IntervalChains.Lanes];
            return Arrays.From(_density.Rows.Length, free =>
                Arrays.From(TrialChains, chain => ValueOf(_density.FirstFree + free, chain))
            );
        }

        double workOfSweep = _moves.Sum(move => (double)move.Steps.Length + move.Effects.Length);
        double[][] halfway = After(FewestSweeps / 2);
        for (int sweeps = FewestSweeps; ; sweeps *= 2)
        {
            double[][] atEnd = After(sweeps / 2);
            double memory = MemoryOf(halfway, atEnd);

            if (memory <= MostMemory || sweeps >= MostSweeps || 2 * sweeps * workOfSweep > MostWork)
                return (sweeps, memory);
            halfway = atEnd;
        }
    }

    /// <summary>
    /// 1 less the variance of a site's change within a chain over twice its variance between chains. The ratios are
    /// averaged by their logarithms, so that sites in narrow intervals count as much as the others.
    /// </summary>
    internal static double MemoryOf(double[][] before, double[][] after)
    {
        double LogRatio(double[] first, double[] second)
        {
            double change = first.Zip(second, (a, b) => (a - b) * (a - b)).Average();
            double spread = Descriptive.Variance(first) + Descriptive.Variance(second);
            return Math.Log((change + Tiny.Value) / (spread + Tiny.Value));
        }
        return 1 - Math.Exp(before.Zip(after, LogRatio).Average());
    }
}
