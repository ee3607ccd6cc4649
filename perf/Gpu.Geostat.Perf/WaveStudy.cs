using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Plots;
using Gpu.Geostat.Tests.Support;
using ScottPlot;
using static Gpu.Geostat.Perf.Report;

namespace Gpu.Geostat.Perf;

/// <summary>The number of waves against the accuracy of single realizations.</summary>
internal static class WaveStudy
{
    private const int Side = 512;
    private const int Realizations = 8;
    private const double StripeLimit = 0.015;

    private static readonly CovarianceModel Model = CovarianceModel.Parse("exponential(scale=100)");
    private static readonly Grid Nodes = new(Side, Side);
    private static readonly int[] Counts = [100, 1024, 4096, 16384, 65536, 262144];

    public static IEnumerable<string> Run()
    {
        yield return Header(
            "Waves",
            "RMS error of γ(1)",
            "Stripe index",
            "Plain sampler: error",
            "Plain: stripe index",
            "Time"
        );
        Quality[] stratified = Array.ConvertAll(Counts, waves => QualityOf(WaveSampling.Stratified(waves)));
        Quality[] plain = Array.ConvertAll(Counts, waves => QualityOf(WaveSampling.Plain(waves)));
        foreach ((int i, int waves) in Counts.Index())
        {
            double seconds = Measure.Seconds(Cases.NextRealization(FieldOf(WaveSampling.Stratified(waves)), Nodes));
            yield return Row([$"{waves:N0}", .. stratified[i].Cells, .. plain[i].Cells, Time(seconds)]);
        }

        var figure = new Figure(columns: 1, 760, 520);
        figure.Add("Stripes against the number of waves", "log10 waves", "log10 stripe index", plot =>
            Draw(plot, stratified, plain)
        );
        Save("waves", figure);
    }

    private static RandomField FieldOf(WaveSampling sampling) =>
        new(Model, seed: 0, new SimulationOptions { Waves = sampling });

    private static Quality QualityOf(WaveSampling sampling)
    {
        RandomField field = FieldOf(sampling);
        float[][] realizations = Arrays.From(Realizations, realization => field.Evaluate(realization, Nodes));
        double meanSquaredError = realizations.Average(values => Math.Pow(ErrorAtLagOne(values), 2));
        return new Quality(
            Math.Sqrt(meanSquaredError),
            realizations.Average(values => Stripes.Index(values, Side, Model))
        );
    }

    /// <summary>The relative error of the semivariance between neighboring rows.</summary>
    private static double ErrorAtLagOne(float[] values)
    {
        double gamma = values.Zip(values[Side..], (below, above) => Math.Pow(above - below, 2) / 2).Average();
        return gamma / Model.Variogram(1) - 1;
    }

    private static void Draw(Plot plot, Quality[] stratified, Quality[] plain)
    {
        static double LogIndex(Quality quality) => Math.Log10(quality.StripeIndex);

        double[] logCounts = Array.ConvertAll(Counts, waves => Math.Log10(waves));
        plot.Curve(logCounts, stratified.Select(LogIndex), Style.Series(0), width: 2, "stratified");
        plot.Curve(logCounts, plain.Select(LogIndex), Style.Series(1), width: 2, "plain");
        plot.Add.HorizontalLine(Math.Log10(StripeLimit), width: 1, Colors.Gray).LegendText = $"limit, {StripeLimit}";
        plot.ShowLegend(Alignment.UpperRight);
    }

    private sealed record Quality(double RmsError, double StripeIndex)
    {
        public string[] Cells => [$"{100 * RmsError:F1} %", $"{StripeIndex:F4}"];
    }
}
