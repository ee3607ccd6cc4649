using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;

namespace Gpu.Geostat.Cokriging;

/// <summary>What cokriging is given. The variables have variances of about 1, and a known mean is 0.</summary>
/// <param name="Sites">The sites of all variables, and their model.</param>
/// <param name="Trends">Each variable's mean.</param>
/// <param name="Typical">Each variable's values at its sites, by which a system's stability is judged.</param>
/// <param name="Options">The search, a block and a shared error. Their trend is not used.</param>
/// <param name="Use">What the system serves.</param>
internal sealed record CokrigingProblem(
    CoupledSites Sites,
    Trend[] Trends,
    double[][] Typical,
    KrigingOptions Options,
    KrigingUse Use
);

/// <summary>
/// Kriging of several variables, each from the sites of all, prepared once for any data and any targets. Data are by
/// vector, and then by variable and site; estimates are by variable.
/// </summary>
internal abstract class CokrigingSystem(CokrigingProblem problem)
{
    /// <summary>A factor of this size takes 400 MB, and some ten seconds on two cores.</summary>
    private const int MostFactored = 10_000;

    public CoupledSites Sites => problem.Sites;

    public KrigingOptions Options => problem.Options;

    public Coregionalization Model => Sites.Model;

    /// <summary>Whether each target has its own neighbors.</summary>
    public abstract bool IsMoving { get; }

    /// <summary>
    /// Variables with no cross sills are kriged one by one. Others are cokriged from all sites, unless the options
    /// limit the search or the sites are too many.
    /// </summary>
    public static CokrigingSystem Create(CokrigingProblem problem, Processor processor, NoteList notes)
    {
        CoupledSites sites = problem.Sites;
        if (sites.Model.IsSeparate)
            return new SeparateCokriging(problem, processor, notes);

        KrigingOptions options = problem.Options;
        SystemChoice.RequireSuitable(options, problem.Use);
        sites.Model.Pooled.RequireValidIn(sites.Places.Points.Dimension);
        bool isLimited =
            options.LimitsSearch
            || options.PerHole is not null
            || sites.ByVariable.Any(own => own.Count > options.Neighbors);
        bool areTooMany = options.Neighbors is null && sites.Count > MostFactored;
        if (areTooMany && !isLimited)
        {
            notes.Inform(
                NoteKind.Neighborhood,
                $"{sites.Count} values are more than the {MostFactored} that are cokriged all at once by default."
            );
        }

        CoupledCokriging system =
            isLimited || areTooMany
                ? new MovingCokriging(problem, processor, notes)
                : new GlobalCokriging(problem, processor, notes);
        system.Stability.Report(dataVariance: 1, notes);
        return system;
    }

    public abstract Estimates[] Estimate(Processor processor, Locations targets, Tile tile, double[][][] data);

    /// <summary>Cokriges each site from the others, or from those at other places.</summary>
    public abstract Estimates[] LeaveOneOut(Processor processor, double[][] data, bool wholePlace);
}
