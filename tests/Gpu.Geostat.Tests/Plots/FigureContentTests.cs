using Gpu.Geostat.Circular;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Plots;
using Gpu.Geostat.Prediction;
using Gpu.Geostat.Variography;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using ScottPlot;
using ScottPlot.Plottables;

namespace Gpu.Geostat.Tests.Plots;

/// <summary>What the panels show, read back from their plots before they become pixels.</summary>
public class FigureContentTests
{
    [Test]
    public void AMapHasEachKeptNodeAtTheCenterOfItsCellWithNorthUp()
    {
        // Every second column is kept, and the middle one of three levels.
        var grid = new Grid([1200, 3, 3], [10, 4, 2], [1000, 5000, -40]);
        var preview = new FieldPreview(grid, ["mean"]);
        preview.Write(grid.Whole, layer: 0, Data.Many((int)grid.Count, node => (double)node));

        using Plot plot = preview.Draw("zinc").PlotOf(0)!;
        Heatmap map = plot.GetPlottables<Heatmap>().Single();
        Assert.That(map.GetAxisLimits().Rect, Is.EqualTo(new CoordinateRect(990, 990 + 600 * 20, 4998, 4998 + 3 * 4)));
        Assert.That(map.FlipVertically, Is.True);
        Assert.That(map.Intensities[2, 5], Is.EqualTo(1200 * 3 + 1200 * 2 + 10));
        Assert.That(plot.Axes.Title.Label.Text, Is.EqualTo("mean at z = -38"));
    }

    [Test]
    public void TheModelIsDrawnAlongItsCurvesDirection()
    {
        var curve = new VariogramCurve(
            Estimator.Classical,
            new Direction(90),
            [new Semivariance(Pairs: 9, Distance: 5, Gamma: 0.7)]
        );
        var model = CovarianceModel.Parse("exponential(sill=2, scale=10, azimuth=0, minor_ratio=0.5)");
        Figure figure = VariogramFigures.Curves([curve], model);

        Assert.That(figure.PointsOf(panel: 0, "classical, azimuth 90"), Is.EqualTo(new[] { new Coordinates(5, 0.7) }));
        Assert.That(figure.PointsOf(panel: 0, "model")[^1].Y, Is.EqualTo(2 * (1 - Math.Exp(-1))).Within(1e-12));
    }

    [Test]
    public void DotsHaveTheirNumbersOfPairsBesideTheSamplesVariance()
    {
        // Of four samples in a row, three pairs are one step apart, and two are two.
        var samples = new SampleSet(new PointSet([0, 1, 2, 3], [0, 0, 0, 0]), [1, 3, 5, 11]);
        var variogram = Variogram.Of(samples, new LagOptions { Width = 1, Cutoff = 2 });
        using Plot plot = VariogramFigures.Curves(variogram.Curves).WithUnits("km").PlotOf(0)!;

        Assert.That(
            plot.GetPlottables<Text>().Select(count => (count.Location.X, count.LabelText)),
            Is.EqualTo(new[] { (1.0, "3"), (2.0, "2") })
        );
        Assert.That(plot.GetPlottables<HorizontalLine>().Single().Y, Is.EqualTo((16 + 4 + 0 + 36) / 3.0).Within(1e-12));
        Assert.That(plot.Axes.Bottom.Label.Text, Does.StartWith("distance (km)"));
    }

    [TestCase(999, "999")]
    [TestCase(1240, "1.2k")]
    [TestCase(9990, "10k")]
    [TestCase(999_700, "1.0M")]
    [TestCase(223_623_379, "224M")]
    [TestCase(5_000_000_000, "5.0G")]
    public void ManyPairsAreAbridged(long pairs, string text) =>
        Assert.That(VariogramPanel.Abridged(pairs), Is.EqualTo(text));

