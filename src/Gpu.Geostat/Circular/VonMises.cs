using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Parsing;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Circular;

/// <summary>
/// A von Mises distribution of angles in degrees, with a density ∝ exp(κ cos(θ − mean)), or a mixture of several. For
/// axial data, kappa is that of the doubled angles.
/// </summary>
public sealed class VonMises
{
    /// <summary>A standard deviation of about half a degree.</summary>
    internal const double MostKappa = 1e4;

    private const string Example =
        "\"vonmises(mean=0, kappa=10, weight=0.3) + vonmises(mean=90, kappa=10, weight=0.7)\"";
    private const string TermName = "vonmises";
    private const int TableSteps = 4096;

    private readonly double _period;

    /// <summary>Per component, its <see cref="TrigonometricMoments"/>.</summary>
    private readonly double[][] _moments;

    /// <summary>Per component, its density at its mean.</summary>
    private readonly double[] _peaks;

    /// <summary>One component.</summary>
    public VonMises(double mean, double kappa, Periodicity kind = Periodicity.Circular)
        : this([(1, mean, kappa)], kind) { }

    /// <summary>A mixture; the weights are read as proportions.</summary>
    public VonMises(
        IReadOnlyList<(double Weight, double Mean, double Kappa)> components,
        Periodicity kind = Periodicity.Circular
    )
    {
        _period = kind.Period();
        double totalWeight = components.Sum(component => Require.NonNegative(component.Weight, "A weight"));
        Require.Positive(totalWeight, "The sum of the weights");

        List<(double Weight, double Mean, double Kappa)> tidy = [];
        foreach ((double weight, double mean, double kappa) in components)
        {
            Require.Finite(mean, "The mean");
            Require.Between(kappa, 0, MostKappa, "kappa");
            tidy.Add((weight / totalWeight, Angles.Wrap(mean, _period), kappa));
        }
        Components = tidy;
        _moments = [.. tidy.Select(component => TrigonometricMoments(component.Kappa))];
        _peaks = Array.ConvertAll(_moments, moments => (1 + 2 * moments.Sum()) / _period);
    }

    /// <summary>The components, with weights that sum to 1.</summary>
    public IReadOnlyList<(double Weight, double Mean, double Kappa)> Components { get; }

    /// <summary>Reads terms such as <c>vonmises(mean=90, kappa=10, weight=0.7)</c>, joined by plus signs.</summary>
    public static VonMises Parse(string text, Periodicity kind = Periodicity.Circular) => From(ParseTerms(text), kind);

    /// <summary>Maximum likelihood by expectation–maximization, from several starts.</summary>
    public static VonMises Fit(
        IReadOnlyList<double> angles,
        int components = 1,
        Periodicity kind = Periodicity.Circular
    ) => VonMisesFit.Run(angles, components, kind);

    /// <summary>The density per degree.</summary>
    public double Density(double angle) =>
        Enumerable.Range(0, Components.Count).Sum(component => WeightedDensity(component, angle));

    /// <summary>The probability between 0 and the angle, which lies within one period.</summary>
    /// <remarks>In turns t, a component's is t + Σ momentⱼ (sin 2πj(t − mean) + sin 2πj mean) / πj.</remarks>
    public double Cdf(double angle)
    {
        double turn = Math.Clamp(angle / _period, 0, 1);
        double sum = turn;
        foreach (((double weight, double mean, _), double[] moments) in Components.Zip(_moments))
        {
            for (int j = 1; j <= moments.Length; j++)
            {
                double atAngle = double.SinPi(2 * j * (turn - mean / _period));
                double atZero = double.SinPi(2 * j * mean / _period);
                sum += weight * moments[j - 1] * (atAngle + atZero) / (Math.PI * j);
            }
        }
        return Math.Clamp(sum, 0, 1);
    }

