using Gpu.Geostat.Copulas;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Prediction;

/// <summary>
/// Quadrature around the corner of a V. A whole tail of the marginal is squeezed in there, so the value is singular in
/// the Gaussian value g, but smooth in the normal score z. With p the density of g, that of z is
/// <code>φ(z) · Σ over both branches of (the branch's share) · p(g) / φ(g)</code>
/// Each shell is a stretch of z, which is a ring around the corner. The nodes serve every target.
/// </summary>
internal sealed class CornerShells
{
    /// <summary>A shell's thickness in normal scores.</summary>
    private const double Thickness = 0.5;

    /// <summary>A target uses the shells within this many of its standard deviations, where p is nearly a parabola.</summary>
    private const double SdsFromCorner = 0.5;

    /// <summary>Shells are prepared up to this distance from the corner, which serves a standard deviation of 1.</summary>
    private const double Widest = SdsFromCorner;

    private static readonly LegendreRule Rule = LegendreRule.OfOrder(4);

    private readonly double _corner;

    /// <summary>From the corner outward.</summary>
    private readonly List<Shell> _shells = [];

    /// <param name="v">The V.</param>
    /// <param name="marginal">The marginal, whose values at the nodes are kept.</param>
    /// <param name="breaks">Normal scores at which a shell must end.</param>
    /// <param name="reach">The innermost shell starts at ∓ this score.</param>
    public CornerShells(VTransform v, Marginal marginal, double[] breaks, double reach)
    {
        _corner = v.M;
        double outward = v.Flipped ? -1 : 1;
        IEnumerable<double> even = Arrays.From((int)(2 * reach / Thickness), step => step * Thickness - reach);
        double[] heights =
        [
            .. even.Concat(breaks.Select(score => outward * score))
                .Where(height => height >= -reach)
                .Distinct()
                .Order(),
        ];
        foreach ((double inner, double outer) in heights.Zip(heights.Skip(1)))
        {
            Interval ring = v.OfScore(outward * outer).Between;
            if (RadiusOf(ring) > Widest)
                break;
            Node NodeAt(int i)
            {
                double score = outward * double.Lerp(inner, outer, Rule.Nodes[i]);
                return Node.Of(v.OfScore(score), score, marginal.FromScore(score), (outer - inner) * Rule.Weights[i]);
            }

            _shells.Add(new Shell(ring, Arrays.From(Rule.Nodes.Length, NodeAt)));
        }
    }

    /// <summary>Adds the nodes of the shells that suit a density, and returns the Gaussian values that they cover.</summary>
    /// <param name="nodes">Where they go.</param>
    /// <param name="sd">The length over which the density is smooth.</param>
    /// <param name="moved">The target's own marginal, if a trend has moved it.</param>
    public Interval AddNodes(List<QuadratureNode> nodes, double sd, Marginal? moved)
    {
        var covered = Interval.At(_corner);
        foreach (Shell shell in _shells.TakeWhile(shell => RadiusOf(shell.Ring) <= SdsFromCorner * sd))
        {
            covered = shell.Ring;
            foreach (Node node in shell.Nodes)
            {
                double value = moved?.FromScore(node.Score) ?? node.Value;
                nodes.Add(new QuadratureNode(node.Twins.Low, value, node.LowerWeight));
                nodes.Add(new QuadratureNode(node.Twins.High, value, node.UpperWeight));
            }
        }
        return covered;
    }

    private double RadiusOf(Interval ring) => Math.Max(_corner - ring.Low, ring.High - _corner);

    private sealed record Shell(Interval Ring, Node[] Nodes);

    /// <summary>A score, its value and its two Gaussian values, with what multiplies p at each.</summary>
    private sealed record Node(double Score, double Value, Interval Twins, double LowerWeight, double UpperWeight)
    {
        public static Node Of(Preimages twins, double score, double value, double width)
        {
            double mass = width * Gauss.Density(score);
            double lowerWeight = mass * (1 - twins.UpperShare) / Gauss.Density(twins.Lower);
            double upperWeight = mass * twins.UpperShare / Gauss.Density(twins.Upper);
            return new Node(score, value, twins.Between, lowerWeight, upperWeight);
        }
    }
}
