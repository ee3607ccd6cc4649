using Gpu.Geostat.Covariance;
using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kriging;

/// <summary>
/// The Cholesky factor of a covariance matrix, with the variance on its diagonal that the arithmetic needs: none, or
/// else the smallest power of ten, times the sill, at which it factors.
/// </summary>
internal sealed class StableFactor
{
    /// <summary>Covariances are good to 1e-12 of the sill, so a smaller pivot is rounding.</summary>
    public const int RoundingPower = -12;

    /// <summary>Noise of this variance in a draw is within the accuracy contract, 1e-4 σ.</summary>
    public const int ContractPower = -8;

    public const int HighestPower = -1;

    /// <summary>The rest is left for the tiles and the system.</summary>
    private const double MostShareOfMemory = 0.75;

    private readonly Processor _processor;
    private readonly CovarianceModel _model;
    private readonly Action<CholeskyFactor, double> _fill;

    /// <param name="processor">The threads.</param>
    /// <param name="model">The covariance.</param>
    /// <param name="sites">The points.</param>
    /// <param name="error">Each site's further variance.</param>
    /// <param name="lowestPower">The first power of ten to try.</param>
    /// <param name="memory">A factor of that size to overwrite, if there is one.</param>
    public StableFactor(
        Processor processor,
        CovarianceModel model,
        PointCloud sites,
        Func<int, double> error,
        int lowestPower = ContractPower,
        CholeskyFactor? memory = null
    )
        : this(
            processor,
            sites.Count,
            (factor, added) => factor.Fill(processor, model.Kernel, sites, site => model.Nugget + error(site) + added),
            model,
            lowestPower,
            memory
        ) { }

    /// <param name="processor">The threads.</param>
    /// <param name="size">The number of sites.</param>
    /// <param name="fill">Sets the matrix, with a variance added to its diagonal.</param>
    /// <param name="model">A model that has the matrix's sill.</param>
    /// <param name="lowestPower">The first power of ten to try.</param>
    /// <param name="memory">A factor of that size to overwrite, if there is one.</param>
    public StableFactor(
        Processor processor,
        int size,
        Action<CholeskyFactor, double> fill,
        CovarianceModel model,
        int lowestPower = RoundingPower,
        CholeskyFactor? memory = null
    )
    {
        _processor = processor;
        _model = model;
        _fill = fill;
        Factor = memory ?? CholeskyFactor.Create(processor, size);
        if (TryWith(power: null))
            return;
        for (int power = lowestPower; power <= HighestPower; power++)
        {
            if (TryWith(power))
                return;
        }
        throw new InvalidInputException(
            $"{model} does not give a valid covariance matrix at these locations. Choose another model."
        );
    }

    public CholeskyFactor Factor { get; }

    /// <summary>The power of ten of the added variance over the sill; null if none is added.</summary>
    public int? Power { get; private set; }

    public double Added => Power is { } power ? Math.Pow(10, power) * _model.Sill : 0;

    /// <summary>The least variance that a site has left, given the earlier ones.</summary>
    public double SmallestPivot =>
        Enumerable.Range(0, Factor.Size).Min(site => Factor[site, site] * Factor[site, site]);

    public static bool FitsInMemory(double bytes) =>
        bytes <= MostShareOfMemory * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static void RequireMemory(long size, string remedy)
    {
        const double Gigabyte = 1e9;
        double needed = CholeskyFactor.BytesFor(size);
        double available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (!FitsInMemory(needed))
        {
            throw InvalidInputException.Because(
                $"A Cholesky factor for {size:N0} locations needs {needed / Gigabyte:N1} GB of memory, and this "
                    + $"machine has {available / Gigabyte:N1} GB. {remedy}"
            );
        }
    }

    /// <summary>Factors anew with another added variance. After a failure the factor is rubbish.</summary>
    public bool TryWith(int? power)
    {
        Power = power;
        double added = Added;
        _fill(Factor, added);

        // In exact arithmetic no pivot is below what was added. One under half of it is mostly rounding.
        double smallestPivot = power is null ? Math.Pow(10, RoundingPower) * _model.Sill : added / 2;
        return Factor.Factor(_processor, smallestPivot);
    }
}
