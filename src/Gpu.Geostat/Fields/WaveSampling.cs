using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;

namespace Gpu.Geostat.Fields;

/// <summary>How the waves of each covariance structure are drawn from its spectrum.</summary>
public sealed class WaveSampling
{
    /// <summary>The number of waves per structure unless another is asked for.</summary>
    public const int DefaultWaves = 16384;

    /// <summary>They take 128 MB per structure and realization.</summary>
    private const int MostWaves = 1 << 22;

    private WaveSampling(int waves, bool isStratified, Func<double, double>? proposal)
    {
        Waves = Require.Between(waves, 1, MostWaves, "The number of waves");
        IsStratified = isStratified;
        Proposal = proposal;
    }

    /// <summary>Waves per structure.</summary>
    public int Waves { get; }

    internal bool IsStratified { get; }

    internal Func<double, double>? Proposal { get; }

    /// <summary>The model whose waves are drawn, if it is not the field's own.</summary>
    internal CovarianceModel? ProposalModel { get; private init; }

    /// <summary>
    /// One wave per stratum of the spectrum, with extra strata at both ends and evenly spread directions. This is the
    /// default.
    /// </summary>
    public static WaveSampling Stratified(int waves = DefaultWaves) => new(waves, isStratified: true, proposal: null);

    /// <summary>
    /// Independent waves of equal amplitude: the classical method, which shows stripes on rough models.
    /// </summary>
    public static WaveSampling Plain(int waves = DefaultWaves) => new(waves, isStratified: false, proposal: null);

    /// <summary>Independent waves from the caller's proposal, weighted by the spectrum over the proposal.</summary>
    /// <param name="density">A density of the wave number, in radians per scale; it need not integrate to 1.</param>
    /// <param name="waves">Waves per structure.</param>
    public static WaveSampling FromProposal(Func<double, double> density, int waves = DefaultWaves) =>
        new(waves, isStratified: false, density);

    /// <summary>
    /// The stratified waves of another model, weighted to the field's own. With one seed and one proposal, neighboring
    /// models then give kindred fields.
    /// </summary>
    /// <param name="proposal">
    /// Its structures serve the model's in their order, and its last one any further ones. Sills and nuggets do not
    /// matter. It should be at least as rough as the model, with a similar range.
    /// </param>
    /// <param name="waves">Waves per structure.</param>
    public static WaveSampling WeightedFrom(CovarianceModel proposal, int waves = DefaultWaves)
    {
        if (proposal.Continuous.Length == 0)
        {
            throw new InvalidInputException(
                "A nugget has no waves to propose. Give a proposal such as \"exponential(range=50)\"."
            );
        }
        RequireDensity(proposal, "Choose another proposal, such as exponential");
        return new WaveSampling(waves, isStratified: true, proposal: null) { ProposalModel = proposal };
    }

    internal CovarianceStructure? ProposalFor(int structure) =>
        ProposalModel?.Continuous[Math.Min(structure, ProposalModel.Continuous.Length - 1)];

    /// <summary>Refuses a model that a proposal cannot be weighted to.</summary>
    internal void RequireSuitable(CovarianceModel model)
    {
        if (ProposalModel is not null)
            RequireDensity(model, "Drop the proposal");
    }

    /// <summary>Warns of each structure for which a proposal leaves too few waves.</summary>
    internal void WarnOfWeights(CovarianceModel model, int dimension, NoteList notes)
    {
        RequireSuitable(model);
        foreach ((int index, CovarianceStructure structure) in model.Continuous.Index())
        {
            if (ProposalFor(index) is { } proposal)
                new WeightedWaveSampler(structure, proposal, dimension, Waves).WarnOfWeights(notes);
        }
    }

    private static void RequireDensity(CovarianceModel model, string remedy)
    {
        static bool LacksDensity(CovarianceStructure structure) =>
            !structure.Family.HasSill || structure.Family.Oscillates;

        if (Array.Find(model.Continuous, LacksDensity) is { } lacking)
        {
            string reason = lacking.Family.HasSill ? "all its waves have one length" : "it has no sill";
            throw new InvalidInputException(
                $"Waves cannot be weighted to or from {lacking}, since {reason}. {remedy}."
            );
        }
    }
}
