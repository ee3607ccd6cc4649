using Gpu.Geostat.Basics;

namespace Gpu.Geostat.Circular;

/// <summary>A von Mises distribution of angles in degrees, or a mixture of several. For axial data, kappa is that of the doubled angles.</summary>
public sealed class VonMises
{
    private const string Example = "\"vonmises(mean=0, kappa=10, weight=0.3) + vonmises(mean=90, kappa=10, weight=0.7)\"";
    private const double MostKappa = 1e4;

    private readonly double _period;

    /// <summary>Per component, Iⱼ(κ) / I₀(κ) from j = 1 on: the coefficients of its Fourier series.</summary>
    private readonly double[][] _moments;
    private readonly double[] _peaks;

    /// <summary>One component.</summary>
    public VonMises(double mean, double kappa, Periodicity kind = Periodicity.Circular)
        : this([(1, mean, kappa)], kind)
    {
    }

    /// <summary>A mixture; the weights are read as proportions.</summary>
    public VonMises(IReadOnlyList<(double Weight, double Mean, double Kappa)> components, Periodicity kind = Periodicity.Circular)
    {
        _period = kind.Period();
        double total = Require.Positive(components.Sum(c => Require.NonNegative(c.Weight, "A weight")), "The sum of the weights");
        Components = [.. components.Select(c => (c.Weight / total, Angles.Wrap(Require.Finite(c.Mean, "The mean"), _period), Require.Between(c.Kappa, 0, MostKappa, "kappa")))];
        _moments = [.. Components.Select(c => MomentsOf(c.Kappa))];
        _peaks = Array.ConvertAll(_moments, moments => (1 + 2 * moments.Sum()) / _period);
    }

    /// <summary>The components, with weights that sum to 1.</summary>
    public IReadOnlyList<(double Weight, double Mean, double Kappa)> Components { get; }

    /// <summary>Reads terms such as <c>vonmises(mean=90, kappa=10, weight=0.7)</c>, joined by plus signs.</summary>
    public static VonMises Parse(string text, Periodicity kind = Periodicity.Circular) => new([.. Terms(text).Select(term =>
        (term["weight"] ?? 1, term["mean"] ?? throw Lacks("mean"), term["kappa"] ?? throw Lacks("kappa")))], kind);

    /// <summary>Maximum likelihood by expectation–maximization, from several starts.</summary>
    public static VonMises Fit(IReadOnlyList<double> angles, int components = 1, Periodicity kind = Periodicity.Circular)
    {
        Require.Varied(angles, 3 * Require.Between(components, 1, 16, "The number of components"), "Fitting a von Mises distribution");
        double[] sorted = [.. Require.AllFinite([.. angles], "An angle").Select(a => Angles.Wrap(a, kind.Period())).Order()];
        return Enumerable.Range(0, components == 1 ? 1 : 4).Select(start =>
        {
            var fit = new VonMises([.. Enumerable.Range(0, components).Select(c => (1.0, Basics.Sample.Quantile(sorted, (c + (start + 0.5) / 4) / components), 2.0 * components))], kind);
            double likelihood = double.NegativeInfinity;
            for (int round = 0; round < 300; round++)
            {
                (fit, double reached) = fit.Improve(sorted, kind);
                if (reached - likelihood < 1e-8 * sorted.Length)
                    break;
                likelihood = reached;
            }

            return (fit, likelihood);
        }).MaxBy(result => result.likelihood).fit;
    }

    /// <summary>The density per degree.</summary>
    public double Density(double angle) => Enumerable.Range(0, _peaks.Length).Sum(c => Part(c, angle));

    /// <summary>The probability between 0 and the angle, which lies within one period.</summary>
    public double Cdf(double angle)
    {
        double turn = Math.Clamp(angle / _period, 0, 1), sum = turn;
        foreach (var ((weight, mean, _), moments) in Components.Zip(_moments))
        {
            for (int j = 1; j <= moments.Length; j++)
                sum += weight * moments[j - 1] * (double.SinPi(2 * j * (turn - mean / _period)) + double.SinPi(2 * j * mean / _period)) / (Math.PI * j);
        }

        return Math.Clamp(sum, 0, 1);
    }

