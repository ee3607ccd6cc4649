using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.IO.Rasters;

/// <summary>What a file of any gridded format holds.</summary>
/// <param name="Grid">The nodes, with no mask.</param>
/// <param name="Names">The names of its bands, statistics or realizations.</param>
/// <param name="Read">Reads a layer: x fastest, from the south, with NaN for no data.</param>
internal sealed record Layers(Grid Grid, IReadOnlyList<string> Names, Func<int, double[]> Read)
{
    /// <summary>The name of a lone layer that has none.</summary>
    public const string PlainName = "value";

    /// <summary>A layer then takes 4 GB.</summary>
    private const int MostCells = 1 << 29;

    /// <summary>Whether the layers are realizations of one field.</summary>
    public bool AreRealizations { get; init; }

    public CoordinateSystem? System { get; init; }

    /// <summary>How we made the file, if we did.</summary>
    public RunRecord? Record { get; init; }

    /// <summary>The same file as a table, if it is one.</summary>
    public Table? Table { get; init; }

    public static void RequireSize(string path, params double[] shape)
    {
        double cells = shape.Aggregate(1.0, (product, size) => product * size);
        if (shape.All(size => size >= 1 && double.IsInteger(size)) && cells <= MostCells)
            return;
        string sizes = string.Join(" x ", shape.Select(size => Invariant($"{size}")));
        throw InvalidInputException.Because(
            $"{path} has {sizes} cells; a raster that is read must have a whole number from 1 to "
                + $"{MostCells:N0}. Cut or coarsen it."
        );
    }
}
