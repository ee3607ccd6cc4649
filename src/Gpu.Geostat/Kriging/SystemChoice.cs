using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Kriging;

/// <summary>
/// Chooses the kriging system, and says which. All sites are used unless the options limit the search: through one
/// factor while that is quick, and by iteration beyond.
/// </summary>
internal static class SystemChoice
{
    /// <summary>A factor of this size takes 64 MB and a third of a second on two cores.</summary>
    public const int MostFactored = 4000;

    /// <summary>
    /// A nearly singular or oscillating system is factored up to this size, at 400 MB, since it would iterate for
    /// longer.
    /// </summary>
    private const int MostFactoredIfHard = 10_000;

    /// <summary>Sampler versions 1 and 2 take moving neighborhoods by default beyond these many sites.</summary>
    private const int MostInEarlierPredictions = 1500;
    private const int MostInEarlierSimulations = 4000;

    /// <summary>An ill-conditioned system is stabilized by the data at the sites.</summary>
    public static KrigingSystem Create(
        CovarianceModel model,
        Sites sites,
        double[] data,
        KrigingOptions options,
        KrigingUse use,
        Processor processor,
        NoteList notes
    )
    {
        RequireSuitable(options, use);

        KrigingSystem system;
        if (options.LimitsSearch || options.PerHole is not null || sites.Count > options.Neighbors)
        {
            system = new MovingSystem(model, sites, data, options, use, processor, notes);
        }
        else
        {
            notes.Inform(NoteKind.Neighborhood, $"Global kriging from all {sites.Count} samples.");
            system = OnAllSites(model, sites, data, options, use, processor, notes);
        }
        system.Stability.Report(Descriptive.Variance(data), notes);
        return system;
    }

    public static void RequireSuitable(KrigingOptions options, KrigingUse use)
    {
        if (use == KrigingUse.Simulation && (options.LimitsSearch || options.Block is not null))
        {
            throw new InvalidInputException(
                "A search radius, octants and blocks are for prediction; simulation takes only numbers of neighbors, "
                    + "and has its blocks among its own options."
            );
        }
    }

    /// <summary>
    /// Whether sampler versions 1 and 2 take moving neighborhoods here if no number of neighbors is given.
    /// </summary>
    public static bool WasMovingByDefault(int sites, KrigingOptions options, KrigingUse use) =>
        !options.LimitsSearch
        && sites > (use == KrigingUse.Simulation ? MostInEarlierSimulations : MostInEarlierPredictions);

    private static WholeSystem OnAllSites(
        CovarianceModel model,
        Sites sites,
        double[] data,
        KrigingOptions options,
        KrigingUse use,
        Processor processor,
        NoteList notes
    )
    {
        GlobalSystem Factored()
        {
            MemoryNeed.Tell(CholeskyFactor.BytesFor(sites.Count), options.MemoryBytes, JobOf(sites), notes);
            return new GlobalSystem(model, sites, data, options, processor, notes);
        }

        if (options.TreatsSamplesAsMany)
            return new IterativeSystem(model, sites, data, options, processor, notes);

        // Whoever asks for all samples by their number gets exact variances too, and the factor's own stabilization.
        bool isAskedFor = options.Neighbors is not null;
        if (sites.Count <= MostFactored || (isAskedFor && use == KrigingUse.Prediction))
            return Factored();

        var iterative = new IterativeSystem(model, sites, data, options, processor, notes);
        Stability stability = iterative.Stability;
        bool isHard = stability.IsNearlySingular || stability.Added > 0 || model.Oscillates;
        if (isAskedFor && (isHard || stability.IsContradicted))
            return Factored();

        // The choice must not depend on the budget, since the two stabilize differently.
        bool isFactored = isHard && sites.Count <= MostFactoredIfHard;
        double bytes = isFactored ? CholeskyFactor.BytesFor(sites.Count) : iterative.Memory.LeastBytes;
        string otherwise = Invariant(
            $"Moving neighborhoods, such as of {KrigingSystem.DefaultNeighbors} neighbors, need little."
        );
        MemoryNeed.Require(bytes / SolveMemory.MostShare, options.MemoryBytes, JobOf(sites), otherwise, notes);
        return isFactored ? new GlobalSystem(model, sites, data, options, processor, notes) : iterative;
    }

    private static string JobOf(Sites sites) => Invariant($"Kriging from all {sites.Count} samples");
}
