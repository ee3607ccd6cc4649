using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.Cli.Running;

/// <summary>The table of two columns in which commands print statistics.</summary>
internal static class NameValueTable
{
    public static TableWriter WithNameValueHeader(this TableWriter table) => table.Header(["name", "value"]);

    public static void AddStatistics(this TableWriter table, IEnumerable<(string Name, double Value)> statistics)
    {
        foreach ((string name, double value) in statistics)
            table.Add(name).Add(value);
    }
}
