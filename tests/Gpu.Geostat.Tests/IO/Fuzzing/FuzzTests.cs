using System.Diagnostics;
using System.Globalization;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Facies;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Grids;
using Gpu.Geostat.IO.Results;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.IO.Traces;
using Gpu.Geostat.Joint;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Tests.IO.Fuzzing;

/// <summary>
/// Every damaged file gives finite results or is refused as bad input, within a cap on time and on memory. For a long
/// run, set <c>GEOSTAT_FUZZ_ROUNDS</c> and <c>GEOSTAT_FUZZ_SEED</c>.
/// </summary>
[NonParallelizable] // It limits the time of a reader.
public class FuzzTests : CommandTest
{
    /// <summary>Twice what the manual allows any small file: its values, and a copy of them.</summary>
    private const long MostBytes = 2 * (256L << 20) + (64 << 20);

    /// <summary>
    /// A thousand times what a file takes, so that only a hang or a runaway passes it on a busy machine.
    /// </summary>
    private static readonly TimeSpan LongestTime = TimeSpan.FromSeconds(20);

    private const string ModelText = "nugget(sill=0.1) + matern(range=90, nu=1.5, azimuth=30, minor_ratio=0.5)";

    /// <summary>The commands that make valid files, by the folder that they go to.</summary>
    private const string MakeFiles = $"""
        S="geostat simulate --model nugget --grid 5x4 --realizations 2 --crs 32631 --quiet"
        for format in npy gslib vti zarr tif; do $S --out f.$format; done
        geostat fit --data pts.csv --value v --model spherical --marginal lognormal --trend linear --out trend.json > trend.txt
        geostat fit --data pts.csv --value v --model '{ModelText}' --marginal empirical --out model.json > model.txt
        W="--data few.csv --quiet --value"
        head -61 examples/wells.csv | cut -d, -f1-4 | sed '1s/$/,k/; 2,$s/\(.\)$/\1,\1/' > few.csv
        geostat fit $W porosity,k --marginal lognormal,none --trend linear --model spherical --out two.json > two.txt
        geostat fit $W porosity,k --copula 'bernstein(degree=5)' --model spherical --out vine.json
        geostat fit $W facies --categorical --proportions depth --model spherical --out facies.json
        geostat fit $W facies --categorical --model spherical --rule 'levee < (plain < channel)' > facies.txt
        geostat simulate --model two.json --data few.csv --grid 3x2 --realizations 2 --quiet --out two.npy
        geostat simulate --model facies.txt --grid 3x2 --quiet --out facies.npy
        geostat fractures simulate --length 90 --count 4 --window 1000,0,1200,200 --crs 32631 --out n.geojson
        printf '0\t0\t0\t4\n-3\t1\t3\t1\t4\t2\t6\t2\n5\t5\t6\t5\t7\t5\n' > fracpaq.txt
        printf 'Survey\nsep;x;y;v;;Notes\nm;m;m;ppm;;\n"a ""b";1000;2000;1,5;;x\n#2;1.100,5;2100;NA;;\n3;1200;2200;3,25;;7\n4;1030;2010;2;;\nTotal;;;4,75;;\n' > sheet.csv
        printf 'ncols 3\nnrows 2\nxllcorner 1000\nyllcorner 2000\ncellsize 10\nNODATA_value -9\n1 2 -9\n4 5.5 7\n' > small.asc
        cp a.prj small.prj
        T="gdal_translate -q -srcwin 10 10 20 18"
        $T -co COMPRESS=LZW -co PREDICTOR=2 -co ENDIANNESS=BIG scale.tif lzw.tif
        $T -co COMPRESS=ZSTD -co PREDICTOR=3 -co BIGTIFF=YES -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16 user.tif zstd.tif
        $T -co COMPRESS=DEFLATE --config GDAL_TIFF_INTERNAL_MASK YES mask.tif masked.tif
        $T -co COMPRESS=PACKBITS -ot Byte -b 1 -b mask -co ALPHA=YES mask.tif alpha.tif
        $T -co COMPRESS=JPEG -ot Byte plain.tif jpeg.tif
        $T -co PROFILE=BASELINE scale.tif side.tif
        """;

