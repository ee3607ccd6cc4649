using Gpu.Geostat.Basics;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Cpu;

namespace Gpu.Geostat.Kriging;

/// <summary>The Cholesky factor of a covariance matrix, and the variance that had to be added to its diagonal.</summary>
internal sealed record StableFactor(CholeskyFactor Factor, double Added)
{
    /// <summary>A site that the others determine to this share of the sill makes the system ill-conditioned.</summary>
    private const double SmallestPivot = 1e-6;

    /// <summary>The data's mean squared innovation, in units of their variance, above which they contradict the model.</summary>
    private const double MostSurprise = 4;

    /// <summary>
    /// An ill-conditioned matrix gets the smallest power of ten, from 1e-8 of the sill up, at which it factors and the
    /// data, if any, are plausible. Forcing a very smooth model through noisy data would overshoot without bound.
    /// </summary>
    public static StableFactor Of(Processor processor, CovarianceModel model, PointCloud sites, Func<int, double> error, double[]? residuals, double? deviation = null)
    {
        var factor = CholeskyFactor.Create(processor, sites.Count);
        double spread = residuals is null ? 0 : (deviation * deviation * residuals.Length ?? Sample.Dot(residuals, residuals)) / model.Sill;
        for (int power = -9; power <= -1; power++)
        {
            double added = power == -9 ? 0 : Math.Pow(10, power) * model.Sill;
            factor.Fill(processor, model.Kernel, sites, site => model.Nugget + error(site) + added);
            if (!factor.Factor(processor, added > 0 ? added / 2 : (residuals is null ? 1e-12 : SmallestPivot) * model.Sill))
                continue;
            if (added == 0 || spread == 0 || power == -1 || factor.Whiten(residuals) is var innovations && Sample.Dot(innovations, innovations) <= MostSurprise * spread)
                return new(factor, added);
        }
        throw new InvalidInputException($"{model} does not give a valid covariance matrix at these locations. Choose another model.");
    }

    public static void RequireMemory(long size, string remedy)
    {
        double needed = CholeskyFactor.BytesFor(size), available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (needed > 0.75 * available)
            throw InvalidInputException.Because($"A Cholesky factor for {size:N0} locations needs {needed / 1e9:N1} GB of memory, and this machine has {available / 1e9:N1} GB. {remedy}");
    }

    public static void Report(double added, CovarianceModel model, NoteList notes)
    {
        if (added > 0)
            notes.Add($"The covariance matrix is nearly singular, as with a smooth model and close points: added {added:G3} ({added / model.Sill:0e0} of the sill) to its diagonal. A nugget in the model avoids this.");
    }
}
