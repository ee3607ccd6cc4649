using System.Collections.Concurrent;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Prediction;

/// <summary>
/// Product integration, for the targets that share one marginal. The Gaussian values are cut into cells about one
/// standard deviation wide, in which a density is a quartic through five points: p(g) = Σ p(gᵢ) Lᵢ(g). Each cell keeps
/// <code>∫ Lᵢ(g) (h(g) − h₀)ᵏ dg   for k = 0, 1, 2</code>
/// for the value h and one of its own values h₀. A target then costs five densities a cell, however rough h is.
/// </summary>
/// <param name="quadrature">What finds a cell's integrals when it is first needed.</param>
/// <param name="marginal">The marginal.</param>
/// <param name="origin">A border of the cells: the corner of a V, whose shells then end in no cell's middle.</param>
internal sealed class MomentCells(ValueQuadrature quadrature, Marginal marginal, double origin)
{
    /// <summary>Narrower densities meet few of the marginal's corners, and would need too many cells.</summary>
    public const double LeastSd = 1.0 / 64;

    /// <summary>A cell's width is a power of two, up to this many standard deviations.</summary>
    private const double MostSds = 0.8;

    private static readonly double[] Points = LegendreRule.OfOrder(5).Nodes;

    private readonly ConcurrentDictionary<Interval, Cell> _cells = new();

    // No mean lies beyond the marginal's ends, though a quartic that dips below 0 in a far tail could take it there.
    private readonly double _lowest = marginal.Quantile(0);
    private readonly double _highest = marginal.Quantile(1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Moments Integrate(NormalMixture density)
    {
        double width = Math.ScaleB(1, Math.ILogB(MostSds * density.Sd));
        Cell CellAt(double number) =>
            _cells.GetOrAdd(
                new Interval(origin + number * width, origin + (number + 1) * width),
                static (span, self) => self.NewCell(span),
                this
            );

        // Sums about a typical value lose no digits to a large mean.
        double typical = CellAt(Math.Floor((density.Typical - origin) / width)).Reference;
        double mass = 0;
        double sum = 0;
        double squares = 0;
        double index = double.NegativeInfinity;
        foreach (Interval span in density.Spans(quadrature.Reach))
        {
            for (
                index = Math.Max(index, Math.Floor((span.Low - origin) / width));
                origin + index * width < span.High;
                index++
            )
            {
                Cell cell = CellAt(index);
                double offset = cell.Reference - typical;
                for (int i = 0; i < Points.Length; i++)
                {
                    double height = density.At(origin + (index + Points[i]) * width);
                    (double zeroth, double first, double second) = cell.Integrals[i];
                    mass += height * zeroth;
                    sum += height * (first + offset * zeroth);
                    squares += height * (second + offset * (2 * first + offset * zeroth));
                }
            }
        }

        double shift = sum / mass;
        double mean = Math.Clamp(typical + shift, _lowest, _highest);
        return new Moments(mean, Math.Max(0, squares / mass - shift * shift));
    }

    /// <summary>Lagrange's polynomial that is 1 at one of the points, and 0 at the others.</summary>
    private static double Lagrange(int point, double place)
    {
        double product = 1;
        for (int other = 0; other < Points.Length; other++)
        {
            if (other != point)
                product *= (place - Points[other]) / (Points[point] - Points[other]);
        }
        return product;
    }

    private Cell NewCell(Interval span)
    {
        double width = span.High - span.Low;
        List<QuadratureNode> nodes = quadrature.NodesIn(span, sd: width / 2, jumps: [], marginal);
        double reference = nodes.MaxBy(node => node.Weight).Value;
        Integrals IntegralsOf(int point)
        {
            double OfPower(int power) =>
                nodes.Sum(node =>
                    node.Weight
                    * Lagrange(point, (node.Gaussian - span.Low) / width)
                    * Math.Pow(node.Value - reference, power)
                );
            return new Integrals(OfPower(0), OfPower(1), OfPower(2));
        }

        return new Cell(reference, Arrays.From(Points.Length, IntegralsOf));
    }

    private readonly record struct Integrals(double Zeroth, double First, double Second);

    private sealed record Cell(double Reference, Integrals[] Integrals);
}
