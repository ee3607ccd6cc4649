using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Fractures;

/// <summary>The sets that traces name themselves, and the slips of the pen among them.</summary>
internal static class NamedSets
{
    /// <summary>The names in their order; none if no trace has a set.</summary>
    public static string[] NamesOf(FractureTrace[] traces)
    {
        int unnamed = traces.Count(trace => trace.Set is null);
        if (unnamed == traces.Length)
            return [];
        if (unnamed > 0)
        {
            throw InvalidInputException.Because(
                $"{unnamed} of {traces.Length} traces have no set. Give them one, such as \"other\", or have the sets "
                    + $"found from the azimuths."
            );
        }
        return ClassSamples.InOrder(traces.Select(trace => trace.Set!));
    }

    public static void WarnOfLoneTraces(FractureTrace[] traces, NoteList notes)
    {
        IEnumerable<string> names = traces.Select(trace => trace.Set).OfType<string>();
        string[] lone = [.. names.CountBy(name => name).Where(set => set.Value == 1).Select(set => set.Key)];
        if (lone.Length == 0)
            return;
        notes.Warn(
            NoteKind.FitQuality,
            $"{lone.Length} set(s) have only one trace, such as '{lone[0]}'. Check the spelling, or merge them with "
                + $"others."
        );
    }
}
