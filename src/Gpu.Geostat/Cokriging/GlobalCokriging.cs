using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kernels.Trees;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Cokriging;

/// <summary>
/// Cokriging from all sites through one factor, by the formulas of <see cref="GlobalSystem"/>. A variable's trend has
/// functions that are 0 at the other variables' sites, so ordinary cokriging has one mean for each.
/// </summary>
internal sealed class GlobalCokriging : CoupledCokriging
{
    private readonly CholeskyFactor _factor;
    private readonly LeastSquares _trend;

    /// <summary>Where each variable's coefficients start, and at the end the number of all.</summary>
    private readonly int[] _firstTerm;

    private readonly Lazy<double[][]> _inverse;

    /// <summary>Null if it would be too large or too rough.</summary>
    private readonly Lazy<CoupledVariances?> _variances;

    /// <summary>The tiles of a prediction all have the same data, so what was solved for them is kept.</summary>
    private CoupledSums? _latestSums;

    public GlobalCokriging(CokrigingProblem problem, Processor processor, NoteList notes)
        : base(problem, notes)
    {
        notes.Inform(NoteKind.Neighborhood, $"Global cokriging from all {Sites.Count} values.");
        StableFactor.RequireMemory(Sites.Count, "Use fewer neighbors.");
        MemoryNeed.Tell(CholeskyFactor.BytesFor(Sites.Count), Options.MemoryBytes, "Cokriging from all samples", notes);

        (StableFactor stable, Stability) = Stabilized([.. Enumerable.Range(0, Sites.Count)], processor);
        _factor = stable.Factor;

        BearsFloat32 = KrigingSystem.BearsFloat32(sill: 1, stable.SmallestPivot);

        _firstTerm = Arrays.From(Model.Count + 1, variable => Bases.Take(variable).Sum(basis => basis.Count));
        double[][] whitened =
        [
            .. Enumerable.Range(0, Model.Count).SelectMany(FunctionsOf).Select(function => _factor.Whiten(function)),
        ];
        _trend = new LeastSquares(whitened, _ => TrendBasis.Indistinct());
        _inverse = new Lazy<double[][]>(() => PanelInverse.Of(processor, _factor));
        _variances = new Lazy<CoupledVariances?>(() =>
            CoupledVariances.Of(Sites, _inverse, Options.MemoryBytes, processor, notes)
        );
    }

    public override bool IsMoving => false;

    /// <summary>The dual form of data at all sites. Its coefficients are those of all trends.</summary>
    public DualForm DualOf(double[] data)
    {
        LinearFit fit = _trend.Fit(_factor.Whiten(data));
        return new DualForm(_factor.BackSubstitute(fit.Residual), fit.Coefficients);
    }

    /// <summary>One variable's part of the coefficients of all trends.</summary>
    public double[] CoefficientsOf(double[] all, int variable) => all[_firstTerm[variable].._firstTerm[variable + 1]];

    /// <summary>
    /// What multiplies one structure's correlation with each place in a variable's estimate: the dual weights of the
    /// sites there, each times its sill with that variable.
    /// </summary>
    public double[] AtPlaces(double[] weights, double[] sillsWithVariable)
    {
        var sums = new double[Sites.Places.Count];
        for (int site = 0; site < weights.Length; site++)
            sums[Sites.PlaceOf[site]] += sillsWithVariable[Sites.VariableOf[site]] * weights[site];
        return sums;
    }

    /// <summary>
    /// The nugget's part of a variable's estimate at each node that lies on a site, once for each such site.
    /// </summary>
    public IEnumerable<(int Node, double Share)> NuggetShares(int variable, KrigingTargets[] targets, double[] weights)
    {
        for (int other = 0; other < targets.Length; other++)
        {
            foreach ((int node, int site) in targets[other].OnSite)
                yield return (node, Model.Nugget[variable][other] * weights[Sites.Firsts[other] + site]);
        }
    }

    /// <summary>
    /// For each continuous structure, the trees that sum any variable's part of dual weights like these.
    /// </summary>
    public SiteTrees[] TreesFor(Processor processor, double[][] typicalWeights, double error)
    {
        SiteTrees TreesOf(int structure)
        {
            double[][] sums =
            [
                .. typicalWeights.SelectMany(weights =>
                    Model.Sills[structure].Select(sills => AtPlaces(weights, sills))
                ),
            ];
            double[] largest = Arrays.From(Sites.Places.Count, place => sums.Select(sum => sum[place]).MaxBy(Math.Abs));
            return new SiteTrees(processor, [Model.Shapes[structure].Kernel], Sites.Places.Cloud, largest, error);
        }
        return Array.ConvertAll(Model.Continuous, TreesOf);
    }

    /// <summary>
    /// Dual weights like those of any conditional realization, as in <see cref="WholeSystem.WhitenedPilot"/>.
    /// </summary>
    public double[] PilotWeights()
    {
        double[] pilot = Streams.Open(seed: 0, Purpose.PilotWeights).Normals(Sites.Count);
        Vectors.AddScaled(pilot, _factor.Whiten(Residuals), 1);
        return _factor.BackSubstitute(pilot);
    }

