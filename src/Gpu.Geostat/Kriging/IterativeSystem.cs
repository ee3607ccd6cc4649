using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kriging;

/// <summary>
/// Kriging from more sites than a factor can hold. Weights come from <see cref="ConjugateGradients"/>, in time and
/// memory that grow in proportion to the sites. Means and trends are exact; the variance that the sites explain is that
/// of <see cref="CellNeighborhoods"/>. Nothing long is done before it is needed.
/// </summary>
internal sealed class IterativeSystem : WholeSystem
{
    /// <summary>Ordinary systems take 5 to 20 iterations, and a smooth model with little noise some hundreds.</summary>
    private const int MostIterations = 500;

    /// <summary>
    /// Sites that determine each other get this share of the model's variation among them as noise. A Gaussian model
    /// then takes some 300 iterations, and three times as many for each tenth of it.
    /// </summary>
    private const double SolvableNoise = 1e-5;

    /// <summary>Setting up takes about this share of the time of a first solve.</summary>
    private const double SetUpShare = 0.25;

    private readonly Lock _gate = new();
    private readonly Lazy<CellNeighborhoods> _cells;
    private IterativeSolver? _solver;
    private TrendWeights? _trend;

    /// <param name="model">The covariance.</param>
    /// <param name="sites">More than <see cref="SurroundingSites.Most"/>.</param>
    /// <param name="data">Typical values at the sites.</param>
    /// <param name="options">The options.</param>
    /// <param name="processor">The threads.</param>
    /// <param name="notes">Where its notes go.</param>
    public IterativeSystem(
        CovarianceModel model,
        Sites sites,
        double[] data,
        KrigingOptions options,
        Processor processor,
        NoteList notes
    )
        : base(model, sites, data, options, notes)
    {
        var tree = new KdTree(sites.Cloud, model.SearchMetric);
        Stability probed = NeighborhoodProbe.Run(this, DefaultNeighbors, tree, Basis.Residuals(data), processor);
        double least = NeighborhoodProbe.AreSitesDetermined(this, tree, processor) ? SolvableNoise * Variation() : 0;
        Stability = probed.Added >= least ? probed : probed with { Added = least, IsNearlySingular = true };
        Memory = new SolveMemory(sites, model.Continuous.Length, Basis.Count, options.MemoryBytes);
        _cells = new Lazy<CellNeighborhoods>(() => new CellNeighborhoods(this));
    }

    public SolveMemory Memory { get; }

    internal int IterationLimit { get; init; } = MostIterations;

    /// <summary>A rough cost on one core of solving this many vectors.</summary>
    public double CoreSeconds(int vectors)
    {
        // Microseconds, as measured in a plane.
        const double PerSite = 15;
        const double PerSiteAndVector = 3;
        return 1e-6 * Sites.Count * (PerSite + PerSiteAndVector * vectors);
    }

    public override void Prepare(
        Processor processor,
        Locations targets,
        double[][] data,
        IProgress<double>? progress
    ) => CheckedDuals(processor, targets, data, progress);

    public override void SetUp(Processor processor, IProgress<double>? progress) => SolverOf(processor, progress);

    public override double[][] Solve(Processor processor, double[][] vectors, IProgress<double>? progress)
    {
        double done = _solver is null ? SetUpShare : 0;
        IterativeSolver solver = SolverOf(processor, Stages.Part(progress, 0, done));
        double sharePerVector = (1 - done) / vectors.Length;

        List<double[]> solutions = [];
        foreach (double[][] group in vectors.Chunk(Memory.Columns))
        {
            IProgress<double>? ofGroup = Stages.Part(progress, done, done + sharePerVector * group.Length);
            Memory.Reclaim();
            (double[][] solved, Convergence convergence) = solver.Solve(processor, group, IterationLimit, ofGroup);
            Report(convergence);
            solutions.AddRange(solved);
            done += sharePerVector * group.Length;
        }
        Memory.Reclaim();
        return [.. solutions];
    }

