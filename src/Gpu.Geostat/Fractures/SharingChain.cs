using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Fractures;

/// <summary>
/// A Markov chain over which probes share a grain. Its state says which patterns of two or more probes are present.
/// </summary>
/// <remarks>
/// A pattern with m expected grains is present with the odds eᵐ − 1. A probe that none of them covers needs a grain of
/// its own, which it has with a probability q. So a state's weight is
/// <code>Π odds of the patterns present · Π q of the probes that they leave</code>
/// With the grains of single probes summed out like this, one step turns two of them into one that is shared, or back.
/// For two crossings of length ε, the odds and q² both go as ε², so that step does not get rare as they shorten.
/// </remarks>
internal sealed class SharingChain
{
    /// <summary>Stands for ln q of a probe that has no grain of its own. The first sweep then covers it.</summary>
    private const double Impossible = -1e6;

    private readonly Odds _odds;
    private readonly RandomStream _random;
    private readonly bool[] _isPresent;

    /// <summary>For each probe, the present patterns that cover it.</summary>
    private readonly List<int>[] _covers;

    /// <summary>The chain starts with no sharing, or with as much as a random order of the patterns gives.</summary>
    public SharingChain(Odds odds, RandomStream random, bool startsShared = false)
    {
        _odds = odds;
        _random = random;
        _isPresent = new bool[odds.Shared.Length];
        _covers = Arrays.From(odds.LogOwn.Length, _ => new List<int>());
        foreach (int pattern in startsShared ? random.Permutation(odds.Shared.Length) : [])
        {
            if (Array.Exists(odds.Shared[pattern].Hits, probe => !IsCovered(probe)))
                Add(pattern);
        }
    }

    public IEnumerable<HitPattern> Present => _odds.Shared.Where((_, pattern) => _isPresent[pattern]);

    public bool IsCovered(int probe) => _covers[probe].Count > 0;

    /// <summary>For each probe, the first pattern that covers it, or −1.</summary>
    public int[] Owners() => Array.ConvertAll(_covers, patterns => patterns.Count == 0 ? -1 : patterns.Min());

    /// <summary>
    /// A sweep tries as many swaps as there are patterns, and then draws each one anew, given the others.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(int sweeps)
    {
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            for (int attempt = 0; attempt < _isPresent.Length; attempt++)
                TrySwap();
            for (int pattern = 0; pattern < _isPresent.Length; pattern++)
            {
                if (_isPresent[pattern])
                    Remove(pattern);
                double chanceOfPresence = 1 / (1 + Math.Exp(-LogGain(pattern)));
                if (_random.NextDouble() < chanceOfPresence)
                    Add(pattern);
            }
        }
    }

    /// <summary>
    /// Replaces one of a probe's patterns by any other that has it. The way back is as likely, so Metropolis's rule
    /// applies. This changes a partner without passing through a state in which both stand alone.
    /// </summary>
    private void TrySwap()
    {
        int probe = _random.Next(_covers.Length);
        if (!IsCovered(probe))
            return;
        int old = _covers[probe][_random.Next(_covers[probe].Count)];
        int[] candidates = _odds.PatternsOf[probe];
        int proposed = candidates[_random.Next(candidates.Length)];
        if (_isPresent[proposed])
            return;

        Remove(old);
        bool isAccepted = _random.NextDouble() < Math.Exp(LogGain(proposed) - LogGain(old));
        Add(isAccepted ? proposed : old);
    }

    /// <summary>The logarithm of what an absent pattern would multiply the state's weight by.</summary>
    private double LogGain(int pattern)
    {
        double gain = _odds.LogShared[pattern];
        foreach (int probe in _odds.Shared[pattern].Hits)
            gain -= IsCovered(probe) ? 0 : _odds.LogOwn[probe];
        return gain;
    }

    private void Add(int pattern)
    {
        _isPresent[pattern] = true;
        foreach (int probe in _odds.Shared[pattern].Hits)
            _covers[probe].Add(pattern);
    }

    private void Remove(int pattern)
    {
        _isPresent[pattern] = false;
        foreach (int probe in _odds.Shared[pattern].Hits)
            _covers[probe].Remove(pattern);
    }

    /// <summary>The factors of a state's weight, which all chains share.</summary>
    internal sealed class Odds
    {
        public Odds(HitPattern[] patterns, int probes)
        {
            static double LogChanceOfAny(HitPattern pattern) =>
                Math.Log(-SmallArguments.ExpMinusOne(-pattern.Expected));

            Shared = Array.FindAll(patterns, pattern => pattern.Hits.Length > 1);
            LogShared = Array.ConvertAll(Shared, pattern => pattern.Expected + LogChanceOfAny(pattern));
            Own = Array.FindAll(patterns, pattern => pattern.Hits.Length == 1);
            LogOwn = Arrays.Filled(probes, Impossible);
            foreach (HitPattern pattern in Own)
                LogOwn[pattern.Hits[0]] = LogChanceOfAny(pattern);

            ILookup<int, int> byProbe = Shared
                .SelectMany((pattern, index) => pattern.Hits.Select(probe => (Probe: probe, Pattern: index)))
                .ToLookup(entry => entry.Probe, entry => entry.Pattern);
            PatternsOf = Arrays.From(probes, probe => byProbe[probe].ToArray());
        }

        /// <summary>The patterns of several probes, and the logarithms of their odds.</summary>
        public HitPattern[] Shared { get; }
        public double[] LogShared { get; }

        /// <summary>The patterns of one probe, and ln q of every probe.</summary>
        public HitPattern[] Own { get; }
        public double[] LogOwn { get; }

        /// <summary>For each probe, those of the shared patterns that have it.</summary>
        public int[][] PatternsOf { get; }
    }
}
