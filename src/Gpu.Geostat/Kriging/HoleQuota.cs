using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Arithmetic;

namespace Gpu.Geostat.Kriging;

/// <summary>
/// A limit on the samples that one hole gives a neighborhood. Without it the nearest hole would fill it alone.
/// </summary>
/// <param name="Holes">Each site's hole.</param>
/// <param name="Most">The limit.</param>
internal sealed record HoleQuota(int[] Holes, int Most)
{
    /// <summary>By default a neighborhood then has a hole for each quadrant.</summary>
    private const int FewestHoles = 4;

    /// <summary>Every hole's number is below this.</summary>
    public int HoleCount { get; } = Holes.Max() + 1;

    /// <summary>Null if the samples have no holes.</summary>
    public static HoleQuota? For(Sites sites, KrigingOptions options, int neighbors, NoteList notes)
    {
        if (sites.Merged.Holes is not { } holes)
        {
            if (options.PerHole is not null)
            {
                throw new InvalidInputException(
                    "A limit for each hole needs to know the holes.",
                    new Remedy(RemedyKind.NameHoles, "Give the samples theirs, with WithHoles.")
                );
            }
            return null;
        }

        int most = options.PerHole ?? Math.Max(2, Multiples.Groups(neighbors, FewestHoles));
        notes.Inform(NoteKind.Neighborhood, $"A neighborhood takes at most {most} samples from one hole.");
        return new HoleQuota(holes, most);
    }
}
