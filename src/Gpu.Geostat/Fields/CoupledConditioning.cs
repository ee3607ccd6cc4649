using Gpu.Geostat.Cokriging;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Joint;
using Gpu.Geostat.Kernels;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kernels.Trees;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Fields;

/// <summary>
/// Conditioning by cokriging. With S an unconditional realization of all variables and e a draw of the errors:
/// <code>conditional(x) = S(x) + the cokriging at x of (data − S − e) at the sites</code>
/// </summary>
internal sealed class CoupledConditioning(
    MixedSpectrum spectrum,
    LatentVector data,
    long seed,
    Locations targets,
    long cacheBytes
)
{
    private readonly CoupledCokriging _system = (CoupledCokriging)data.System;

    /// <summary>Dual forms; for moving neighborhoods, the differences themselves in place of the weights.</summary>
    private readonly CorrectionCache _corrections = new(cacheBytes);

    /// <summary>By continuous structure. All variables share them, and so each covariance.</summary>
    private (SiteTrees Trees, SourceMemory Memory)[]? _trees;

    private PreparedTile? _current;

    private Coregionalization Model => _system.Model;

    private CoupledSites Sites => _system.Sites;

    /// <summary>The corrections of a batch, variable by variable and then realization by realization.</summary>
    public FieldTerms Terms(KernelRunner kernels, Processor processor, FieldBatch batch)
    {
        PreparedTile prepared = Prepare(processor, batch.Tile);
        DualForm[] corrections = _corrections.Of(batch.Realizations, keeps: batch.Tile.Count < targets.Count, missing =>
            MakeCorrections(processor, missing)
        );
        int members = Model.Count * corrections.Length;
        if (_system is GlobalCokriging global)
            return GlobalTerms(kernels, processor, global, prepared.Targets, corrections);

        var offsets = new float[members * batch.Nodes.Count];
        double[][] differences = Array.ConvertAll(corrections, correction => correction.Weights);
        foreach ((int variable, LocalWeights weights) in prepared.Weights.Index())
            weights.AddTo(processor, differences, offsets, start: variable * corrections.Length * batch.Nodes.Count);
        return new FieldTerms(new double[members]) { Offsets = offsets };
    }

    /// <summary>
    /// Each structure has weights of its own, and a batch takes one set. So all but the last structure are summed
    /// ahead, and come back as offsets.
    /// </summary>
    private FieldTerms GlobalTerms(
        KernelRunner kernels,
        Processor processor,
        GlobalCokriging system,
        KrigingTargets[] inTile,
        DualForm[] corrections
    )
    {
        T[] ByMember<T>(Func<int, DualForm, T> of)
        {
            IEnumerable<T> OfVariable(int variable) => corrections.Select(correction => of(variable, correction));
            return [.. Enumerable.Range(0, Model.Count).SelectMany(OfVariable)];
        }

        double[] constants = ByMember(
            (variable, correction) => system.CoefficientsOf(correction.Coefficients, variable).FirstOrDefault()
        );
        var terms = new FieldTerms(new double[constants.Length]) { Offsets = HostTerms(system, inTile, corrections) };
        foreach ((int index, int structure) in Model.Continuous.Index())
        {
            if (terms.Residual is not null)
                terms = terms with { Offsets = kernels.Values(terms, inTile[0].Nodes, processor.Cancellation) };
            double[][] weights = ByMember(
                (variable, correction) => system.AtPlaces(correction.Weights, Model.Sills[structure][variable])
            );
            terms = terms with { Residual = SumOf(processor, system, index, weights) };
        }
        return terms with { Means = constants };
    }

    private CovarianceSum SumOf(Processor processor, GlobalCokriging system, int index, double[][] weights)
    {
        if (!SiteTrees.Pay(Sites.Places.Count, targets.Count))
            return new CovarianceSum([Model.Shapes[Model.Continuous[index]].Kernel], Sites.Places.Cloud, weights);

        _trees ??= Array.ConvertAll(
            system.TreesFor(processor, [system.PilotWeights()], WholeSystem.RealizationError),
            trees => (trees, new SourceMemory())
        );
        return new TreeSum(_trees[index].Trees, weights) { Memory = _trees[index].Memory };
    }

    /// <summary>
    /// The trends beyond their constants, and the nugget's share at the nodes on sites; null if there is none.
    /// </summary>
    private float[]? HostTerms(GlobalCokriging system, KrigingTargets[] inTile, DualForm[] corrections)
    {
        bool hasNuggetShares = spectrum.HasNoise && Array.Exists(inTile, own => own.OnSite.Count > 0);
        if (!hasNuggetShares && Array.TrueForAll(inTile, own => own.Basis.Length <= 1))
            return null;

        int nodes = inTile[0].Nodes.Count;
        var offsets = new float[Model.Count * corrections.Length * nodes];
        for (int member = 0; member < Model.Count * corrections.Length; member++)
        {
            (int variable, int index) = Math.DivRem(member, corrections.Length);
            Span<float> own = offsets.AsSpan(member * nodes, nodes);
            ConditionalSource.AddTrend(
                inTile[variable],
                system.CoefficientsOf(corrections[index].Coefficients, variable),
                own
            );
            foreach ((int node, double share) in system.NuggetShares(variable, inTile, corrections[index].Weights))
                own[node] += (float)share;
        }
        return offsets;
    }

    /// <summary>All batches of a tile follow each other, so only the latest tile is kept.</summary>
    private PreparedTile Prepare(Processor processor, Tile tile)
    {
        if (_current?.Tile == tile)
            return _current;

        bool needsBasis = _system.IsMoving || Array.Exists(_system.Bases, basis => basis.Count > 1);
        KrigingTargets[] inTile = _system.TargetsOf(targets, tile, needsBasis);
        LocalWeights[] weights = [];
        if (_system is MovingCokriging moving)
        {
            weights = Arrays.From(Model.Count, variable => new LocalWeights(
                (int)tile.Count,
                moving.Slots,
                spent: _current?.Weights[variable]
            ));
            moving.Solve(processor, inTile, (variable, node, sites, ofSlots, _) =>
                weights[variable].Store(node, sites, ofSlots)
            );
        }
        _current = new PreparedTile(tile, inTile, weights);
        return _current;
    }

    private DualForm[] MakeCorrections(Processor processor, int[] realizations)
    {
        double[][][] wanted = data.Draw(processor, seed, realizations);
        var corrections = new DualForm[realizations.Length];
        void Make(Processor team, int index)
        {
            double[] simulated = spectrum.AtSites(team, Sites, realizations[index], _system.BearsFloat32);
            double[] differences = CoupledSites.Joined(wanted[index]);
            RandomStream errors = Streams.Open(seed, Purpose.MeasurementError, realizations[index]);
            for (int site = 0; site < differences.Length; site++)
            {
                differences[site] -=
                    simulated[site] + Math.Sqrt(Sites.ErrorAt(site) + _system.Stability.Added) * errors.NextNormal();
            }
            corrections[index] = (_system as GlobalCokriging)?.DualOf(differences)
                ?? new DualForm(differences, Coefficients: []);
        }
        processor.ForTeams(realizations.Length, Make);
        return corrections;
    }

    /// <summary>What all realizations share in a tile, by variable. Only moving neighborhoods have weights.</summary>
    private sealed record PreparedTile(Tile Tile, KrigingTargets[] Targets, LocalWeights[] Weights);
}
