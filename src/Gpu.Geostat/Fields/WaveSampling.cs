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
}
