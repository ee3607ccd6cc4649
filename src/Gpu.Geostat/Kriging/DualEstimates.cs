using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kernels.Trees;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Kriging;

/// <summary>
/// Kriging of some data at many targets through hierarchical sums: those of the data's dual weights give the means, and
/// those of the <see cref="TrendWeights"/> what an unknown trend adds to the variance.
/// </summary>
internal sealed class DualEstimates
{
    /// <summary>
    /// The error that one cluster of sites may bring to a mean, in standard deviations. Predictions are
    /// written in float64 and have few sums, so they get a digit more than realizations.
    /// </summary>
    public const double MeanError = 1e-6;

    /// <summary>More sums than this would not fit in the cache together.</summary>
    public const int MostPerSum = 48;

    private readonly WholeSystem _system;

    /// <summary>The weights of the data, and then those of the trend.</summary>
    private readonly TreeSum[] _sums;
    private readonly Lazy<DeviceSums[]> _onDevice;

    /// <param name="processor">The threads.</param>
    /// <param name="system">The sites, the model and the trend.</param>
    /// <param name="data">Vectors of values at the sites.</param>
    /// <param name="solve">Gives C⁻¹ times each of some vectors.</param>
    public DualEstimates(Processor processor, WholeSystem system, double[][] data, Func<double[][], double[][]> solve)
    {
        _system = system;
        Data = data;
        double[][] centered = Array.ConvertAll(data, system.Centered);
        LinearFit[] fits = Array.ConvertAll(centered, system.Basis.OrdinaryFit.Fit);
        double[][] residuals = Array.ConvertAll(fits, fit => fit.Residual);
        double[][] solved = solve([.. residuals, .. TrendWeights.ToSolve(system.Basis)]);
        Trend = new TrendWeights(system.Basis, solved[data.Length..]);
        Duals = Arrays.From(data.Length, vector => Trend.Complete(fits[vector].Coefficients, solved[vector]));

        double[] sizes = SizesOf(residuals);
        var trees = new SiteTrees(processor, system.Model.Kernel, system.Sites.Cloud, PilotOf(sizes), MeanError);
        _sums = [.. AllWeights.Chunk(MostPerSum).Select(weights => new TreeSum(trees, weights))];

        double[] inSds = Vectors.Scaled(sizes, 1 / Math.Sqrt(system.Model.Sill));
        _onDevice = new Lazy<DeviceSums[]>(() =>
            [.. _sums.Zip(inSds.Chunk(MostPerSum), (sum, ofSum) => new DeviceSums(sum, ofSum))]
        );
    }

    /// <summary>As given.</summary>
    public double[][] Data { get; }

    public DualForm[] Duals { get; }

    public TrendWeights Trend { get; }

    private double[][] AllWeights => [.. Duals.Select(dual => dual.Weights), .. Trend.Weights];

    public Estimates At(Processor processor, KrigingTargets targets)
    {
        int nodes = targets.Nodes.Count;
        var estimates = new Estimates(Duals.Length, nodes);
        double[][] ofTrend = Arrays.Zeros(Trend.Weights.Length, nodes);
        double[][] sums = [.. estimates.Means, .. ofTrend];
        AddSums(processor, targets, sums);

        double[] explained = _system.Explained(processor, targets);
        Finish(targets, explained, ofTrend, estimates);
        return estimates;
    }

    /// <summary>What the errors of each sum are measured against.</summary>
    private double[] SizesOf(double[][] residuals)
    {
        double sd = Math.Sqrt(_system.Model.Sill);
        double SizeOf(int index)
        {
            // A trend's sums are standard deviations. Estimates do not depend on the sill, so small data keep their
            // size.
            if (index >= residuals.Length)
                return sd;
            double spread = Vectors.Length(residuals[index]) / Math.Sqrt(_system.Sites.Count);
            return Math.Min(spread, ErrorScale.Of(sd, spread));
        }

        return Arrays.From(AllWeights.Length, SizeOf);
    }

    /// <summary>At each site, the largest of the weights, each over the size that its sum has.</summary>
    private double[] PilotOf(double[] sizes)
    {
        var pilot = new double[_system.Sites.Count];
        foreach ((double[] weights, double size) in AllWeights.Zip(sizes))
        {
            for (int site = 0; site < pilot.Length && size > 0; site++)
            {
                if (Math.Abs(weights[site] / size) > Math.Abs(pilot[site]))
                    pilot[site] = weights[site] / size;
            }
        }
        return pilot;
    }

    /// <summary>
    /// cᵀ times each vector of weights: averaged over the support, and with any nugget shared with a site.
    /// </summary>
    private void AddSums(Processor processor, KrigingTargets targets, double[][] sums)
    {
        foreach (SupportPoint point in targets.Support)
        {
            Nodes shifted = targets.Nodes.Shifted(new Displacement(point.X, point.Y, point.Z));
            foreach ((int index, double[][] results) in sums.Chunk(MostPerSum).Index())
            {
                if (processor.Device is { } device)
                    _onDevice.Value[index].AddTo(processor, device, shifted, point.Weight, results);
                else
                    _sums[index].AddTo(processor, shifted, point.Weight, results);
            }
        }

        foreach ((double[] weights, double[] results) in AllWeights.Zip(sums))
        {
            foreach ((int node, int site) in targets.OnSite)
                results[node] += targets.Nugget * weights[site];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Finish(KrigingTargets targets, double[] explained, double[][] ofTrend, Estimates estimates)
    {
        for (int vector = 0; vector < Duals.Length; vector++)
        {
            double[] means = estimates.Means[vector];
            double[] coefficients = Duals[vector].Coefficients;
            for (int node = 0; node < means.Length; node++)
            {
                double trend = _system.KnownMean;
                for (int term = 0; term < coefficients.Length; term++)
                    trend += coefficients[term] * targets.Basis[term][node];
                means[node] += trend;
            }
        }

        for (int node = 0; node < explained.Length; node++)
        {
            double variance = targets.Variance - explained[node];
            for (int term = 0; term < ofTrend.Length; term++)
            {
                double misfit = Trend.At(term, targets.Basis, node) - ofTrend[term][node];
                variance += misfit * misfit;
            }
            estimates.Variance[node] = Math.Max(0, variance);
        }
    }
}
