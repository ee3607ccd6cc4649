using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Rasters;

namespace Gpu.Geostat.Tests.IO.Rasters;

public class RasterTests : CommandTest
{
    /// <summary>Three columns and two rows, whose outer corners are (100, 200) and (130, 220).</summary>
    [SetUp]
    public void WriteRaster() =>
        Write("in.asc", "ncols 3\nnrows 2\nxllcorner 100\nyllcorner 200\ncellsize 10\n1 2 3\n4 5 6\n");

    [Test]
    public void ItsOuterEdgesBelongToItAndNothingBeyondThem()
    {
        var points = new PointSet([100, 130, 99.9, 130.1], [200, 220, 205, 205]);
        Assert.That(Raster.Read(In("in.asc")).At(points), Is.EqualTo(new[] { 4, 3, double.NaN, double.NaN }));
    }

    /// <summary>Release 0.1.0 read these, and the call has no option to take them as plane coordinates.</summary>
    [TestCase("EPSG:4326", TestName = "ARasterWhoseLatitudesPassThePoleIsReadAsItStands")]
    [TestCase("EPSG:4807", TestName = "ARasterInGradsIsReadAsItStands")]
    public void AGeographicRasterThatIsNotInDegreesIsReadAsItStands(string system)
    {
        Needs.Program("gdal_translate");
        Run($"gdal_translate -q -a_srs {system} in.asc in.tif");
        Assert.That(Raster.Read(In("in.tif")).At(new PointSet([105.0], [205.0])), Is.EqualTo(new[] { 4 }));
    }

    /// <summary>GDAL ties the first pixel, so its tie point is replaced by another that places the raster alike.</summary>
    [Test]
    public void AGeoTiffMayTieAnyPixelToTheMap()
    {
        Needs.Program("gdal_translate");
        Run("gdal_translate -q in.asc in.tif");
        byte[] file = File.ReadAllBytes(In("in.tif"));
        int tiePoint = file.AsSpan().IndexOf(BytesOf([0, 0, 0, 100, 220, 0]));
        BytesOf([2, 1, 0, 120, 210, 0]).CopyTo(file, tiePoint);
        File.WriteAllBytes(In("in.tif"), file);

        Assert.That(Run("gdallocationinfo -valonly -geoloc in.tif 105 205").Output.Trim(), Is.EqualTo("4"));
        Assert.That(Raster.Read(In("in.tif")).Grid.Origin, Is.EqualTo(new[] { 105, 205 }));
    }

    [Test]
    public void OblongCellsEachHaveTheirCenterHalfTheirOwnSideFromTheCorner()
    {
        Write("in.asc", Read("in.asc").Replace("cellsize 10", "dx 10\ndy 4", StringComparison.Ordinal));
        Assert.That(Raster.Read(In("in.asc")).Grid.Origin, Is.EqualTo(new[] { 105, 202 }));
    }

    [Test]
    public void OblongCellsAreLookedUpByTheSideAlongEachAxis()
    {
        Write("in.asc", Read("in.asc").Replace("cellsize 10", "dx 10\ndy 4", StringComparison.Ordinal));
        var points = new PointSet([109, 111, 121, 121], [203.9, 204.1, 207.9, 208.1]);
        Assert.That(Raster.Read(In("in.asc")).At(points), Is.EqualTo(new[] { 4, 2, 3, double.NaN }));
    }

    private static byte[] BytesOf(double[] numbers) => [.. numbers.SelectMany(BitConverter.GetBytes)];
}
