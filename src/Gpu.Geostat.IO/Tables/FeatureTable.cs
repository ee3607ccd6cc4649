using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.IO.Gis;

namespace Gpu.Geostat.IO.Tables;

/// <summary>One single shape of the feature with this number, counted from 1.</summary>
internal sealed record FeaturePart<T>(int Number, T Shape, Feature Feature);

/// <summary>
/// The attributes of features as a table, so that they are read like any other. A row's number is its feature's.
/// </summary>
internal static class FeatureTable
{
    /// <summary>The single shapes of one type, with a warning of the features that have none.</summary>
    /// <exception cref="InvalidInputException">There are none.</exception>
    public static FeaturePart<T>[] PartsOf<T>(FeatureSet file, string name, string plural, NoteList notes)
        where T : NetTopologySuite.Geometries.Geometry
    {
        static bool IsFinite(T shape) =>
            Array.TrueForAll(shape.Coordinates, at => double.IsFinite(at.X) && double.IsFinite(at.Y));

        IEnumerable<FeaturePart<T>> PartsOfOne(Feature feature, int index) =>
            feature.Parts<T>().Where(IsFinite).Select(shape => new FeaturePart<T>(index + 1, shape, feature));

        FeaturePart<T>[] parts = [.. file.Features.SelectMany(PartsOfOne)];

        if (parts.Length == 0)
        {
            throw new InvalidInputException(
                $"{name} has no {plural}. Give a file or a layer whose features are {plural}."
            );
        }

        int skipped = file.Features.Length - parts.DistinctBy(part => part.Number).Count();
        if (skipped > 0)
            notes.Warn(NoteKind.SkippedInput, $"skipped {skipped} feature(s) of {name} that are not {plural}.");
        return parts;
    }

    /// <summary>A row for each part: the given columns, and then every attribute that any feature has.</summary>
    public static Table Of<T>(FeaturePart<T>[] parts, Column[] given, string name, TableOptions options)
    {
        string[] keys = [.. parts.SelectMany(part => part.Feature.Attributes.Keys).Distinct()];
        TableBuilder.RequireInProportion(
            (long)keys.Length * parts.Length,
            parts.Sum(part => (long)part.Feature.Attributes.Count),
            name
        );

        Column ColumnOf(string key)
        {
            bool isTaken = Array.Exists(given, column => column.Name.Equals(key, StringComparison.OrdinalIgnoreCase));
            var column = new Column(isTaken ? key + "_property" : key, options);
            foreach (FeaturePart<T> part in parts)
                column.Add(part.Feature.Attributes.GetValueOrDefault(key), part.Number);
            return column;
        }

        return new Table(name, [.. given, .. keys.Select(ColumnOf)], [.. parts.Select(part => part.Number)], options);
    }
}
