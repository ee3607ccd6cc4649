using Gpu.Geostat.Covariance;

namespace Gpu.Geostat.Tests.Covariance;

public class AnisotropyTests
{
    [Test, Category("Reference")]
    public void ItMatchesGstat()
    {
        static double Gamma(CsvRow row)
        {
            string angles = $"azimuth={row["azimuth"]}, dip={row["dip"]}, rake={row["rake"]}";
            var model = CovarianceModel.Parse($"exponential(scale=40, minor_ratio=0.5, vertical_ratio=0.2, {angles})");
            return model.Variogram(row.Number("dx"), row.Number("dy"), row.Number("dz"));
        }

        CsvRow[] rows = Csv.Shared("expected/anisotropy.csv");
        Assert.That(rows.Select(Gamma), Is.EqualTo(rows.Column("gamma")).Within(1e-9));
    }

    /// <summary>
    /// Each lag is one scale long in its own direction. The angles are those of a triangle with sides 3, 4 and 5.
    /// </summary>
    [TestCase("azimuth=36.86989764584402", 6, 8, 0)]
    [TestCase("azimuth=36.86989764584402", 4, -3, 0)]
    [TestCase("azimuth=36.86989764584402", 0, 0, 2)]
    [TestCase("azimuth=90, dip=36.86989764584402", 8, 0, 6)]
    [TestCase("rake=90", 2, 0, 0)]
    public void AzimuthRunsClockwiseFromNorthAndDipUpward(string angles, double dx, double dy, double dz)
    {
        var model = CovarianceModel.Parse($"exponential(scale=10, minor_ratio=0.5, vertical_ratio=0.2, {angles})");
        Assert.That(model.Covariance(dx, dy, dz), Is.EqualTo(Math.Exp(-1)).Within(1e-12));
    }
}
