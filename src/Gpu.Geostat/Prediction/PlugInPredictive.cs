using Gpu.Geostat.Basics;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Marginals;

namespace Gpu.Geostat.Prediction;

/// <summary>
/// The conditional copula times the marginal. The Gaussian value at the target is a mixture of normals, one for each draw
/// of the samples' branches and intervals; with a single one this is trans-Gaussian kriging.
/// </summary>
internal sealed class PlugInPredictive : Predictive
{
    private readonly Marginal _marginal;
    private readonly Copula _copula;
    private readonly Func<double, double> _valueOf;
    private readonly (double Mean, double Weight)[] _components;
    private readonly double _sd;

    /// <param name="marginal">The marginal at the target.</param>
    /// <param name="copula">The copula.</param>
    /// <param name="valueOf">A fast form of the map from a Gaussian value to the field's.</param>
    /// <param name="means">The kriged Gaussian value for each draw.</param>
    /// <param name="variance">The kriging variance.</param>
    public PlugInPredictive(Marginal marginal, Copula copula, Func<double, double> valueOf, double[] means, double variance)
    {
        (_marginal, _copula, _valueOf, _sd) = (marginal, copula, valueOf, Math.Sqrt(Math.Max(variance, 1e-18)));

        // Means within an eighth of a standard deviation merge, which loses 0.1 % of the variance at most.
        _components = means.Length == 1 ? [(means[0], 1)] : [.. means.GroupBy(mean => Math.Floor(8 * mean / _sd)).Select(group => (group.Average(), (double)group.Count() / means.Length))];
    }

    public override double Quantile(double probability)
    {
        if (_copula.Transform is not { } v)
            return _marginal.FromScore(_components is [var only] ? only.Mean + _sd * Gauss.Quantile(probability) : Solver.Root(g => Mass((double.NegativeInfinity, g)) - probability, _components[0].Mean, _sd));

        // Ranks grow with the distance from the V's corner, so search along its lower branch.
        double wanted = v.Flipped ? 1 - probability : probability;
        double lower = v.M - Math.Exp(Solver.Root(log => v.OfGaussian(v.M - Math.Exp(log)) is var ends ? Mass((ends.Lower, ends.Upper)) - wanted : 0, 0, 1));
        return _marginal.FromScore(v.Score(lower));
    }

    public override double Cdf(double value) =>
        _marginal.Cdf(value) is var u && u is 0 or 1 ? u : Math.Min(1, _copula.Pieces(double.NegativeInfinity, _marginal.ScoresOf(value).High).Sum(Mass));

    private protected override (double Mean, double Variance) Moments() =>
        _copula.IsGaussian && _components is [var only] && _marginal.Moments(only.Mean, _sd * _sd) is { } closed ? closed : MomentsOf(Nodes());

    /// <summary>Even steps of a sixteenth of a standard deviation across all components; fewer if those lie far apart.</summary>
    private IEnumerable<(double, double)> Nodes()
    {
        int perSd = _components.Length > 4 ? 4 : 16;
        foreach (var (mean, weight) in _components)
        {
            for (int i = -7 * perSd; i <= 7 * perSd; i++)
                yield return (_valueOf(mean + _sd * i / perSd), weight * Weights[i * (16 / perSd) + 112]);
        }
    }

    private static double[] Weights { get; } = [.. Enumerable.Range(-112, 225).Select(i => Gauss.Density(i / 16.0))];

    private double Mass((double Low, double High) piece)
    {
        double sum = 0;
        foreach (var (mean, weight) in _components)
            sum += weight * Gauss.Between((piece.Low - mean) / _sd, (piece.High - mean) / _sd);
        return sum;
    }
}
