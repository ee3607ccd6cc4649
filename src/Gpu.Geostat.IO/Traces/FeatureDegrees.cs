using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.IO.Traces;

/// <summary>
/// Keeps traces and outlines in degrees, whose lengths and azimuths would be distorted, from being used.
/// </summary>
internal static class FeatureDegrees
{
    /// <param name="vertices">All of the file's.</param>
    /// <param name="system">The system that it states, if any.</param>
    /// <param name="isImplied">Whether its format or its columns' names suggest degrees.</param>
    /// <param name="name">Its name in messages.</param>
    /// <param name="notes">Takes the warning, where degrees are only likely.</param>
    public static void RequirePlanar(
        (double X, double Y)[] vertices,
        CoordinateSystem? system,
        bool isImplied,
        string name,
        NoteList notes
    )
    {
        if (system is { IsGeographic: true })
            throw DegreeCheck.Refusal(name);
        if (system is not null || vertices.Length == 0)
            return;

        // Outcrops are often mapped in meters from a corner, and saved as GeoJSON all the same.
        var numbers = new DegreeCheck(
            Array.ConvertAll(vertices, vertex => vertex.X),
            Array.ConvertAll(vertices, vertex => vertex.Y)
        );
        if (numbers.AreLocalSurvey || (isImplied && numbers.LookLikeDegrees))
            throw DegreeCheck.Refusal(name);
        if (numbers.LookLikeDegrees || (isImplied && numbers.FitGeoJson))
            DegreeCheck.Warn(notes, name, Remedies.ProjectCoordinates);
    }
}
