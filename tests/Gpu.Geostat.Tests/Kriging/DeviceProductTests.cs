using Gpu.Geostat.Kernels;
using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Devices;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Tests.Kriging;

/// <summary>
/// The host mends whatever a device's iterations leave, so a wrong product would show in no result, and only cost time.
/// </summary>
[TestFixtureSource(typeof(Backends), nameof(Backends.DeviceNames))]
public class DeviceProductTests(string device)
{
    private const int Sites = 700;

    /// <summary>The columns of a solve shrink at their own pace, and some lie beyond the range of float32.</summary>
    [Test]
    public void EachColumnIsTheDirectSumWhateverItsSize()
    {
        double[] units = [1, 1e-60, 1e60, 1e-9, 1e4];
        CovarianceSum sum = Synthetic.Residual(Sites, realizations: units.Length);
        double[] diagonal = Data.Many(Sites, site => 0.5 * (site % 3));
        double[][] columns = Data.Many(units.Length, column => Vectors.Scaled(sum.Weights[column], units[column]));

        double[][] products = Multiply(sum, diagonal, columns);

        var terms = new FieldTerms(Means: new double[units.Length]) { Residual = sum };
        foreach ((int column, double unit) in units.Index())
        {
            double[] ofKernel = Reference.Field(terms, column, sum.Sites);
            double[] expected = Data.Many(Sites, site => ofKernel[site] + diagonal[site] * sum.Weights[column][site]);
            Expect.Errors(products[column].Select(product => product / unit), expected, 1e-4);
        }
    }

    [Test]
    public void AColumnOfZerosStaysZero()
    {
        CovarianceSum sum = Synthetic.Residual(Sites, realizations: 1);
        double[][] products = Multiply(sum, Arrays.Filled(Sites, 0.1), [sum.Weights[0], new double[Sites]]);
        Assert.That(products[1], Is.All.Zero);
    }

    private double[][] Multiply(CovarianceSum sum, double[] diagonal, double[][] columns)
    {
        int[] inOrder = Data.Many(Sites, site => site);
        var vectors = new ColumnBlock(Sites, columns.Length);
        vectors.Fill(columns, inOrder);

        // A runner disposes its back end, and the wrapper keeps that from the device that all tests share.
        using var runner = new KernelRunner(new WatchedBackend(Backends.Open(device)));
        var product = new DeviceProduct(runner, Synthetic.Hierarchical(sum).Trees, diagonal, sd: 1);
        var result = new ColumnBlock(Sites, columns.Length);
        product.Multiply(Processor.Default, vectors, result);

        double[][] products = Arrays.Zeros(columns.Length, Sites);
        result.CopyTo(products, inOrder);
        return products;
    }
}