    public override Estimates[] Estimate(Processor processor, Locations targets, Tile tile, double[][][] data)
    {
        KrigingTargets[] inTile = TargetsOf(targets, tile);
        if (GlobalSystem.SplitIsCheaper(Sites.Places.Count, targets) && _variances.Value is { } variances)
        {
            return EstimateMany(processor, inTile, data, variances);
        }

        LinearFit[] fits = TrendsOf(processor, data);
        return Arrays.From(Model.Count, variable => EstimateOne(processor, variable, inTile, fits));
    }

    /// <summary>
    /// Dubrule (1983): with P the data block of the system's inverse, the errors of a group G that is left out are
    /// P_GG⁻¹ (Pz)_G, with the covariance P_GG⁻¹. Pz is the vector of dual weights.
    /// </summary>
    public override Estimates[] LeaveOneOut(Processor processor, double[][] data, bool wholePlace)
    {
        double[] values = CoupledSites.Joined(data);
        double[] weights = DualOf(values).Weights;
        double[][] ofTrend = TrendWeights();
        double Precision(int a, int b) => _inverse.Value[a][b] - ofTrend.Sum(column => column[a] * column[b]);

        Estimates[] estimates = Array.ConvertAll(Sites.ByVariable, sites => new Estimates(vectors: 1, sites.Count));
        int GroupOf(int site) => wholePlace ? Sites.PlaceOf[site] : site;
        foreach (IEnumerable<int> group in Enumerable.Range(0, Sites.Count).GroupBy(GroupOf))
        {
            int[] members = [.. group];
            double[][] block = SymmetricMatrix.From(members.Length, (a, b) => Precision(members[a], members[b]));
            double[][] covariance = SymmetricMatrix.WithEigenvalues(block, precision => 1 / precision);
            foreach ((int member, int site) in members.Index())
            {
                WholeSystem.RequireOthersKnowTrend(block[member][member], _inverse.Value[site][site]);
                int variable = Sites.VariableOf[site];
                int own = site - Sites.Firsts[variable];
                estimates[variable].Means[0][own] =
                    values[site] - Vectors.Dot(covariance[member], weights.Pick(members));
                estimates[variable].Variance[own] = Math.Max(0, covariance[member][member] - Sites.ErrorAt(site));
            }
        }
        return estimates;
    }

    /// <summary>The columns of L⁻ᵀQ, whose products with c are Qᵀ L⁻¹c.</summary>
    private double[][] TrendWeights() => Array.ConvertAll(_trend.Q, column => _factor.BackSubstitute(column));

    /// <summary>The same numbers as <see cref="EstimateOne"/> takes from L⁻¹c, by hierarchical sums.</summary>
    private Estimates[] EstimateMany(
        Processor processor,
        KrigingTargets[] inTile,
        double[][][] data,
        CoupledVariances variances
    )
    {
        CoupledSums? sums = _latestSums;
        if (sums?.Data != data)
        {
            LinearFit[] fits = TrendsOf(processor, data);
            double[][] duals = processor.Map(fits.Length, block: 1, vector =>
                _factor.BackSubstitute(fits[vector].Residual)
            );
            sums = new CoupledSums(processor, this, [.. TrendWeights(), .. duals]) { Data = data, Fits = fits };
            _latestSums = sums;
        }

        Estimates OfVariable(int variable)
        {
            var whitened = new WhitenedKriging(_trend, sums.Fits, inTile[variable], _firstTerm[variable]);
            whitened.ReceiveAll(
                processor,
                variances.Explained(processor, variable, inTile),
                sums.At(processor, variable, inTile)
            );
            return whitened.Estimates;
        }
        return Arrays.From(Model.Count, OfVariable);
    }

    private LinearFit[] TrendsOf(Processor processor, double[][][] data) =>
        processor.Map(data.Length, block: 1, vector => _trend.Fit(_factor.Whiten(CoupledSites.Joined(data[vector]))));

    private IEnumerable<double[]> FunctionsOf(int variable)
    {
        foreach (double[] function in Bases[variable].AtSites)
        {
            var atAllSites = new double[Sites.Count];
            function.CopyTo(atAllSites, Sites.Firsts[variable]);
            yield return atAllSites;
        }
    }

    private Estimates EstimateOne(Processor processor, int variable, KrigingTargets[] inTile, LinearFit[] fits)
    {
        SiteRun RunOf(int other) =>
            new(
                Sites.Firsts[other],
                Sites.ByVariable[other].Count,
                Model.Kernel(variable, other),
                Model.Nugget[variable][other],
                inTile[other].OnSite
            );

        var whitened = new WhitenedKriging(_trend, fits, inTile[variable], _firstTerm[variable]);
        GlobalKriging.Project(
            processor,
            Arrays.From(Model.Count, RunOf),
            Sites.Cloud,
            _factor,
            inTile[variable],
            whitened.Probes,
            whitened.Receive
        );
        return whitened.Estimates;
    }
}