    [Test]
    public void FitsGridsAndSeveralVariablesKnowTheirVarianceToo()
    {
        SampleSet zinc = Data.Meuse;
        double variance = zinc.Values.Variance();
        var doubled = new SampleSet(zinc.Points, [.. zinc.Values.Select((value, i) => 2 * value + (i % 3))]);
        var both = new JointSamples(("a", zinc), ("b", doubled));
        double?[] expected = [variance, null, doubled.Values.Variance()];
        Assert.That(ModelFit.Fit(zinc).Curves[0].Variance, Is.EqualTo(variance).Within(1e-7).Percent);
        Assert.That(
            JointVariogram.Of(both).Pairs.Select(pair => pair.Curves[0].Variance),
            Is.EqualTo(expected).Within(1e-7).Percent
        );
        Assert.That(
            JointFit.Fit(both).Curves.Select(pair => pair.Curves[0].Variance),
            Is.EqualTo(expected).Within(1e-7).Percent
        );

        double[][] realizations =
        [
            [1e9 + 1, 1e9 + 2, double.NaN, 1e9 + 3],
            [0, 3, double.NaN, 6],
        ];
        Assert.That(
            Variogram.Of(new Grid(2, 2), realizations).Curves[0].Variance,
            Is.EqualTo((1 + 9) / 2.0).Within(1e-12)
        );
    }

    [Test]
    public void ASkewedHistogramHasBinsOfEqualRatio()
    {
        var samples = new SampleSet(new PointSet([0, 50, 0, 100, 200], [0, 0, 70, 0, 100]), [1, 10, 100, 1000, 10_000]);
        Figure figure = SampleFigures.Describe(samples, new SampleSummary(samples), "zinc");
        using Plot plot = figure.PlotOf(1)!;
        Assert.That(figure.PointsOf(panel: 1, "raw")[^1].X, Is.EqualTo(4).Within(1e-12));
        Assert.That(plot.Axes.Bottom.Label.Text, Is.EqualTo("zinc, log scale"));
    }

    [Test]
    public void LagsDownAHoleGetAPanelOfTheirOwn()
    {
        static VariogramCurve CurveOf(Direction direction, double step) =>
            new(
                Estimator.Classical,
                direction,
                [new Semivariance(Pairs: 9, step, Gamma: 0.3), new Semivariance(Pairs: 9, 2 * step, Gamma: 0.6)]
            );
        Figure figure = VariogramFigures.Curves([
            CurveOf(new Direction(45), step: 100),
            CurveOf(new Direction(0, 90), step: 1),
        ]);

        Assert.That(figure.PointsOf(panel: 0, "classical, azimuth 0, dip 90")[^1], Is.EqualTo(new Coordinates(2, 0.6)));
        Assert.That(figure.PointsOf(panel: 1, "classical, azimuth 45")[^1], Is.EqualTo(new Coordinates(200, 0.6)));
    }

    [Test]
    public void TheCurveOfTotalsHasTheMedianShareAndMeanAboveEachCutoff()
    {
        const int Realizations = 5;
        var grid = new Grid(30, 30);
        var field = new RandomField(CovarianceModel.Parse("spherical(range=6)"));
        var totals = new ZoneTotals(0.5) { WithCurve = true };
        field.Simulate(grid, new Ensemble(Realizations) { Totals = totals });
        Figure figure = TotalsFigures.Curve(totals, "zinc");

        float[][] fields = Data.Many(Realizations, realization => field.Evaluate(realization, grid));
        double MedianAbove(double cutoff, Func<float[], double> statistic) =>
            fields
                .Select(values => statistic(Array.FindAll(values, value => value > cutoff)))
                .Order()
                .ElementAt(Realizations / 2);

        Coordinates[] shares = figure.PointsOf(panel: 0, "all");
        Assert.That(shares, Has.Length.GreaterThan(20));
        foreach (Coordinates point in shares)
            Assert.That(point.Y, Is.EqualTo(MedianAbove(point.X, above => above.Length / 900.0)).Within(1e-12));
        double mean = figure.PointsOf(panel: 1, "all").Single(point => point.X == 0.5).Y;
        Assert.That(mean, Is.EqualTo(MedianAbove(0.5, above => above.Average(value => (double)value))).Within(1e-6));
    }

