using Gpu.Geostat.Covariance;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Kriging;

/// <summary>Averages over a block by Gauss–Legendre quadrature with four points per axis, as gstat does.</summary>
internal static class BlockSupport
{
    /// <summary>The rule on [−½, ½].</summary>
    private static readonly Node[] Rule =
    [
        new(-0.4305681557970263, 0.1739274225687269),
        new(-0.1699905217924281, 0.3260725774312731),
        new(0.1699905217924281, 0.3260725774312731),
        new(0.4305681557970263, 0.1739274225687269),
    ];

    /// <summary>The support of a target that is no block.</summary>
    public static SupportPoint[] Point { get; } = [new SupportPoint(X: 0, Y: 0, Z: 0, Weight: 1)];

    /// <summary>The points of a block around (0, 0, 0); without a block, that point alone.</summary>
    public static SupportPoint[] Of(IReadOnlyList<double>? block, int dimension)
    {
        double[]? sides = block is null ? null : SidesOf(block, dimension);

        Node[] Along(int axis)
        {
            if (sides is null || axis >= dimension)
                return [new Node(Offset: 0, Weight: 1)];
            double size = sides[axis];
            return Array.ConvertAll(Rule, node => node with { Offset = node.Offset * size });
        }

        List<SupportPoint> points = [];
        foreach (Node x in Along(0))
        {
            foreach (Node y in Along(1))
            {
                foreach (Node z in Along(2))
                    points.Add(new SupportPoint(x.Offset, y.Offset, z.Offset, x.Weight * y.Weight * z.Weight));
            }
        }
        return [.. points];
    }

    /// <summary>One side per axis, from one for all or one each.</summary>
    public static double[] SidesOf(IReadOnlyList<double> block, int dimension)
    {
        if (block.Count != 1 && block.Count != dimension)
        {
            throw InvalidInputException.Because(
                $"The block has {block.Count} sizes for {dimension} axes; give one, or one per axis."
            );
        }
        return Arrays.From(dimension, axis => block[axis % block.Count]);
    }

    /// <summary>The variance of a block's mean, Σ Σ wₐ w_b C(a − b). The nugget averages out.</summary>
    public static double Variance(CovarianceModel model, SupportPoint[] support)
    {
        double Weighted(SupportPoint a, SupportPoint b)
        {
            double covariance = model.Covariance(a.X - b.X, a.Y - b.Y, a.Z - b.Z);
            double nugget = a == b ? model.Nugget : 0;
            return a.Weight * b.Weight * (covariance - nugget);
        }

        return support.Sum(a => support.Sum(b => Weighted(a, b)));
    }

    private readonly record struct Node(double Offset, double Weight);
}
