using Gpu.Geostat.Basics;

namespace Gpu.Geostat.Marginals;

/// <summary>The distribution of a field's values, such as <c>lognormal(mu=0, sigma=1)</c>.</summary>
public abstract class Marginal
{
    internal const string Example = "\"lognormal(mu=0, sigma=1)\" or empirical";

    private protected Marginal(Term term) => Term = term;

    /// <summary>The family's name in the marginal text.</summary>
    public string Name => Term.Name;

    /// <summary>The parameters, by their names in the marginal text.</summary>
    public IReadOnlyDictionary<string, double> Parameters => Term.Values;

    /// <summary>The sorted data of an empirical marginal; empty for the others.</summary>
    public virtual IReadOnlyList<double> Data => [];

    internal Term Term { get; }

    /// <summary>Whether the values are counts.</summary>
    internal virtual bool IsDiscrete => false;

    /// <summary>Normal scores at which <see cref="FromScore"/> is not smooth.</summary>
    internal virtual IEnumerable<double> Corners => [];

    /// <summary>Reads marginal text that gives every parameter.</summary>
    public static Marginal Parse(string text)
    {
        var term = Term.Parse(text, Example);
        return MarginalFamily.Of(term).Complete(term);
    }

    /// <summary>Reads marginal text, and fits the parameters that it leaves out by maximum likelihood, as if the values were independent.</summary>
    public static Marginal Fit(string text, IReadOnlyList<double> values) => MarginalFitting.Fit(Term.Parse(text, Example), Require.AllFinite([.. values], "A value"));

    /// <summary>Fits every parametric family that suits the values, and lists them by Akaike's criterion, best first.</summary>
    public static IReadOnlyList<(Marginal Marginal, double Aic)> Compare(IReadOnlyList<double> values) => MarginalFitting.Compare(Require.AllFinite([.. values], "A value"));

    /// <summary>The probability of a value at most this.</summary>
    public virtual double Cdf(double value) => Gauss.Cdf(ScoresOf(value).High);

    /// <summary>The value with this probability below it.</summary>
    public double Quantile(double probability) => FromScore(Gauss.Quantile(Require.Between(probability, 0, 1, "The probability")));

    /// <summary>The value at a normal score.</summary>
    public abstract double FromScore(double score);

    /// <summary>The normal score of a value. A value with a probability of its own gets the score of the middle of that probability.</summary>
    public double ToScore(double value)
    {
        var (low, high) = ScoresOf(value);
        return low == high ? low : Gauss.Within(low, high, 0.5);
    }

    /// <summary>The marginal text.</summary>
    public override string ToString() => Term.Format(Name, Term.Values.Select(p => (p.Key, (double?)p.Value)));

    /// <summary>The scores that give this value: a single one, or an interval for a value with a probability of its own.</summary>
    internal abstract (double Low, double High) ScoresOf(double value);

    /// <summary>The logarithm of the density, or of the probability of a count; −∞ outside the support.</summary>
    internal abstract double LogDensity(double value);

    /// <summary>What a value becomes when a trend moves the location by <paramref name="shift"/>.</summary>
    internal virtual double Move(double value, double shift) => value + shift;

    /// <summary>This marginal with its location moved.</summary>
    internal virtual Marginal Moved(double shift) => shift == 0 ? this : new MovedMarginal(this, shift);

    /// <summary>The logarithm of the slope of <see cref="Move"/>.</summary>
    internal virtual double LogSlope(double value, double shift) => 0;

    /// <summary>The mean and variance of the value when its score is normal, if they have a closed form.</summary>
    internal virtual (double Mean, double Variance)? Moments(double scoreMean, double scoreVariance) => null;

    internal virtual bool Supports(double value) => LogDensity(value) > double.NegativeInfinity;

    private protected static (double, double) At(double score) => (score, score);

    private sealed class MovedMarginal(Marginal original, double by) : Marginal(original.Term)
    {
        public override double FromScore(double score) => original.Move(original.FromScore(score), by);

        internal override (double Low, double High) ScoresOf(double value) => original.ScoresOf(original.Move(value, -by));

        internal override double LogDensity(double value) => original.LogDensity(original.Move(value, -by)) + original.LogSlope(value, -by);
    }
}
