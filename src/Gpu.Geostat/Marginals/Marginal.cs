using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Marginals;

/// <summary>The distribution of a field's values, such as <c>lognormal(mu=0, sigma=1)</c>.</summary>
public abstract class Marginal
{
    /// <summary>The normal score of 99.99 %, at which a tail with no finite variance is capped in moments.</summary>
    internal const double HeavyTailCap = 3.719016485455709;

    private protected Marginal(MarginalSpec spec) => Spec = spec;

    /// <summary>The family's name in the marginal text.</summary>
    public string Name => Spec.Family.Name;

    /// <summary>The parameters, by their names in the marginal text.</summary>
    public IReadOnlyDictionary<string, double> Parameters => Spec.Values;

    /// <summary>The sorted data of an empirical marginal; empty for the others.</summary>
    public virtual IReadOnlyList<double> Data => [];

    /// <summary>The weights of those <see cref="Data"/>; empty if they are equal.</summary>
    public virtual IReadOnlyList<double> Weights => [];

    /// <summary>Its family and its parameters.</summary>
    internal MarginalSpec Spec { get; }

    /// <summary>Whether the values are counts.</summary>
    internal bool IsDiscrete => Spec.Family.IsDiscrete;

    /// <summary>Normal scores at which <see cref="FromScore"/> is not smooth.</summary>
    internal virtual IEnumerable<double> Corners => [];

    /// <summary>Normal scores that a quadrature of the values must not step over.</summary>
    internal virtual IEnumerable<double> Breaks => Corners;

    /// <summary>In a mean or a variance, higher normal scores count as this one. It is ∞ if both are finite.</summary>
    internal virtual double LastScoreInMoments => double.PositiveInfinity;

    /// <summary>Whether values that do occur are so large that the variance is infinite.</summary>
    internal bool HasHeavyTail => LastScoreInMoments == HeavyTailCap;

    /// <summary>Reads marginal text that gives every parameter.</summary>
    public static Marginal Parse(string text) => MarginalSpec.Parse(text).ToMarginal();

    /// <summary>
    /// Reads marginal text, and fits the parameters that it leaves out by maximum likelihood, as if the values were
    /// independent. A fit keeps the variance finite: Box and Cox's λ stays at or above 0, and the GEV's shape at or
    /// below 0.3.
    /// </summary>
    public static Marginal Fit(string text, IReadOnlyList<double> values)
    {
        double[] finite = Require.AllFinite([.. values], "A value");
        return MarginalFitting.Fit(MarginalSpec.Parse(text).WithZerosInBulk(finite), finite);
    }

    /// <summary>
    /// Fits every parametric family that suits the values, and lists them by Akaike's criterion, best first.
    /// </summary>
    public static IReadOnlyList<(Marginal Marginal, double Aic)> Compare(IReadOnlyList<double> values) =>
        MarginalChoice.Compare(Require.AllFinite([.. values], "A value"));

    /// <summary>The probability of a value at most this.</summary>
    public virtual double Cdf(double value) => Gauss.Cdf(ScoresOf(Require.Number(value, "The value")).High);

    /// <summary>The value with this probability below it.</summary>
    public double Quantile(double probability)
    {
        Require.Between(probability, 0, 1, "The probability");
        return FromScore(Gauss.Quantile(probability));
    }

    /// <summary>The value at a normal score.</summary>
    public abstract double FromScore(double score);

    /// <summary>
    /// The normal score of a value. A value with a probability of its own gets the score of the middle of that
    /// probability.
    /// </summary>
    public double ToScore(double value) => Gauss.Middle(ScoresOf(Require.Number(value, "The value")));

    /// <summary>The marginal text.</summary>
    public override string ToString() => Spec.ToString();

    /// <summary>
    /// The scores that give this value: a single one, or an interval for a value with a probability of its own.
    /// </summary>
    internal abstract Interval ScoresOf(double value);

    /// <summary>The logarithm of the density, or of the probability of a count; −∞ outside the support.</summary>
    internal abstract double LogDensity(double value);

    internal bool Supports(double value) => LogDensity(value) > double.NegativeInfinity;

    /// <summary>The mean and variance of the value when its score is normal, if they have a closed form.</summary>
    internal virtual Moments? MomentsGiven(Moments score) => null;

    /// <summary>This marginal where a trend moves its location. By default the shift is added to the values.</summary>
    internal virtual Marginal Moved(double shift) => shift == 0 ? this : new ShiftedMarginal(this, shift);

    private sealed class ShiftedMarginal(Marginal original, double by) : Marginal(original.Spec)
    {
        internal override double LastScoreInMoments => original.LastScoreInMoments;

        public override double FromScore(double score) => original.FromScore(score) + by;

        internal override Interval ScoresOf(double value) => original.ScoresOf(value - by);

        internal override double LogDensity(double value) => original.LogDensity(value - by);
    }
}

/// <summary>The first two moments of a distribution.</summary>
internal readonly record struct Moments(double Mean, double Variance);
