using Gpu.Geostat.Plots;
using MathNet.Numerics.Distributions;
using ScottPlot;
using ScottPlot.Panels;

namespace Gpu.Geostat.Tests.Plots;

public class ColorScaleTests
{
    private static readonly double[] Scores = Data.Many(1001, rank => Normal.InvCDF(0, 1, (rank + 0.5) / 1001));

    [Test]
    public void SymmetricValuesAreSpacedEvenly()
    {
        var scale = ColorScale.Of(Data.Many(101, step => 979_800 + step / 1000.0));
        Assert.That(scale.ColorOf(979_800.025), Is.EqualTo(Style.Ramp.GetColor(0.25)));
        Assert.That(BarOf(scale).Label, Is.EqualTo("zinc"));
        Assert.That(BarOf(scale).Ticks, Does.Contain("979800.04"));
    }

    [Test]
    public void LognormalValuesAreSpacedByTheirLogarithmInCellsAndDotsAlike()
    {
        var scale = ColorScale.Of([1, 10, 100, 1000, 10_000]);
        Assert.That(scale.ColorOf(10), Is.EqualTo(Style.Ramp.GetColor(0.25)));
        Assert.That(scale.GetColor(1000, scale.Range), Is.EqualTo(Style.Ramp.GetColor(0.75)));

        (string label, string[] ticks, double[] places) = BarOf(scale);
        Assert.That(label, Is.EqualTo("zinc\nlog scale"));
        Assert.That(places, Is.EqualTo(ticks.Select(tick => Math.Log10(Csv.Number(tick)) / 4)).Within(1e-12));
        Assert.That(ticks, Has.Length.EqualTo(5));
    }

    [Test]
    public void SkewedValuesWithZerosAreSpacedByTheirRoot()
    {
        var scale = ColorScale.Of([0, 0, 1, 4, 16]);
        Assert.That(scale.ColorOf(1), Is.EqualTo(Style.Ramp.GetColor(0.25)));
        Assert.That(BarOf(scale).Label, Does.EndWith("root scale"));
    }

    /// <summary>
    /// Of 1,002 values, five are left out at each end. The low ones are near, and are taken in again.
    /// </summary>
    [Test]
    public void AFarExtremeIsClippedAndTheBarSaysWhere()
    {
        (string label, string[] ticks, _) = BarOf(ColorScale.Of([.. Scores, 50]));
        Assert.That(label, Is.EqualTo("zinc\nclipped"));
        Assert.That(ticks, Has.One.EqualTo(Invariant($"≥ {Scores[^5]:G3}")).And.None.StartWith("≤"));
    }

    [Test]
    public void AnyValuesGetTicksWithinTheBar([Range(0, 30)] int seed)
    {
        var random = new Random(seed);
        double unit = Math.Pow(10, random.Next(-12, 13));
        double power = 4 * random.NextDouble();
        double floor = random.Next(-1, 3);
        var scale = ColorScale.Of(Scores.Select(score => unit * Math.Max(0, Math.Exp(power * score) + floor)));

        (_, string[] ticks, double[] places) = BarOf(scale);
        Assert.That(ticks, Is.Unique.And.Length.InRange(2, 13));
        Assert.That(places, Is.All.InRange(-1e-9, 1 + 1e-9));
    }

    private static (string Label, string[] Ticks, double[] Places) BarOf(ColorScale scale)
    {
        using var plot = new Plot();
        scale.AddBar(plot, "zinc");
        ColorBar bar = plot.Axes.GetPanels().OfType<ColorBar>().Single();
        plot.RenderInMemory();
        Tick[] ticks = bar.Axis.TickGenerator.Ticks;
        return (bar.Label, Array.ConvertAll(ticks, tick => tick.Label), Array.ConvertAll(ticks, tick => tick.Position));
    }
}
