using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kernels.Trees;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Cokriging;

/// <summary>
/// The products of some vectors of weights with any variable's covariances c at many targets, by hierarchical sums.
/// </summary>
internal sealed class CoupledSums
{
    private readonly GlobalCokriging _system;
    private readonly double[][] _weights;

    /// <summary>By variable, continuous structure and group of vectors.</summary>
    private readonly TreeSum[][][] _sums;

    public CoupledSums(Processor processor, GlobalCokriging system, double[][] weights)
    {
        _system = system;
        _weights = weights;
        SiteTrees[] trees = system.TreesFor(processor, weights, DualEstimates.MeanError);

        TreeSum[] SumsOf(int variable, int structure, SiteTrees own)
        {
            double[] sills = system.Model.Sills[structure][variable];
            double[][] atPlaces = Array.ConvertAll(weights, vector => system.AtPlaces(vector, sills));
            return [.. atPlaces.Chunk(DualEstimates.MostPerSum).Select(group => new TreeSum(own, group))];
        }

        TreeSum[][] OfVariable(int variable) =>
            [.. system.Model.Continuous.Zip(trees, (structure, own) => SumsOf(variable, structure, own))];
        _sums = Arrays.From(system.Model.Count, OfVariable);
    }

    /// <summary>The data that the weights were solved for.</summary>
    public required double[][][] Data { get; init; }

    /// <summary>The trends of those data.</summary>
    public required LinearFit[] Fits { get; init; }

    /// <summary>
    /// By vector and node: averaged over the support, and with any nugget that a node shares with a site.
    /// </summary>
    public double[][] At(Processor processor, int variable, KrigingTargets[] inTile)
    {
        KrigingTargets targets = inTile[variable];
        double[][] results = Arrays.Zeros(_weights.Length, targets.Nodes.Count);
        foreach (SupportPoint point in targets.Support)
        {
            Nodes shifted = targets.Nodes.Shifted(new Displacement(point.X, point.Y, point.Z));
            foreach (TreeSum[] ofStructure in _sums[variable])
            {
                foreach ((TreeSum sum, double[][] group) in ofStructure.Zip(results.Chunk(DualEstimates.MostPerSum)))
                    sum.AddTo(processor, shifted, point.Weight, group);
            }
        }

        foreach ((double[] weights, double[] own) in _weights.Zip(results))
        {
            foreach ((int node, double share) in _system.NuggetShares(variable, inTile, weights))
                own[node] += share;
        }
        return results;
    }
}
