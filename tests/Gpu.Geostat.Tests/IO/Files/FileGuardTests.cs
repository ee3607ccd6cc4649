using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.Tests.IO.Files;

public class FileGuardTests : CommandTest
{
    [Test]
    public void ItGuardsInEitherOrderAndOnlyWhileItLasts()
    {
        using (new FileGuard())
        {
            Table.Read(In("meuse.csv"));
            Expect.Refused(() => new TableWriter(In("examples/../meuse.csv")), "already an input");

            using var output = new PendingFile(In("traces.csv"));
            Expect.Refused(() => Table.Read(In("traces.csv")), "already an input");
        }

        using var unguarded = new TableWriter(In("meuse.csv"));
        unguarded.Header(["a"]).Add(1).Commit();
        Assert.That(Read("meuse.csv"), Is.EqualTo("a\n1\n"));
    }

    [Test]
    public void ARefusedOutputLeavesNoTemporaryFile()
    {
        Write("t.csv.run.json", "{}");
        new FileInfo(In("t.csv.run.json")).IsReadOnly = true;
        Expect.Refused(() => new TableWriter(In("t.csv"), new RunRecord()), "read-only");
        Assert.That(Directory.GetFiles(Folder, ".geostat-*"), Is.Empty);
    }

    [Test]
    public void AResultWithNoRecordTakesTheEarlierOneAway()
    {
        Write("t.csv.run.json", "{}");
        using var table = new TableWriter(In("t.csv"));
        table.Header(["a"]).Commit();
        Assert.That(In("t.csv.run.json"), Does.Not.Exist);
    }
}
