using System.Text.Json.Nodes;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Variography;
using static Gpu.Geostat.Perf.Report;

namespace Gpu.Geostat.Perf;

/// <summary>How long declustering weights take, and what areas and totals add to a run.</summary>
internal static class SurveyStudy
{
    private const int Million = 1_000_000;
    private const double Side = 2048;
    private const double MostSecondsOfWeights = 10;
    private const double MostRatioOfTotals = 1.2;
    private const int Turns = 9;

    private const int ZoneColumns = 40;
    private const int ZoneRows = 25;

    private const string Model = "nugget(sill=0.1) + exponential(scale=100)";
    private const string Job = $"simulate --model '{Model}' --grid 2048x2048 --realizations 20 --quiet";
    private const string Totals = "--totals totals.csv --thresholds -1,0,1";

    public static IEnumerable<string> Run()
    {
        yield return Header("Work", "Measured", "Target");

        var random = new Random(1);
        SampleSet infilled = Infilled(random);
        var zones = new Area(Parcels());
        yield return Weights("spread evenly", WithValues(Even(Million, random)));
        yield return Weights("half of them infill around the highs", infilled);
        yield return Weights("the same in an area of 1,000 zones", infilled, zones);
        yield return Weights("on 200 lines", WithValues(Lines(random)));
        yield return Weights("in 10,000 holes", WithValues(Holes(random)));

        Cases.Save(infilled);
        Usage described = Shell.UsageOf($"{Shell.Geostat} describe --data samples.csv --value v --quiet");
        yield return Row(
            "`describe` on the infilled million",
            $"{Time(described.Seconds)}, {described.Megabytes:N0} MB",
            ""
        );

        Save(zones, "zones.geojson");
        Cases.Save(Cases.Samples(1000, Side));
        const string Masked = "--out field.npy --area zones.geojson";
        const string Conditional = $"{Masked} --data samples.csv --value v";
        yield return OfTotals(
            "Totals of 1,000 zones: a command with `--out` and `--area`, with `--totals` and without",
            Command(Masked),
            Command($"{Masked} {Totals}")
        );
        yield return OfTotals("The same on 1,000 samples", Command(Conditional), Command($"{Conditional} {Totals}"));
        yield return OfTotals(
            "With `--area` and `--totals`, and with neither",
            Command("--out field.npy"),
            Command($"{Masked} {Totals}")
        );
        yield return OfTotals(
            "With those two instead of `--out`",
            Command("--out field.npy"),
            Command($"--area zones.geojson {Totals}")
        );

        var grid = new Grid(2048, 2048);
        var field = new RandomField(CovarianceModel.Parse(Model));
        Action Dropped(Grid targets) =>
            () => field.Simulate(targets, new Ensemble(20) { Realizations = new Discard() });
        void Summed() => field.Simulate(grid.Within(zones), new Ensemble(20) { Totals = new ZoneTotals(-1, 0, 1) });
        yield return OfTotals("With zones and totals, against results that are dropped, warm", Dropped(grid), Summed);

        // A parcel of about 2048² nodes, in a grid 256 times as large.
        var wide = new Grid(32768, 32768);
        var corner = new Area(new Zone("corner", [(0, 0), (Side - 0.5, 0), (Side - 0.5, Side - 0.5), (0, Side - 0.5)]));
        double ofParcel = RatioOf(Dropped(grid), () =>
            field.Simulate(wide.Within(corner), new Ensemble(20) { Totals = new ZoneTotals(0) })
        );
        yield return Row(
            "Totals of a parcel of 2048² in a grid of 32768², against the parcel's own grid, warm",
            $"{ofParcel:F2}× as long",
            ""
        );
    }

    private static string Weights(string design, SampleSet samples, Area? area = null)
    {
        var weighting = new SampleWeighting(DeclusteringMethod.Nearest, area);
        var processor = ComputeBackend.ProcessorOf(backend: null, CancellationToken.None);
        double seconds = Measure.Once(() => weighting.WeightsOf(samples, trend: null, processor, new NoteList()));
        return Row(
            $"Weights of a million samples, {design}, in the library",
            Time(seconds),
            Target("10 s", seconds <= MostSecondsOfWeights)
        );
    }

    private static Action Command(string options) => () => Shell.Run($"{Shell.Geostat} {Job} {options} >/dev/null");

    private static string OfTotals(string work, Action without, Action with)
    {
        double ratio = RatioOf(without, with);
        return Row(work, $"{ratio:F2}× as long", Target("at most 1.2×", ratio <= MostRatioOfTotals));
    }

