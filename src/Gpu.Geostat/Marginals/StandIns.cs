using Gpu.Geostat.Geometry;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Marginals;

/// <summary>
/// Numbers in the place of non-detects, for what needs a number for each sample: an empirical marginal, and a
/// description. Those at one limit are spread over the part of a fitted distribution that lies beyond it, while the
/// measured values stay as they are (the robust method of Helsel and Cohn 1988).
/// </summary>
internal sealed class StandIns
{
    private readonly Observations _observations;

    public StandIns(Observations observations)
    {
        _observations = observations;

        // Of concentrations, which are never negative, the stand-ins must not be either.
        bool IsConcentration(double value, int index) => value > 0 || (value == 0 && observations.IsMeasured(index));
        bool arePositive = observations.Values.Select(IsConcentration).All(isOne => isOne);
        MarginalFamily[] families = arePositive
            ? [LognormalMarginal.Family, GammaMarginal.Family]
            : [NormalMarginal.Family];
        Tails = MarginalChoice.Compare(observations, families)[0].Marginal;
    }

    /// <summary>The distribution that they come from.</summary>
    public Marginal Tails { get; }

    /// <summary>Values whose weighted distribution is right, though none is that of its own sample.</summary>
    public double[] Spread()
    {
        double[] values = [.. _observations.Values];
        IEnumerable<int> censored = Arrays.IndicesWhere(values.Length, index => !_observations.IsMeasured(index));
        (Censoring Side, double Limit) LimitOf(int index) =>
            (_observations.LimitOf(index), _observations.Values[index]);
        foreach (IEnumerable<int> atLimit in censored.GroupBy(LimitOf))
        {
            // Each stands at the middle of its own weight. In the order of the weights, that of the rows is of no
            // account.
            int[] members =
            [
                .. atLimit.Where(index => _observations.WeightOf(index) > 0).OrderBy(_observations.WeightOf),
            ];
            double total = members.Sum(_observations.WeightOf);
            double below = 0;
            foreach (int index in members)
            {
                double weight = _observations.WeightOf(index);
                values[index] = Beyond(index, share: (below + weight / 2) / total);
                below += weight;
            }
        }
        return values;
    }

    /// <summary>Each sample's value, or the median of those that its limit allows.</summary>
    public double[] Medians() =>
        Arrays.From(_observations.Count, index =>
            _observations.IsMeasured(index) ? _observations.Values[index] : Beyond(index, share: 0.5)
        );

    private double Beyond(int index, double share) =>
        Tails.FromScore(Gauss.Within(_observations.ScoresBeyond(Tails, index), share));
}
