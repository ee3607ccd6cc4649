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

    /// <summary>Fills a matrix with the products of some members with others, which are in ascending order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Read(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, int width, double* matrix)
    {
        int points = Points;
        int stride = Stride;
        int[] near = Near;
        int[] rowOfNear = Rows;
        double[] products = Products;
        foreach (int row in rows)
        {
            int j = 0;
            int ownRow = row < points ? row : rowOfNear[row - points];
            for (; j < columns.Length && columns[j] < points; j++)
                matrix[j] = products[ownRow * stride + columns[j]];

            if (row < points)
            {
                for (; j < columns.Length; j++)
                    matrix[j] = products[rowOfNear[columns[j] - points] * stride + row];
            }
            else
            {
                double[] ofSite = Inverse[near[row - points]];
                for (; j < columns.Length; j++)
                    matrix[j] = ofSite[near[columns[j] - points]];
            }

            for (; j < width; j++)
                matrix[j] = 0;
            matrix += width;
        }
    }
}
