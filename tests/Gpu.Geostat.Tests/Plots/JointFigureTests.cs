using Gpu.Geostat.Covariance;
using Gpu.Geostat.Facies;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Plots;
using Gpu.Geostat.Prediction;
using Gpu.Geostat.Variography;
using MathNet.Numerics.Statistics;
using ScottPlot;
using ScottPlot.Plottables;

namespace Gpu.Geostat.Tests.Plots;

/// <summary>What the panels of several variables and of classes show, read back from their plots.</summary>
public class JointFigureTests
{
    [Test]
    public void TheMatrixHasEachPairsCurveAndModelBelowTheDiagonal()
    {
        static PairCurves CurveOf((int First, int Second) pair)
        {
            var lag = new Semivariance(Pairs: 9, Distance: 15, Gamma: -pair.First - 10 * pair.Second);
            return new PairCurves(
                pair.First,
                pair.Second,
                [new VariogramCurve(Estimator.Classical, new Direction(90), [lag])]
            );
        }

        PairCurves[] pairs = [.. JointVariogram.PairsAmong(3).Select(CurveOf)];
        Figure figure = JointFigures.Variograms(
            Readings.Names,
            pairs,
            Coregionalization.Parse(TextbookModel.OfThree.Text)
        );

        using Plot plot = figure.PlotOf(2 * 3 + 1)!;
        Assert.That(plot.Axes.Title.Label.Text, Is.EqualTo("cu with pb"));
        Assert.That(LastPointOf(plot, "classical, azimuth 90"), Is.EqualTo(new Coordinates(15, -21)));
        Assert.That(
            LastPointOf(plot, "model").Y,
            Is.EqualTo(TextbookModel.OfThree.Variogram(1, 2, dx: 15)).Within(1e-12)
        );
        Assert.That(plot.Axes.GetLimits().Bottom, Is.LessThan(-21));
    }

    [Test]
    public void EachPanelOfSeveralVariablesHasItsOwnLayer([Values] bool areRealizations)
    {
        var grid = new Grid(2, 2);
        var preview = JointPreview.OfVariables(grid, ["zn", "cu"], ["first", "second"], areRealizations);
        for (int layer = 0; layer < 4; layer++)
            preview.Sink.Write(grid.Whole, layer, Data.Many(4, node => (double)(10 * layer + node)));

        // Realizations alternate between the variables, and statistics follow each other.
        using Plot plot = preview.Draw().PlotOf(1)!;
        Assert.That(plot.Axes.Title.Label.Text, Is.EqualTo("zn: second"));
        Assert.That(plot.GetPlottables<Heatmap>().Single().Intensities[0, 0], Is.EqualTo(areRealizations ? 20 : 10));
    }

    [Test]
    public void AMapOfClassesHasTheColorsOfItsLegend()
    {
        var grid = new Grid(3, 2);
        var preview = JointPreview.OfClasses(grid, ["sand", "silt", "clay"], ["realization_0"]);
        preview.Sink.Write(grid.Whole, layer: 0, new double[] { 1, 1, 2, 2, 1, 1 });

        using Plot plot = preview.Draw().PlotOf(0)!;
        Heatmap map = plot.GetPlottables<Heatmap>().Single();
        Color ColorOf(int code) => map.Colormap.GetColor(code, map.ManualRange!.Value);
        Assert.That(
            plot.Legend.ManualItems.Select(item => item.LabelText),
            Is.EqualTo(new[] { "0: sand", "1: silt", "2: clay" })
        );
        Assert.That(
            plot.Legend.ManualItems.Select(item => item.FillColor),
            Is.EqualTo(Data.Many(3, ColorOf)).And.Unique
        );
    }

    [Test]
    public void BarsShowTheMedianSharesAndTheCountsOfAValidation()
    {
        var truth = new TextbookFacies(IsOrdered: true, Range: 5);
        var totals = new JointTotals();
        new FaciesField(truth.ToModel()).Simulate(new Grid(20, 20), new Ensemble(5) { JointTotals = totals });
        IEnumerable<double> medians = Data.Many(3, code => totals.Rows.Select(row => row.Values[code + 1]).Median());
        Assert.That(
            BarsOf(JointFigures.Totals(totals), panel: 0).Select(bar => bar.Value),
            Is.EqualTo(medians).Within(1e-12)
        );

        // Far from the one sample, every probability is a proportion, and b is the likeliest.
        var predictor = new FaciesPredictor(truth.ToModel(), new ClassSamples(new PointSet([-99], [0]), ["a"]));
        var withheld = new ClassSamples(Data.Scattered(4, 10), ["a", "a", "a", "c"]);
        Figure figure = JointFigures.Validation(FaciesValidation.Against(predictor, withheld));
        Assert.That(
            BarsOf(figure, panel: 1).Select(bar => (bar.Position, bar.Value)),
            Is.EqualTo(new[] { (0.0, 3.0), (2.0, 1.0) })
        );
    }

    /// <summary>Far from the one sample, every probability is a proportion. Those of a and c share a dot.</summary>
    [Test]
    public void ReliabilityIsTheShareThatHasAClassAmongThoseWithItsProbability()
    {
        FaciesModel model = FaciesSpec.Parse("spherical(range=5)", "a < b < c", "a=0.22, b=0.53, c=0.25").ToModel();
        var predictor = new FaciesPredictor(model, new ClassSamples(new PointSet([-99], [0]), ["a"]));
        var withheld = new ClassSamples(Data.Scattered(5, 10), ["a", "a", "a", "b", "c"]);

        using Plot plot = JointFigures.Validation(FaciesValidation.Against(predictor, withheld)).PlotOf(0)!;
        IReadOnlyList<Coordinates> dots = plot.GetPlottables<Scatter>().Last().Data.GetScatterPoints();
        Assert.That(dots.Select(dot => dot.X), Is.EqualTo(new[] { (0.22 + 0.25) / 2, 0.53 }).Within(1e-6));
        Assert.That(dots.Select(dot => dot.Y), Is.EqualTo(new[] { 4 / 10.0, 1 / 5.0 }).Within(1e-12));
    }

    private static Coordinates LastPointOf(Plot plot, string label) =>
        plot.GetPlottables<Scatter>().Single(series => series.LegendText == label).Data.GetScatterPoints()[^1];

    private static Bar[] BarsOf(Figure figure, int panel)
    {
        using Plot plot = figure.PlotOf(panel)!;
        return [.. plot.GetPlottables<BarPlot>().SelectMany(bars => bars.Bars)];
    }
}
