using Gpu.Geostat.Copulas;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Prediction;

/// <summary>A Gaussian value g, the field's value h there, and its weight in ∫ f(h) p(g) dg for a smooth density p.</summary>
internal readonly record struct QuadratureNode(double Gaussian, double Value, double Weight);

/// <summary>
/// Quadrature nodes for the values of one marginal. Gauss–Legendre panels end wherever the value is not smooth: at the
/// marginal's corners and steps. Around the corner of a V, <see cref="CornerShells"/> take over.
/// </summary>
internal sealed class ValueQuadrature
{
    /// <summary>Nodes go this many standard deviations out, or farther while the tail adds to the variance.</summary>
    private const int LeastReach = 7;
    private const int MostReach = 15;
    private const double NegligibleShareOfVariance = 1e-7;

    /// <summary>Four points integrate a normal density over this many standard deviations to 1e-7.</summary>
    private const double PanelSds = 1.25;

    /// <summary>Two points do as well on a panel this much narrower than the length over which the integrand bends.</summary>
    private const double NarrowShare = 0.2;

    /// <summary>Outside the shells, each panel ends this many times as far from the V's corner as it starts.</summary>
    private const double Growth = 2.5;
    private const double NearestToCorner = 1e-7;

    /// <summary>The table is good to a shift of 1e-5, which is too coarse this near the corner.</summary>
    private const double LeastDistanceForTable = 0.01;

    private static readonly LegendreRule Wide = LegendreRule.OfOrder(4);
    private static readonly LegendreRule Narrow = LegendreRule.OfOrder(2);

    private readonly Copula _copula;
    private readonly ValueTransform _values;
    private readonly double _highestSample;

    /// <summary>The marginal's breaks as normal scores, and as sorted Gaussian values.</summary>
    private readonly double[] _breakScores;
    private readonly double[] _breaks;

    private readonly CornerShells? _shells;

    /// <param name="marginal">The marginal.</param>
    /// <param name="copula">The copula.</param>
    /// <param name="values">The field's map from a Gaussian value to its own.</param>
    /// <param name="highestSample">The highest normal score among the samples, below which no tail is capped.</param>
    public ValueQuadrature(Marginal marginal, Copula copula, ValueTransform values, double highestSample)
    {
        _copula = copula;
        _values = values;
        _highestSample = highestSample;
        _breakScores = BreaksOf(marginal);
        _breaks = [.. copula.GaussianValuesOf(_breakScores).Order()];
        Reach = ReachFor(marginal);
        _shells = copula.Transform is { } v ? new CornerShells(v, marginal, _breakScores, Reach) : null;
    }

    /// <summary>How many standard deviations of a density count.</summary>
    public int Reach { get; }

    /// <summary>Where the V's corner lies; infinitely far without one.</summary>
    private double Corner => _copula.Transform?.M ?? double.PositiveInfinity;

    /// <summary>Higher values count as this one. It is ∞ for a marginal whose moments are finite.</summary>
    public static double CapOf(Marginal marginal, double highestSample)
    {
        double lastScore = Math.Max(marginal.LastScoreInMoments, highestSample);
        return double.IsFinite(lastScore) ? marginal.FromScore(lastScore) : double.PositiveInfinity;
    }

    /// <summary>Whether it serves a marginal that a trend has moved. A trend moves the steps of counts, and a floor.</summary>
    public bool Serves(Marginal moved) => BreaksOf(moved).SequenceEqual(_breakScores);

    /// <summary>The nodes within a span.</summary>
    /// <param name="span">The Gaussian values.</param>
    /// <param name="sd">The length over which the density is smooth.</param>
    /// <param name="jumps">Where the density jumps, in ascending order.</param>
    /// <param name="local">The target's marginal.</param>
    public List<QuadratureNode> NodesIn(Interval span, double sd, double[] jumps, Marginal local)
    {
        double width = PanelSds * sd;
        int panels = (int)Math.Ceiling((span.High - span.Low) / width);
        List<double> borders =
        [
            .. Arrays.From(panels + 1, border => double.Lerp(span.Low, span.High, (double)border / panels)),
        ];
        void AddInside(double[] sorted) =>
            borders.AddRange(sorted.AsSpan(Sorted.CountUpTo(sorted, span.Low)..Sorted.CountUpTo(sorted, span.High)));
        AddInside(_breaks);
        AddInside(jumps);

        List<QuadratureNode> nodes = [];
        Interval inShells = default;
        if (span.Low - width < Corner && Corner < span.High + width)
        {
            inShells = _shells!.AddNodes(nodes, sd, moved: _values.VariesByNode ? local : null);
            nodes.RemoveAll(node => node.Gaussian < span.Low || node.Gaussian >= span.High);
            AddInside(GradedAround(inShells, width));
        }

        borders.Sort();
        for (int i = 1; i < borders.Count; i++)
        {
            var panel = new Interval(borders[i - 1], borders[i]);
            if (panel.High <= inShells.Low || panel.Low >= inShells.High || inShells.IsPoint)
                AddPanel(nodes, panel, sd, local);
        }

        double cap = CapOf(local, _highestSample);
        return double.IsFinite(cap) ? nodes.ConvertAll(node => node with { Value = Math.Min(cap, node.Value) }) : nodes;
    }

    /// <summary>The ends of the shells, and borders that grow from there to the usual width.</summary>
    private double[] GradedAround(Interval inShells, double width)
    {
        List<double> borders = [inShells.Low, inShells.High];
        void Grow(double start, int side)
        {
            for (double distance = Math.Max(start, NearestToCorner) * Growth; distance < width; distance *= Growth)
                borders.Add(Corner + side * distance);
        }

        Grow(Corner - inShells.Low, side: -1);
        Grow(inShells.High - Corner, side: 1);
        return [.. borders.Order()];
    }

    private void AddPanel(List<QuadratureNode> nodes, Interval panel, double sd, Marginal local)
    {
        double width = panel.High - panel.Low;
        double fromCorner = Math.Abs(panel.Low + width / 2 - Corner);
        LegendreRule rule = width < NarrowShare * Math.Min(sd, fromCorner) ? Narrow : Wide;
        for (int i = 0; i < rule.Nodes.Length; i++)
        {
            double gaussian = panel.Low + width * rule.Nodes[i];
            double value =
                fromCorner < LeastDistanceForTable
                    ? local.FromScore(_copula.Score(gaussian))
                    : _values.ValueOf(local, gaussian);
            nodes.Add(new QuadratureNode(gaussian, value, width * rule.Weights[i]));
        }
    }

    private double[] BreaksOf(Marginal marginal) =>
        [.. marginal.Breaks.Append(Math.Max(marginal.LastScoreInMoments, _highestSample)).Where(double.IsFinite)];

    private int ReachFor(Marginal marginal)
    {
        double cap = CapOf(marginal, _highestSample);
        double median = marginal.FromScore(0);
        double SquaredDeviation(double score) => Math.Pow(Math.Min(cap, marginal.FromScore(score)) - median, 2);

        // At three standard deviations, the squared deviation is some nine times the variance.
        double negligible = NegligibleShareOfVariance * SquaredDeviation(3) / 9;
        int reach = LeastReach;
        while (reach < MostReach && SquaredDeviation(reach) * Gauss.Density(reach) > negligible)
            reach++;
        return reach;
    }
}
