using System.Runtime.InteropServices;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.IO.Files;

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
        string chunk = $"{store}/field/1.0.0";
        float[] ValuesIn(string folder) =>
            MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(Path.Combine(folder, chunk))).ToArray();

        Run($"cp -r '{Version1}/{store}' .; rm {chunk}");
        Run($"geostat simulate {options} --realizations 2 --seed 7 --out {store}");
        Expect.SameField(ValuesIn(Folder), ValuesIn(Version1));
    }
}
