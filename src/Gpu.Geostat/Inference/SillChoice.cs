using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Inference;

/// <summary>How a fit came by its sills.</summary>
internal enum SillSource
{
    /// <summary>Least squares on the variograms.</summary>
    Variograms,

    /// <summary>Least squares as asked, although the samples speak against them.</summary>
    VariogramsInDoubt,

    /// <summary>Likelihood, by default or as asked.</summary>
    Likelihood,

    /// <summary>Likelihood, since a cross variogram is missing.</summary>
    LikelihoodAlone,
}

/// <summary>A model of standardized variables, with its log-likelihood.</summary>
internal sealed record ChosenSills(Coregionalization Model, double LogLikelihood, SillSource Source);

/// <summary>
/// The likeliest sills, or on request those that fit the variograms best. Least squares hardly sees the small
/// part of a variable that the others leave open, and often makes it 0. That part is the cokriging variance wherever
/// the others are known, and the likelihood sees it well.
/// </summary>
/// <param name="likelihood">That of the samples.</param>
/// <param name="structures">Each with a sill of 1.</param>
/// <param name="given">By structure, the sills that stay as they are; null for those to fit.</param>
/// <param name="totals">By variable, what a marginal needs its sills to sum to.</param>
internal sealed class SillChoice(
    JointLikelihood likelihood,
    CovarianceStructure[] structures,
    double[][]?[] given,
    double?[] totals
)
{
    /// <summary>
    /// The search cannot leave a singular matrix, so its start is moved this far toward independence.
    /// </summary>
    private const double StartIndependence = 0.05;

    private readonly int[] _free = Arrays.IndicesWhere(given.Length, structure => given[structure] is null);

    /// <summary>Akaike's price of the likeliest sills: 1 for each.</summary>
    private int Price => _free.Length * totals.Length * (totals.Length + 1) / 2;

    public static void Report(SillSource source, NoteList notes)
    {
        const string Likeliest = "The sills are the likeliest for the ranges that the direct variograms give";
        switch (source)
        {
            case SillSource.VariogramsInDoubt:
                notes.Warn(
                    NoteKind.FitQuality,
                    $"Other sills than those that fit the variograms best are far likelier, so cokriging variances "
                        + $"may be too small. Leave the method and the estimator to the fit."
                );
                break;
            case SillSource.Likelihood:
                notes.Inform(NoteKind.ModelChoice, $"{Likeliest}.");
                break;

            case SillSource.LikelihoodAlone:
                notes.Inform(
                    NoteKind.ModelChoice,
                    $"{Likeliest}: some variables are too seldom measured at one place for a cross variogram."
                );
                break;
        }
    }

    /// <param name="ofVariograms">The sills by least squares, or null if a cross variogram is missing.</param>
    /// <param name="wantsLeastSquares">Whether those were asked for.</param>
    public ChosenSills Choose(double[][][]? ofVariograms, bool wantsLeastSquares)
    {
        double[][][] likeliestSills = WithTotals(likelihood.Likeliest(StartNear(ofVariograms), _free));
        ChosenSills likeliest = Judged(likeliestSills, SillSource.Likelihood);
        if (ofVariograms is null)
            return likeliest with { Source = SillSource.LikelihoodAlone };

        ChosenSills leastSquares = Judged(ofVariograms, SillSource.Variograms);
        if (!wantsLeastSquares)
        {
            // The search may stop short, or lose by the totals. Its start is then the likeliest that was seen.
            bool isStartLikelier = leastSquares.LogLikelihood > likeliest.LogLikelihood;
            return isStartLikelier ? leastSquares with { Source = SillSource.Likelihood } : likeliest;
        }

        bool isInDoubt = leastSquares.LogLikelihood + Price < likeliest.LogLikelihood;
        return isInDoubt ? leastSquares with { Source = SillSource.VariogramsInDoubt } : leastSquares;
    }

    private ChosenSills Judged(double[][][] sills, SillSource source)
    {
        var model = new Coregionalization(structures, sills);
        return new ChosenSills(model, likelihood.Of(model), source);
    }

    /// <summary>
    /// Without a guess, the variables are independent, and the structures share their variance equally.
    /// </summary>
    private Coregionalization StartNear(double[][][]? guess)
    {
        double independence = guess is null ? 1 : StartIndependence;
        double Entry(int structure, int a, int b)
        {
            double independent = a == b ? 1.0 / structures.Length : 0;
            double guessed = guess?[structure][a][b] ?? 0;
            return independence * independent + (1 - independence) * guessed;
        }

        double[][] StartOf(int structure) =>
            given[structure] ?? SymmetricMatrix.From(totals.Length, (a, b) => Entry(structure, a, b));
        return new Coregionalization(structures, Arrays.From(structures.Length, StartOf));
    }

    /// <summary>Scales each variable that has a marginal to its total, unless sills are given.</summary>
    private double[][][] WithTotals(double[][][] sills)
    {
        if (_free.Length < structures.Length)
            return sills;

        double[][] sum = SymmetricMatrix.Sum(sills);
        double FactorOf(int variable) => totals[variable] is { } total ? Math.Sqrt(total / sum[variable][variable]) : 1;
        double[] factors = Arrays.From(totals.Length, FactorOf);
        return Array.ConvertAll(sills, own => SymmetricMatrix.Scaled(own, factors));
    }
}
