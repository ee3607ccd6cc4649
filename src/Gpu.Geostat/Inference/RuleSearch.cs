using Gpu.Geostat.Facies;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Inference;

/// <summary>
/// Finds the rule under which pairs of samples are likeliest. The pairs are classed by distance, and each field gets
/// its best correlation in each class, so no covariance need be known. From a few starts, each class in turn is taken
/// out and put back at its best place, until none moves.
/// </summary>
internal sealed class RuleSearch
{
    private const int DistanceClasses = 12;

    /// <summary>A search ends after the tables of this many pairs of classes, which take some seconds.</summary>
    private const long MostTables = 2_000_000;

    /// <summary>A smaller gain of log-likelihood is rounding, as between a rule and its mirror image.</summary>
    private const double LeastGain = 1e-2;

    private readonly double[] _proportions;
    private readonly int _fields;
    private readonly Processor _processor;

    /// <summary>For each two classes, the higher code first, their number of pairs in each class of distance.</summary>
    private readonly int[][][] _counts;

    private long _tables;

    private RuleSearch(ClassPairs pairs, double[] proportions, int fields, Processor processor)
    {
        _proportions = proportions;
        _fields = fields;
        _processor = processor;
        _counts = Arrays.From(proportions.Length, higher => Arrays.From(higher + 1, _ => new int[DistanceClasses]));

        ClassPairs.Pair[] byDistance = [.. pairs.All.OrderBy(pair => pair.Lag.Length)];
        foreach ((int rank, ClassPairs.Pair pair) in byDistance.Index())
        {
            // The classes are narrowest at short lags, where the contacts show.
            int distanceClass = (int)(DistanceClasses * Math.Sqrt((double)rank / byDistance.Length));
            int a = (int)pairs.Sites.Data[pair.A];
            int b = (int)pairs.Sites.Data[pair.B];
            _counts[Math.Max(a, b)][Math.Min(a, b)][distanceClass]++;
        }
    }

    /// <summary>The best order of the classes, and then the best rule of two fields if that is likelier.</summary>
    public static RuleTree[] Candidates(ClassPairs pairs, double[] proportions, bool isOrdered, Processor processor)
    {
        RuleTree byCode = RuleTree.Chain(field: 0, Arrays.From(proportions.Length, code => new RuleTree(code)));
        if (proportions.Length == 2)
        {
            return [byCode];
        }

        ScoredRule ordered = new RuleSearch(pairs, proportions, fields: 1, processor).Improve(byCode);
        if (isOrdered)
        {
            return [ordered.Rule];
        }

        ScoredRule best = ordered;
        var search = new RuleSearch(pairs, proportions, fields: 2, processor);
        foreach (RuleTree start in StartsOfTwoFields(ordered.Rule, proportions))
        {
            ScoredRule reached = search.Improve(start);
            if (reached.Score > best.Score + LeastGain)
            {
                best = reached;
            }
        }

        RuleTree found = best.Rule.FromFirstField();
        return found.Fields == 1 ? [found] : [ordered.Rule, found];
    }

    /// <summary>The best order, and the classes peeled off along the two fields in turn.</summary>
    private static IEnumerable<RuleTree> StartsOfTwoFields(RuleTree ordered, double[] proportions)
    {
        yield return ordered;

        int[] bySize = Ranking.Order(proportions);
        var peeled = new RuleTree(bySize[0]);
        for (int next = 1; next < bySize.Length; next++)
        {
            peeled = RuleTree.Split(field: next % 2, new RuleTree(bySize[next]), peeled);
        }
        yield return peeled;
    }

    /// <summary>A rule without one class; null if it is that class.</summary>
    private static RuleTree? Without(RuleTree rule, int code)
    {
        if (rule.Below is null)
            return rule.Class == code ? null : rule;
        RuleTree? below = Without(rule.Below, code);
        RuleTree? above = Without(rule.Above!, code);
        return below is null || above is null ? below ?? above : RuleTree.Split(rule.Field, below, above);
    }

    /// <summary>Every rule that has one more class, on either side of any part.</summary>
    private IEnumerable<RuleTree> With(RuleTree rule, RuleTree added)
    {
        for (int field = 0; field < _fields; field++)
        {
            yield return RuleTree.Split(field, rule, added);
            yield return RuleTree.Split(field, added, rule);
        }
        if (rule.Below is null)
            yield break;

        foreach (RuleTree below in With(rule.Below, added))
            yield return RuleTree.Split(rule.Field, below, rule.Above!);
        foreach (RuleTree above in With(rule.Above!, added))
            yield return RuleTree.Split(rule.Field, rule.Below, above);
    }

    private ScoredRule Improve(RuleTree rule)
    {
        double score = ScoreOf(rule);
        int classes = _proportions.Length;
        int unmoved = 0;
        for (int turn = 0; unmoved < classes && _tables < MostTables; turn++)
        {
            RuleTree[] candidates = [.. With(Without(rule, turn % classes)!, new RuleTree(turn % classes))];
            double[] scores = _processor.Map(candidates.Length, block: 1, index => ScoreOf(candidates[index]));
            _tables += (long)candidates.Length * classes * (classes + 1);

            double highest = scores.Max();
            unmoved = highest > score + LeastGain ? 1 : unmoved + 1;
            if (highest > score + LeastGain)
            {
                int first = Array.FindIndex(scores, own => own > highest - LeastGain);
                rule = candidates[first];
                score = highest;
            }
        }
        return new ScoredRule(rule, score);
    }

    /// <summary>
    /// The weighted log-likelihood over that of independent classes. The fields are independent, so theirs add up.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ScoreOf(RuleTree rule)
    {
        double score = 0;
        foreach (Interval[] sides in new Rectangles(rule).For(_proportions).Sides)
        {
            float[][] sums = Arrays.From(DistanceClasses, _ => new float[PairOdds.Knots]);
            for (int a = 0; a < sides.Length; a++)
            {
                for (int b = 0; b <= a; b++)
                {
                    if (Rectangles.IsWhole(sides[a]) || Rectangles.IsWhole(sides[b]))
                        continue;
                    float[] logOdds = PairOdds.Of(sides[a], sides[b]);
                    for (int distance = 0; distance < DistanceClasses; distance++)
                        Floats.AddScaled(sums[distance], logOdds, _counts[a][b][distance]);
                }
            }

            // Contacts show at short lags. Long ones have more pairs, but mostly tell how the bodies happen to lie.
            for (int distance = 0; distance < DistanceClasses; distance++)
            {
                score += sums[distance].Max() / (1.0 + distance);
            }
        }
        return score;
    }

    private sealed record ScoredRule(RuleTree Rule, double Score);
}
