namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>
/// Two variables a and b, which may be the same. With Δ the difference between the ends of a pair, its two terms are
/// <code>Δa Δb    and    √|FirstWeight Δa + SecondWeight Δb|</code>
/// </summary>
internal readonly record struct Product(int First, int Second, double FirstWeight, double SecondWeight);

/// <summary>
/// Sums of several products in one pass over the pairs. A pair counts for a product if both of its ends have both
/// variables, so each product has a cell of its own in each bin:
/// <code>| bin 0: first product, next product, ... | bin 1: first product, next product, ... | ...</code>
/// </summary>
/// <param name="Points">Any order is right; a spatial one is fast.</param>
/// <param name="Values">By variable and point; NaN where one is missing.</param>
/// <param name="Products">What is summed.</param>
/// <param name="Lags">They are not a map.</param>
/// <param name="HasRoots">Whether the second terms are summed too.</param>
internal sealed record PairProducts(
    PointCloud Points,
    double[][] Values,
    Product[] Products,
    LagClasses Lags,
    bool HasRoots
)
{
    public int Cells => Lags.Bins * Products.Length;
}
