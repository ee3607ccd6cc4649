using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Kriging;

/// <summary>
/// Judges data by their innovations L⁻¹r: each residual's error when it is kriged from the earlier ones, in standard
/// deviations. Forcing a smooth model through data that contradict it would overshoot without bound, so noise
/// is then added to the diagonal, tenfold at a time, for as long as it makes the data likelier.
/// </summary>
/// <param name="stable">The factor, which is left with the variance that was chosen.</param>
/// <param name="sill">The model's sill.</param>
/// <param name="residuals">The data less their trend.</param>
/// <param name="meanSquare">The mean square of all residuals, of which these may be a part.</param>
internal sealed class Stabilizer(StableFactor stable, double sill, double[] residuals, double meanSquare)
{
    /// <summary>Below this share of the sill, a pivot can amplify a sample's noise a thousandfold.</summary>
    public const double NearlySingularPivot = 1e-6;

    /// <summary>
    /// The sill says nothing where the range is far beyond the sites. Pivots above this share of the model's variation
    /// across them are those of a rough model, which cannot overshoot.
    /// </summary>
    public const double RoughPivot = 1e-4;

    /// <summary>A difference in log-likelihood that chance rarely gives.</summary>
    private const double Significant = 2;

    public Stability Run()
    {
        // Estimates do not depend on the sill, so one that is merely too small is no reason to change them.
        double tooSmallBy = Math.Max(1, meanSquare / sill);
        double squares = SumOfSquares();
        bool isNearlySingular = stable.Power is not null || stable.SmallestPivot <= NearlySingularPivot * sill;
        var asFactored = new Stability(stable.Added, residuals.Length, squares / tooSmallBy)
        {
            SillsOfVariance = meanSquare / sill,
            IsNearlySingular = isNearlySingular,
            IsAsInVersion1 = !isNearlySingular,
        };
        if (!asFactored.IsContradicted)
            return asFactored;

        bool isSmooth = stable.Power is not null || stable.SmallestPivot <= RoughPivot * Variation();
        return (isNearlySingular && isSmooth) || Overshoots() ? Smooth(asFactored, squares) : asFactored;
    }

    /// <summary>
    /// Whether kriging each sample from the earlier ones errs by over twice the samples' own spread. A rough model
    /// stays within √2 of that, even on pure noise.
    /// </summary>
    private bool Overshoots()
    {
        CholeskyFactor factor = stable.Factor;
        double[] errors = [.. factor.Whiten(residuals).Select((innovation, site) => innovation * factor[site, site])];
        double ofMeanAlone = Math.Max(Vectors.SquaredLength(residuals), residuals.Length * meanSquare);
        return Vectors.SquaredLength(errors) > Stability.MostSurprise * ofMeanAlone;
    }

    /// <summary>
    /// The largest semivariance from the first site, whose covariances are L's first column times L₀₀.
    /// </summary>
    private double Variation()
    {
        CholeskyFactor factor = stable.Factor;
        double leastInColumn = Enumerable.Range(0, factor.Size).Min(site => factor[site, 0]);
        return factor[0, 0] * (factor[0, 0] - leastInColumn);
    }

    private Stability Smooth(Stability asFactored, double firstSquares)
    {
        Stability best = asFactored;
        int? bestPower = stable.Power;
        double toBeat = LogLikelihood(firstSquares) + Significant;
        for (int power = (bestPower + 1) ?? StableFactor.RoundingPower; power <= StableFactor.HighestPower; power++)
        {
            if (!stable.TryWith(power))
                continue;
            double squares = SumOfSquares();
            double logLikelihood = LogLikelihood(squares);

            // The noise is enough once the data would be plausible under a sill that is their own variance.
            bool isEnough = squares <= Stability.MostSurprise * residuals.Length * meanSquare / sill;
            bool isLast = isEnough || power == StableFactor.HighestPower;
            if (logLikelihood > toBeat)
            {
                toBeat = logLikelihood;
                bestPower = power;
                best = asFactored with
                {
                    Added = stable.Added,
                    IsSmoothed = true,
                    IsAsInVersion1 = asFactored.IsNearlySingular && isLast && power >= StableFactor.ContractPower,
                };
            }
            if (isLast || logLikelihood < toBeat - 2 * Significant)
                break;
        }

        if (stable.Power != bestPower)
            stable.TryWith(bestPower);
        return best;
    }

    private double SumOfSquares() => Vectors.SquaredLength(stable.Factor.Whiten(residuals));

    /// <summary>−½ (n ln |L⁻¹r|² + ln det C): the Gaussian log-likelihood at the best sill, up to a constant.</summary>
    private double LogLikelihood(double squares)
    {
        CholeskyFactor factor = stable.Factor;
        return -0.5 * (factor.Size * Math.Log(squares) + factor.LogDeterminant);
    }
}
