using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Resampling;

/// <summary>
/// A parametric copula of two variables: <c>gaussian(rho=)</c>, or <c>clayton</c>, <c>frank</c>, <c>gumbel</c> or
/// <c>plackett</c> with <c>theta=</c>. A <c>rotation=</c> of 90 mirrors U, one of 270 mirrors V, and 180 both.
/// </summary>
public sealed class PairCopula
{
    /// <summary>Ranks stay this far inside (0, 1), where the formulas are finite.</summary>
    private const double RankMargin = 1e-15;

    private readonly PairFormula _formula;
    private readonly string _text;

    internal PairCopula(PairFormula formula, string text)
    {
        _formula = formula;
        _text = text;
    }

    /// <summary>Reads text such as <c>clayton(theta=2, rotation=180)</c>.</summary>
    public static PairCopula Parse(string text) => PairSpec.Parse(text).ToCopula();

    /// <summary>
    /// Reads such text, and fits what it leaves out to the ranks of two columns, by maximum likelihood.
    /// </summary>
    public static PairCopula Fit(string text, IReadOnlyList<double> x, IReadOnlyList<double> y)
    {
        double[][] columns = EmpiricalCopula.CheckedCopy([x, y]);
        foreach (double[] column in columns)
            Require.Varied(column, TableModel.FewestRows, "Fitting a copula");
        return PairSpec.Parse(text).FittedTo(Ranking.Ranks(columns[0]), Ranking.Ranks(columns[1])).ToCopula();
    }

    /// <summary>Plackett's copula with odds ratio theta: independent at 1, rising above it and falling below.</summary>
    public static PairCopula Plackett(double theta) => new PairSpec(PairFamily.Plackett, theta).ToCopula();

    /// <summary>
    /// Squeezes one copula into u below <paramref name="at"/> and another into the rest, which gives dependence that is
    /// not monotone (Siburg and Stoimenov 2008).
    /// </summary>
    public static PairCopula Glue(PairCopula left, PairCopula right, double at = 0.5)
    {
        Require.Probability(at, "The gluing point");
        string text = Invariant($"{left} below {at}, and {right} above");
        return new PairCopula(new GluedPair(left._formula, right._formula, at), text);
    }

    /// <summary>P(U ≤ u, V ≤ v).</summary>
    public double Cdf(double u, double v)
    {
        Require.Between(u, 0, 1, "u");
        Require.Between(v, 0, 1, "v");

        // Every copula lies between these two, which meet on the square's edges.
        double highest = Math.Min(u, v);
        double lowest = Math.Clamp(u + v - 1, 0, highest);
        return Math.Clamp(_formula.Cdf(Inside(u), Inside(v)), lowest, highest);
    }

    /// <summary>The density.</summary>
    public double Density(double u, double v)
    {
        Require.Between(u, 0, 1, "u");
        Require.Between(v, 0, 1, "v");
        return Math.Exp(_formula.LogDensity(Inside(u), Inside(v)));
    }

    /// <summary>The quantile of V given U = u.</summary>
    public double ConditionalInverse(double u, double probability)
    {
        Require.Between(u, 0, 1, "u");
        Require.Between(probability, 0, 1, "The probability");
        return Math.Clamp(_formula.ConditionalInverse(Inside(u), Inside(probability)), 0, 1);
    }

    /// <summary>Independent draws.</summary>
    public (double[] U, double[] V) Sample(int count, long seed = 0)
    {
        Require.Between(count, 0, int.MaxValue, "The count");
        RandomStream random = Streams.Open(seed, Purpose.Rows);
        double[] first = random.Uniforms(count);
        double[] second = Array.ConvertAll(first, u => ConditionalInverse(u, random.NextDouble()));
        return (first, second);
    }

    /// <summary>The text that <see cref="Parse"/> reads, unless the copula is glued.</summary>
    public override string ToString() => _text;

    internal static double Inside(double rank) => Math.Clamp(rank, RankMargin, 1 - RankMargin);

    internal static PairFormula Rotate(PairFormula formula, int degrees) =>
        degrees == 0 ? formula : new MirroredPair(formula, mirrorsU: degrees <= 180, mirrorsV: degrees >= 180);

    /// <summary>The quantile of U given V = v.</summary>
    internal double ReverseInverse(double v, double probability) =>
        Math.Clamp(_formula.ReverseInverse(Inside(v), Inside(probability)), 0, 1);

    /// <summary>The sum over some rows, whose ranks lie inside (0, 1).</summary>
    internal double LogLikelihood(double[] u, double[] v)
    {
        double sum = 0;
        for (int row = 0; row < u.Length; row++)
            sum += _formula.LogDensity(u[row], v[row]);
        return sum;
    }

    /// <summary>The copula as a vine takes it.</summary>
    internal VinePair ToVinePair()
    {
        static Func<double[], double[], double[]> RowByRow(Func<double, double, double> formula) =>
            (conditions, others) =>
                Arrays.From(conditions.Length, row =>
                    Math.Clamp(formula(Inside(conditions[row]), Inside(others[row])), 0, 1)
                );

        var forward = new Conditional(RowByRow(_formula.ConditionalCdf), RowByRow(_formula.ConditionalInverse));
        var backward = new Conditional(RowByRow(_formula.ReverseCdf), RowByRow(_formula.ReverseInverse));
        return new VinePair(forward, backward);
    }
}
