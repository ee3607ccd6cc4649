using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Kriging;

/// <summary>
/// The Cholesky factor of a covariance matrix, and the variance that had to be added to its diagonal: nothing if it is
/// well conditioned, and else the smallest power of ten, from 1e-8 of the sill up, at which it factors.
/// </summary>
internal sealed record StableFactor(CholeskyFactor Factor, double Added)
{
    /// <summary>A site that the others determine to this share of the sill makes kriging ill-conditioned.</summary>
    private const double SmallestPivotWithData = 1e-6;

    /// <summary>Drawing from a factor divides by no pivot, so it only needs them to be above rounding.</summary>
    private const double SmallestPivotWithoutData = 1e-12;

    /// <summary>The added variance runs over these powers of ten, times the sill.</summary>
    private const int LowestPower = -8;
    private const int HighestPower = -1;

    /// <summary>
    /// The data's mean squared innovation, in units of their variance, above which they contradict the model.
    /// </summary>
    private const double MostSurprise = 4;

    /// <summary>The rest is left for the tiles and the system.</summary>
    private const double MostShareOfMemory = 0.75;

    /// <summary>The factor for drawing values. <paramref name="error"/> gives each site's further variance.</summary>
    public static StableFactor Of(
        Processor processor,
        CovarianceModel model,
        PointCloud sites,
        Func<int, double> error
    ) => Search(processor, model, sites, error, SmallestPivotWithoutData, isPlausible: _ => true);

    /// <summary>
    /// The factor for kriging. Once variance has to be added, it also grows until the data are plausible: forcing a
    /// very smooth model through noisy data would overshoot without bound. Their spread is that of the residuals
    /// themselves, unless <paramref name="sd"/> gives it.
    /// </summary>
    public static StableFactor ForData(
        Processor processor,
        CovarianceModel model,
        PointCloud sites,
        Func<int, double> error,
        double[] residuals,
        double? sd = null
    )
    {
        double sumOfSquares = sd is { } given ? given * given * residuals.Length : Vectors.SquaredLength(residuals);
        double expected = sumOfSquares / model.Sill;
        bool IsPlausible(CholeskyFactor factor) =>
            expected == 0 || Vectors.SquaredLength(factor.Whiten(residuals)) <= MostSurprise * expected;

        return Search(processor, model, sites, error, SmallestPivotWithData, IsPlausible);
    }

    public static void RequireMemory(long size, string remedy)
    {
        const double Gigabyte = 1e9;
        double needed = CholeskyFactor.BytesFor(size);
        double available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (needed > MostShareOfMemory * available)
        {
            throw InvalidInputException.Because(
                $"A Cholesky factor for {size:N0} locations needs {needed / Gigabyte:N1} GB of memory, and this "
                    + $"machine has {available / Gigabyte:N1} GB. {remedy}"
            );
        }
    }

    public static void Report(double added, CovarianceModel model, NoteList notes)
    {
        if (added > 0)
        {
            notes.Inform(
                NoteKind.Stabilization,
                $"The covariance matrix is nearly singular, as with a smooth model and close points: "
                    + $"added {added:G3} ({added / model.Sill:0e0} of the sill) to its diagonal. "
                    + $"A nugget in the model avoids this."
            );
        }
    }

    private static StableFactor Search(
        Processor processor,
        CovarianceModel model,
        PointCloud sites,
        Func<int, double> error,
        double smallestPivotShare,
        Predicate<CholeskyFactor> isPlausible
    )
    {
        var factor = CholeskyFactor.Create(processor, sites.Count);
        bool Factors(double added, double smallestPivot)
        {
            factor.Fill(processor, model.Kernel, sites, site => model.Nugget + error(site) + added);
            return factor.Factor(processor, smallestPivot);
        }

        if (Factors(added: 0, smallestPivotShare * model.Sill))
            return new StableFactor(factor, Added: 0);

        for (int power = LowestPower; power <= HighestPower; power++)
        {
            // In exact arithmetic no pivot is below what was added. One under half of it is mostly rounding.
            double added = Math.Pow(10, power) * model.Sill;
            if (Factors(added, smallestPivot: added / 2) && (power == HighestPower || isPlausible(factor)))
                return new StableFactor(factor, added);
        }
        throw new InvalidInputException(
            $"{model} does not give a valid covariance matrix at these locations. Choose another model."
        );
    }
}
