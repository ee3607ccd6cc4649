using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Kriging;

/// <summary>
/// Finishes the estimates of a <see cref="GlobalSystem"/> from each target's whitened covariances L⁻¹c.
/// </summary>
/// <param name="trend">The whitened functions of the trend.</param>
/// <param name="fits">The fit of each vector of whitened data to those.</param>
/// <param name="targets">The nodes.</param>
/// <param name="firstTerm">Where the targets' own functions start. In cokriging the others are 0 there.</param>
internal sealed class WhitenedKriging(LeastSquares trend, LinearFit[] fits, KrigingTargets targets, int firstTerm = 0)
{
    public Estimates Estimates { get; } = new(fits.Length, targets.Nodes.Count);

    /// <summary>What L⁻¹c is to be multiplied with: each column of Q, and then each data vector's residual.</summary>
    public double[][] Probes => [.. trend.Q, .. fits.Select(fit => fit.Residual)];

    /// <summary>Takes those of all nodes at once. The products are by probe and node.</summary>
    public void ReceiveAll(Processor processor, double[] explained, double[][] products)
    {
        const int NodesPerWorkItem = 4096;

        void ReceiveRun(int start, int count)
        {
            var ofNode = new double[products.Length];
            for (int node = start; node < start + count; node++)
            {
                for (int probe = 0; probe < ofNode.Length; probe++)
                {
                    ofNode[probe] = products[probe][node];
                }
                Receive(node, explained[node], ofNode);
            }
        }
        processor.ForBlocks(explained.Length, NodesPerWorkItem, ReceiveRun);
    }

    /// <summary>Takes |L⁻¹c|² and those products.</summary>
    public void Receive(int node, double explained, ReadOnlySpan<double> products)
    {
        int terms = trend.Q.Length;
        Span<double> functions = stackalloc double[terms];
        for (int term = 0; term < targets.Basis.Length; term++)
            functions[firstTerm + term] = targets.Basis[term][node];
        for (int vector = 0; vector < fits.Length; vector++)
        {
            Estimates.Means[vector][node] =
                products[terms + vector] + Vectors.Dot(functions, fits[vector].Coefficients);
        }

        trend.Orthonormalize(functions);
        Vectors.AddScaled(functions, products, -1);
        double fromUnknownTrend = Vectors.SquaredLength(functions);
        Estimates.Variance[node] = Math.Max(0, targets.Variance - explained + fromUnknownTrend);
    }
}
