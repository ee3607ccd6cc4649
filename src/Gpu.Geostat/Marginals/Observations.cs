using Gpu.Geostat.Geometry;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Marginals;

/// <summary>
/// Numbers as a marginal sees them: without their places, but with their weights, and some only as limits.
/// </summary>
internal sealed class Observations
{
    private readonly Censoring[]? _limits;
    private readonly Lazy<Dictionary<double, int>> _heavyTies;
    private readonly Lazy<double?> _detectionLimit;

    public Observations(double[] values, Censoring[]? limits = null, double[]? weights = null)
    {
        Values = values;
        _limits = limits;
        Measured = limits is null ? values : values.Pick(Arrays.IndicesWhere(values.Length, IsMeasured));
        _heavyTies = new(() => Ties.Heavy(Measured));

        // Where limits are written out, a tie is no hint of another.
        _detectionLimit = new(() => limits is null ? Ties.DetectionLimit(values) : null);

        bool areUnequal = weights is not null && Array.Exists(weights, weight => weight != weights[0]);
        Weights = areUnequal ? Vectors.Scaled(weights!, 1 / weights!.Average()) : null;
    }

    /// <summary>The numbers, limits included.</summary>
    public double[] Values { get; }

    /// <summary>Those that are no limits.</summary>
    public double[] Measured { get; }

    /// <summary>With a mean of 1; null if all are equal.</summary>
    public double[]? Weights { get; }

    public int Count => Values.Length;

    public bool HasLimits => _limits is not null;

    /// <summary>The measured values that are heavily tied, with the number of copies of each.</summary>
    public Dictionary<double, int> HeavyTies => _heavyTies.Value;

    /// <summary>A measured value that stands for any value up to it, if there is one.</summary>
    public double? DetectionLimit => _detectionLimit.Value;

    public static implicit operator Observations(double[] values) => new(values);

    public static Observations Of(SampleSet samples, double[]? weights = null) =>
        new(samples.Data, samples.Limits, weights);

    public Censoring LimitOf(int index) => _limits?[index] ?? Censoring.None;

    public bool IsMeasured(int index) => LimitOf(index) == Censoring.None;

    public double WeightOf(int index) => Weights?[index] ?? 1;

    /// <summary>
    /// The weighted sum of a term of each. A term with no weight is not evaluated, since it may be infinite.
    /// </summary>
    public double Sum(Func<int, double> term)
    {
        double sum = 0;
        for (int index = 0; index < Count; index++)
        {
            if (WeightOf(index) > 0)
                sum += WeightOf(index) * term(index);
        }
        return sum;
    }

    /// <summary>
    /// The normal scores that a sample allows, where a measured value may stand for all up to a detection limit.
    /// </summary>
    public Interval ScoresOf(Marginal marginal, int index, double? detectionLimit)
    {
        if (!IsMeasured(index))
            return ScoresBeyond(marginal, index);
        return Ties.ScoresOf(marginal, Values[index], detectionLimit, HeavyTies.ContainsKey(Values[index]));
    }

    /// <summary>The normal scores that a non-detect allows.</summary>
    public Interval ScoresBeyond(Marginal marginal, int index)
    {
        Interval ofLimit = marginal.ScoresOf(Values[index]);
        return LimitOf(index) == Censoring.Below
            ? Interval.UpTo(ofLimit.Low)
            : new Interval(ofLimit.High, double.PositiveInfinity);
    }

    /// <summary>Whether a marginal can have given one of them.</summary>
    public bool IsPossible(Marginal marginal, int index)
    {
        if (IsMeasured(index))
            return marginal.Supports(Values[index]);
        Interval scores = ScoresBeyond(marginal, index);
        return scores.Low < scores.High;
    }

    /// <summary>The numbers that their marginals cannot have given.</summary>
    public IEnumerable<double> Impossible(Func<int, Marginal> marginalOf) =>
        Arrays.IndicesWhere(Count, index => !IsPossible(marginalOf(index), index)).Select(index => Values[index]);
}
