namespace Gpu.Geostat.IO.Systems;

/// <summary>
/// What well-known text says about horizontal coordinates. Esri, GDAL and version 2 of the standard word one system in
/// three ways, so two texts are compared by what they define.
/// </summary>
internal sealed class SystemDefinition
{
    /// <summary>Texts print from 9 to 17 digits. This is a centimeter in a false northing of 10,000 km.</summary>
    private const double RelativeTolerance = 1e-9;

    /// <summary>Angles are often rounded to seven decimals of a degree, which is a centimeter too.</summary>
    private const double AngleTolerance = 2e-7;

    /// <summary>WGS 84 and GRS 80 differ by 5e-9 in their flattening, which is 0.1 mm.</summary>
    private const double EllipsoidTolerance = 1e-7;

    private static readonly string[] Projected = ["PROJCS", "PROJCRS", "PROJECTEDCRS"];
    private static readonly string[] Geographic = ["GEOGCS", "GEOGCRS", "GEOGRAPHICCRS"];

    /// <summary>With an ellipsoidal coordinate system, these are geographic too.</summary>
    private static readonly string[] Geodetic = ["GEODCRS", "GEODETICCRS"];
    private static readonly string[] Others = ["GEOCCS", "LOCAL_CS", "ENGCRS", "ENGINEERINGCRS"];
    private static readonly string[] Units = ["UNIT", "LENGTHUNIT", "ANGLEUNIT"];

    /// <summary>A part of a method's name that every dialect has, and its family. The first that fits counts.</summary>
    private static readonly (string Part, string Family)[] Families =
    [
        ("transversemercator", "transverse"),
        ("gausskruger", "transverse"),
        ("obliquemercator", "oblique"),
        ("mercator", "mercator"),
        ("lambertazimuthal", "equal-area azimuthal"),
        ("lambertcon", "conformal conic"),
        ("albers", "equal-area conic"),
        ("stereographic", "stereographic"),
        ("azimuthalequidistant", "equidistant azimuthal"),
        ("equidistantconic", "equidistant conic"),
        ("equidistantcyl", "equirectangular"),
        ("equirectangular", "equirectangular"),
        ("platecarree", "equirectangular"),
        ("cylindricalequalarea", "equal-area cylindrical"),
        ("orthographic", "orthographic"),
        ("krovak", "krovak"),
        ("cassini", "cassini"),
        ("polyconic", "polyconic"),
        ("sinusoidal", "sinusoidal"),
        ("mollweide", "mollweide"),
        ("robinson", "robinson"),
    ];

    private SystemDefinition(WktNode horizontal) => Horizontal = horizontal;

    /// <summary>The node without a vertical system or a transformation around it.</summary>
    public WktNode Horizontal { get; }

    public bool IsGeographic =>
        Geographic.Contains(Horizontal.Keyword)
        || (Geodetic.Contains(Horizontal.Keyword) && Key(Horizontal.Child("CS")?.Name) == "ellipsoidal");

    /// <summary>The name of the projection's method; empty if there is none.</summary>
    public string Method => Horizontal.Find("PROJECTION", "METHOD")?.Name ?? "";

    /// <summary>The unit of the coordinates, in meters or in radians.</summary>
    public double Unit => (Horizontal.Child(Units) ?? Horizontal.Child("AXIS")?.Child(Units))?.Number ?? 1;

    /// <summary>The projection's parameters, which version 2 keeps in a node of their own.</summary>
    public IEnumerable<WktNode> ParameterNodes => (Horizontal.Child("CONVERSION") ?? Horizontal).Children("PARAMETER");

    private WktNode? Datum => Horizontal.Find("DATUM", "GEODETICDATUM", "ENSEMBLE");

    private WktNode? Ellipsoid => Horizontal.Find("SPHEROID", "ELLIPSOID");

    private string? Family =>
        Array.Find(Families, each => Key(Method).Contains(each.Part, StringComparison.Ordinal)).Family;

    /// <summary>Null if the text is not that of a system with horizontal coordinates.</summary>
    public static SystemDefinition? Of(WktNode? wkt) =>
        wkt?.Find([.. Projected, .. Geographic, .. Geodetic, .. Others]) is { } found
            ? new SystemDefinition(found)
            : null;

    /// <summary>
    /// The code that the text states, or else that of the system of its name, if that is what it defines.
    /// </summary>
    public int? Identify()
    {
        EpsgEntry? entry = EpsgTable.Of(Horizontal.Epsg) ?? EpsgTable.Named(Horizontal.Name);
        if (entry is null)
            return Horizontal.Epsg;
        return Of(entry.Wkt)?.AgreesWith(this) != false ? Horizontal.Epsg ?? entry.Code : null;
    }

    /// <summary>
    /// Null if a text is tied to no ellipsoid, as a mine's local grid is, or if only their methods' names differ.
    /// </summary>
    public bool? AgreesWith(SystemDefinition other)
    {
        if (IsGeographic != other.IsGeographic)
            return false;
        if (Ellipsoid is not { } mine || other.Ellipsoid is not { } theirs)
            return null;

        bool isSameEllipsoid =
            AreClose(SemiMajorAxis(mine), SemiMajorAxis(theirs), EllipsoidTolerance)
            && AreClose(mine.NumberAt(2), theirs.NumberAt(2), EllipsoidTolerance);
        bool isSameMeridian = StartsAtGreenwich() == other.StartsAtGreenwich();
        bool isSameUnit = AreClose(Unit, other.Unit, RelativeTolerance);
        if (!isSameEllipsoid || !isSameMeridian || !isSameUnit)
            return false;
        if (!AreAlikeIfKnown(KnownDatum(), other.KnownDatum()) || !AreAlikeIfKnown(Family, other.Family))
            return false;
        if (!Parameters().AgreeWith(other.Parameters()))
            return false;
        bool isSameMethod = (Family is not null && other.Family is not null) || Key(Method) == Key(other.Method);
        return isSameMethod ? true : null;
    }

