using System.Text;
using System.Xml.Linq;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Rasters;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.IO.Grids;

/// <summary>
/// VTK image data in the form that we write: point arrays of floats, appended raw, each after its length.
/// </summary>
internal static class VtiReader
{
    /// <summary>Room for the names of 100,000 layers.</summary>
    private const int LongestHeader = 1 << 24;

    private static ReadOnlySpan<byte> DataMark => "<AppendedData encoding=\"raw\">"u8;

    public static Layers Open(string path)
    {
        using Stream stream = InputFile.Open(path);
        byte[] start = InputFile.Peek(stream, LongestHeader);
        int headerLength = start.AsSpan().IndexOf(DataMark);
        int underscore = headerLength < 0 ? -1 : Array.IndexOf(start, (byte)'_', headerLength);
        if (underscore < 0)
            throw OtherForm(path);

        XElement file = XmlText.Parse(Encoding.UTF8.GetString(start, 0, headerLength) + "</VTKFile>", path);
        XElement[] arrays = [.. file.Descendants("PointData").Elements("DataArray")];
        bool isOurs =
            file.Attribute("byte_order")?.Value == "LittleEndian"
            && file.Attribute("header_type")?.Value == "UInt64"
            && file.Attribute("compressor") is null
            && file.Descendants("Piece").Count() == 1;
        if (!isOurs || arrays.Length == 0 || file.Element("ImageData") is not { } image)
            throw OtherForm(path);

        Grid grid = GridOf(image, path);
        Place[] places = Array.ConvertAll(arrays, array => PlaceOf(array, dataStart: underscore + 1, path));
        if (places.Any(place => place.Offset + (double)place.BytesPerValue * grid.Count > stream.Length))
            throw new InvalidInputException($"{path} is shorter than its header says. Copy the file again.");

        string[] names = Array.ConvertAll(arrays, array => array.Attribute("Name")?.Value ?? Layers.PlainName);
        RunRecord? record = RunRecord.Beside(path);
        return new Layers(grid, names, layer => Read(path, places[layer], grid.Count))
        {
            AreRealizations = names.All(name => name.StartsWith("realization_", StringComparison.Ordinal)),
            System = record?.System,
            Record = record,
        };
    }

    private static InvalidInputException OtherForm(string path) =>
        new(
            $"{path} is not VTK image data as geostat writes them: upright, with point arrays of floats, "
                + $"appended raw and not compressed. Save it so, or as CSV."
        );

    private static double[] NumbersOf(XElement element, string attribute)
    {
        string[] words = (element.Attribute(attribute)?.Value ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return Array.ConvertAll(words, word => Cell.Parse(word).Value);
    }

    private static Grid GridOf(XElement image, string path)
    {
        double[] extent = NumbersOf(image, "WholeExtent");
        double[] origin = NumbersOf(image, "Origin");
        double[] spacing = NumbersOf(image, "Spacing");
        bool isUpright = NumbersOf(image, "Direction") is [] or [1, 0, 0, 0, 1, 0, 0, 0, 1];
        if (extent is not [0, _, 0, _, 0, _] || origin.Length != 3 || spacing.Length != 3 || !isUpright)
            throw OtherForm(path);

        double[] shape = Arrays.From(3, axis => extent[2 * axis + 1] + 1);
        Layers.RequireSize(path, shape);
        return GslibGrid.WithoutFlatAxes(shape, spacing, origin);
    }

    private static Place PlaceOf(XElement array, long dataStart, string path)
    {
        string? type = array.Attribute("type")?.Value;
        bool isScalar = NumbersOf(array, "NumberOfComponents") is [] or [1];
        bool holdsFloats = isScalar && type is ("Float32" or "Float64");
        if (!holdsFloats || NumbersOf(array, "offset") is not [>= 0 and var offset])
            throw OtherForm(path);

        return new Place(dataStart + offset + sizeof(long), type == "Float64" ? sizeof(double) : sizeof(float));
    }

    private static double[] Read(string path, Place place, long nodes)
    {
        using Stream stream = InputFile.Open(path);
        stream.Position = (long)place.Offset;
        var values = new double[nodes];
        RawFloats.ReadFinite(stream, place.BytesPerValue == sizeof(double), values);
        return values;
    }

    /// <summary>Where an array's values start in the file.</summary>
    private sealed record Place(double Offset, int BytesPerValue);
}
