using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Copulas;

/// <summary>
/// How hard a <see cref="LatentSampler"/> must search for its start. Independent chains that have all found the
/// samples' distribution reach the same energy, within its own fluctuation; one that is caught with a region on the
/// wrong branch stays far above (after Gelman and Rubin 1992). The search widens until some trial chains agree.
/// </summary>
/// <param name="BeamWidth">That of a <see cref="BranchBeam"/>, or 0 if the quicker <see cref="BranchFilter"/> serves.</param>
/// <param name="Disagreement">The gap between the trial chains' energies, if even the widest search left one.</param>
internal sealed record BranchSearch(int BeamWidth, double? Disagreement = null)
{
    private const int Chains = 4;

    /// <summary>A chain's energy is read this many times, some sweeps apart.</summary>
    private const int Readings = 8;

    /// <summary>Chains agree within this many standard deviations of one chain's energy, plus the allowance.</summary>
    private const double MostDeviations = 3;

    /// <summary>Modes that differ by this much energy still both have weight: their odds are 3,000 to 1.</summary>
    private const double Allowance = 8;

    /// <summary>The quick filter's mean energy may pass a beam's by this, and by its standard errors.</summary>
    private const double AllowedBias = 2;

    /// <summary>
    /// Where a quarter of the sites are known from the others to this standard deviation, the quick filter fails so often
    /// that a few chains which agree prove nothing.
    /// </summary>
    private const double TightSd = 0.15;

    /// <summary>The quick filter has a particle for every choice of branches of so many sites.</summary>
    private const int MostSitesEnumerated = 10;

    /// <summary>A wider beam is left out where its bits for all sites would make a draw take seconds.</summary>
    private const int MostHypothesisBits = 1 << 23;

    private static readonly int[] Widths = [64, 512, 4096];

    public static BranchSearch Quick { get; } = new(BeamWidth: 0);

    /// <summary>The least search that suffices. Its random numbers are its own, so it does not depend on the seed.</summary>
    public static BranchSearch For(LatentSampler sampler, Processor processor)
    {
        if (sampler.Transform is null || sampler.Count <= MostSitesEnumerated)
            return Quick;

        Trials Try(int beamWidth) => new(processor.Map(Chains, block: 1, chain => Run(sampler, beamWidth, chain)));
        int width = Widths[0];
        Trials beam = Try(width);
        if (!IsTight(sampler) && Try(beamWidth: 0).AreAsGoodAs(beam))
            return Quick;

        // Chains could also share a wrong start, so each beam is also held against the narrower ones.
        double lowest = beam.Lowest;
        foreach (int wider in Widths[1..].Where(wider => (long)wider * sampler.Count <= MostHypothesisBits))
        {
            if (beam.AgreeWith(lowest))
                break;
            width = wider;
            beam = Try(width);
            lowest = Math.Min(lowest, beam.Lowest);
        }
        return new BranchSearch(width, beam.AgreeWith(lowest) ? null : beam.Highest - lowest);
    }

    public void Report(NoteList notes)
    {
        if (Disagreement is not { } gap)
            return;
        notes.Warn(
            NoteKind.Convergence,
            $"independent chains disagree on the samples' branches of the V copula (by {gap:G2} in log-likelihood), so "
                + $"results near some samples may be wrong. The model may be too smooth for them: give it a larger nugget."
        );
    }

    private static bool IsTight(LatentSampler sampler) =>
        sampler.Density.Diagonal.Count(precision => precision * TightSd * TightSd > 1) > sampler.Count / 4;

    private static Energy Run(LatentSampler sampler, int width, int chain)
    {
        double[][] draws = sampler.Draws(Streams.Open(seed: 0, Purpose.TrialChains, chain), Readings, width, chain);
        double[] energies = Array.ConvertAll(draws, sampler.EnergyOf);
        return new Energy(energies.Average(), Descriptive.Variance(energies));
    }

    private sealed record Energy(double Mean, double Variance);

    /// <summary>The chains of one search.</summary>
    private sealed class Trials(Energy[] chains)
    {
        private readonly double[] _means = Array.ConvertAll(chains, chain => chain.Mean);
        private readonly double _fluctuation = Math.Sqrt(chains.Average(chain => chain.Variance));

        public double Lowest => _means.Min();

        public double Highest => _means.Max();

        public bool AgreeWith(double lowest) => Highest - lowest <= MostDeviations * _fluctuation + Allowance;

        public bool AreAsGoodAs(Trials others)
        {
            double standardError = Math.Sqrt(2 * Descriptive.Variance(others._means) / Chains);
            bool isUnbiased =
                _means.Average() - others._means.Average() <= MostDeviations * standardError + AllowedBias;
            return isUnbiased && AgreeWith(Math.Min(Lowest, others.Lowest));
        }
    }
}
