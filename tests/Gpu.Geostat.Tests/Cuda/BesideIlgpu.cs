using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using Grid = Gpu.Geostat.Geometry.Grid;
using LayerArrays = Gpu.Geostat.Geometry.LayerArrays;

namespace Gpu.Geostat.Tests.Cuda;

/// <summary>
/// A program with an ILGPU context of its own. <see cref="DriverTests"/> starts each case on the stand-in.
/// </summary>
[Explicit("Each needs the CUDA stand-in, and a process of its own.")]
public class BesideIlgpu
{
    [Test]
    public void TheProgramComesFirst()
    {
        using var context = Context.CreateDefault();
        using var backend = ComputeBackend.Open("cuda");
        TakeTurns(context, backend);
    }

    [Test]
    public void TheLibraryComesFirst()
    {
        using var backend = ComputeBackend.Open("cuda");
        using var context = Context.CreateDefault();
        TakeTurns(context, backend);
    }

    public static void Increase(Index1D index, ArrayView1D<int, Stride1D.Dense> counts) => counts[index] += index;

    private static void TakeTurns(Context context, ComputeBackend backend)
    {
        using CudaAccelerator own = context.CreateCudaAccelerator(0);
        using MemoryBuffer1D<int, Stride1D.Dense> counts = own.Allocate1D(new int[4]);
        Action<Index1D, ArrayView1D<int, Stride1D.Dense>> increase = own.LoadAutoGroupedStreamKernel<
            Index1D,
            ArrayView1D<int, Stride1D.Dense>
        >(Increase);

        var field = new RandomField(CovarianceModel.Parse("spherical(range=20)"));
        var grid = new Grid(60, 50);
        for (int realization = 0; realization < 2; realization++)
        {
            increase(counts.IntExtent, counts.View);
            Expect.SameField(field.Evaluate(realization, grid, backend), field.Evaluate(realization, grid));
        }

        // A context is current on one thread, and another must make it its own.
        var fromAfar = new LayerArrays(grid);
        var thread = new Thread(() => field.Simulate(grid, new Ensemble(1) { Realizations = fromAfar }, backend));
        thread.Start();
        thread.Join();
        Expect.SameField(field.Evaluate(0, grid), fromAfar[0]);
        Assert.That(counts.GetAsArray1D(), Is.EqualTo([0, 2, 4, 6]));
    }
}
