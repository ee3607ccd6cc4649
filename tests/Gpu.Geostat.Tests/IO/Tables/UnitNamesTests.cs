using System.Text;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.Tests.IO.Tables;

public class UnitNamesTests
{
    [TestCase("x (m),y (m),Pb (mg/kg)", "m", "mg/kg")]
    [TestCase("X [ft],Y [ft],temp [°C]", "ft", "°C")]
    [TestCase("X_UTM_m,Y_UTM_m,au_ppm", "m", "ppm")]
    [TestCase("x,y,v\nkm,km,%", "km", "%")]
    [TestCase("x,y,v\n(m),(m),(µS/cm)", "m", "µS/cm")]
    [TestCase("x (UTM),y (UTM),zinc (total)", null, null)]
    [TestCase("x,y,perm_k\n---,---,---", null, null)]
    public void AUnitComesFromANameOrFromTheRowBeneathIt(string header, string? ofLengths, string? ofValues)
    {
        using var text = new MemoryStream(Encoding.UTF8.GetBytes($"{header}\n1000,2000,3\n4000,5000,6\n"));
        var table = Table.Read(text, "t.csv", new TableOptions());
        table.Samples("3");
        Assert.That(table.CoordinateUnits, Is.EqualTo(new[] { ofLengths, ofLengths }));
        Assert.That(table.UnitOf("3"), Is.EqualTo(ofValues));
    }

    [TestCase("EPSG:28992", "m")]
    [TestCase("EPSG:2263", "ft")]
    [TestCase("EPSG:4326", null)]
    public void AProjectedSystemStatesItsUnit(string system, string? unit) =>
        Assert.That(CoordinateSystem.Parse(system).LengthUnit, Is.EqualTo(unit));
}
