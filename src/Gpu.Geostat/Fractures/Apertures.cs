using Gpu.Geostat.Diagnostics;

namespace Gpu.Geostat.Fractures;

/// <summary>The attribute that is a network's aperture, unless another is named.</summary>
internal static class Apertures
{
    public const string Name = "aperture";

    /// <summary>Its index among some attributes, in any letter case and with any unit in brackets; or −1.</summary>
    public static int IndexAmong(IReadOnlyList<string> attributes)
    {
        static bool IsAperture(string name) =>
            name.Split('(', '[')[0].Trim().Equals(Name, StringComparison.OrdinalIgnoreCase);

        return attributes.ToList().FindIndex(IsAperture);
    }

    public static void WarnOfClosed(FractureNetwork map, NoteList notes)
    {
        int attribute = IndexAmong(map.AttributeNames);
        int closed = attribute < 0 ? 0 : map.Attributes[attribute].Count(aperture => aperture <= 0);
        if (closed == 0)
            return;
        notes.Warn(
            NoteKind.MissingValues,
            $"{closed} of {map.Count} apertures are not positive, and count as they are. If they stand for "
                + $"missing ones, correct them."
        );
    }
}
