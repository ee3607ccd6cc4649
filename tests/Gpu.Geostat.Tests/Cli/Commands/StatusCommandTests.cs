using System.Text.Json.Nodes;

namespace Gpu.Geostat.Tests.Cli.Commands;

public class StatusCommandTests : CommandTest
{
    [Test]
    public void ItCountsTheChunksOnDiskAndRepeatsTheRecord()
    {
        Run("geostat simulate --model nugget --grid 900x700 --realizations 3 --memory 2MB --out f.zarr");
        string[] chunks = Directory.GetFiles(
            In("f.zarr/field"),
            "*",
            new EnumerationOptions { AttributesToSkip = FileAttributes.Hidden }
        );
        File.Delete(In("f.zarr/field/1.0.0"));

        Pins pins = PinNames(Run("geostat status f.zarr").Output);
        pins.CheckText("state", "incomplete");
        pins.Check("chunks", chunks.Length);
        pins.Check("chunks_done", chunks.Length - 1);
        pins.Check("layers_done", 2);
        Assert.That(
            100.0 * (chunks.Length - 1) / chunks.Length - pins.Take("percent_done")[0],
            Is.InRange(0, 0.1),
            "rounded down"
        );

        JsonNode record = JsonNode.Parse(Read("f.zarr/.zattrs"))!["geostat"]!["run"]!;
        pins.CheckText("geostat_version", $"{record["geostat_version"]}");
        foreach ((string name, JsonNode? value) in record["parameters"]!.AsObject())
            pins.CheckText(name, value is JsonArray ? value.ToJsonString() : $"{value}");
    }
}
