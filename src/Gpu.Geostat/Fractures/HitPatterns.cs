using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Fractures;

/// <summary>The grains that meet just these of the probes that must be hit, and no free one.</summary>
/// <param name="Hits">The probes, in ascending order.</param>
/// <param name="Grains">A weighted sample of such grains.</param>
/// <param name="WeightsUpTo">The running sums of the weights.</param>
internal sealed record HitPattern(int[] Hits, Grain[] Grains, double[] WeightsUpTo)
{
    /// <summary>The mean of their number, which is Poisson without the conditions.</summary>
    public double Expected => WeightsUpTo[^1];
}

/// <summary>
/// Finds the <see cref="HitPattern"/>s by importance sampling. Grains are drawn around each probe, and through pairs of
/// them: a grain that happens to meet a second short probe is far too rare to measure that way.
/// </summary>
/// <remarks>
/// Several sources draw the grains of one pattern. Each takes a part in proportion to its draws per expected grain,
/// which is Veach and Guibas's (1995) balance heuristic.
/// </remarks>
internal sealed class HitPatterns
{
    /// <summary>
    /// All probes together get about this many grains, and all pairs as many draws. One of either takes at most the
    /// second number, which measures its mean to about 1 %.
    /// </summary>
    private const int Budget = 1 << 18;
    private const int MostOfOne = 1 << 15;

    /// <summary>However many probes there are, each gets this many grains.</summary>
    private const int FewestOfProbe = 512;

    /// <summary>The pairs' draws grow with the probes, up to what takes some seconds and 300 MB.</summary>
    private const int PairDrawsPerProbe = 1 << 13;
    private const int MostPairDraws = 1 << 22;

    /// <summary>A probe among free ones may take this many draws to find its grains.</summary>
    private const int MostAttempts = 1 << 20;

    /// <summary>A pair gets at least this many draws, or none.</summary>
    private const int FewestOfPair = 16;

    /// <summary>
    /// The pairs that get none may have this share of the chance of a shared grain without a warning.
    /// </summary>
    private const double MostSkippedShare = 0.1;

    private readonly BooleanModel _model;
    private readonly IntensityField _intensity;
    private readonly Segment[] _hit;
    private readonly Segment[] _free;
    private readonly Dictionary<int[], List<Found>> _found = new(Arrays.ByContent);

    /// <summary>
    /// By its first probe: each source's second probe, which may be the same, and its draws per expected grain.
    /// </summary>
    private readonly List<(int Second, double Density)>[] _sources;

    private HitPatterns(BooleanModel model, IntensityField intensity, IReadOnlyList<Condition> conditions)
    {
        _model = model;
        _intensity = intensity;
        _hit = [.. conditions.Where(condition => condition.IsHit).Select(condition => condition.Probe)];
        _free = [.. conditions.Where(condition => !condition.IsHit).Select(condition => condition.Probe)];
        _sources = Array.ConvertAll(_hit, _ => new List<(int Second, double Density)>());
    }

    /// <summary>They are the same for every seed.</summary>
    public static HitPattern[] Find(
        BooleanModel model,
        IntensityField intensity,
        IReadOnlyList<Condition> conditions,
        NoteList notes
    )
    {
        var search = new HitPatterns(model, intensity, conditions);
        for (int probe = 0; probe < search._hit.Length; probe++)
            search.DrawAround(probe);
        search.DrawThroughPairs(notes);
        search.RequireAllMet();
        return [.. search._found.Select(entry => search.Balanced(entry.Key, entry.Value))];
    }

    private void DrawAround(int probe)
    {
        int wanted = Math.Clamp(Budget / _hit.Length, FewestOfProbe, MostOfOne);
        List<(WeightedGrain Grain, int[] Hits)> kept = [];
        double expected = 0;
        int rounds = 0;
        while (kept.Count < wanted / 2 && rounds * wanted < MostAttempts)
        {
            ulong key = RandomStream.Key(probe, probe, rounds++);
            expected += Sift(ProbeGrains.Around(_model, _hit[probe], wanted, key), (probe, probe), kept);
        }
        Add((probe, probe), kept, draws: rounds * wanted, expected / rounds, scale: 1.0 / rounds);
    }

    private void DrawThroughPairs(NoteList notes)
    {
        List<(int First, int Second, double Chance)> pairs = RoughChances();
        double total = pairs.Sum(pair => pair.Chance);
        double budget = Math.Clamp((double)PairDrawsPerProbe * _hit.Length, Budget, MostPairDraws);
        double skipped = 0;
        foreach ((int first, int second, double chance) in pairs)
        {
            // Half of the draws are shared equally, since the chance is only rough.
            double share = (chance / total + 1.0 / pairs.Count) / 2;
            int draws = (int)Math.Min(MostOfOne, budget * share);
            if (draws < FewestOfPair)
            {
                skipped += chance;
                continue;
            }

            List<(WeightedGrain Grain, int[] Hits)> kept = [];
            ulong key = RandomStream.Key(first, second);
            double expected = Sift(
                ProbeGrains.Through(_model, _hit[first], _hit[second], draws, key),
                (first, second),
                kept
            );
            Add((first, second), kept, draws, expected, scale: 1);
        }

        if (skipped > MostSkippedShare * total)
        {
            notes.Warn(
                NoteKind.Convergence,
                $"{_hit.Length} crossings have too many pairs to measure them all, so distant ones share an object "
                    + $"less often than they should. Condition on fewer at a time."
            );
        }
    }