    /// <summary>The median ratio of the two times, taken in turns after one run of each.</summary>
    private static double RatioOf(Action baseline, Action work)
    {
        baseline();
        work();
        return Measure.Median(Enumerable.Range(0, Turns).Select(_ => Measure.Once(work) / Measure.Once(baseline)));
    }

    private static double[] Uniform(int count, Random random) =>
        [.. Enumerable.Range(0, count).Select(_ => Side * random.NextDouble())];

    private static PointSet Even(int count, Random random) => new(Uniform(count, random), Uniform(count, random));

    /// <summary>Each of the highest tenth of an even half million gets ten more samples within one unit.</summary>
    private static SampleSet Infilled(Random random)
    {
        const int Added = 10;
        SampleSet first = WithValues(Even(Million / 2, random));
        int[] highest =
        [
            .. Enumerable
                .Range(0, first.Count)
                .OrderByDescending(sample => first.Values[sample])
                .Take(first.Count / Added),
        ];

        double[] Axis(int axis)
        {
            IReadOnlyList<double> places = first.Points.Axis(axis);
            IEnumerable<int> centers = highest.SelectMany(sample => Enumerable.Repeat(sample, Added));
            return [.. places, .. centers.Select(sample => places[sample] + random.NextDouble() - 0.5)];
        }
        return WithValues(new PointSet(Axis(0), Axis(1)));
    }

    private static PointSet Lines(Random random)
    {
        const int PerLine = Million / 200;
        double[] northings = Uniform(Million / PerLine, random);
        IEnumerable<int> samples = Enumerable.Range(0, Million);
        return new PointSet(
            [.. samples.Select(sample => Side * (sample % PerLine) / PerLine)],
            [.. samples.Select(sample => northings[sample / PerLine])]
        );
    }

    private static PointSet Holes(Random random)
    {
        const int PerHole = 100;
        double[] Collars() =>
            [.. Uniform(Million / PerHole, random).SelectMany(place => Enumerable.Repeat(place, PerHole))];
        return new PointSet(
            Collars(),
            Collars(),
            [.. Enumerable.Range(0, Million).Select(sample => (double)(sample % PerHole))]
        );
    }

    private static SampleSet WithValues(PointSet points)
    {
        var options = new SimulationOptions { Waves = WaveSampling.Stratified(256) };
        float[] values = new RandomField(CovarianceModel.Parse("exponential(scale=100)"), seed: 1, options).Evaluate(
            0,
            points
        );
        return new SampleSet(points, Array.ConvertAll(values, value => (double)value));
    }

    /// <summary>
    /// Quadrilaterals that fill the grid, so that no node is spared. Their inner corners are moved at random.
    /// </summary>
    private static IEnumerable<Zone> Parcels()
    {
        const double Jitter = 0.3;
        static (double X, double Y) Corner(int column, int row)
        {
            var random = new Random(row * (ZoneColumns + 1) + column);
            double Place(int index, int count) =>
                Side / count * (index % count == 0 ? index : index + Jitter * (2 * random.NextDouble() - 1)) - 0.5;
            return (Place(column, ZoneColumns), Place(row, ZoneRows));
        }

        for (int row = 0; row < ZoneRows; row++)
        {
            for (int column = 0; column < ZoneColumns; column++)
            {
                yield return new Zone(
                    $"{column}-{row}",
                    [Corner(column, row), Corner(column + 1, row), Corner(column + 1, row + 1), Corner(column, row + 1)]
                );
            }
        }
    }

    private static void Save(Area area, string name)
    {
        static JsonNode FeatureOf(Zone zone)
        {
            (double X, double Y)[] ring = zone.Rings[0];
            JsonArray closed = [.. ring.Append(ring[0]).Select(vertex => new JsonArray(vertex.X, vertex.Y))];
            var polygon = new JsonObject { ["type"] = "Polygon", ["coordinates"] = new JsonArray(closed) };
            return new JsonObject
            {
                ["type"] = "Feature",
                ["properties"] = new JsonObject { ["name"] = zone.Name },
                ["geometry"] = polygon,
            };
        }

        var file = new JsonObject
        {
            ["type"] = "FeatureCollection",
            ["features"] = new JsonArray([.. area.Zones.Select(FeatureOf)]),
        };
        File.WriteAllText(Path.Combine(Shell.Folder, name), file.ToJsonString());
    }
}
