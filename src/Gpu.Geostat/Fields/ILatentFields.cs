using Gpu.Geostat.Cokriging;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Joint;
using Gpu.Geostat.Kernels;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Fields;

/// <summary>Realizations of several standard Gaussian fields at a set of targets.</summary>
internal interface ILatentFields
{
    /// <summary>
    /// Fills the values of a batch, field by field and then realization by realization, and hands over each block of
    /// them while it is still in the cache.
    /// </summary>
    void Compute(
        KernelRunner kernels,
        Processor processor,
        FieldBatch batch,
        Span<float> values,
        Action<NodeBlock> finish
    );
}

/// <summary>Some realizations, by their own numbers, at the nodes of one tile.</summary>
internal sealed record FieldBatch(Tile Tile, Nodes Nodes, int[] Realizations);

/// <summary>What fixes the realizations of several standard Gaussian fields.</summary>
/// <param name="Model">Their covariances.</param>
/// <param name="Data">Their sites, if they have any.</param>
/// <param name="Seed">The seed.</param>
/// <param name="Sampling">Their waves.</param>
internal sealed record LatentSpec(Coregionalization Model, LatentVector? Data, long Seed, WaveSampling Sampling)
{
    /// <summary>Refuses the options that only a single field takes.</summary>
    public static void RequireSuitable(SimulationOptions options)
    {
        if (options.Method != SimulationMethod.Spectral)
        {
            throw new InvalidInputException(
                $"The {options.Method.ToString().ToLowerInvariant()} method makes one plain variable. Use the "
                    + $"spectral method here."
            );
        }
        if (options.Mean != 0)
        {
            throw new InvalidInputException(
                "The mean in the simulation options is that of one plain variable. Drop it; several variables have "
                    + "their means in their model."
            );
        }
    }

    /// <summary>The seed of one of several independent fields. The first has the run's own.</summary>
    public static long SeedOf(long seed, int field) =>
        field == 0 ? seed : (long)Streams.Key(seed, Purpose.Members, field);

    /// <summary>
    /// The targets as the kernels take them. Only then is the dimension known, in which a proposal is judged.
    /// </summary>
    public Locations InMetres(Locations targets, bool hasBlocks, NoteList notes)
    {
        Locations inMetres = new FieldModel(Model.Pooled).TargetsInMetres(
            targets,
            Data?.Sites.Places.Points,
            hasBlocks,
            notes
        );
        if (Sampling.ProposalModel is null)
            return inMetres;

        IEnumerable<CovarianceModel> models = Model.IsSeparate
            ? Enumerable.Range(0, Model.Count).Select(Model.Direct)
            : [Model.Pooled];
        foreach (CovarianceModel model in models)
            Sampling.WarnOfWeights(model, inMetres.Dimension, notes);
        return inMetres;
    }

    public RunCost CostOf(NoteList notes)
    {
        int structures = Model.IsSeparate
            ? Enumerable.Range(0, Model.Count).Max(field => Model.Direct(field).Continuous.Length)
            : Model.Continuous.Length;
        var cost = new RunCost(SimulationMethod.Spectral, (long)Sampling.Waves * structures, notes)
        {
            Fields = Model.Count,
        };
        if (Data?.System is not CoupledCokriging coupled)
            return cost.ConditionedBy((Data?.System as SeparateCokriging)?.Systems ?? []);

        long weights = coupled is MovingCokriging moving ? (long)Model.Count * moving.Slots : 0;
        return cost with
        {
            Sites = coupled.Sites.Count,
            IsMoving = coupled.IsMoving,
            BytesPerNode = RunCost.BytesOf(coupled.Bases.Sum(basis => basis.Count), weights),
        };
    }

    /// <param name="targets">All nodes, in metres.</param>
    /// <param name="hasNoise">Whether the nodes get the nugget's noise, as those of blocks need not.</param>
    /// <param name="cacheBytes">Up to this much memory keeps each realization's correction for the next tile.</param>
    public ILatentFields At(Locations targets, bool hasNoise, long cacheBytes)
    {
        Data?.Sites.Places.RequireSameDimension(targets);
        NuggetPlaces.RequireDistinct(Model.Pooled, SimulationMethod.Spectral, targets);
        return Model.IsSeparate
            ? new SeparateFields(this, targets, hasNoise, cacheBytes)
            : new CoupledFields(this, targets, hasNoise, cacheBytes);
    }
}