    /// <summary>The inverse of <see cref="Cdf"/>.</summary>
    public double Quantile(double probability)
    {
        Require.Between(probability, 0, 1, "The probability");
        if (probability is 0 or 1)
            return probability * _period;
        return Roots.Between(angle => Cdf(angle) - probability, 0, _period);
    }

    /// <summary>Independent draws.</summary>
    public double[] Sample(int count, long seed = 0)
    {
        Require.Between(count, 0, int.MaxValue, "The count");
        return [.. Streams.Open(seed, Purpose.Rows).Uniforms(count).Select(Tabulate())];
    }

    /// <summary>The text that <see cref="Parse"/> reads, to six digits.</summary>
    public override string ToString()
    {
        List<string> terms = [];
        foreach ((double weight, double mean, double kappa) in Components)
        {
            double? shownWeight = Components.Count > 1 ? Rounding.ToSixDigits(weight) : null;
            terms.Add(
                Term.Format(
                    TermName,
                    ("mean", Rounding.ToSixDigits(mean)),
                    ("kappa", Rounding.ToSixDigits(kappa)),
                    ("weight", shownWeight)
                )
            );
        }
        return string.Join(" + ", terms);
    }

    /// <summary>Text with no parameters is fitted, with a component per term.</summary>
    internal static VonMises Fit(string text, IReadOnlyList<double> angles, Periodicity kind)
    {
        List<Term> terms = ParseTerms(text);
        return terms.TrueForAll(term => term.Values.Count == 0) ? Fit(angles, terms.Count, kind) : From(terms, kind);
    }

    /// <summary>
    /// E cos j(θ − mean) = Iⱼ(κ) / I₀(κ) from j = 1 on, with the Bessel functions I. They are the density's Fourier
    /// coefficients.
    /// </summary>
    internal static double[] TrigonometricMoments(double kappa)
    {
        // They fall as exp(−j² / 2κ), so those left out are below 1e-17.
        var moments = new double[20 + (int)(9 * Math.Sqrt(kappa))];

        // The ratios Iⱼ / Iⱼ₋₁ recur stably downward, and their running products are the moments.
        double ratio = 0;
        for (int j = moments.Length; j > 0; j--)
        {
            ratio = kappa / (2 * j + kappa * ratio);
            moments[j - 1] = ratio;
        }
        for (int j = 1; j < moments.Length; j++)
            moments[j] *= moments[j - 1];
        return moments;
    }

    /// <summary>A fast quantile function, good to 1/4096 of the period.</summary>
    internal Func<double, double> Tabulate()
    {
        double[] angles = Arrays.From(TableSteps + 1, step => step * _period / TableSteps);
        double[] cdf = Array.ConvertAll(angles, Cdf);

        // Where the density is nearly 0, rounding could make the series fall.
        for (int i = 1; i < cdf.Length; i++)
            cdf[i] = Math.Max(cdf[i], cdf[i - 1]);
        return probability => Angles.Wrap(Sorted.Interpolate(cdf, angles, probability), _period);
    }

    /// <summary>One component's part of the density.</summary>
    internal double WeightedDensity(int component, double angle)
    {
        (double weight, double mean, double kappa) = Components[component];
        double cosine = double.CosPi(2 * (angle - mean) / _period);
        return weight * _peaks[component] * Math.Exp(kappa * (cosine - 1));
    }

    private static List<Term> ParseTerms(string text)
    {
        List<Term> terms = Term.ParseSum(text, Example);
        foreach (Term term in terms)
        {
            if (term.Name != TermName)
                throw Spelling.Unknown("There is no distribution of angles", term.Name, [TermName]);
            term.AllowOnly("mean", "kappa", "weight");
        }
        return terms;
    }

    private static VonMises From(List<Term> terms, Periodicity kind)
    {
        static double Needed(Term term, string key) =>
            term[key] ?? throw new InvalidInputException($"vonmises needs {key}. Write it like {Example}.");

        return new VonMises(
            terms.ConvertAll(term => (term["weight"] ?? 1, Needed(term, "mean"), Needed(term, "kappa"))),
            kind
        );
    }
}
