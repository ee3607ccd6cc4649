using Gpu.Geostat.Diagnostics;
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

    public static RuleTree Run(
        ClassPairs pairs,
        double[] proportions,
        string[] classes,
        bool isOrdered,
        Processor processor,
        NoteList notes
    )
    {
        RuleTree inOrder = RuleTree.Chain(field: 0, Arrays.From(classes.Length, code => new RuleTree(code)));
        if (classes.Length == 2)
            return inOrder;

        (RuleTree best, double score) = new RuleSearch(pairs, proportions, fields: 1, processor).Improve(inOrder);
        if (!isOrdered)
        {
            // One start is the best order, and the other peels the classes off along the two fields in turn.
            RuleTree[] bySize = [.. Ranking.Order(proportions).Select(code => new RuleTree(code))];
            RuleTree peeled = bySize
                .Index()
                .Skip(1)
                .Aggregate(bySize[0], (rest, next) => RuleTree.Split(next.Index % 2, next.Item, rest));
            foreach (RuleTree start in new[] { best, peeled })
            {
                (RuleTree found, double own) = new RuleSearch(pairs, proportions, fields: 2, processor).Improve(start);
                if (own > score + DistanceClasses * (found.Fields - best.Fields) + LeastGain)
                    (best, score) = (found, own);
            }
        }

        best = best.FromFirstField();
        string kind =
            best.Fields == 1 ? "The classes are ordered, so only neighbors in it touch" : "It cuts two Gaussian fields";
        notes.Inform(
            NoteKind.ModelChoice,
            $"The rule that fits the samples' contacts best is {best.ToText(classes)}. {kind}."
        );
        return best;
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

    private (RuleTree Rule, double Score) Improve(RuleTree rule)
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
        return (rule, score);
    }

    /// <summary>The log-likelihood over that of independent classes. The fields are independent, so theirs add up.</summary>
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
            score += sums.Sum(byCorrelation => (double)byCorrelation.Max());
        }
        return score;
    }
}
