using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kernels.Trees;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Kriging;

/// <summary>
/// What every solve on many sites needs: the preconditioner, and the plan of the products. It works in a spatial order
/// of the sites, and its callers see their own.
/// </summary>
internal sealed class IterativeSolver
{
    /// <summary>
    /// The error that one cluster of sites may bring to a product, over the typical standard deviation of a site given
    /// its neighbors. It acts as noise in the data, which kriging magnifies by the inverse of that.
    /// </summary>
    private const double ProductError = 3e-5;

    /// <summary>
    /// The rounding of float32 products grows with the square of how much better the typical site is known than the
    /// field. Beyond this, little of a device's solution is expected to survive the host's check.
    /// </summary>
    private const double MostMagnificationOnDevice = 30;

    /// <summary>Systems that bear float32 take 5 to 20. One that takes more is better left to float64.</summary>
    private const int MostIterationsOnDevice = 40;

    /// <summary>About this share of a solve's time goes to the iterations on a device.</summary>
    private const double ShareOfDevice = 0.7;

    /// <summary>The site at each place of the spatial order.</summary>
    private readonly int[] _order;
    private readonly SparseFactor _preconditioner;
    private readonly double[] _diagonal;
    private readonly SiteTrees _trees;
    private readonly TreeProduct _matrix;
    private readonly double _sd;

    /// <summary>That of a site, given its neighbors.</summary>
    private readonly double _typicalSd;

    public IterativeSolver(Processor processor, WholeSystem system, IProgress<double>? progress)
    {
        CovarianceModel model = system.Model;
        PointCloud sites = system.Sites.Cloud;
        _sd = Math.Sqrt(model.Sill);
        _order = new PointTree(processor, sites, sites.First, model.SearchMetric).Order;
        PointCloud ordered = sites.Select(_order);
        _diagonal = Array.ConvertAll(_order, system.DiagonalAt);
        var local = new LocalSites(model.Kernel, ordered, _diagonal, Basis: []);
        _preconditioner = VecchiaFactor.Of(
            processor,
            model,
            local,
            VecchiaFactor.NeighborsIn(system.Sites.Points.Dimension),
            progress
        );

        double[] whitened = system.WhitenedPilot(values => _preconditioner.Times(values.Pick(_order)));
        double[] pilot = _preconditioner.TransposeTimes(whitened);
        Pilot = new double[pilot.Length];
        double precisions = 0;
        for (int place = 0; place < pilot.Length; place++)
        {
            Pilot[_order[place]] = pilot[place];
            double overSd = _preconditioner.DiagonalAt(place);
            Magnification = Math.Max(Magnification, _sd * overSd);
            precisions += overSd * overSd;
        }

        _typicalSd = Math.Sqrt(pilot.Length / precisions);
        _trees = new SiteTrees(processor, model.Kernel, ordered, pilot, ProductError * _typicalSd);
        _matrix = new TreeProduct(processor, _trees.Trees, _diagonal);
    }

    /// <summary>Weights like those of a conditional realization.</summary>
    public double[] Pilot { get; }

    /// <summary>The field's standard deviation over the least that a site has, given its neighbors.</summary>
    public double Magnification { get; }

    /// <summary>Solves a group of vectors together.</summary>
    public (double[][] Solutions, Convergence Convergence) Solve(
        Processor processor,
        double[][] vectors,
        int mostIterations,
        IProgress<double>? progress
    )
    {
        var residual = new ColumnBlock(_order.Length, vectors.Length);
        residual.Fill(vectors, _order);
        var method = new ConjugateGradients(processor, _preconditioner, residual, _sd);
        Sources[] sources = _matrix.NewSources(residual.Width);
        void OnHost(ColumnBlock block, ColumnBlock result) => _matrix.Multiply(processor, sources, block, result);

        // A device does the iterations in float32. The host then checks the solution, and mends it, in float64.
        if (processor.Device is { } device && _sd <= MostMagnificationOnDevice * _typicalSd)
        {
            var onDevice = new DeviceProduct(device, _trees, _diagonal, _sd);
            int onDeviceAtMost = Math.Min(mostIterations, MostIterationsOnDevice);
            IProgress<double>? ofDevice = Stages.Part(progress, 0, ShareOfDevice);
            method.Run((block, result) => onDevice.Multiply(processor, block, result), onDeviceAtMost, ofDevice);
            method.Recheck(OnHost, block => block.Fill(vectors, _order));
            progress = Stages.Part(progress, ShareOfDevice, 1);
        }

        Convergence convergence = method.Run(OnHost, mostIterations, progress);
        double[][] solutions = Arrays.Zeros(vectors.Length, _order.Length);
        method.Solution.CopyTo(solutions, _order);
        return (solutions, convergence);
    }
}
