namespace Gpu.Geostat.Resampling;

/// <summary>
/// The formulas of a copula of U and V, for ranks strictly between 0 and 1. By default the two can change places.
/// </summary>
internal abstract class PairFormula
{
    public abstract double Cdf(double u, double v);

    public abstract double LogDensity(double u, double v);

    /// <summary>P(V ≤ v | U = u) = ∂C / ∂u.</summary>
    public abstract double ConditionalCdf(double u, double v);

    /// <summary>The v at which <see cref="ConditionalCdf"/> is the probability.</summary>
    public abstract double ConditionalInverse(double u, double probability);

    /// <summary>P(U ≤ u | V = v) = ∂C / ∂v.</summary>
    public virtual double ReverseCdf(double v, double u) => ConditionalCdf(v, u);

    /// <summary>The u at which <see cref="ReverseCdf"/> is the probability.</summary>
    public virtual double ReverseInverse(double v, double probability) => ConditionalInverse(v, probability);
}

/// <summary>The copula of 1 − U in place of U, of 1 − V in place of V, or of both.</summary>
internal sealed class MirroredPair(PairFormula original, bool mirrorsU, bool mirrorsV) : PairFormula
{
    public override double Cdf(double u, double v)
    {
        double corner = original.Cdf(U(u), V(v));
        if (mirrorsU && mirrorsV)
            return u + v - 1 + corner;
        return mirrorsU ? v - corner : u - corner;
    }

    public override double LogDensity(double u, double v) => original.LogDensity(U(u), V(v));

    public override double ConditionalCdf(double u, double v) => V(original.ConditionalCdf(U(u), V(v)));

    public override double ConditionalInverse(double u, double probability) =>
        V(original.ConditionalInverse(U(u), V(probability)));

    public override double ReverseCdf(double v, double u) => U(original.ReverseCdf(V(v), U(u)));

    public override double ReverseInverse(double v, double probability) =>
        U(original.ReverseInverse(V(v), U(probability)));

    private double U(double rank) => mirrorsU ? 1 - rank : rank;

    private double V(double rank) => mirrorsV ? 1 - rank : rank;
}

/// <summary>One copula squeezed into u up to a point, and another into the rest (Siburg and Stoimenov 2008).</summary>
internal sealed class GluedPair(PairFormula left, PairFormula right, double at) : PairFormula
{
    public override double Cdf(double u, double v) =>
        u <= at ? at * left.Cdf(Within(u), v) : at * v + (1 - at) * right.Cdf(Within(u), v);

    public override double LogDensity(double u, double v) => PartAt(u).LogDensity(Within(u), v);

    public override double ConditionalCdf(double u, double v) => PartAt(u).ConditionalCdf(Within(u), v);

    public override double ConditionalInverse(double u, double probability) =>
        PartAt(u).ConditionalInverse(Within(u), probability);

    /// <summary>Whatever v is, each part has a probability that is its width.</summary>
    public override double ReverseCdf(double v, double u) => Squeezed(PartAt(u).ReverseCdf(v, Within(u)), u <= at);

    public override double ReverseInverse(double v, double probability) =>
        Squeezed(PartAt(probability).ReverseInverse(v, Within(probability)), probability <= at);

    private PairFormula PartAt(double u) => u <= at ? left : right;

    /// <summary>A rank as one of its own part.</summary>
    private double Within(double u) => PairCopula.Inside(u <= at ? u / at : (u - at) / (1 - at));

    private double Squeezed(double rank, bool isLeft) => isLeft ? at * rank : at + (1 - at) * rank;
}
