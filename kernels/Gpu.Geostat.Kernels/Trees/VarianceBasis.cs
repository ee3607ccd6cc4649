using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Interpolation;

namespace Gpu.Geostat.Kernels.Trees;

/// <summary>
/// The vectors that span the covariances c between any target in a box and all sites, and their products under C⁻¹. A
/// <em>member</em> is a Chebyshev point, which stands for its covariances with the far sites, or else one near site:
/// <code>
///             points    near sites
/// points    | Corner  | Crossᵀ |
/// near      | Cross   | C⁻¹    |
/// </code>
/// </summary>
/// <param name="Grid">The points; it has none until some sites are far.</param>
/// <param name="Near">The near sites.</param>
/// <param name="Products">The rows of Corner, and then those of Cross, each as long as <see cref="Stride"/>.</param>
/// <param name="Rows">Where each near site's row of Cross stands among the products.</param>
/// <param name="Inverse">All of C⁻¹.</param>
internal sealed record VarianceBasis(ChebyshevGrid Grid, int[] Near, double[] Products, int[] Rows, double[][] Inverse)
{
    public int Points => Grid.Size;

    /// <summary>The points are members 0 and on, and the near sites follow.</summary>
    public int Members => Points + Near.Length;

    public int Stride => StrideFor(Points);

    /// <summary>Whole vectors at any width.</summary>
    public static int StrideFor(int points) => Multiples.RoundUp(points, Room.Slack);

    /// <summary>
    /// Fills a matrix with the products of many members, in ascending order, with a few. Columns of zeros pad it. C⁻¹
    /// is symmetric, so each of the few reads along its own row.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Read(ReadOnlySpan<int> many, ReadOnlySpan<int> few, int width, double* matrix)
    {
        int points = Points;
        int stride = Stride;
        int[] near = Near;
        int[] rowOfNear = Rows;
        double[] products = Products;
        new Span<double>(matrix, many.Length * width).Clear();
        for (int j = 0; j < few.Length; j++)
        {
            int member = few[j];
            int ownRow = member < points ? member : rowOfNear[member - points];
            double* entry = matrix + j;
            int i = 0;
            for (; i < many.Length && many[i] < points; i++, entry += width)
                *entry = products[ownRow * stride + many[i]];

            if (member < points)
            {
                for (; i < many.Length; i++, entry += width)
                    *entry = products[rowOfNear[many[i] - points] * stride + member];
                continue;
            }

            double[] ofSite = Inverse[near[member - points]];
            for (; i < many.Length; i++, entry += width)
                *entry = ofSite[near[many[i] - points]];
        }
    }
}
