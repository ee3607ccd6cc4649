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

    /// <summary>The rows of GSLIB's rotation matrix (Deutsch and Journel 1998) are the three axes.</summary>
    [Test]
    public void ThreeAnglesTurnTheAxesAsInGslib()
    {
        (double sinA, double cosA) = double.SinCosPi((90 - 25) / 180.0);
        (double sinB, double cosB) = double.SinCosPi(-40 / 180.0);
        (double sinT, double cosT) = double.SinCosPi(15 / 180.0);
        double[] major = [cosB * cosA, cosB * sinA, -sinB];
        double[] minor = [-cosT * sinA + sinT * sinB * cosA, cosT * cosA + sinT * sinB * sinA, sinT * cosB];
        double[] vertical = [sinT * sinA + cosT * sinB * cosA, -sinT * cosA + cosT * sinB * sinA, cosT * cosB];

        var model = CovarianceModel.Parse(
            "exponential(scale=10, minor_ratio=0.5, vertical_ratio=0.2, azimuth=25, dip=40, rake=15)"
        );
        double Along(double[] axis, double length) =>
            model.Covariance(length * axis[0], length * axis[1], length * axis[2]);
        double[] atOneScale = [Along(major, 10), Along(minor, 5), Along(vertical, 2)];
        Assert.That(atOneScale, Is.All.EqualTo(Math.Exp(-1)).Within(1e-12));
    }
}
