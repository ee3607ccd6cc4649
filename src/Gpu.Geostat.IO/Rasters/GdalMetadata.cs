using System.Globalization;
using System.Net;
using System.Xml.Linq;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.IO.Rasters;

/// <summary>
/// What GDAL says of a raster in XML: in a tag of a GeoTIFF, or in an <c>.aux.xml</c> file beside any.
/// </summary>
internal sealed class GdalMetadata
{
    private readonly Dictionary<int, BandMeaning> _bands = [];
    private readonly string _source;

    private GdalMetadata(string source) => _source = source;

    public CoordinateSystem? System { get; private set; }

    public Placement? Placement { get; private set; }

    /// <summary>The items of a tag, such as <c>&lt;Item role="scale" sample="0"&gt;0.1&lt;/Item&gt;</c>.</summary>
    public static GdalMetadata OfTag(string xml, string path)
    {
        var metadata = new GdalMetadata($"The tag GDAL_METADATA of {path}");
        if (xml.Length == 0)
            return metadata;
        foreach (XElement item in XmlText.Parse(xml, metadata._source).Elements("Item"))
            metadata.AddItem(item);
        return metadata;
    }

    /// <summary>Empty if the raster has no such side file.</summary>
    public static GdalMetadata Beside(string rasterPath)
    {
        string? path = SideFiles.WithSuffix(rasterPath, SideFiles.MetadataSuffix);
        var metadata = new GdalMetadata(path ?? "");
        if (path is not null && SideFiles.ReadText(path).Trim() is { Length: > 0 } xml)
            metadata.AddDataset(XmlText.Parse(xml, path));
        return metadata;
    }

    /// <summary>A code for no data may also be NaN or an infinity, which need no code.</summary>
    public static double? NoDataIn(string? text, string source)
    {
        if (string.IsNullOrWhiteSpace(text))
            return null;
        Cell cell = Cell.Parse(text);
        string[] notFinite = ["nan", "inf", "ind", "e+308"];
        if (cell.IsText && !notFinite.Any(word => text.Contains(word, StringComparison.OrdinalIgnoreCase)))
        {
            throw new InvalidInputException(
                $"{source} has a code for no data that is not a number. Set it with gdal_edit -a_nodata."
            );
        }

        return cell.Value;
    }

    /// <summary>Bands are counted from 0.</summary>
    public BandMeaning Band(int band) => _bands.GetValueOrDefault(band) ?? new BandMeaning();

    private static int? WholeIn(XAttribute? attribute) =>
        int.TryParse(attribute?.Value, CultureInfo.InvariantCulture, out int number) ? number : null;

    private static bool IsAlpha(string? text) => "alpha".Equals(text, StringComparison.OrdinalIgnoreCase);

    private void AddItem(XElement item)
    {
        RequireNoJointCode(item.Attribute("name"));
        if (WholeIn(item.Attribute("sample")) is not { } band)
            return;

        // GDAL escapes the text twice.
        BandMeaning meaning = Band(band);
        _bands[band] = item.Attribute("role")?.Value switch
        {
            "scale" => meaning with { Scale = NumberIn(item) },
            "offset" => meaning with { Offset = NumberIn(item) },
            "description" => meaning with { Name = WebUtility.HtmlDecode(item.Value) },
            "colorinterp" => meaning with { IsAlpha = IsAlpha(item.Value) },
            _ => meaning,
        };
    }

    private void AddDataset(XElement dataset)
    {
        // ArcGIS keeps control points and systems in elements of its own.
        if (dataset.Descendants("GCP").Any() || dataset.Descendants("SourceGCPs").Any(points => points.HasElements))
        {
            throw new InvalidInputException(
                $"{_source} places its raster by control points, which cannot be read. Resample it with gdalwarp."
            );
        }

        XElement? system = dataset.Element("SRS")
            ?? dataset.Descendants("SpatialReference").Elements("WKT").FirstOrDefault();
        System = CoordinateSystem.OfText(system?.Value);

        if (dataset.Element("GeoTransform") is { } transform)
        {
            double[] six = [.. transform.Value.Split(',').Select(number => Cell.Parse(number).Value)];
            if (six.Length != 6)
                throw new InvalidInputException($"{_source} has a GeoTransform of other than six numbers. Correct it.");
            Placement = new Placement(six[0], six[1], six[2], six[3], six[4], six[5]);
        }

        foreach (XElement item in dataset.Elements("Metadata").Elements("MDI"))
            RequireNoJointCode(item.Attribute("key"));
        foreach (XElement band in dataset.Elements("PAMRasterBand"))
        {
            _bands[(WholeIn(band.Attribute("band")) ?? 1) - 1] = new BandMeaning
            {
                Name = band.Element("Description")?.Value,
                NoData = NoDataIn(band.Element("NoDataValue")?.Value, _source),
                Scale = NumberIn(band.Element("Scale")),
                Offset = NumberIn(band.Element("Offset")),
                IsAlpha = IsAlpha(band.Element("ColorInterp")?.Value),
            };
        }
    }

    private double? NumberIn(XElement? element)
    {
        if (element is null)
            return null;
        Cell cell = Cell.Parse(element.Value);
        if (!cell.IsNumber)
        {
            throw new InvalidInputException(
                $"{_source} has a scale or an offset that is not a number. Set it with gdal_edit."
            );
        }

        return cell.Value;
    }

    /// <summary>That item gives a color, a value for every band, that means no data.</summary>
    private void RequireNoJointCode(XAttribute? name)
    {
        if (name?.Value == "NODATA_VALUES")
        {
            throw new InvalidInputException(
                $"{_source} has the item NODATA_VALUES, which cannot be read. Convert the raster with gdalwarp "
                    + $"-dstalpha."
            );
        }
    }
}
