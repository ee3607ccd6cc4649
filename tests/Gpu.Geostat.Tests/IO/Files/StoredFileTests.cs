using System.Runtime.InteropServices;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Results;

namespace Gpu.Geostat.Tests.IO.Files;

/// <summary>Files that release 0.1.0 wrote.</summary>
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

    private static float[] ChunkOf(string folder, string store) =>
        MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(Path.Combine(folder, store, "field/1.0.0"))).ToArray();
}