    /// <summary>
    /// For two entries of the table, which are worded alike: whether they differ only in their names and in the order
    /// of their axes, which GIS files do not follow.
    /// </summary>
    public bool IsSameEntryAs(SystemDefinition other) => Essence().SequenceEqual(other.Essence());

    private static string Key(string? name) => string.Concat((name ?? "").Where(char.IsAsciiLetter)).ToLowerInvariant();

    private static bool AreClose(double a, double b, double tolerance) =>
        Math.Abs(a - b) <= tolerance * Math.Max(1, Math.Max(Math.Abs(a), Math.Abs(b)));

    private static bool AreAlikeIfKnown(string? a, string? b) => a is null || b is null || a == b;

    private static double SemiMajorAxis(WktNode ellipsoid) => ellipsoid.Number * (ellipsoid.Child(Units)?.Number ?? 1);

    private bool StartsAtGreenwich() => (Horizontal.Find("PRIMEM", "PRIMEMERIDIAN")?.Number ?? 0) == 0;

    private IEnumerable<string?> Essence()
    {
        IEnumerable<WktNode> projection = Horizontal.Children(
            "PROJECTION",
            "PARAMETER",
            "CONVERSION",
            "UNIT",
            "EXTENSION"
        );
        IEnumerable<string> directions = Horizontal
            .Children("AXIS")
            .Select(axis => axis.Value(1))
            .Order(StringComparer.Ordinal);

        // Where the axes run east and north, the text may leave them out.
        IEnumerable<string> unusual = directions.Except(["EAST", "NORTH"]);
        return [Horizontal.Keyword, Datum?.Text, .. projection.Select(node => node.Text), .. unusual];
    }

    /// <summary>Esri's name of the datum, which stands for it in any dialect; null if the table lacks it.</summary>
    private string? KnownDatum()
    {
        WktNode? basis = Horizontal.Find([.. Geographic, .. Geodetic, "BASEGEOGCRS", "BASEGEODCRS"]);
        EpsgEntry? entry = EpsgTable.Of(basis?.Epsg)
            ?? EpsgTable.OnDatum(Datum?.Name ?? "")
            ?? EpsgTable.Named(basis?.Name ?? "");
        return entry is { EsriDatum.Length: > 0 } ? entry.EsriDatum : null;
    }

    /// <summary>In version 2 a parameter has a unit of its own. In version 1 it has that of the system.</summary>
    private ProjectionParameters Parameters()
    {
        const double Degree = Math.PI / 180;
        double angleUnit = Horizontal.Child("GEOGCS")?.Child("UNIT")?.Number ?? Degree;
        var found = new ProjectionParameters();
        foreach (WktNode parameter in ParameterNodes)
        {
            string key = Key(parameter.Name);
            double meters = parameter.Number * (parameter.Child(Units)?.Number ?? Unit);
            double degrees = parameter.Number * (parameter.Child(Units)?.Number ?? angleUnit) / Degree;
            bool Has(string part) => key.Contains(part, StringComparison.Ordinal);

            if (Has("easting"))
                found.Easting = meters;
            else if (Has("northing"))
                found.Northing = meters;
            else if (Has("scalefactor") || Has("scalingfactor"))
                found.Scale = parameter.Number;
            else if (Has("azimuth") || Has("colatitude"))
                found.Azimuth = degrees;
            else if (Has("longitude") || Has("meridian"))
                found.Longitude = degrees;
            else if ((Has("latitude") || Has("parallel")) && degrees != 0)
                found.Latitudes.Add(degrees);
        }

        // Esri gives Mercator's scale k by the latitude φ where it is true: k = cos φ / √(1 − e² sin² φ).
        if (Family == "mercator" && found.Latitudes is [var trueAt] && Ellipsoid is { } ellipsoid)
        {
            double flattening = ellipsoid.NumberAt(2) == 0 ? 0 : 1 / ellipsoid.NumberAt(2);
            double squaredEccentricity = flattening * (2 - flattening);
            (double sine, double cosine) = Math.SinCos(trueAt * Degree);
            found.Scale = cosine / Math.Sqrt(1 - squaredEccentricity * sine * sine);
            found.Latitudes.Clear();
        }
        return found;
    }

    /// <summary>A projection's parameters by their roles, in meters and degrees.</summary>
    private sealed class ProjectionParameters
    {
        public double Easting { get; set; }

        public double Northing { get; set; }

        public double Scale { get; set; } = 1;

        public double Azimuth { get; set; }

        public double Longitude { get; set; }

        /// <summary>
        /// The origin's and the standard parallels, which dialects name, order and repeat in their own ways.
        /// </summary>
        public List<double> Latitudes { get; } = [];

        public bool AgreeWith(ProjectionParameters other) =>
            AreClose(Easting, other.Easting, RelativeTolerance)
            && AreClose(Northing, other.Northing, RelativeTolerance)
            && AreClose(Scale, other.Scale, RelativeTolerance)
            && IsSameAngle(Azimuth, other.Azimuth)
            && IsSameAngle(Longitude, other.Longitude)
            && Latitudes.TrueForAll(other.HasLatitude)
            && other.Latitudes.TrueForAll(HasLatitude);

        private static bool IsSameAngle(double a, double b) =>
            Math.Abs(Math.IEEERemainder(a - b, 360)) <= AngleTolerance;

        private bool HasLatitude(double latitude) => Latitudes.Exists(own => IsSameAngle(own, latitude));
    }
}