    /// <summary>The inverse of <see cref="Cdf"/>.</summary>
    public double Quantile(double probability) =>
        Require.Between(probability, 0, 1, "The probability") is 0 or 1 ? probability * _period : Solver.Between(angle => Cdf(angle) - probability, 0, _period);

    /// <summary>Independent draws.</summary>
    public double[] Sample(int count, long seed = 0)
    {
        var (random, quantile) = (Streams.Open(seed, Purpose.Rows), Tabulate());
        return [.. Enumerable.Range(0, Require.Between(count, 0, int.MaxValue, "The count")).Select(_ => quantile(random.NextDouble()))];
    }

    /// <summary>The text that <see cref="Parse"/> reads, to six digits.</summary>
    public override string ToString() => string.Join(" + ", Components.Select(c => Term.Format(
        "vonmises", ("mean", Basics.Sample.Tidy(c.Mean)), ("kappa", Basics.Sample.Tidy(c.Kappa)), ("weight", Components.Count > 1 ? Basics.Sample.Tidy(c.Weight) : null))));

    /// <summary>Text with no parameters is fitted, with a component per term.</summary>
    internal static VonMises Fit(string text, IReadOnlyList<double> angles, Periodicity kind) =>
        Terms(text) is var terms && terms.All(term => term.Values.Count == 0) ? Fit(angles, terms.Count, kind) : Parse(text, kind);

    /// <summary>A fast quantile function, good to 1/4096 of the period.</summary>
    internal Func<double, double> Tabulate()
    {
        double[] angles = [.. Enumerable.Range(0, 4097).Select(i => i * _period / 4096)], cdf = Array.ConvertAll(angles, Cdf);
        for (int i = 1; i < cdf.Length; i++)
            cdf[i] = Math.Max(cdf[i], cdf[i - 1]);
        return u => Angles.Wrap(Basics.Sample.Interpolate(cdf, angles, u), _period);
    }

    private static List<Term> Terms(string text)
    {
        var terms = Term.ParseSum(text, Example);
        terms.ForEach(term => (term.Name == "vonmises" ? term : throw Spelling.Unknown("There is no distribution of angles", term.Name, ["vonmises"])).AllowOnly("mean", "kappa", "weight"));
        return terms;
    }

    private static InvalidInputException Lacks(string key) => new($"vonmises needs {key}. Write it like {Example}.");

    /// <summary>The ratios Iⱼ / Iⱼ₋₁ recur stably downward; the moments left out are below 1e-17.</summary>
    private static double[] MomentsOf(double kappa)
    {
        var moments = new double[20 + (int)(9 * Math.Sqrt(kappa))];
        double ratio = 0;
        for (int j = moments.Length; j > 0; j--)
            moments[j - 1] = ratio = kappa / (2 * j + kappa * ratio);
        for (int j = 1; j < moments.Length; j++)
            moments[j] *= moments[j - 1];
        return moments;
    }

    private double Part(int c, double angle) => Components[c].Weight * _peaks[c] * Math.Exp(Components[c].Kappa * (double.CosPi(2 * (angle - Components[c].Mean) / _period) - 1));

    private (VonMises Next, double LogLikelihood) Improve(double[] angles, Periodicity kind)
    {
        var sums = new (double Weight, double Cosine, double Sine)[_peaks.Length];
        double likelihood = 0;
        foreach (double angle in angles)
        {
            double total = Density(angle) + 1e-300;
            var (sine, cosine) = double.SinCosPi(2 * angle / _period);
            likelihood += Math.Log(total);
            for (int c = 0; c < sums.Length; c++)
                sums[c] = Part(c, angle) / total is var share ? (sums[c].Weight + share, sums[c].Cosine + share * cosine, sums[c].Sine + share * sine) : default;
        }

        static double Kappa(double resultant) => resultant >= MomentsOf(MostKappa)[0] ? MostKappa : Solver.Between(kappa => MomentsOf(kappa)[0] - resultant, 0, MostKappa);
        return (new([.. sums.Select(s => (s.Weight, double.Atan2Pi(s.Sine, s.Cosine) * _period / 2, Kappa(double.Hypot(s.Cosine, s.Sine) / (s.Weight + 1e-300))))], kind), likelihood);
    }
}