    /// <summary>What is read, the file that is damaged if that is another, and how it is read.</summary>
    private static readonly Target[] Targets =
    [
        new("holes.csv", path => SamplesIn(path, "au")),
        new("hashnum.csv", path => SamplesIn(path, "v")),
        new("sheet.csv", path => SamplesIn(path, "v")),
        new("sentinel.dat", path => SamplesIn(path, "Perm")),
        new("ed50.geojson", path => SamplesIn(path, "v")),
        new("p.gpkg", path => SamplesIn(path, "v")),
        new("p.shp", path => SamplesIn(path, "v")),
        new("p.shp", path => SamplesIn(path, "v"), "p.dbf"),
        new("side.xlsx", path => [.. Table.Read(path).Numbers("por")[0]]),
        new("fracpaq.txt", LengthsIn),
        new("trhead.csv", LengthsIn),
        new("n.geojson", LengthsIn),
        new("trend.txt", ModelIn),
        new("model.txt", ModelIn),
        new("trend.json", ModelIn),
        new("model.json", ModelIn),
        new("two.json", VariablesIn),
        new("two.txt", VariablesIn),
        new("vine.json", VariablesIn),
        new("facies.json", ClassesIn),
        new("facies.txt", ClassesIn),
        new("two.npy", path => GridFile.Read(path, layer: "k")[0], "two.npy.run.json"),
        new("facies.npy", path => GridFile.ReadClasses(path)[0], "facies.npy.run.json"),
        new("small.asc", GridIn),
        new("small.asc", GridIn, "small.prj"),
        new("grid.gslib", GridIn),
        new("f.gslib", GridIn),
        new("f.vti", GridIn),
        new("f.npy", GridIn),
        new("f.npy", GridIn, "f.npy.run.json"),
        new("f.zarr", StoreIn, "f.zarr/.zattrs"),
        new("f.zarr", StoreIn, "f.zarr/field/.zarray"),
        new("f.tif", GridIn),
        new("lzw.tif", GridIn),
        new("zstd.tif", GridIn),
        new("masked.tif", GridIn),
        new("alpha.tif", GridIn),
        new("jpeg.tif", GridIn),
        new("side.tif", GridIn, "side.tif.aux.xml"),
    ];

    [Test]
    public void ADamagedFileIsReadOrRefused()
    {
        Needs.Program("gdal_translate");
        CopyFrom("Cases/Files");
        Run(MakeFiles);
        int rounds = Setting("GEOSTAT_FUZZ_ROUNDS", usual: 250);
        int seed = Setting("GEOSTAT_FUZZ_SEED", usual: 1);

        // Each fault is listed once, with the first input that shows it.
        Dictionary<string, string> faults = [];
        foreach ((int index, Target target) in Targets.Index())
            Fuzz(target, new Mutator(1000 * seed + index), rounds, faults);
        Assert.That(faults.Select(fault => $"{fault.Value}: {fault.Key}"), Is.Empty, string.Join('\n', faults));
    }

    private static int Setting(string name, int usual) =>
        Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : usual;

    private static double[] SamplesIn(string path, string value)
    {
        var table = Table.Read(path);
        SampleSet samples = table.Samples(value);
        UseSystem(table.CoordinateSystem);
        var summary = new SampleSummary(samples);
        return
        [
            .. samples.Values,
            .. samples.Points.Axis(0),
            .. Defined(summary.Statistics),
            .. GammasOf(Variogram.Of(samples)),
        ];
    }

    /// <summary>A statistic that is undefined, as the skewness of equal values is, has an empty cell.</summary>
    private static IEnumerable<double> Defined(IEnumerable<(string Name, double Value)> statistics) =>
        statistics.Select(statistic => statistic.Value).Where(value => !double.IsNaN(value));

    private static IEnumerable<double> GammasOf(Variogram variogram) =>
        variogram.Curves.SelectMany(curve => curve.Lags).Select(lag => lag.Gamma);

    private static double[] LengthsIn(string path)
    {
        IReadOnlyList<FractureNetwork> networks = TraceFile.Read(path).Networks();
        return [.. networks.SelectMany(network => network.Lengths), .. Defined(NetworkSummary.Of(networks[0]))];
    }

    private static double[] ModelIn(string path)
    {
        // With nothing to fit to, a model must be whole.
        FieldModel model = ModelFile.ReadSpec(path).ToModel();
        var fewWaves = new SimulationOptions { Waves = WaveSampling.Stratified(64) };
        var targets = new Grid([3, 2], [10], [500_000, 5_700_000]);
        return [.. new RandomField(model, seed: 0, fewWaves).Evaluate(0, targets)];
    }

