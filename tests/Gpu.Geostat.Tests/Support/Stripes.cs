using System.Numerics;
using Gpu.Geostat.Covariance;

namespace Gpu.Geostat.Tests.Support;

/// <summary>A measure of the stripes that too few waves leave in a field.</summary>
internal static class Stripes
{
    // Stripes show as correlation that persists at these lags, along both axes.
    private const int FirstLag = 8;
    private const int LastLag = 63;

    /// <summary>
    /// The RMS, over those lags, of the periodic autocorrelation of a square field's differences along x, less the
    /// model's own.
    /// </summary>
    public static double Index(float[] field, int side, CovarianceModel model)
    {
        float[][] differences = CenteredDifferencesTwice(field, side);
        double variance = SumOfProducts(differences, dx: 0, dy: 0);

        List<double> squaredGaps = [];
        for (int dx = FirstLag; dx <= LastLag; dx++)
        {
            for (int dy = FirstLag; dy <= LastLag; dy++)
            {
                double gap = SumOfProducts(differences, dx, dy) / variance - CorrelationOfDifferences(model, dx, dy);
                squaredGaps.Add(gap * gap);
            }
        }
        return Math.Sqrt(squaredGaps.Average());
    }

    /// <summary>Each row is laid out twice in a row, so that a shifted window wraps around by itself.</summary>
    private static float[][] CenteredDifferencesTwice(float[] field, int side)
    {
        static double[] Differences(float[] row) => [.. row.Zip(row[1..], (left, right) => (double)right - left)];

        double[][] rows = [.. field.Chunk(side).Select(Differences)];
        double mean = rows.Average(row => row.Average());
        return Array.ConvertAll(rows, row =>
            row.Concat(row).Select(difference => (float)(difference - mean)).ToArray()
        );
    }

    private static double SumOfProducts(float[][] rows, int dx, int dy)
    {
        int width = rows[0].Length / 2;
        int inWholeVectors = width - width % Vector<float>.Count;
        double sum = 0;
        for (int y = 0; y < rows.Length; y++)
        {
            float[] own = rows[y];
            float[] shifted = rows[(y + dy) % rows.Length];
            Vector<float> lanes = Vector<float>.Zero;
            for (int x = 0; x < inWholeVectors; x += Vector<float>.Count)
                lanes += new Vector<float>(own, x) * new Vector<float>(shifted, x + dx);
            sum += Vector.Sum(lanes);
            for (int x = inWholeVectors; x < width; x++)
                sum += own[x] * shifted[x + dx];
        }
        return sum;
    }

    /// <summary>(2 C(h) − C(h − 1) − C(h + 1)) / 2 γ(1), with the steps along x.</summary>
    private static double CorrelationOfDifferences(CovarianceModel model, int dx, int dy)
    {
        double covariance = 2 * model.Covariance(dx, dy) - model.Covariance(dx - 1, dy) - model.Covariance(dx + 1, dy);
        return covariance / (2 * model.Variogram(1));
    }
}
