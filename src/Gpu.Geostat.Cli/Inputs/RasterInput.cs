using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.IO.Grids;
using Gpu.Geostat.IO.Rasters;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>Rasters that support the data: a template, a drift or an intensity.</summary>
internal static class RasterInput
{
    public static Raster Read(Session session, TableInput tables, string path)
    {
        var options = new TableOptions { Planar = tables.IsPlanar(session), Surface = tables.SurfaceIn(session) };
        var file = GridFile.Read(path, options);

        // A code of the samples, such as 0, may be a true value here. It counts only where it looks like a code.
        string[] codes = Array.FindAll(tables.NoData(session), code => IsSuspectIn(file, code));
        if (codes.Length > 0)
            file = GridFile.Read(path, options with { NoData = codes });

        session.Tell(file.TypedNotes);
        if (file.Count > 1)
            session.Messages.Inform(Invariant($"{path} holds {file.Count} realizations; the first is used."));
        session.AddSystem(path, file.CoordinateSystem);
        return file.ToRaster();
    }

    private static bool IsSuspectIn(GridFile file, string code)
    {
        // The file may hold the code in float32.
        static float NumberIn(string text) =>
            OptionValues.TryParseNumber(text, out double number) ? (float)number : float.NaN;

        return file.TypedNotes.Any(note =>
            note.Remedy is { Kind: RemedyKind.DeclareNoData } remedy && NumberIn(remedy.Subject) == NumberIn(code)
        );
    }
}
