using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Numerics;
using MathNet.Numerics;

namespace Gpu.Geostat.Marginals;

/// <summary>Counts n with the probability λⁿ exp(−λ) / n!. A trend multiplies the mean λ by exp(shift).</summary>
internal sealed class PoissonMarginal : Marginal
{
    /// <summary>Float32 results hold whole numbers up to 1.6e7.</summary>
    private const double LargestMean = 1e7;

    /// <summary>The upper tail's probability is resolved up to this normal score.</summary>
    private const double FarthestScore = 30;

    /// <summary>Steps count as breaks out to this normal score, unless there are so many that each is slight.</summary>
    private const double FarthestBreak = 7;
    private const int MostBreaks = 4096;

    private readonly double _mean;

    public PoissonMarginal(MarginalSpec spec, double logShift = 0)
        : base(spec)
    {
        double mean = Require.Between(spec.Values["mean"], 0, LargestMean, "The mean of poisson");
        _mean = mean * Math.Exp(logShift);
    }

    public static MarginalFamily Family { get; } =
        new()
        {
            Name = "poisson",
            Keys = ["mean"],
            PositiveKeys = ["mean"],
            Support = Support.Counts,
            Create = complete => new PoissonMarginal(complete),
            Starts = (values, _) => [new Parameter("mean", values.Average())],
            WeightedBest = (values, weights) => [new Parameter("mean", Descriptive.Mean(values, weights))],
        };

    internal override IEnumerable<double> Breaks
    {
        get
        {
            double first = FromScore(-FarthestBreak);
            double steps = FromScore(FarthestBreak) - first;
            return steps > MostBreaks ? [] : Arrays.From((int)steps, step => UpperScore(first + step));
        }
    }

    /// <summary>The smallest count whose scores reach the given one.</summary>
    public override double FromScore(double score)
    {
        score = Math.Min(score, FarthestScore);

        // Cornish and Fisher's expansion comes within a few counts, and exact steps do the rest.
        double skewCorrection = score > 0 ? (score * score + 2) / 6 : 0;
        double count = Math.Max(0, Math.Floor(_mean + Math.Sqrt(_mean) * score + skewCorrection));
        while (count > 0 && UpperScore(count - 1) >= score)
            count--;
        while (UpperScore(count) < score)
            count++;
        return count;
    }

    internal override Interval ScoresOf(double value) =>
        new(UpperScore(Math.Ceiling(value) - 1), UpperScore(Math.Floor(value)));

    internal override double LogDensity(double value)
    {
        if (!Support.Counts.Admits(value))
            return double.NegativeInfinity;
        return value * Math.Log(_mean) - _mean - SpecialFunctions.GammaLn(value + 1);
    }

    internal override Marginal Moved(double shift) => new PoissonMarginal(Spec, shift);

    /// <summary>The normal score of P(N ≤ n), which is the upper tail of Gamma(n + 1) at λ.</summary>
    private double UpperScore(double count) =>
        count < 0 ? double.NegativeInfinity : -GammaMarginal.Score(count + 1, _mean);
}
