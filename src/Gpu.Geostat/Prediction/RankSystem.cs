using Gpu.Geostat.Covariance;
using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Prediction;

/// <summary>
/// The simple cokriging of a group of rank functions at one target after another, for one thread. With k functions in
/// the group, unknown i belongs to neighbor i / k and function i % k.
/// </summary>
/// <param name="model">The correlation of the Gaussian field.</param>
/// <param name="covariances">Those of the functions.</param>
/// <param name="sites">All sites.</param>
/// <param name="centered">By site, each function's value less its mean.</param>
/// <param name="processor">One thread.</param>
internal sealed class RankSystem(
    CovarianceModel model,
    RankCovariances covariances,
    PointCloud sites,
    double[][] centered,
    Processor processor
)
{
    /// <summary>
    /// Interpolated covariances can be slightly indefinite. A ridge on the diagonal grows tenfold until they are not.
    /// </summary>
    private const double FirstRidge = 1e-7;
    private const double RidgeLimit = 1e3;

    private readonly Dictionary<int, CholeskyFactor> _factorOfSize = [];
    private int[] _neighbors = [];

    /// <summary>
    /// Positions in the table of covariances: from each neighbor to the target, and to the neighbors up to itself.
    /// </summary>
    private double[] _toTarget = [];
    private double[][] _among = [];

    /// <summary>The covariances between the unknowns and the function that was estimated last.</summary>
    private double[] _rightSide = [];

    public void Load(int[] neighbors, PointCloud targets, int node)
    {
        double PositionOf(Displacement lag) => RankCovariances.PositionOf(model.Tabulated(lag));
        double Among(int a, int b) => a == b ? 0 : PositionOf(sites.Between(neighbors[a], neighbors[b]));

        _neighbors = neighbors;
        _toTarget = Array.ConvertAll(neighbors, site => PositionOf(sites.Between(site, targets, node)));
        _among = Arrays.From(neighbors.Length, a => Arrays.From(a + 1, b => Among(a, b)));
    }

    /// <summary>Each function of a group at the target, less its mean: cᵀC⁻¹z.</summary>
    public double[] Estimate(int[] group)
    {
        var estimates = new double[group.Length];
        if (_neighbors.Length == 0)
            return estimates;

        int k = group.Length;
        int size = k * _neighbors.Length;
        double[] data = Arrays.From(size, i => centered[_neighbors[i / k]][group[i % k]]);
        double[] dualWeights = Factor(group, size).Solve(data);
        _rightSide = new double[size];
        for (int member = 0; member < k; member++)
        {
            for (int i = 0; i < size; i++)
                _rightSide[i] = covariances.At(_toTarget[i / k], group[member], group[i % k]);
            estimates[member] = Vectors.Dot(dualWeights, _rightSide);
        }
        return estimates;
    }

    /// <summary>With the weights C⁻¹c of the single function that was estimated last: cᵀC⁻¹c, and other values' sum.</summary>
    public (double ExplainedVariance, double Sum) Weigh(double[] bySite)
    {
        if (_neighbors.Length == 0)
            return (0, 0);
        double[] weights = _factorOfSize[_rightSide.Length].Solve(_rightSide);
        return (Vectors.Dot(_rightSide, weights), Vectors.Dot(bySite.Pick(_neighbors), weights));
    }

    private CholeskyFactor Factor(int[] group, int size)
    {
        if (!_factorOfSize.TryGetValue(size, out CholeskyFactor? factor))
        {
            factor = CholeskyFactor.Create(processor, size);
            _factorOfSize[size] = factor;
        }

        int k = group.Length;
        double[][] among = _among;
        for (double ridge = FirstRidge; ridge < RidgeLimit; ridge *= 10)
        {
            double Entry(int i, int j)
            {
                double covariance = covariances.At(among[i / k][j / k], group[i % k], group[j % k]);
                return i == j ? covariance * (1 + ridge) : covariance;
            }

            factor.Fill(processor, Entry);
            if (factor.Factor(processor, smallestPivot: 0))
                break;
        }
        return factor;
    }
}