    private static double[] VariablesIn(string path)
    {
        var saved = SavedModel.Read(path);
        JointModel model = (JointSpec.Parse(saved.Text) with { Saved = saved.Joint }).ToModel();
        PointSet points = Data.Scattered(6, 3000);
        SampleSet SamplesOf(int variable) =>
            new(points, Data.Many(6, sample => 0.1 + 0.01 * ((sample + variable) % 6)));

        var samples = new JointSamples(model.Names.Select((name, variable) => (name, SamplesOf(variable))));
        var field = new JointField(model, samples, options: Joints.FewWaves);
        return [.. field.Evaluate(0, new Grid(3, 2)).SelectMany(values => values)];
    }

    private static double[] ClassesIn(string path)
    {
        var saved = SavedModel.Read(path);
        FaciesModel model = (FaciesSpec.Parse(saved.Text) with { Saved = saved.Facies }).ToModel();
        return new FaciesField(model, options: Joints.FewWaves).Evaluate(0, new Grid(3, 2));
    }

    private static double[] GridIn(string path)
    {
        var file = GridFile.Read(path);
        UseSystem(file.CoordinateSystem);
        IEnumerable<double> gammas = GammasOf(
            Variogram.Of(file.Grid, file, new LagOptions { Cutoff = 3 * file.Grid.Cell[0] })
        );
        return
        [
            .. gammas,
            file.TypedNotes.Count,
            file.Covariance?.Covariance(0) ?? 0,
            .. file.Grid.Origin,
            .. file.Grid.Cell,
        ];
    }

    private static double[] StoreIn(string path) => [.. ZarrStore.Open(path).FinishedChunks(), .. GridIn(path)];

    private static void UseSystem(CoordinateSystem? system)
    {
        system?.ToKeys();
        new InputSystems().Label(system);
        _ = system?.Title + system?.AgreesWith(CoordinateSystem.OfCode(32631));
    }

    /// <summary>Null if all went well.</summary>
    private static string? FaultOf(Target target, string path, ref int results)
    {
        long bytesBefore = GC.GetAllocatedBytesForCurrentThread();
        long start = Stopwatch.GetTimestamp();
        try
        {
            if (!target.Read(path).All(double.IsFinite))
                return $"a number that is not finite from {target.Name}";
            results++;
        }
        catch (InvalidInputException refusal)
        {
            // The command reports this with exit code 2.
            if (Expect.NamesAType(refusal.Cause))
                return $"a type in the message: {refusal.Cause}";
        }
        catch (Exception error)
        {
            string? place = error
                .StackTrace?.Split('\n')
                .FirstOrDefault(line => line.Contains("Gpu.Geostat", StringComparison.Ordinal));
            return $"{error.GetType().Name} {place}";
        }

        if (GC.GetAllocatedBytesForCurrentThread() - bytesBefore > MostBytes)
            return $"too much memory for {target.Name}";
        return Stopwatch.GetElapsedTime(start) > LongestTime ? $"too much time for {target.Name}" : null;
    }

    private void Fuzz(Target target, Mutator mutator, int rounds, Dictionary<string, string> faults)
    {
        string path = In(target.Name);
        string damagedPath = In(target.Damaged ?? target.Name);
        byte[] valid = File.ReadAllBytes(damagedPath);
        Assert.That(target.Read(path), Is.Not.Empty);

        int results = 0;
        var clock = Stopwatch.StartNew();
        for (int round = 0; round < rounds; round++)
        {
            byte[] damaged = mutator.Damage(valid);
            File.WriteAllBytes(damagedPath, damaged);
            if (FaultOf(target, path, ref results) is not { } fault || faults.ContainsKey(fault))
                continue;
            faults[fault] = Path.Combine(
                TestContext.CurrentContext.WorkDirectory,
                Invariant($"fuzzed-{round}-{Path.GetFileName(damagedPath)}")
            );
            File.WriteAllBytes(faults[fault], damaged);
        }
        File.WriteAllBytes(damagedPath, valid);
        string tally = Invariant($"{results} of {rounds} were read, in {clock.Elapsed.TotalSeconds:F1} s");
        TestContext.Out.WriteLine($"{target.Damaged ?? target.Name}: {tally}.");
    }

    private sealed record Target(string Name, Func<string, double[]> Read, string? Damaged = null);
}
