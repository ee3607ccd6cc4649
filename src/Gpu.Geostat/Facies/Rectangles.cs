using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Facies;

/// <summary>
/// A rule's thresholds for given proportions. The two fields are independent, so in their ranks a class's proportion is
/// its area, and each split divides its side in the ratio of its two parts' proportions.
/// </summary>
internal sealed class Rectangles
{
    /// <summary>The ranks of a whole field.</summary>
    private static readonly Interval AllRanks = new(0, 1);

    private readonly RuleTree _rule;

    public Rectangles(RuleTree rule)
    {
        _rule = rule;
        Splits = [.. rule.Splits];
        Thresholds = new double[Splits.Length];
        Sides = [new Interval[Splits.Length + 1], new Interval[Splits.Length + 1]];
    }

    /// <summary>Each before those of its parts.</summary>
    public RuleTree[] Splits { get; }

    /// <summary>The Gaussian value at which each split cuts its field.</summary>
    public double[] Thresholds { get; }

    /// <summary>By field, the Gaussian values of each class.</summary>
    public Interval[][] Sides { get; }

    /// <summary>Whether a side says nothing of its field.</summary>
    public static bool IsWhole(Interval side) =>
        double.IsInfinity(side.Low) && double.IsInfinity(side.High) && side.Low < side.High;

    /// <summary>Sets the thresholds and the sides, for proportions in any unit, and returns itself.</summary>
    public Rectangles For(ReadOnlySpan<double> proportions)
    {
        int splits = 0;
        Divide(_rule, [AllRanks, AllRanks], [ScoresOf(AllRanks), ScoresOf(AllRanks)], proportions, ref splits);
        return this;
    }

    /// <summary>
    /// Fills the probability of each class, from that of each split's field lying below its threshold.
    /// </summary>
    public void AreasAt(ReadOnlySpan<double> cuts, Span<double> areas)
    {
        int splits = 0;
        Measure(_rule, [AllRanks, AllRanks], cuts, areas, ref splits);
    }

    private static void Measure(
        RuleTree part,
        ReadOnlySpan<Interval> ranks,
        ReadOnlySpan<double> cuts,
        Span<double> areas,
        ref int splits
    )
    {
        if (part.Below is null)
        {
            areas[part.Class] = (ranks[0].High - ranks[0].Low) * (ranks[1].High - ranks[1].Low);
            return;
        }

        Interval side = ranks[part.Field];
        double cut = Math.Clamp(cuts[splits++], side.Low, side.High);
        Span<Interval> ofPart = [ranks[0], ranks[1]];
        ofPart[part.Field] = side with { High = cut };
        Measure(part.Below, ofPart, cuts, areas, ref splits);
        ofPart[part.Field] = side with { Low = cut };
        Measure(part.Above!, ofPart, cuts, areas, ref splits);
    }

    private static Interval ScoresOf(Interval ranks) => new(ScoreOf(ranks.Low), ScoreOf(ranks.High));

    private static double ScoreOf(double rank) =>
        rank switch
        {
            <= 0 => double.NegativeInfinity,
            >= 1 => double.PositiveInfinity,
            _ => Gauss.Quantile(rank),
        };

    private static double ShareOf(RuleTree part, ReadOnlySpan<double> proportions) =>
        part.Below is null
            ? proportions[part.Class]
            : ShareOf(part.Below, proportions) + ShareOf(part.Above!, proportions);

    /// <summary>The part's rectangle is given by field, both as ranks and as Gaussian values.</summary>
    private void Divide(
        RuleTree part,
        ReadOnlySpan<Interval> ranks,
        ReadOnlySpan<Interval> scores,
        ReadOnlySpan<double> proportions,
        ref int splits
    )
    {
        if (part.Below is null)
        {
            Sides[0][part.Class] = scores[0];
            Sides[1][part.Class] = scores[1];
            return;
        }

        int field = part.Field;
        double below = ShareOf(part.Below, proportions);
        double both = below + ShareOf(part.Above!, proportions);
        double cut = double.Lerp(ranks[field].Low, ranks[field].High, both > 0 ? below / both : 0);
        double threshold = ScoreOf(cut);
        Thresholds[splits++] = threshold;

        Span<Interval> ranksOfPart = [ranks[0], ranks[1]];
        Span<Interval> scoresOfPart = [scores[0], scores[1]];
        ranksOfPart[field] = ranks[field] with { High = cut };
        scoresOfPart[field] = scores[field] with { High = threshold };
        Divide(part.Below, ranksOfPart, scoresOfPart, proportions, ref splits);

        ranksOfPart[field] = ranks[field] with { Low = cut };
        scoresOfPart[field] = scores[field] with { Low = threshold };
        Divide(part.Above!, ranksOfPart, scoresOfPart, proportions, ref splits);
    }
}
