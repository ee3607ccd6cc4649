namespace Gpu.Geostat;

/// <summary>What a <see cref="Remedy"/> asks for. Later releases may add kinds.</summary>
public enum RemedyKind
{
    /// <summary>Replace a text in a column of numbers, or declare it missing.</summary>
    ReplaceText,

    /// <summary>Correct an impossible number, or declare it missing.</summary>
    CorrectNumber,

    /// <summary>Declare a suspicious number, the subject, missing.</summary>
    DeclareNoData,

    /// <summary>Say which decimal mark a table uses.</summary>
    GiveDecimalMark,

    /// <summary>Drop a decimal mark that the table contradicts.</summary>
    DropDecimalMark,

    /// <summary>Fill the gaps of a table that is separated by spaces, or give its delimiter.</summary>
    MarkEmptyCells,

    /// <summary>Quote the cells that hold the delimiter, or give another.</summary>
    QuoteCells,

    /// <summary>Choose another sheet of a workbook.</summary>
    ChooseSheet,

    /// <summary>Name the coordinate columns, among those that the subject lists.</summary>
    NameCoordinates,

    /// <summary>Give the coordinate columns by number.</summary>
    NumberCoordinates,

    /// <summary>Give one to three different coordinate columns.</summary>
    DistinctCoordinates,

    /// <summary>Choose other coordinate columns than those that were found.</summary>
    OtherCoordinates,

    /// <summary>Project degrees, or declare them plane coordinates.</summary>
    ProjectCoordinates,

    /// <summary>Name the columns of the traces' end points, among those that the subject lists.</summary>
    NameEndPoints,

    /// <summary>Ask for no attributes of the traces.</summary>
    DropAttributes,

    /// <summary>Write a store that processes can share, or take the whole run.</summary>
    ShareStore,

    /// <summary>Give the share of the run instead of leaving it to the launcher.</summary>
    GiveShard,

    /// <summary>Choose another name for a store, or replace it.</summary>
    OverwriteStore,

    /// <summary>Give a covariance model, or samples to fit one to.</summary>
    GiveCovariance,

    /// <summary>Give a V copula.</summary>
    GiveVCopula,

    /// <summary>Give samples.</summary>
    GiveSamples,

    /// <summary>Give samples, or drop the trend.</summary>
    GiveSamplesOrDropTrend,

    /// <summary>Ask for results in float64.</summary>
    UseFloat64,

    /// <summary>Choose a layer of a GeoPackage, among those that the subject lists.</summary>
    ChooseLayer,

    /// <summary>Name a third coordinate: with the columns that the subject lists, if it lists any.</summary>
    NameThirdCoordinate,

    /// <summary>Say whether the numbers of a line are vertices, or end points and more.</summary>
    SettleVertices,

    /// <summary>Ask for an attribute, the subject, at the cost of the traces that lack it.</summary>
    AskForAttribute,

    /// <summary>Raise the memory budget to the subject.</summary>
    GiveMemory,

    /// <summary>Give a marginal, which non-detects need.</summary>
    GiveMarginal,

    /// <summary>Measure distances on the sphere.</summary>
    UseSphere,

    /// <summary>Say which hole each sample belongs to.</summary>
    NameHoles,

    /// <summary>Fit an anisotropy.</summary>
    FitAnisotropy,

    /// <summary>Do without declustering.</summary>
    DropDeclustering,

    /// <summary>Say whether coordinates are degrees.</summary>
    SettleDegrees,

    /// <summary>Declare coordinates that are read as degrees to be plane ones.</summary>
    TakeAsPlanar,

    /// <summary>Give the proportions of classes, or samples.</summary>
    GiveProportions,

    /// <summary>Give the fractures an aperture.</summary>
    GiveAperture,

    /// <summary>Give the factor that turns apertures into the unit of the coordinates.</summary>
    ScaleApertures,

    /// <summary>Read a column of text as classes, or choose another.</summary>
    ReadAsClasses,
}

/// <summary>
/// Advice that names a setting. The library words it for C#; a command line or a form can word it for its own users
/// from the kind and the subject.
/// </summary>
public sealed class Remedy
{
    internal Remedy(RemedyKind kind, string text, string subject = "")
    {
        Kind = kind;
        Text = text;
        Subject = subject;
    }

    /// <summary>What is asked for.</summary>
    public RemedyKind Kind { get; }

    /// <summary>The advice in the library's terms.</summary>
    public string Text { get; }

    /// <summary>The value or the list that the advice quotes, if its kind has one.</summary>
    public string Subject { get; }
}
