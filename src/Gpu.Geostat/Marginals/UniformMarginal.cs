using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Marginals;

/// <summary>Uniform on (0, 1): the copula's own scale.</summary>
internal sealed class UniformMarginal(MarginalSpec spec) : Marginal(spec)
{
    /// <summary>Values of 0 and 1 are moved this far inside, where their scores are ∓6.</summary>
    private const double Margin = 1e-9;

    public static MarginalFamily Family { get; } =
        new()
        {
            Name = "uniform",
            Keys = [],
            Support = new Support("values from 0 to 1", value => value is >= 0 and <= 1),
            Create = complete => new UniformMarginal(complete),
            HasLocation = false,
        };

    public override double Cdf(double value) => Math.Clamp(Require.Number(value, "The value"), 0, 1);

    public override double FromScore(double score) => Gauss.Cdf(score);

    internal override Interval ScoresOf(double value) =>
        Interval.At(Gauss.Quantile(Math.Clamp(value, Margin, 1 - Margin)));

    internal override double LogDensity(double value) => Family.Support.Admits(value) ? 0 : double.NegativeInfinity;
}
