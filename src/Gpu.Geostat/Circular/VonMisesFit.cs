using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Circular;

/// <summary>Expectation–maximization for a mixture of von Mises distributions (Banerjee and others 2005).</summary>
internal static class VonMisesFit
{
    private const int MostComponents = 16;
    private const int ParametersPerComponent = 3;

    /// <summary>
    /// A mixture's likelihood has several maxima, so its means start from this many sets of quantiles.
    /// </summary>
    private const int Starts = 4;

    /// <summary>Rounds go on until one gains less log-likelihood than this per angle.</summary>
    private const double TolerancePerAngle = 1e-8;
    private const int MostRounds = 300;

    public static VonMises Run(IReadOnlyList<double> angles, int components, Periodicity kind)
    {
        Require.Between(components, 1, MostComponents, "The number of components");
        Require.Varied(angles, fewest: ParametersPerComponent * components, "Fitting a von Mises distribution");
        double[] sorted =
        [
            .. Require.AllFinite([.. angles], "An angle").Select(angle => Angles.Wrap(angle, kind.Period())).Order(),
        ];

        IEnumerable<int> starts = Enumerable.Range(0, components == 1 ? 1 : Starts);
        return starts
            .Select(start => Converge(StartAt(sorted, components, start, kind), sorted, kind))
            .MaxBy(fit => fit.LogLikelihood)
            .Mixture;
    }

    /// <summary>Equal weights, and means at evenly spaced quantiles. The more components, the narrower each.</summary>
    private static VonMises StartAt(double[] sorted, int components, int start, Periodicity kind)
    {
        double offset = (start + 0.5) / Starts;
        double MeanOf(int component) => Sorted.Quantile(sorted, (component + offset) / components);
        return new VonMises(
            Arrays.From(components, component => (Weight: 1.0, MeanOf(component), Kappa: 2.0 * components)),
            kind
        );
    }

    private static (VonMises Mixture, double LogLikelihood) Converge(
        VonMises mixture,
        double[] angles,
        Periodicity kind
    )
    {
        double logLikelihood = double.NegativeInfinity;
        for (int round = 0; round < MostRounds; round++)
        {
            double reached = angles.Sum(angle => Math.Log(mixture.Density(angle) + Tiny.Value));
            mixture = Improve(mixture, angles, kind);
            if (reached - logLikelihood < TolerancePerAngle * angles.Length)
                break;
            logLikelihood = reached;
        }
        return (mixture, logLikelihood);
    }

    /// <summary>
    /// Each angle is shared among the components by their densities. Each component is then fitted to its shares.
    /// </summary>
    private static VonMises Improve(VonMises mixture, double[] angles, Periodicity kind)
    {
        int components = mixture.Components.Count;
        double period = kind.Period();
        var weights = new double[components];
        var cosines = new double[components];
        var sines = new double[components];
        foreach (double angle in angles)
        {
            double density = mixture.Density(angle) + Tiny.Value;
            (double sine, double cosine) = double.SinCosPi(2 * angle / period);
            for (int component = 0; component < components; component++)
            {
                double share = mixture.WeightedDensity(component, angle) / density;
                weights[component] += share;
                cosines[component] += share * cosine;
                sines[component] += share * sine;
            }
        }

        (double Weight, double Mean, double Kappa) Fitted(int component)
        {
            double mean = double.Atan2Pi(sines[component], cosines[component]) * period / 2;
            double resultant = double.Hypot(cosines[component], sines[component]) / (weights[component] + Tiny.Value);
            return (weights[component], mean, KappaFor(resultant));
        }

        return new VonMises(Arrays.From(components, Fitted), kind);
    }

    /// <summary>Solves I₁(κ) / I₀(κ) = the mean resultant length.</summary>
    private static double KappaFor(double resultant)
    {
        double Excess(double kappa) => VonMises.TrigonometricMoments(kappa)[0] - resultant;
        return Excess(VonMises.MostKappa) <= 0 ? VonMises.MostKappa : Roots.Between(Excess, 0, VonMises.MostKappa);
    }
}