    /// <summary>Of eleven realizations, P10 and P90 are the second from either end.</summary>
    [Test]
    public void TheBandOfTotalsRunsFromP10ToP90()
    {
        var grid = new Grid(30, 30);
        var field = new RandomField(CovarianceModel.Parse("spherical(range=6)"));
        var totals = new ZoneTotals(0.5);
        field.Simulate(grid, new Ensemble(11) { Totals = totals });
        using Plot plot = TotalsFigures.Curve(totals, "zinc").PlotOf(0)!;

        double ShareOf(int realization) => field.Evaluate(realization, grid).Count(value => value > 0.5) / 900.0;
        double[] shares = [.. Data.Many(11, ShareOf).Order()];
        AxisLimits band = plot.GetPlottables<FillY>().Single().GetAxisLimits();
        Assert.That(new[] { band.Bottom, band.Top }, Is.EqualTo(new[] { shares[1], shares[9] }).Within(1e-12));
    }

    [Test]
    public void AVariogramMapHasXAcrossAndYUp()
    {
        var samples = new SampleSet(new PointSet([0, 10, 0], [0, 0, 10]), [0, 2, 6]);
        using Plot plot = VariogramFigures
            .Map(VariogramMap.Of(samples, new LagOptions { Width = 10, Cutoff = 10 }))
            .PlotOf(0)!;
        Heatmap map = plot.GetPlottables<Heatmap>().Single();
        double[,] gammas = map.Intensities;
        Assert.That(map.GetAxisLimits().Rect, Is.EqualTo(new CoordinateRect(-15, 15, -15, 15)));
        Assert.That(gammas[1, 2], Is.EqualTo(2));
        Assert.That(gammas[2, 1], Is.EqualTo(18));
    }

    [Test]
    public void HistogramsShowRawAndDeclusteredShares()
    {
        var samples = new SampleSet(new PointSet([0, 0, 0, 100, 200], [0, 0, 0, 0, 100]), [9, 9, 9, 1, 2]);
        Figure figure = SampleFigures.Describe(samples, new SampleSummary(samples, declusteringCell: 10), "zinc");

        // The last point closes the outline, and the one before it is the top bin's.
        Assert.That(figure.PointsOf(panel: 1, "raw")[^2].Y, Is.EqualTo(3 / 5.0).Within(1e-12));
        Assert.That(figure.PointsOf(panel: 1, "declustered")[^2].Y, Is.EqualTo(1 / 3.0).Within(1e-12));
    }

    [Test]
    public void ErrorsAreStandardizedByTheSdBesideANormalCurveOfTheSameScale()
    {
        // The prediction is 0 with an sd of 2, and the observed value −2.2. The bins are a third wide.
        var known = new SampleSet(
            new PointSet([
                [0.0],
            ]),
            [5]
        );
        var predictor = new Predictor(
            CovarianceModel.Parse("nugget(sill=4)"),
            known,
            new KrigingOptions { Trend = Trend.Known(0) }
        );
        Figure figure = SampleFigures.Validation(
            Validation.Against(
                predictor,
                new SampleSet(
                    new PointSet([
                        [1.0],
                    ]),
                    [-2.2]
                )
            ),
            "zinc"
        );

        IEnumerable<double> edgesOfFullBin = figure
            .PointsOf(panel: 2, "errors")
            .Where(point => point.Y == 1)
            .Select(point => point.X);
        Assert.That(edgesOfFullBin, Is.EqualTo(new[] { 1, 4 / 3.0 }).Within(1e-12));
        Coordinates[] curve = figure.PointsOf(panel: 2, "standard normal");
        IEnumerable<double> shares = curve.Select(point => Normal.PDF(0, 1, point.X) / 3);
        Assert.That(curve.Select(point => point.Y), Is.EqualTo(shares).Within(1e-12));
        Assert.That(curve[^1].X, Is.EqualTo(4));
    }

