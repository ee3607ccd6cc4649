using Gpu.Geostat.Basics;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kriging;

/// <summary>Averages over a block by Gauss–Legendre quadrature with four points per axis.</summary>
internal static class BlockSupport
{
    private static readonly (double At, double Weight)[] Rule =
        [(-0.4305681557970263, 0.1739274225687269), (-0.1699905217924281, 0.3260725774312731), (0.1699905217924281, 0.3260725774312731), (0.4305681557970263, 0.1739274225687269)];

    public static SupportPoint[] Of(IReadOnlyList<double>? block, int dimension)
    {
        if (block is not null && block.Count != 1 && block.Count != dimension)
            throw InvalidInputException.Because($"The block has {block.Count} sizes for {dimension} axes; give one, or one per axis.");
        (double At, double Weight)[] Along(int axis) => block is null || axis >= dimension
            ? [(0, 1)] : Array.ConvertAll(Rule, p => (p.At * Require.Positive(block[axis % block.Count], "The block size"), p.Weight));
        return [.. from x in Along(0) from y in Along(1) from z in Along(2) select new SupportPoint(x.At, y.At, z.At, x.Weight * y.Weight * z.Weight)];
    }

    /// <summary>The variance of a block's mean. The nugget averages out.</summary>
    public static double Variance(CovarianceModel model, SupportPoint[] support) =>
        support.Sum(a => support.Sum(b => a.Weight * b.Weight * (model.Covariance(a.X - b.X, a.Y - b.Y, a.Z - b.Z) - (a == b ? model.Nugget : 0))));
}