    public override DualForm[] Duals(Processor processor, double[][] centered, IProgress<double>? progress) =>
        DualsBy(processor, centered, vectors => Solve(processor, vectors, progress));

    public override double[] Explained(Processor processor, KrigingTargets targets) =>
        _cells.Value.Explained(processor, targets);

    public override Estimates Estimate(Processor processor, Locations targets, Tile tile, params double[][] data) =>
        CheckedDuals(processor, targets, data, progress: null).At(processor, TargetsOf(targets, tile));

    private protected override double Magnification(Processor processor) =>
        SolverOf(processor, progress: null).Magnification;

    private protected override double[] PilotWeights(Processor processor) => SolverOf(processor, progress: null).Pilot;

    /// <summary>As in <see cref="GlobalSystem"/>, but with the diagonal of C⁻¹ from each site's neighborhood.</summary>
    private protected override Estimates LeaveOneOutCentered(
        Processor processor,
        double[][] centered,
        IProgress<double>? progress
    )
    {
        // The neighborhoods take about a third as long as the solve.
        const double ShareOfSolve = 0.75;
        var check = VarianceCheck.AtSites(processor, this);
        DualForm[] duals = DualsBy(processor, centered, vectors =>
            check.Solve(vectors, Notes, Stages.Part(progress, 0, ShareOfSolve))
        );
        double[] withoutTrend = Explained(processor, AllUnitTargets);
        var estimates = new Estimates(centered.Length, Sites.Count);
        for (int site = 0; site < Sites.Count; site++)
        {
            double ofTrend = 0;
            foreach (double[] weights in _trend!.Weights)
                ofTrend += weights[site] * weights[site];
            LeaveOut(site, withoutTrend[site], ofTrend, centered, duals, estimates);
        }
        return estimates;
    }

    private DualEstimates CheckedDuals(
        Processor processor,
        Locations targets,
        double[][] data,
        IProgress<double>? progress
    ) =>
        DualsOf(processor, data, vectors =>
            VarianceCheck.AtTargets(processor, this, targets).Solve(vectors, Notes, progress)
        );

    private DualForm[] DualsBy(Processor processor, double[][] centered, Func<double[][], double[][]> solve)
    {
        // Without their ordinary trend the data are of the field's size, to which the solve's tolerance refers.
        LinearFit[] fits = processor.Map(centered.Length, block: 1, vector => Basis.OrdinaryFit.Fit(centered[vector]));
        double[][] residuals = Array.ConvertAll(fits, fit => fit.Residual);

        // The trend's functions are solved along with the first data.
        TrendWeights? trend = _trend;
        double[][] solved = solve(trend is null ? [.. residuals, .. TrendWeights.ToSolve(Basis)] : residuals);
        trend ??= new TrendWeights(Basis, solved[fits.Length..]);
        _trend = trend;
        return processor.Map(fits.Length, block: 1, vector =>
            trend.Complete(fits[vector].Coefficients, solved[vector])
        );
    }

    /// <summary>
    /// The largest semivariance from the first site, which is the sill unless the range is far beyond them.
    /// </summary>
    private double Variation() =>
        Model.Sill
        - Enumerable.Range(0, Sites.Count).Min(site => Math.Max(0, Model.Tabulated(Sites.Cloud.Between(site, 0))));

    private IterativeSolver SolverOf(Processor processor, IProgress<double>? progress)
    {
        lock (_gate)
            return _solver ??= new IterativeSolver(processor, this, progress);
    }

    private void Report(Convergence convergence)
    {
        if (convergence.Misfit is not { } misfit)
            return;
        Notes.Warn(
            NoteKind.Convergence,
            $"kriging from all {Sites.Count} samples did not converge in {convergence.Iterations} iterations: its "
                + $"residual at the samples is {misfit:G2} ({misfit / Sd:G2} standard deviations), and between them it "
                + $"may be more. The model is very smooth for samples this close: give it a larger nugget, or use "
                + $"fewer neighbors."
        );
    }
}
