using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Cokriging;

/// <summary>Cokriging of variables that have cross sills. Each has a trend with coefficients of its own.</summary>
internal abstract class CoupledCokriging : CokrigingSystem
{
    private readonly SupportPoint[] _support;
    private readonly double[] _targetVariances;

    private protected CoupledCokriging(CokrigingProblem problem, NoteList notes)
        : base(problem)
    {
        Notes = notes;
        Bases = [.. problem.Trends.Zip(Sites.ByVariable, (trend, sites) => new TrendBasis(trend, sites.Points))];
        Residuals = CoupledSites.Joined(Bases.Zip(problem.Typical, (basis, values) => basis.Residuals(values)));
        _support = BlockSupport.Of(Options.Block, Sites.Places.Points.Dimension);

        double VarianceOf(CovarianceModel own) =>
            Options.Block is null ? own.Sill : BlockSupport.Variance(own, _support);
        _targetVariances = Arrays.From(Model.Count, variable => VarianceOf(Model.Direct(variable)));
    }

    public TrendBasis[] Bases { get; }

    public Stability Stability { get; private protected init; } = new(Added: 0, Count: 0, Squares: 0);

    /// <summary>Whether cokriging magnifies noise in the data so little that they may be summed in float32.</summary>
    public bool BearsFloat32 { get; private protected init; }

    private protected NoteList Notes { get; }

    /// <summary>The typical values less their trends, at all sites.</summary>
    private protected double[] Residuals { get; }

    /// <summary>By variable: its trend at the nodes, its variance, and which of its sites the nodes lie on.</summary>
    public KrigingTargets[] TargetsOf(Locations targets, Tile tile, bool withBasis = true)
    {
        Nodes nodes = targets.NodesOf(tile);

        // A block shares no nugget with a site, wherever its center lies.
        bool sharesNugget = Options.Block is null && !targets.AreQuadrature;
        KrigingTargets Of(int variable)
        {
            double[][] basis = withBasis ? Bases[variable].At(targets, tile, Options.Block) : [];
            Dictionary<int, int> onSite = sharesNugget ? Sites.ByVariable[variable].Under(nodes) : [];
            return new KrigingTargets(
                nodes,
                basis,
                _support,
                _targetVariances[variable],
                Model.Nugget[variable][variable],
                onSite
            );
        }
        return Arrays.From(Model.Count, Of);
    }

    /// <summary>Factors some sites, with the noise that the arithmetic or their data need.</summary>
    private protected (StableFactor Factor, Stability Stability) Stabilized(int[] sites, Processor processor)
    {
        StableFactor stable = Sites.FactorOf(sites, processor);
        double meanSquare = Vectors.SquaredLength(Residuals) / Residuals.Length;
        return (stable, new Stabilizer(stable, sill: 1, Residuals.Pick(sites), meanSquare).Run());
    }
}
