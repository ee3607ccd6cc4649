using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Tests.Variography;

public class GridVariogramTests
{
    private static readonly Grid Nodes = new([19, 13, 3], [1, 2, 1.5]);
    private static readonly SampleSet Samples = Data.Observe("exponential(range=8)", Data.NodesOf(Nodes));
    private static readonly LagOptions Lags = new()
    {
        Width = 2,
        Cutoff = 10,
        Directions = [new Direction(0), new Direction(70, 10, 30, 4)],
    };

    [Test]
    public void ItEqualsTheVariogramOfItsNodesAsSamples()
    {
        static IEnumerable<double> Numbers(Variogram variogram) =>
            variogram
                .Curves.SelectMany(curve => curve.Lags)
                .SelectMany(lag => new[] { lag.Pairs, lag.Distance, lag.Gamma });

        Estimator[] estimators = [Estimator.Classical, Estimator.Cressie];
        var ofGrid = Variogram.Of(Nodes, [Samples.Data], Lags, estimators);
        Assert.That(Numbers(ofGrid), Is.EqualTo(Numbers(Variogram.Of(Samples, Lags, estimators))).Within(1e-10));
    }

    [Test]
    public void ItsMapEqualsThatOfItsNodesAsSamples()
    {
        static IEnumerable<double> Gammas(VariogramMap map) => map.Cells.Select(cell => cell.Estimate.Gamma);

        // No lag of the grid falls on a border of these cells.
        LagOptions lags = Lags with { Width = 3.1 };
        Assert.That(
            Gammas(VariogramMap.Of(Nodes, [Samples.Data], lags)),
            Is.EqualTo(Gammas(VariogramMap.Of(Samples, lags))).Within(1e-10)
        );
    }

    [Test]
    public void RealizationsArePooledAndMissingNodesLeftOut()
    {
        // The neighbors differ by 1 in the first, and by 2, 4 and 0 in the second.
        double[][] realizations =
        [
            [0, 1, double.NaN, 5],
            [0, 2, 6, 6],
        ];
        var variogram = Variogram.Of(new Grid([4]), realizations, new LagOptions { Width = 1, Cutoff = 1 });
        Assert.That(
            variogram.Curves[0].Lags.Single(),
            Is.EqualTo(new Semivariance(Pairs: 4, Distance: 1, Gamma: 21 / 8.0))
        );
    }

    /// <summary>
    /// The diagonal is √(60² + 80²) = 100 long. A third of it makes 30 classes of 1.11, which become 1.5, three cells.
    /// </summary>
    [Test]
    public void ByDefaultClassesAreWholeCellsUpToAThirdOfTheDiagonal()
    {
        var grid = new Grid([121, 41], [0.5, 2]);
        LagClasses classes = GridVariogram.ClassesOf(grid, new LagOptions());
        Assert.That(classes.Width, Is.EqualTo(1.5));
        Assert.That(classes.Cutoff, Is.EqualTo(23 * 1.5));
        Assert.That(GridVariogram.ClassesOf(grid, new LagOptions { Width = 0.125 }).Cutoff, Is.EqualTo(267 * 0.125));
    }

    /// <summary>Values that rise by 1 a node differ by k at a lag of k nodes.</summary>
    [Test]
    public void CellsSmallerThanAUnitReachTheCutoffToo()
    {
        double[] ramp = Data.Many(20, node => (double)node);
        var variogram = Variogram.Of(new Grid([20], [0.25]), [ramp], new LagOptions { Width = 0.25, Cutoff = 1 });
        Assert.That(variogram.Curves[0].Lags.Select(lag => lag.Gamma), Is.EqualTo(new[] { 0.5, 2, 4.5, 8 }));
    }

    [Test]
    public void WhenOffsetsAreTooManyEachClassKeepsAnEqualShareAndANoteSaysSo()
    {
        var grid = new Grid(100, 100);
        LagClasses classes = GridVariogram.ClassesOf(grid, new LagOptions { Width = 10, Cutoff = 30 });
        var notes = new NoteList();
        List<GridOffset> chosen = GridOffset.Choose(grid, classes, affordable: 60, notes);

        Assert.That(chosen.CountBy(offset => offset.Bin).Select(bin => bin.Value), Is.EqualTo(new[] { 20, 20, 20 }));
        Assert.That(notes.ToArray().Single().Kind, Is.EqualTo(NoteKind.Subsample));
    }
}
