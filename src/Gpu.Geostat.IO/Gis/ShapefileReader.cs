using System.Globalization;
using System.Text;
using Gpu.Geostat.IO.Files;
using NetTopologySuite.IO.Esri;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;

namespace Gpu.Geostat.IO.Gis;

/// <summary>A shapefile, whose parts may have their extensions in either letter case.</summary>
internal static class ShapefileReader
{
    public static FeatureSet Read(Stream shapes, string path)
    {
        string attributesPath = SideFiles.WithExtension(path, ".dbf")
            ?? throw new InvalidInputException(
                $"{path} is a shapefile, and needs its .dbf file beside it. Copy that too."
            );
        using Stream attributes = InputFile.Open(attributesPath);
        if (SideFiles.WithExtension(path, ".shx") is { } index)
            FileGuard.Reads(index);

        var options = new ShapefileReaderOptions
        {
            GeometryBuilderMode = GeometryBuilderMode.IgnoreInvalidShapes,
            Encoding = EncodingBeside(path),
        };
        CoordinateSystem? system = CoordinateSystem.Beside(path);
        try
        {
            return new FeatureSet([.. Shapefile.ReadAllFeatures(shapes, attributes, options).Select(Convert)], system);
        }
        catch (Exception error)
        {
            // On a damaged file the library throws whatever its failing line does.
            throw new InvalidInputException(
                $"{path} cannot be read as a shapefile: {error.Message} Export it again, best as a GeoPackage.",
                error
            );
        }
    }

    private static Feature Convert(NetTopologySuite.Features.Feature feature) =>
        new(
            feature.Geometry,
            feature.Attributes.GetNames().ToDictionary(key => key, object? (key) => feature.Attributes[key])
        );

    /// <summary>The encoding that a .cpg file names; null leaves it to the .dbf file. Only names of columns depend on it.</summary>
    private static Encoding? EncodingBeside(string path)
    {
        if (SideFiles.WithExtension(path, ".cpg") is not { } file)
            return null;
        string name = SideFiles.ReadText(file).Trim();
        try
        {
            bool isNumber = int.TryParse(name.Split(' ')[^1], CultureInfo.InvariantCulture, out int codePage);
            return isNumber ? Encoding.GetEncoding(codePage) : Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }
}
