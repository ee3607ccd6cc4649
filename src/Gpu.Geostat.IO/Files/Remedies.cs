namespace Gpu.Geostat.IO.Files;

/// <summary>The advice of this project that names a setting, in the words of its C# options.</summary>
internal static class Remedies
{
    public static Remedy ReplaceText { get; } =
        new(RemedyKind.ReplaceText, "Replace it by one, or list it in TableOptions.NoData to drop such rows.");

    public static Remedy CorrectNumber { get; } =
        new(RemedyKind.CorrectNumber, "Correct it, or list it in TableOptions.NoData.");

    public static Remedy GiveDecimalMark { get; } =
        new(RemedyKind.GiveDecimalMark, "Set TableOptions.DecimalMark to say which is the decimal mark.");

    public static Remedy DropDecimalMark { get; } =
        new(RemedyKind.DropDecimalMark, "Correct it, or leave TableOptions.DecimalMark unset.");

    public static Remedy MarkEmptyCells { get; } =
        new(
            RemedyKind.MarkEmptyCells,
            "Write NA for an empty cell and quote text that has spaces, or set TableOptions.Delimiter."
        );

    public static Remedy QuoteCells { get; } =
        new(
            RemedyKind.QuoteCells,
            "Quote cells that hold the separator, such as numbers with a decimal comma, or set TableOptions.Delimiter."
        );

    public static Remedy ReadAsClasses { get; } =
        new(RemedyKind.ReadAsClasses, "Choose a numeric column, or read this one as categorical.");

    public static Remedy ChooseSheet { get; } = new(RemedyKind.ChooseSheet, "TableOptions.Sheet chooses another.");

    public static Remedy NumberCoordinates { get; } =
        new(RemedyKind.NumberCoordinates, "Give the coordinates by number.");

    public static Remedy DistinctCoordinates { get; } =
        new(RemedyKind.DistinctCoordinates, "The coordinates are one to three different columns, such as x and y.");

    public static Remedy OtherCoordinates { get; } =
        new(RemedyKind.OtherCoordinates, "Name the coordinates to choose others.");

    public static Remedy ProjectCoordinates { get; } =
        new(
            RemedyKind.ProjectCoordinates,
            "Project them to meters first (for example to UTM, with ogr2ogr or gdalwarp, and -t_srs), or set "
                + "TableOptions.Planar "
                + "if they are plane coordinates after all."
        );

    public static Remedy SettleDegrees { get; } =
        new(
            RemedyKind.SettleDegrees,
            "Set TableOptions.Surface if they are degrees, or TableOptions.Planar if they are not."
        );

    public static Remedy TakeAsPlanar { get; } =
        new(RemedyKind.TakeAsPlanar, "If they are plane coordinates after all, set TableOptions.Planar.");

    public static Remedy DropAttributes { get; } =
        new(RemedyKind.DropAttributes, "Ask for no attributes, or give a table or GeoJSON file that has it.");

    public static Remedy ShareStore { get; } =
        new(RemedyKind.ShareStore, "Write a .zarr store, or give no shard for a run of its own.");

    public static Remedy GiveShard { get; } =
        new(RemedyKind.GiveShard, "Use a range such as 0-7, or give each process its Shard.");

    public static Remedy OverwriteStore { get; } =
        new(RemedyKind.OverwriteStore, "Choose another name, or set overwrite to replace it.");

    public static Remedy SettleVertices { get; } =
        new(
            RemedyKind.SettleVertices,
            "If every line lists vertices, give \"all\" as the end points; in a table, give their four columns."
        );

    public static Remedy ChooseLayer(string layers) =>
        new(RemedyKind.ChooseLayer, $"Set TableOptions.Layer to one of: {layers}.", layers);

    public static Remedy ThirdCoordinate(string columns) =>
        new(RemedyKind.NameThirdCoordinate, $"If it is one, name the coordinates: {columns}.", columns);

    public static Remedy AskForAttribute(string name) =>
        new(
            RemedyKind.AskForAttribute,
            $"Ask for the attribute {name} to keep it, and drop the traces that lack it.",
            name
        );

    public static Remedy DeclareNoData(string code) =>
        new(RemedyKind.DeclareNoData, $"If that means missing, list {code} in TableOptions.NoData.", code);

    public static Remedy NameCoordinates(string columns) =>
        new(RemedyKind.NameCoordinates, $"Name the coordinates; the columns are: {columns}.", columns);

    public static Remedy NameEndPoints(string columns) =>
        new(
            RemedyKind.NameEndPoints,
            "Name its columns x0, y0, x1, y1, or x, y, azimuth, length, or give the columns of the end points, "
                + "or \"all\" if every line lists vertices. "
                + $"Its columns are: {columns}.",
            columns
        );
}
