using Gpu.Geostat.Flow;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.Resampling;
using static Gpu.Geostat.Perf.Report;

namespace Gpu.Geostat.Perf;

/// <summary>How well networks come back from their own maps, and what independent draws do to their flow.</summary>
internal static class FractureStudy
{
    private const int Maps = 200;
    private const int RealizationsPerMap = 10;
    private const string Lognormal = "lognormal(mu=2.7, sigma=0.7)";

    private static readonly Window Square = new(0, 0, 100, 100);

    /// <summary>Maps are simulated from a known law, and given back as data.</summary>
    public static IEnumerable<string> RoundTrip()
    {
        var strip = new Window(0, 0, 150, 40);
        (double X, double Y)[] outline = [(0, 0), (130, 0), (130, 60), (70, 60), (70, 120), (0, 120)];
        (double X, double Y)[] hole = [(20, 20), (45, 25), (30, 50)];
        var irregular = new Window([outline, hole]);
        var longOnesRunNorth = PairCopula.Glue(PairCopula.Plackett(0.06), PairCopula.Plackett(20));

        yield return Header("Lengths", "Window", "Cut", "True mean", "Mean trace", "Percolation");
        yield return RoundTrip(Lognormal, "square of 100", Square, p21: 0.25);
        yield return RoundTrip(Lognormal, "150 by 40", strip, p21: 0.32);
        yield return RoundTrip(Lognormal, "an L with a hole", irregular, p21: 0.27);
        yield return RoundTrip(Lognormal, "square of 40", new Window(0, 0, 40, 40), p21: 0.25);
        yield return RoundTrip(Lognormal, "150 by 40, long ones north", strip, p21: 0.35, longOnesRunNorth);
        yield return RoundTrip("exponential(mean=20)", "square of 100", Square, p21: 0.18);
        yield return RoundTrip("weibull(shape=0.7, scale=10)", "an L with a hole", irregular, p21: 0.18);
        yield return RoundTrip("powerlaw(exponent=2.5, min=4)", "square of 100", Square, p21: 0.22);
        yield return RoundTrip("powerlaw(exponent=1.8, min=2, max=200)", "square of 100", Square, p21: 0.15);
        yield return RoundTrip("30", "square of 100", Square, p21: 0.2);
    }

    /// <summary>Aperture grows with length. Each map gives networks with that dependence, and without.</summary>
    public static IEnumerable<string> Independence()
    {
        const int FlowMaps = 40;
        var window = new Window(0, 0, 200, 200);
        FractureModel truth = new FractureModel("uniform", Lognormal).WithAperture(
            "lognormal(mu=-8, sigma=0.5)",
            PairCopula.Parse("gaussian(rho=0.9)")
        );
        var centers = PointProcess.Poisson(0.4 / truth.MeanLength);
        FractureNetwork[] maps =
        [
            .. Enumerable.Range(0, FlowMaps).Select(map => truth.Simulate(window, centers, seed: 1, map)),
        ];
        IEnumerable<FractureNetwork> Drawn(Coupling coupling) =>
            maps.SelectMany(
                (map, index) => LikeMap(new FractureModel(map, new ResampleOptions { Coupling = coupling }), map, index)
            );
        static string RowOf(string name, IEnumerable<FractureNetwork> networks)
        {
            var summary = new FlowSummary();
            foreach (FractureNetwork network in networks)
                summary.Add(new NetworkFlow(network));
            Dictionary<string, double> values = summary.Statistics.ToDictionary();
            string Percentile(int percent) => $"{1e12 * values[$"permeability_x_p{percent}"]:F2}";
            return Row(name, Percentile(10), Percentile(50), Percentile(90));
        }

        yield return Header("Permeability along x, in 1e-12 m²", "P10", "P50", "P90");
        IEnumerable<int> runs = Enumerable.Range(0, FlowMaps * RealizationsPerMap);
        yield return RowOf("The true model", runs.Select(run => truth.Simulate(window, centers, seed: 2, run)));
        yield return RowOf("From the maps", Drawn(Coupling.Joint));
        yield return RowOf("From the maps, `--independent`", Drawn(Coupling.Independent));
    }

    private static IEnumerable<FractureNetwork> LikeMap(FractureModel model, FractureNetwork map, int seed)
    {
        var centers = PointProcess.Poisson(map.P21Beyond(known: null) / model.MeanLength);
        return Enumerable
            .Range(0, RealizationsPerMap)
            .Select(run => model.Simulate(map.Window, centers, 100 + seed, run));
    }

    private static string RoundTrip(string length, string name, Window window, double p21, PairCopula? copula = null)
    {
        var truth = new FractureModel("uniform", length, copula);
        var centers = PointProcess.Poisson(p21 / truth.MeanLength);
        FractureNetwork[] all =
        [
            .. Enumerable
                .Range(0, Maps * RealizationsPerMap)
                .Select(map => truth.Simulate(window, centers, seed: 1, map)),
        ];
        FractureModel[] models = [.. all.Take(Maps).AsParallel().AsOrdered().Select(map => new FractureModel(map))];
        IEnumerable<FractureNetwork> again = models.SelectMany((model, map) => LikeMap(model, all[map], map));

        Dictionary<string, double> before = NetworkSummary.Describe(all).ToDictionary();
        Dictionary<string, double> after = NetworkSummary.Describe([.. again]).ToDictionary();
        static double Percolation(Dictionary<string, double> summary) =>
            (summary["percolation_probability_x"] + summary["percolation_probability_y"]) / 2;
        return Row(
            $"`{length}`",
            name,
            $"{100 * before["cut_by_boundary"] / before["count"]:F0} %",
            $"{truth.MeanLength:F1} → {models.Average(model => model.MeanLength):F1}",
            $"{before["length_mean"]:F1} → {after["length_mean"]:F1}",
            $"{Percolation(before):F2} → {Percolation(after):F2}"
        );
    }
}
