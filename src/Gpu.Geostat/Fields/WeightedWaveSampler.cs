using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Fields;

/// <summary>
/// The stratified waves of a proposal, each with its variance multiplied by the model's spectral density over the
/// proposal's (Emery, Arroyo and Porcu 2016). Frequencies and phases then do not depend on the model, so two models
/// give fields with the correlation ∫ √(f₁ f₂) of their spectra.
/// </summary>
internal sealed class WeightedWaveSampler : WaveSampler
{
    /// <summary>So many realizations measure the weights.</summary>
    private const int PilotDraws = 4;

    /// <summary>
    /// Below this many effective waves a field shows stripes, and its variogram errs by several percent. A field with
    /// few waves to begin with is judged by their share.
    /// </summary>
    private const double FewestEffectiveWaves = 500;
    private const double LeastEffectiveShare = 1.0 / 16;

    /// <summary>The weights may miss the sill by this share.</summary>
    private const double MostMissedVariance = 0.02;

    private readonly CovarianceStructure _proposal;
    private readonly StratifiedWaveSampler _ofProposal;
    private readonly SpectralDensity _wanted;
    private readonly SpectralDensity _drawn;
    private readonly int _waves;

    public WeightedWaveSampler(CovarianceStructure structure, CovarianceStructure proposal, int dimension, int waves)
        : base(structure, dimension)
    {
        _proposal = proposal;
        _ofProposal = new StratifiedWaveSampler(proposal.WithSill(1), dimension, waves);
        _wanted = new SpectralDensity(structure, dimension);
        _drawn = new SpectralDensity(proposal, dimension);
        _waves = waves;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Draw(ulong key, Span<Wave> waves)
    {
        _ofProposal.Draw(key, waves);
        double sill = Structure.Sill;
        foreach (ref Wave wave in waves)
        {
            double drawn = _drawn.At(wave);
            double weight = drawn > 0 ? _wanted.At(wave) / drawn : 0;
            wave = wave with { Amplitude = (float)(wave.Amplitude * Math.Sqrt(sill * weight)) };
        }
    }

    /// <summary>
    /// With each wave's share v of the variance, the effective number of waves is (Σ v)² / Σ v² (Kish 1965).
    /// </summary>
    public void WarnOfWeights(NoteList notes)
    {
        var waves = new Wave[_waves];
        double total = 0;
        double squares = 0;
        for (ulong draw = 0; draw < PilotDraws; draw++)
        {
            Draw(draw, waves);
            foreach (Wave wave in waves)
            {
                double share = (double)wave.Amplitude * wave.Amplitude / (2 * Structure.Sill);
                total += share / PilotDraws;
                squares += share * share / PilotDraws;
            }
        }

        double effective = squares > 0 ? total * total / squares : 0;
        bool areFew = effective < Math.Min(FewestEffectiveWaves, LeastEffectiveShare * _waves);

        // Few waves miss the sill by chance, by up to 1 / √(their number) in each draw.
        double byChance = 3 / Math.Sqrt(PilotDraws * _waves);
        if (!areFew && Math.Abs(total - 1) <= Math.Max(MostMissedVariance, byChance))
            return;
        notes.Warn(
            NoteKind.ModelChoice,
            $"weighted to {Structure}, the proposal {_proposal} leaves {effective:F0} effective waves of {_waves}, "
                + $"with {total:P0} of the sill. Fields may show stripes, and miss the variogram. Choose a proposal "
                + $"with a range and axes nearer the model's, and one that is at least as rough."
        );
    }
}
