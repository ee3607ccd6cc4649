using MathNet.Numerics.Integration;

namespace Gpu.Geostat.Numerics;

/// <summary>A Gauss–Legendre rule on [0, 1].</summary>
internal sealed record LegendreRule(double[] Nodes, double[] Weights)
{
    public static LegendreRule OfOrder(int order)
    {
        var rule = new GaussLegendreRule(0, 1, order);
        return new LegendreRule(rule.Abscissas, rule.Weights);
    }
}
