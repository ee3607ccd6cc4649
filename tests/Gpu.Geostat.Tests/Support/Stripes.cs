using Gpu.Geostat.Covariance;

namespace Gpu.Geostat.Tests.Support;

internal static class Stripes
{
    /// <summary>The RMS, over lags 8 to 63 in both axes, of the periodic autocorrelation of a square field's differences along x, less the model's own.</summary>
    public static double Index(float[] field, int side, CovarianceModel model)
    {
        int width = side - 1;
        double[][] rows = [.. field.Chunk(side).Select(row => row.Zip(row[1..], (a, b) => (double)b - a).ToArray())];
        double mean = rows.Average(row => row.Average());
        float[][] twice = Array.ConvertAll(rows, row => row.Concat(row).Select(d => (float)(d - mean)).ToArray());
        double Product(int dx, int dy)
        {
            double sum = 0;
            for (int y = 0; y < side; y++)
            {
                var (a, b, lanes, x) = (twice[y], twice[(y + dy) % side], System.Numerics.Vector<float>.Zero, 0);
                for (; x + System.Numerics.Vector<float>.Count <= width; x += System.Numerics.Vector<float>.Count)
                    lanes += new System.Numerics.Vector<float>(a, x) * new System.Numerics.Vector<float>(b, x + dx);
                for (sum += System.Numerics.Vector.Sum(lanes); x < width; x++)
                    sum += a[x] * b[x + dx];
            }

            return sum;
        }

        double variance = Product(0, 0);
        double Expected(int dx, int dy) => (2 * model.Covariance(dx, dy) - model.Covariance(dx - 1, dy) - model.Covariance(dx + 1, dy)) / (2 * model.Variogram(1));
        return Math.Sqrt((from dx in Enumerable.Range(8, 56) from dy in Enumerable.Range(8, 56) select Math.Pow(Product(dx, dy) / variance - Expected(dx, dy), 2)).Average());
    }
}
