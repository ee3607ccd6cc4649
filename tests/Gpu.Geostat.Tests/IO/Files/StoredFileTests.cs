using System.Runtime.InteropServices;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Results;
using Gpu.Geostat.Kriging;

namespace Gpu.Geostat.Tests.IO.Files;

/// <summary>Files of each format version. Those of version 1 are from release 0.1.0.</summary>
public class StoredFileTests : CommandTest
{
    private static readonly string Version1 = Path.Combine(
        Needs.Repository,
        "tests/Gpu.Geostat.Tests/IO/Files/Version1"
    );

    [Test]
    public void AModelFileOpensWhole()
    {
        FieldModel model = ModelFile.Read(Path.Combine(Version1, "model.json")).Model;
        Assert.That(model.Covariance.ToString(), Is.EqualTo("spherical(sill=1, range=900)"));
        Assert.That(model.Copula.ToString(), Is.EqualTo("v(m=1, k=2, alpha=1)"));
        Assert.That(model.Marginal!.Data, Is.EqualTo(Csv.Parse(Read("meuse.csv")).Column("zinc").Order()));
    }

    [Test]
    public void AModelFileOfVersion2OpensWhole()
    {
        static FieldModel ModelIn(string name) => ModelFile.Read(Path.Combine(Version1, "../Version2", name)).Model;

        // The value 2 has the weight from 3 to 4 of 8, and stands at its middle.
        Assert.That(ModelIn("weighted.json").Marginal!.Quantile(3.5 / 8), Is.EqualTo(2).Within(1e-9));

        var mixed = new LocationTrend("x", IsCoordinate: true, Center: 180004.6, Slope: -1.6226e-6)
        {
            Factor = ("y", 331634.93548387097),
        };
        Assert.That(ModelIn("quadratic.json").Trend, Has.Count.EqualTo(5).And.Member(mixed));
    }

    [Test]
    public void AModelWithATrendInDegreesOpensWhole()
    {
        FieldModel model = ModelFile.Read(Path.Combine(Version1, "../Version2/degrees.json")).Model;
        Assert.That(model.Trend.Select(term => term.Variable), Is.EqualTo(new[] { "longitude", "latitude" }));
        Assert.That(model.Trend[0].Slope, Is.EqualTo(-0.560713));
    }

    [Test]
    public void AStoreOfVersion2ResumesInFloat64()
    {
        string version2 = Path.Combine(Version1, "../Version2");
        double[] ChunkIn(string folder) =>
            MemoryMarshal
                .Cast<byte, double>(File.ReadAllBytes(Path.Combine(folder, "float64.zarr/field/1.0.0")))
                .ToArray();

        Run($"cp -r '{version2}/float64.zarr' .; rm float64.zarr/field/1.0.0");
        Run(
            "geostat simulate --model 'exponential(range=4)' --mean 979800 --grid 4x3 --realizations 2 --float64 --out float64.zarr"
        );
        Assert.That(Read("float64.zarr/.zattrs"), Does.Contain("\"format_version\": 2"));
        Assert.That(ChunkIn(Folder), Is.EqualTo(ChunkIn(version2)).Within(1e-3));
    }

    /// <summary>
    /// Each store was made from the model file beside it, so this also shows that all of that is read.
    /// </summary>
    [TestCase("variables", "permeability", "--data wells.csv --secondary map.asc")]
    [TestCase("bernstein", "permeability", "--data wells.csv")]
    [TestCase("classes", "field", "--data wells.csv --value facies")]
    public void AStoreOfVersion3ResumesFromItsModelFile(string name, string array, string options)
    {
        float[] ChunkIn(string folder) => ChunkOf(folder, $"{name}.zarr", $"{array}/1.0.0");

        string version3 = Path.Combine(Version1, "../Version3");
        Run($"cp -r '{version3}'/* .; rm {name}.zarr/{array}/1.0.0");
        Run(
            $"geostat simulate {options} --model {name}.json --grid 4x3 --cell 700 --origin 100,100 --realizations 2 "
                + $"--out {name}.zarr"
        );
        Assert.That(ChunkIn(Folder), Is.EqualTo(ChunkIn(version3)).Within(0.1).Percent);
    }

    [Test]
    public void AModelThatFitsInVersion1IsStillWrittenInIt()
    {
        Run("geostat fit --data meuse.csv --value zinc --marginal lognormal --out model.json");
        Assert.That(Read("model.json"), Does.StartWith("{\n  \"format_version\": 1,"));
    }

    [Test]
    public void ARunRecordOpens() =>
        Assert.That(RunRecord.Beside(Path.Combine(Version1, "field.npy"))!["seed"], Is.EqualTo("7"));

    /// <summary>This also shows that a seed still gives the same field, and data the same fingerprint.</summary>
    [TestCase("field.zarr", "--model 'nugget(sill=0.1) + exponential(range=40)' --grid 4x3")]
    [TestCase(
        "conditional.zarr",
        "--data meuse.csv --value elev --marginal empirical --copula 'v(m=1)' --model 'spherical(range=900)' --cell 900"
    )]
    public void AHalfMadeStoreResumesToTheStoredValues(string store, string options)
    {
        Run($"cp -r '{Version1}/{store}' .; rm {store}/field/1.0.0");

        Run($"geostat simulate {options} --realizations 2 --seed 7 --out {store}");
        Expect.SameField(ChunkOf(Folder, store), ChunkOf(Version1, store));
    }

