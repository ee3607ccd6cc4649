using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.IO.Tables;
using MathNet.Numerics.Distributions;

namespace Gpu.Geostat.Tests.IO.Tables;

public class NoDataSuspectsTests
{
    private static readonly double[] Grades = [3.34, 4.12, 1.2, 2.39, 1.66, 2.49, 1.43, 2.75, 2.67];

    [Test]
    public void OneFarOutCodeIsEnoughWhateverItsDigits(
        [Values(-9, -99, -999.25, -999.9999, -8888, -1234, -32768, -1e30, -3.4028235e38, 99, 9999, 12345, 65535, 1e20)]
            double code
    ) => Assert.That(SuspectsIn([.. Grades, code]), Is.EqualTo(new[] { code }));

    [Test]
    public void SeveralCodesAreEachNamed() =>
        Assert.That(SuspectsIn([-999, .. Grades, -888, 99999, -999]), Is.EquivalentTo(new[] { -999, -888, 99999 }));

    [Test]
    public void AWarningCountsTheCode() =>
        Assert.That(
            NoDataSuspects.OfRaster("r", [-999, .. Grades, -999]).Single().ToString(),
            Does.Contain("holds -999 in 2 cells")
        );

    [TestCase(-99)]
    [TestCase(-1)]
    public void ALoneNegativeCodeStandsOutAmongLargeValuesToo(double code) =>
        Assert.That(SuspectsIn([113, 1839, 420.5, code, 640, 257, code]), Is.EqualTo(new[] { code }));

    [Test]
    public void ACodeStandsOutAmongValuesOfBothSigns() =>
        Assert.That(SuspectsIn([-35.2, 88, 7.3, -9999, 129.4, -12]), Is.EqualTo(new[] { -9999 }));

    [TestCase(new double[] { 12, 45, 99, 87, 63, 71 }, TestName = "APercentageOf99")]
    [TestCase(new double[] { -1, 0, 1, 2, 3, 1, -1 }, TestName = "WholeDegreesOfFrost")]
    [TestCase(new double[] { -120, -99, -80, -45, -101 }, TestName = "DepthsBelowTheSea")]
    [TestCase(new double[] { 0, 0, 0, 1, 1, 0 }, TestName = "AnIndicator")]
    [TestCase(new double[] { -0.02, 0.4, 1.3, 0.9, 0.05 }, TestName = "ABlankCorrectedAssay")]
    public void OrdinaryValuesAreNoSuspects(double[] values) => Assert.That(SuspectsIn(values), Is.Empty);

    [Test]
    public void ACoordinateMayBeRemoteButNotZeroAmongMillions()
    {
        double[] eastings = [500_010, 500_120, 500_230, 500_340, 500_450];
        Assert.That(SuspectsIn([.. eastings, 540_000], isCoordinate: true), Is.Empty);
        Assert.That(SuspectsIn([.. eastings, 0], isCoordinate: true), Is.EqualTo(new[] { 0 }));
    }

    /// <summary>The manual promises under 1 % from 30 samples on, however skewed they are.</summary>
    [Test]
    public void SkewedValuesSeldomDrawAWarning([Values(30, 300)] int count, [Values(0.5, 1.5, 3)] double sigma)
    {
        const int Surveys = 2000;
        const double PromisedShare = 0.01;
        var random = new Random(5);
        int alarms = Enumerable
            .Range(0, Surveys)
            .Count(_ => SuspectsIn(Data.Many(count, _ => LogNormal.Sample(random, 0, sigma))).Length > 0);
        Assert.That(
            (double)alarms / Surveys,
            Is.LessThan(PromisedShare + Expect.BinomialTolerance(PromisedShare, Surveys))
        );
    }

    private static double[] SuspectsIn(double[] values, bool isCoordinate = false)
    {
        var notes = new NoteList();
        NoDataSuspects.Warn(notes, "v", values, "row", isCoordinate);
        return [.. notes.ToArray().Select(note => Csv.Number(note.Remedy!.Subject))];
    }
}
