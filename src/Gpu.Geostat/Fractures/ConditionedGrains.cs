using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Fractures;

/// <summary>
/// The grains that meet a probe which must be hit. <see cref="HitPatterns"/> measures which probes a grain can meet at
/// once, a <see cref="SharingChain"/> decides which do share one, and the grains are then picked from those patterns.
/// </summary>
internal sealed class ConditionedGrains
{
    /// <summary>
    /// The fewer the patterns, the more trial chains there are. They hold about so many patterns together.
    /// </summary>
    private const int PatternsInTrials = 1 << 14;
    private const int FewestChains = 64;
    private const int MostChains = 1024;

    /// <summary>
    /// The chains have forgotten a state when no probe keeps its pattern more often than by chance, to within this over
    /// the root of their number. That is five standard errors or more: 0.3 for the fewest chains, and 0.08 for the
    /// most.
    /// </summary>
    private const double MemoryByChance = 2.5;

    /// <summary>A realization's chain runs so many times as long, for what memory the trials cannot see.</summary>
    private const int LengthsPerRun = 6;

    /// <summary>
    /// Stretches double from the fewest sweeps, until they pass both limits. The last then takes a second.
    /// </summary>
    private const int FewestSweeps = 4;
    private const int SweepsAlwaysAllowed = 32;
    private const int MostUpdates = 1 << 23;

    /// <summary>A chain that is stuck gains nothing from running longer in every realization.</summary>
    private const int MostSweepsIfStuck = 256;

    private readonly IntensityField _intensity;
    private readonly Condition[] _conditions;
    private readonly SharingChain.Odds _odds;
    private readonly int _sweeps;

    public ConditionedGrains(
        BooleanModel model,
        IntensityField intensity,
        IReadOnlyList<Condition> conditions,
        NoteList notes
    )
    {
        _intensity = intensity;
        _conditions = [.. conditions];
        HitPattern[] patterns = HitPatterns.Find(model, intensity, conditions, notes);
        _odds = new SharingChain.Odds(patterns, probes: conditions.Count(condition => condition.IsHit));
        _sweeps = SweepsFor(_odds, notes);
    }

    /// <summary>
    /// How long a realization's chain must run. Trial chains from opposite starts run for ever longer stretches, until
    /// a chain's state says no more of its own later state than of another chain's.
    /// </summary>
    public static int SweepsFor(SharingChain.Odds odds, NoteList notes)
    {
        if (odds.Shared.Length == 0)
            return 0;

        int count = Math.Clamp(PatternsInTrials / odds.Shared.Length, FewestChains, MostChains);
        SharingChain[] chains = Arrays.From(count, chain => new SharingChain(
            odds,
            Streams.Open(seed: 0, Purpose.TrialChains, chain),
            startsShared: chain % 2 == 1
        ));
        int[][] OwnersAfter(int sweeps) => Array.ConvertAll(chains, chain =>
            {
                chain.Run(sweeps);
                return chain.Owners();
            });

        int[][] earlier = OwnersAfter(sweeps: 1);
        for (int sweeps = FewestSweeps; ; sweeps *= 2)
        {
            int[][] later = OwnersAfter(sweeps);
            int unsettled = Enumerable
                .Range(0, odds.LogOwn.Length)
                .Count(probe => MemoryOf(probe, earlier, later) > MemoryByChance / Math.Sqrt(count));
            if (unsettled == 0)
                return LengthsPerRun * sweeps;
            if (sweeps >= SweepsAlwaysAllowed && (long)sweeps * count * odds.Shared.Length >= MostUpdates)
            {
                notes.Warn(
                    NoteKind.Convergence,
                    $"the chain that decides which conditions share an object has not converged for {unsettled} of "
                        + $"them. All are honored, but the chance of sharing may be wrong. Check that the model can "
                        + $"explain them, or condition on fewer."
                );
                return Math.Min(sweeps, MostSweepsIfStuck);
            }
            earlier = later;
        }
    }

    public bool IsFor(IntensityField intensity, IReadOnlyList<Condition> conditions) =>
        intensity.IsSameAs(_intensity) && conditions.SequenceEqual(_conditions);

    public List<Grain> Draw(ulong key)
    {
        var random = new RandomStream(key);
        var chain = new SharingChain(_odds, random);
        chain.Run(_sweeps);

        List<Grain> grains = [];
        void Pick(HitPattern pattern, int count)
        {
            for (int grain = 0; grain < count; grain++)
                grains.Add(pattern.Grains[random.PickByWeight(pattern.WeightsUpTo)]);
        }

        foreach (HitPattern pattern in chain.Present)
            Pick(pattern, AtLeastOne(pattern.Expected, random));
        foreach (HitPattern pattern in _odds.Own)
        {
            bool isNeeded = !chain.IsCovered(pattern.Hits[0]);
            Pick(
                pattern,
                isNeeded ? AtLeastOne(pattern.Expected, random) : PointProcess.DrawCount(pattern.Expected, random)
            );
        }
        return grains;
    }

    /// <summary>
    /// How much more often a probe's pattern agrees with its own chain's earlier one than with another's.
    /// </summary>
    private static double MemoryOf(int probe, int[][] earlier, int[][] later)
    {
        int chains = earlier.Length;
        int own = Enumerable.Range(0, chains).Count(chain => earlier[chain][probe] == later[chain][probe]);
        ILookup<int, int[]> earlierByOwner = earlier.ToLookup(owners => owners[probe]);
        int any = later.Sum(owners => earlierByOwner[owners[probe]].Count());
        return (double)own / chains - (double)(any - own) / (chains * (chains - 1));
    }

    /// <summary>
    /// A Poisson number, given that it is not 0: the time of the first event, and then those after it.
    /// </summary>
    private static int AtLeastOne(double mean, RandomStream random)
    {
        double first = -SmallArguments.LogOnePlus(random.NextDouble() * SmallArguments.ExpMinusOne(-mean));
        return 1 + PointProcess.DrawCount(mean - first, random);
    }
}