    [Test]
    public void ARoseRunsClockwiseFromNorthWithAreasInProportion()
    {
        // Each of the two petals holds half of the angles, which is 18 times an even share.
        using Plot plot = TableFigures.Rose([85], Periodicity.Axial).PlotOf(0)!;
        Coordinates[] tips =
        [
            .. plot.GetPlottables<Polygon>()
                .Single()
                .Coordinates.Where(corner => corner.Distance(Coordinates.Origin) > 0),
        ];
        Assert.That(tips.Select(tip => tip.Distance(Coordinates.Origin)), Is.All.EqualTo(Math.Sqrt(18)).Within(1e-12));
        Assert.That(
            tips.Select(tip => double.RadiansToDegrees(Math.Atan2(tip.X, tip.Y))),
            Is.EqualTo(new[] { 80, 90, -100, -90 }).Within(1e-9)
        );
    }

    [Test]
    public void TheModelDipsWithItsCurveAndIsAveragedAroundTheCompassWithoutADirection()
    {
        var model = CovarianceModel.Parse(
            "exponential(scale=10, azimuth=30, dip=20, minor_ratio=0.5, vertical_ratio=0.2)"
        );
        double ModelAtTen(Direction? direction)
        {
            var curve = new VariogramCurve(
                Estimator.Classical,
                direction,
                [new Semivariance(Pairs: 9, Distance: 10, Gamma: 1)]
            );
            return VariogramFigures.Curves([curve], model).PointsOf(panel: 0, "model")[^1].Y;
        }

        double Toward(int step) => model.Variogram(10 * double.SinPi(step / 12.0), 10 * double.CosPi(step / 12.0));
        Assert.That(ModelAtTen(new Direction(30, 20)), Is.EqualTo(1 - Math.Exp(-1)).Within(1e-12));
        Assert.That(ModelAtTen(direction: null), Is.EqualTo(Data.Many(12, Toward).Average()).Within(1e-12));
    }

    [Test]
    public void ASamplesColorIsItsPlaceBetweenTheEndsOfTheScale()
    {
        using var plot = new Plot();
        plot.ColoredDots([0], [0], values: [130], new ColorScale(new ScottPlot.Range(100, 220)));
        Assert.That(plot.GetPlottables<Marker>().Single().Color, Is.EqualTo(Style.Ramp.GetColor(0.25)));
    }

    [Test]
    public void RanksLieInTheMiddleOfTheirShares() =>
        Assert.That(TableFigures.UnitRanks([7, 3, 7, 9]), Is.EqualTo(new[] { 0.5, 0.125, 0.5, 0.875 }));

    [Test]
    public void ThinnedRowsKeepTheirPlaceToo()
    {
        var grid = new Grid([3, 1200], [4, 10], [5000, 1000]);
        var preview = new FieldPreview(grid, ["mean"]);
        preview.Write(grid.Whole, layer: 0, Data.Many((int)grid.Count, node => (double)node));

        using Plot plot = preview.Draw("zinc").PlotOf(0)!;
        CoordinateRect extent = plot.GetPlottables<Heatmap>().Single().GetAxisLimits().Rect;
        Assert.That(extent, Is.EqualTo(new CoordinateRect(4998, 4998 + 3 * 4, 990, 990 + 600 * 20)));
    }

    [Test]
    public void AMapOfTracesDrawsEachFromEndToEnd()
    {
        FractureNetwork network = Shapes.NetworkOf([new Segment(1, 2, 5, 9)], new Window(0, 0, 10, 10));
        using Plot plot = NetworkFigures.Compare(("map", network)).PlotOf(0)!;
        IEnumerable<Coordinates> ends = plot.GetPlottables<Scatter>().First().Data.GetScatterPoints().Take(2);
        Assert.That(ends, Is.EqualTo(new[] { new Coordinates(1, 2), new Coordinates(5, 9) }));
    }
}
