using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Fields;

/// <summary>
/// Draws the Gaussian value at the last of a few nodes, given the ranks of the others. Each choice of their branches
/// gives a normal distribution by simple kriging, with a weight ∝ exp(−½ Σ innovation²) · Π Jacobians. One choice is
/// drawn by its weight, and then the value.
/// </summary>
internal sealed class SequentialStep
{
    /// <summary>
    /// A smooth model makes close nodes collinear. A ridge of this share of the sill keeps every pivot positive; it is
    /// finer where kriging amplifies noise.
    /// </summary>
    private const double UsualRidge = 1e-8;
    private const double FineRidge = 1e-10;

    private readonly double _ridge;

    /// <summary>The first nodes are the sites, whose values have this much noise.</summary>
    private readonly int _sites;
    private readonly double _noiseOfSites;

    private readonly CovarianceModel _model;
    private readonly PointCloud _points;
    private readonly int _branchesPerNode;

    /// <summary>The Cholesky factor of the nodes' covariances, by rows.</summary>
    private readonly double[][] _factor;

    /// <summary>The standardized innovations of the choice that is being built.</summary>
    private readonly double[] _innovations;

    /// <summary>The weight and the kriged mean of each choice.</summary>
    private readonly double[] _weights;
    private readonly double[] _means;
    private int _choices;

    public SequentialStep(FieldModel model, LatentSystem? data, PointCloud points, int mostNeighbors)
    {
        _ridge = data is { AmplifiesNoise: true } ? FineRidge : UsualRidge;
        _sites = data?.Sites.Count ?? 0;
        _noiseOfSites = data?.Kriging.Added ?? 0;
        _model = model.Latent;
        _points = points;
        _branchesPerNode = model.Copula.IsGaussian ? 1 : 2;
        _factor = Arrays.From(mostNeighbors + 1, row => new double[row + 1]);
        _innovations = new double[mostNeighbors];

        int mostChoices = (int)Math.Pow(_branchesPerNode, mostNeighbors);
        _weights = new double[mostChoices];
        _means = new double[mostChoices];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Draw(ReadOnlySpan<int> nodes, Preimages[] branches, RandomStream random)
    {
        Factor(nodes);
        _choices = 0;
        ListChoices(nodes, branches, row: 0, logWeight: 0);

        Span<double> weights = _weights.AsSpan(0, _choices);
        LogWeights.ToRunningSums(weights);
        double mean = _means[random.PickByWeight(weights)];
        int last = nodes.Length - 1;
        return mean + _factor[last][last] * random.NextNormal();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factor(ReadOnlySpan<int> nodes)
    {
        for (int i = 0; i < nodes.Length; i++)
        {
            double[] row = _factor[i];
            for (int j = 0; j < i; j++)
            {
                double covariance = _model.Tabulated(_points.Between(nodes[i], nodes[j]));
                row[j] = (covariance - Vectors.Dot(row.AsSpan(0, j), _factor[j])) / _factor[j][j];
            }
            double variance = _model.Sill * (1 + _ridge) + (nodes[i] < _sites ? _noiseOfSites : 0);
            double pivot = variance - Vectors.SquaredLength(row.AsSpan(0, i));
            row[i] = Math.Sqrt(Math.Max(pivot, _ridge / 10 * _model.Sill));
        }
    }

    /// <summary>
    /// Goes depth first through the branches of the nodes from a row on, so that choices share the work on their common
    /// start.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListChoices(ReadOnlySpan<int> nodes, Preimages[] branches, int row, double logWeight)
    {
        double mean = Vectors.Dot(_innovations.AsSpan(0, row), _factor[row]);
        if (row == nodes.Length - 1)
        {
            _weights[_choices] = logWeight;
            _means[_choices] = mean;
            _choices++;
            return;
        }

        Preimages twins = branches[nodes[row]];
        for (int branch = 0; branch < _branchesPerNode; branch++)
        {
            double value = branch == 0 ? twins.Lower : twins.Upper;
            double innovation = (value - mean) / _factor[row][row];
            _innovations[row] = innovation;
            ListChoices(
                nodes,
                branches,
                row + 1,
                logWeight - 0.5 * innovation * innovation + branch * twins.LogJacobian
            );
        }
    }
}
