using Gpu.Geostat.Copulas;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Prediction;

/// <summary>
/// The mean and the variance of a target's value, from the density of its Gaussian value: by a
/// <see cref="ValueQuadrature"/>, or from the <see cref="MomentCells"/> that keep its sums for most targets.
/// </summary>
internal sealed class MomentRule
{
    /// <summary>The quadrature goes seven standard deviations beyond a kriged score, which may itself be nine.</summary>
    private const double TableReach = 16;

    private readonly ValueTransform _values;
    private readonly double _highestSample;
    private readonly Lazy<ValueQuadrature> _quadrature;
    private readonly Lazy<MomentCells> _cells;

    /// <param name="model">The field, which has a marginal.</param>
    /// <param name="highestSample">The highest normal score among the samples, below which no tail is capped.</param>
    /// <param name="notes">Where a cap is reported.</param>
    public MomentRule(FieldModel model, double highestSample, NoteList notes)
    {
        Marginal marginal = model.Marginal!;
        Copula = model.Copula;
        _values = new ValueTransform(model, TableReach, ValueScale.Of(model, mean: 0, samples: null).Center);
        _highestSample = highestSample;
        _quadrature = new(() => QuadratureOf(marginal));
        _cells = new(() => new MomentCells(_quadrature.Value, marginal, origin: Copula.Transform?.M ?? 0));
        if (marginal.HasHeavyTail)
        {
            notes.Warn(
                NoteKind.Extrapolation,
                $"{marginal} has no finite variance, so means and variances are those of values capped at "
                    + $"{ValueQuadrature.CapOf(marginal, highestSample):G4}: its 99.99 % quantile, or the highest sample if "
                    + $"that is more. Quantiles and probabilities are exact. A fitted marginal has a bounded tail."
            );
        }
    }

    public Copula Copula { get; }

    /// <summary>The moments at a target that has this marginal.</summary>
    public Moments Integrate(Marginal local, ILatentDensity density)
    {
        if (!_values.VariesByNode && density is NormalMixture { Sd: >= MomentCells.LeastSd } mixture)
            return _cells.Value.Integrate(mixture);

        ValueQuadrature quadrature = _quadrature.Value;
        if (_values.VariesByNode && !quadrature.Serves(local))
            quadrature = QuadratureOf(local);

        var moments = default(WeightedMoments);
        foreach (Interval span in density.Spans(quadrature.Reach))
        {
            foreach (QuadratureNode node in quadrature.NodesIn(span, density.Sd, density.Breaks, local))
                moments.Add(node.Value, node.Weight * density.At(node.Gaussian));
        }
        return moments.Result;
    }

    private ValueQuadrature QuadratureOf(Marginal marginal) => new(marginal, Copula, _values, _highestSample);
}
