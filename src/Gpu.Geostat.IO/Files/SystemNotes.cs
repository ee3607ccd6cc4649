using Gpu.Geostat.Diagnostics;

namespace Gpu.Geostat.IO.Files;

/// <summary>What to tell when an output cannot hold its coordinate system.</summary>
internal static class SystemNotes
{
    /// <summary>A format that holds systems has no words for this one.</summary>
    public static void WarnOfLostSystem(this NoteList notes, string path, CoordinateSystem system) =>
        notes.Warn(
            NoteKind.Units,
            $"{path} cannot hold the coordinate system, {system.Title}, which is lost there. Assign it again in "
                + $"your GIS."
        );

    /// <summary>A format holds no system at all, so only the record beside it can.</summary>
    public static void TellOfSystemInRecord(this NoteList notes, string path, CoordinateSystem? system)
    {
        if (system is null)
            return;
        if (system.Urn is null)
        {
            notes.WarnOfLostSystem(path, system);
            return;
        }

        notes.Inform(
            NoteKind.Units,
            $"The format of {path} has no place for the coordinate system, {system.Title}; it is in the run "
                + $"record beside it."
        );
    }
}