    /// <summary>
    /// The pairs that one grain can meet. At a distance d, the chance of that goes as the mean excess of a grain's size
    /// over d, divided by d, and for segments as the sines of the probes' angles with the line between them.
    /// </summary>
    private List<(int First, int Second, double Chance)> RoughChances()
    {
        (double Share, double Size)[] sizes = Array.ConvertAll(BooleanModel.SizeClasses, ranks =>
            (ranks.High - ranks.Low, 2 * _model.ReachAt(ranks.High))
        );
        List<(int First, int Second, double Chance)> pairs = [];
        for (int first = 0; first < _hit.Length; first++)
        {
            for (int second = first + 1; second < _hit.Length; second++)
            {
                var join = Segment.Between(_hit[first].At(0.5), _hit[second].At(0.5));
                double SineOf(Segment probe) =>
                    _model.AreDiscs
                        ? 1
                        : Math.Abs(probe.Dx * join.Dy - probe.Dy * join.Dx) / (probe.Length * join.Length);
                double gap = Math.Max(0, join.Length - (_hit[first].Length + _hit[second].Length) / 2);
                double excess = sizes.Sum(size => size.Share * Math.Max(0, size.Size - gap));

                // Along one borehole the sines are 0 but for rounding.
                const double LeastSines = 1e-12;
                double sines = SineOf(_hit[first]) * SineOf(_hit[second]);
                if (excess > 0 && sines > LeastSines && join.Length > 0)
                    pairs.Add((first, second, sines * excess / join.Length));
            }
        }
        return pairs;
    }

    /// <summary>
    /// Keeps the grains that meet their source's probes and no free one, weighted by the intensity at their centers.
    /// It returns the weight of all that were drawn.
    /// </summary>
    private double Sift(
        List<WeightedGrain> drawn,
        (int First, int Second) source,
        List<(WeightedGrain Grain, int[] Hits)> kept
    )
    {
        double total = 0;
        foreach ((Grain grain, double area) in drawn)
        {
            (double x, double y) = grain.Axis.At(0.5);
            double weight = area * _intensity.At(x, y);
            total += weight;
            bool isOnProbes = weight > 0 && grain.Hits(_hit[source.First]) && grain.Hits(_hit[source.Second]);
            if (isOnProbes && !grain.HitsAny(_free))
                kept.Add((new WeightedGrain(grain, weight), grain.HitsAmong(_hit)));
        }
        return total;
    }

    private void Add(
        (int First, int Second) source,
        List<(WeightedGrain Grain, int[] Hits)> kept,
        int draws,
        double expected,
        double scale
    )
    {
        if (!(expected > 0))
            return;
        double density = draws / expected;
        _sources[source.First].Add((source.Second, density));
        foreach ((WeightedGrain grain, int[] hits) in kept)
        {
            if (!_found.TryGetValue(hits, out List<Found>? ofPattern))
                _found[hits] = ofPattern = [];
            ofPattern.Add(new Found(grain.Grain, grain.Weight * scale * density));
        }
    }

    private HitPattern Balanced(int[] hits, List<Found> found)
    {
        var isHit = new bool[_hit.Length];
        foreach (int probe in hits)
            isHit[probe] = true;

        // A source can draw the pattern if both of its probes are in it.
        double densities = 0;
        foreach (int first in hits)
        {
            foreach ((int second, double density) in _sources[first])
            {
                if (isHit[second])
                    densities += density;
            }
        }
        double[] weightsUpTo = Vectors.RunningSums(found.Select(each => each.WeightTimesDensity / densities));
        return new HitPattern(hits, [.. found.Select(each => each.Grain)], weightsUpTo);
    }

    private void RequireAllMet()
    {
        int[] unmet = [.. Enumerable.Range(0, _hit.Length).Except(_found.Keys.SelectMany(hits => hits))];
        if (unmet.Length == 0)
            return;

        Segment probe = _hit[unmet[0]];
        string aboutLength = _model.AreDiscs ? "" : ", and give each crossing a stretch of some length";
        throw InvalidInputException.Because(
            $"The conditions cannot be met: no object of the model was found that hits ({probe.X0}, {probe.Y0}) and "
                + $"misses all that must be free. Check the conditions and the sizes{aboutLength}."
        );
    }

    private readonly record struct Found(Grain Grain, double WeightTimesDensity);
}
