using Gpu.Geostat.IO.Rasters;
using Gpu.Geostat.IO.Tables;
using static Gpu.Geostat.Perf.Report;

namespace Gpu.Geostat.Perf;

/// <summary>How long large files take to read.</summary>
internal static class ReadingStudy
{
    public static IEnumerable<string> Run()
    {
        yield return Header("Work", "Measured", "Target");

        yield return Row("A table of 500,000 rows", Time(SecondsOfTable(500_000)), "");
        yield return Row("A table of 5,000,000 rows", Time(SecondsOfTable(5_000_000)), "about 3 s");

        Shell.Run($"{Shell.Geostat} simulate --model '{Cases.Matern}' --grid 4096x4096 --out plain.tif --quiet");
        foreach (string compression in new[] { "NONE", "DEFLATE", "LZW", "ZSTD" })
        {
            Shell.Run($"gdal_translate -q -co TILED=YES -co COMPRESS={compression} plain.tif packed.tif");
            double seconds = Measure.Seconds(() => Raster.Read(Path.Combine(Shell.Folder, "packed.tif")));
            yield return Row($"A GeoTIFF of 4096² floats, compression {compression}", Time(seconds), "");
        }
    }

    private static double SecondsOfTable(int rows)
    {
        static string Line(int row) => $"{row % 2000}.25,{row / 2000}.75,{row * 7L % 1013}.5";

        string path = Path.Combine(Shell.Folder, "samples.csv");
        File.WriteAllLines(path, Enumerable.Range(0, rows).Select(Line).Prepend("x,y,v"));
        return Measure.Seconds(() => Table.Read(path).Samples("v"));
    }
}
