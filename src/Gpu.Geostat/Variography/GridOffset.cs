using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Variography;

/// <summary>A lag between nodes of a grid, in cells, with its length and its bin.</summary>
internal readonly record struct GridOffset(int X, int Y, int Z, double Distance, int Bin)
{
    /// <summary>However large the grid, a lag class keeps enough offsets to cover its directions.</summary>
    private const int FewestPerClass = 8;

    /// <summary>
    /// All offsets in the classes, or an even selection from each class if they are more than are affordable.
    /// </summary>
    public static List<GridOffset> Choose(Grid grid, LagClasses classes, double affordable, NoteList notes)
    {
        Dictionary<int, int> sizeOfBin = All(grid, classes).CountBy(offset => offset.Bin).ToDictionary();
        if (sizeOfBin.Values.Sum(size => (double)size) <= affordable)
            return [.. All(grid, classes)];

        int quota = Math.Max(classes.IsMap ? 1 : FewestPerClass, (int)(affordable / sizeOfBin.Count));
        if (sizeOfBin.Values.Any(size => size > quota))
        {
            notes.Inform(
                NoteKind.Subsample,
                $"The grid is large, so each lag class uses at most {quota} evenly chosen offsets; "
                    + $"the pair counts are those used."
            );
        }

        // As in Bresenham's line, an offset is taken whenever seen · quota / size passes a half.
        var seen = new long[classes.Bins];
        List<GridOffset> chosen = [];
        foreach (GridOffset offset in All(grid, classes))
        {
            int size = sizeOfBin[offset.Bin];
            seen[offset.Bin]++;
            if ((seen[offset.Bin] * quota + size / 2) % size < quota)
                chosen.Add(offset);
        }
        return chosen;
    }

    /// <summary>
    /// Of two opposite offsets, only the one that points forward in memory; once for each sector that holds it.
    /// </summary>
    private static IEnumerable<GridOffset> All(Grid grid, LagClasses classes)
    {
        double[] cell = [.. grid.Cell, 1, 1];
        int[] shape = [.. grid.Shape, 1, 1];
        int[] most = Arrays.From(3, axis => (int)Math.Min(shape[axis] - 1, classes.Reach / cell[axis]));
        for (int z = 0; z <= most[2]; z++)
        {
            for (int y = z == 0 ? 0 : -most[1]; y <= most[1]; y++)
            {
                for (int x = z == 0 && y == 0 ? 1 : -most[0]; x <= most[0]; x++)
                {
                    var lag = new Displacement(x * cell[0], y * cell[1], z * cell[2]);
                    for (int sector = 0; sector < classes.Sectors.Length; sector++)
                    {
                        int bin = classes.BinOf(lag.X, lag.Y, lag.Z, sector);
                        if (bin >= 0)
                            yield return new GridOffset(x, y, z, lag.Length, bin);
                    }
                }
            }
        }
    }
}
