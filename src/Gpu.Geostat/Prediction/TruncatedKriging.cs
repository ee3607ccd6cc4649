using Gpu.Geostat.Facies;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Prediction;

/// <summary>
/// The probabilities of classes under their model. Each Gaussian field is kriged from many draws of its values at the
/// samples, and a class's probability is that of its rectangle.
/// </summary>
internal sealed class TruncatedKriging(FaciesModel model, FaciesData data, Processor setUp, long seed, int draws)
{
    private const int NodesPerWorkItem = 512;

    /// <summary>By draw, field and site.</summary>
    private readonly double[][][] _draws = data.Latent.Draws(setUp, seed, draws);

    /// <summary>By class and node.</summary>
    public double[][] Estimate(Processor processor, Locations targets, Tile tile)
    {
        Estimates[] fields = data.Latent.System.Estimate(processor, targets, tile, _draws);
        float[][] thresholds = model.Shares.ThresholdsIn(model.Tree, targets, tile, processor);
        double[][] byClass = Arrays.Zeros(model.Classes.Count, (int)tile.Count);

        void PredictBlock(int start, int count)
        {
            var rectangles = new Rectangles(model.Tree);
            double[][] below =
            [
                .. rectangles.Splits.Zip(thresholds, (split, own) =>
                    SharesBelow(fields[split.Field], own, start, count)
                ),
            ];
            var cuts = new double[below.Length];
            var probabilities = new double[byClass.Length];
            for (int node = 0; node < count; node++)
            {
                for (int split = 0; split < cuts.Length; split++)
                    cuts[split] = below[split][node];
                rectangles.AreasAt(cuts, probabilities);
                for (int code = 0; code < probabilities.Length; code++)
                    byClass[code][start + node] = probabilities[code];
            }
        }

        processor.ForBlocks((int)tile.Count, NodesPerWorkItem, PredictBlock);
        return byClass;
    }

    /// <summary>Each node's probability of lying below its threshold, in the mean over the draws.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] SharesBelow(Estimates field, float[] thresholds, int start, int count)
    {
        // Keeps standardized values finite where kriging leaves no variance.
        const double LeastVariance = 1e-18;

        double[] perSd = Arrays.From(count, node =>
            1 / Math.Sqrt(Math.Max(field.Variance[start + node], LeastVariance))
        );
        var shares = new double[count];
        foreach (double[] means in field.Means)
        {
            for (int node = 0; node < count; node++)
                shares[node] += GaussTable.Cdf((thresholds[start + node] - means[start + node]) * perSd[node]);
        }
        return Vectors.Scaled(shares, 1.0 / field.Means.Length);
    }
}