    /// <summary>All samples give other values than the neighborhoods with which these stores were begun.</summary>
    [TestCase("simulate --realizations 2 --seed 7", "moving.zarr", "field/1.0.0")]
    [TestCase("predict", "kriged.zarr", "mean/0.0")]
    public void AStoreOfManySamplesIsFinishedWithItsOwnNeighborhoods(string command, string store, string chunk)
    {
        float[] ChunkIn(string folder) => ChunkOf(folder, store, chunk);

        Write("many.csv", ManySamplesOnLines());
        string run =
            $"geostat {command} --data many.csv --value v --model 'nugget(sill=30)+spherical(sill=40,range=200)' "
            + $"--grid 4x3 --cell 95 --origin 20.5,61 --out {store}";
        Run($"cp -r '{Version1}/{store}' .");
        foreach (string neighbors in new[] { "", "--neighbors 32" })
        {
            Outcome outcome = Run($"rm {store}/{chunk}; {run} {neighbors}");
            Expect.SameField(ChunkIn(Folder), ChunkIn(Version1));
            Assert.That(outcome.Errors, Does.Contain("Moving neighborhoods").And.Not.Contain("Global"));
        }
        Refused($"{run} --neighbors 24", "neighbors was not set and is now 24");

        // A store from all samples is resumed with them, and with no neighborhoods.
        Run($"{run} --overwrite");
        float[] fromAll = ChunkIn(Folder);
        Assert.That(fromAll.Zip(ChunkIn(Version1), (a, b) => Math.Abs(a - b)).Max(), Is.GreaterThan(0.5));
        Run($"rm {store}/{chunk}; {run}");
        Assert.That(ChunkIn(Folder), Is.EqualTo(fromAll));
        Refused($"{run} --neighbors 32", "neighbors was not set and is now 32");
    }

    [Test]
    public void TheLibrarySaysHowToFinishAStoreOfManySamples()
    {
        CsvRow[] rows = Csv.Parse(ManySamplesOnLines());
        var samples = new SampleSet(rows.Points(), rows.Column("v"));
        FieldModel model = Data.Model("nugget(sill=30)+spherical(sill=40,range=200)");
        var grid = new Grid([4, 3], [95], [20.5, 61]);
        Run($"cp -r '{Version1}/moving.zarr' .");
        ResultFile OpenWith(int? neighbors)
        {
            var field = RandomField.Create(model, samples, new KrigingOptions { Neighbors = neighbors }, seed: 7);
            return ResultFile.Create(In("moving.zarr"), ResultLayout.OfRealizations(field, grid, new Ensemble(2)));
        }

        Expect.Refused(() => OpenWith(neighbors: null), "to finish it, ask for 32 neighbors");
        using ResultFile resumed = OpenWith(neighbors: 32);
        Assert.That(resumed.TypedNotes.Single().Statement, Does.Contain("2 of 2 chunks are done"));
    }

    /// <summary>That release took the sequential method's estimated mean as known, and fitted λ below 0.</summary>
    [TestCase(
        "sequential.zarr",
        "--model 'spherical(sill=130000, range=900)' --method sequential",
        "This release corrects the values"
    )]
    [TestCase(
        "boxcox.zarr",
        "--model 'spherical(range=900)' --marginal boxcox",
        "give the model and the marginal above as they were"
    )]
    public void AStoreWhoseValuesAreCorrectedSaysHowToFinishIt(string store, string options, string phrase)
    {
        Run($"cp -r '{Version1}/{store}' .; rm {store}/field/1.0.0");
        Refused(
            $"geostat simulate --data meuse.csv --value zinc {options} --cell 900 --realizations 2 --out {store}",
            phrase,
            "geostat 0.1.0",
            "--overwrite"
        );
    }

    [Test]
    public void AStoreWhoseFitIsCorrectedResumesWithItsOwnMarginal()
    {
        Run($"cp -r '{Version1}/boxcox.zarr' .; rm boxcox.zarr/field/1.0.0");
        string marginal = ZarrStore.Open(In("boxcox.zarr")).Record["marginal"]!;
        Run(
            $"geostat simulate --data meuse.csv --value zinc --model 'spherical(range=900)' --marginal '{marginal}' --cell 900 --realizations 2 --out boxcox.zarr"
        );

        float[] LogsIn(string folder) => Array.ConvertAll(ChunkOf(folder, "boxcox.zarr"), MathF.Log);
        Expect.SameField(LogsIn(Folder), LogsIn(Version1));
    }

    private static float[] ChunkOf(string folder, string store, string chunk = "field/1.0.0") =>
        MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(Path.Combine(folder, store, chunk))).ToArray();

    /// <summary>Whole numbers, so that their fingerprint is the same on any machine.</summary>
    private static string ManySamplesOnLines()
    {
        const int PerLine = 410;
        static string RowOf(int i) =>
            Invariant($"{i % PerLine},{i / PerLine * 40},{(i * i * 7 + i * 13) % 19 + i / PerLine % 3 * 8}");

        return string.Join('\n', ["x,y,v", .. Data.Many(10 * PerLine, RowOf), ""]);
    }
}
