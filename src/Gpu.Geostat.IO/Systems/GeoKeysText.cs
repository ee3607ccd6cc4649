namespace Gpu.Geostat.IO.Systems;

/// <summary>Words a GeoTIFF's keys as version 1 of well-known text, which the other formats can hold.</summary>
internal static class GeoKeysText
{
    // EPSG's codes of units.
    private const int Meter = 9001;
    private const int Foot = 9002;
    private const int SurveyFoot = 9003;
    private const int Kilometer = 9036;
    private const int Degree = 9102;
    private const int SuppliersDegree = 9122;

    /// <summary>The projections of the UTM zones have these codes plus the zone's number.</summary>
    private const int NorthernZones = 16000;
    private const int SouthernZones = 16100;

    /// <summary>
    /// Programs differ in the keys that they give an origin, so each parameter lists all, the proper one first.
    /// </summary>
    private static readonly GeoKey[] Latitudes =
    [
        GeoKey.NaturalOriginLatitude,
        GeoKey.FalseOriginLatitude,
        GeoKey.CenterLatitude,
    ];
    private static readonly GeoKey[] Longitudes =
    [
        GeoKey.PoleLongitude,
        GeoKey.NaturalOriginLongitude,
        GeoKey.FalseOriginLongitude,
        GeoKey.CenterLongitude,
    ];

    private static readonly Parameter CentralMeridian = new("central_meridian", Longitudes);
    private static readonly Parameter CenterLongitude = new("longitude_of_center", Longitudes);
    private static readonly Parameter FirstParallel = new("standard_parallel_1", [GeoKey.StandardParallel1]);
    private static readonly Parameter SecondParallel = new("standard_parallel_2", [GeoKey.StandardParallel2]);

    private static readonly Parameter[] Origin = [new("latitude_of_origin", Latitudes), CentralMeridian];
    private static readonly Parameter[] Center = [new("latitude_of_center", Latitudes), CenterLongitude];
    private static readonly Parameter[] Parallels = [FirstParallel, SecondParallel];

    private static readonly Parameter Scale = new(
        "scale_factor",
        [GeoKey.ScaleAtNaturalOrigin, GeoKey.ScaleAtCenter],
        Default: 1
    );
    private static readonly Parameter[] Oblique =
    [
        .. Center,
        new("azimuth", [GeoKey.Azimuth]),
        new("rectified_grid_angle", [GeoKey.RectifiedGridAngle], Default: 90),
        Scale,
    ];
    private static readonly Parameter[] FalseOrigin =
    [
        new("false_easting", [GeoKey.FalseEasting, GeoKey.FalseOriginEasting, GeoKey.CenterEasting]),
        new("false_northing", [GeoKey.FalseNorthing, GeoKey.FalseOriginNorthing, GeoKey.CenterNorthing]),
    ];

    /// <summary>
    /// The text of a system that is not simply one of EPSG's; null if it is, or if the keys cannot be worded.
    /// </summary>
    public static string? Of(GeoKeys keys)
    {
        if (keys.Epsg is { } code)
            return keys.IsGeographic ? null : InAnotherUnit(code, keys);
        if (keys.CitedWkt is { } cited)
            return cited;
        if (GeographicOf(keys) is not { } geographic)
            return null;
        if (keys.IsGeographic)
            return geographic;

        if (UnitOf(keys) is not { } unit || (ZoneOf(keys, unit) ?? ProjectionOf(keys)) is not { } projection)
            return null;
        string name = keys.TextOf(GeoKey.Citation) ?? "unknown";
        return $"PROJCS[\"{name.Replace('"', ' ')}\",{geographic},{projection},{UnitText(unit)}]";
    }

    /// <summary>Elevation models in feet often state a system in meters, and then another unit.</summary>
    private static string? InAnotherUnit(int code, GeoKeys keys)
    {
        const double Rounding = 1e-9;
        if (keys[GeoKey.LinearUnits] is null || UnitOf(keys) is not { } unit)
            return null;
        if (EpsgTable.Of(code)?.Wkt is not { Keyword: "PROJCS" } stated)
            return null;
        double ratio = stated.Child("UNIT")!.Number / unit;
        if (Math.Abs(ratio - 1) < Rounding)
            return null;

        string Converted(WktNode parameter) =>
            FalseOrigin.Any(length => length.Name == parameter.Name)
                ? ParameterText(parameter.Name, parameter.Number * ratio)
                : parameter.Text;
        IEnumerable<string> unchanged = stated.Children("GEOGCS", "PROJECTION").Select(node => node.Text);
        string parts = string.Join(
            ',',
            [.. unchanged, .. stated.Children("PARAMETER").Select(Converted), UnitText(unit)]
        );
        return $"PROJCS[\"{stated.Name}, in another unit\",{parts}]";
    }

    /// <summary>The unit of the coordinates, in meters.</summary>
    private static double? UnitOf(GeoKeys keys) =>
        keys[GeoKey.LinearUnits] switch
        {
            null or Meter => 1,
            Foot => 0.3048,
            SurveyFoot => 1200.0 / 3937,
            Kilometer => 1000,
            _ => keys.NumberOf(GeoKey.LinearUnitSize),
        };

    private static string UnitText(double meters) =>
        Invariant($"UNIT[\"{(meters == 1 ? "metre" : "unknown")}\",{meters}]");

    private static string ParameterText(string name, double value) => Invariant($"PARAMETER[\"{name}\",{value}]");

    private static string? GeographicOf(GeoKeys keys)
    {
        // With other angles, programs disagree on the unit of the projection's parameters.
        if (keys[GeoKey.AngularUnits] is not (null or Degree or SuppliersDegree))
            return null;
        if (EpsgTable.Of(keys.CodeOf(GeoKey.GeographicType))?.Wkt is { Keyword: "GEOGCS" } known)
            return known.Child("UNIT")?.Name == "degree" ? known.Text : null;
        if (DatumOf(keys) is not { } datum)
            return null;

        double meridian = keys.NumberOf(GeoKey.PrimeMeridianLongitude) ?? 0;
        string meridianName = meridian == 0 ? "Greenwich" : "unknown";
        return Invariant(
            $"GEOGCS[\"unknown\",{datum},PRIMEM[\"{meridianName}\",{meridian}],UNIT[\"degree\",0.0174532925199433]]"
        );
    }

    private static string? DatumOf(GeoKeys keys)
    {
        if (keys.CodeOf(GeoKey.GeodeticDatum) is { } code && EpsgTable.OnDatum(code)?.Wkt.Find("DATUM") is { } known)
            return known.Text;
        if (keys.NumberOf(GeoKey.SemiMajorAxis) is not { } major)
            return null;

        // A sphere has an inverse flattening of 0.
        double minor = keys.NumberOf(GeoKey.SemiMinorAxis) ?? major;
        double inverseFlattening = keys.NumberOf(GeoKey.InverseFlattening)
            ?? (minor == major ? 0 : major / (major - minor));
        IEnumerable<string> shifts = keys.NumbersOf(GeoKey.ToWgs84).Select(shift => Invariant($"{shift}"));
        string toWgs84 = shifts.Any() ? $",TOWGS84[{string.Join(',', shifts)}]" : "";
        return Invariant($"DATUM[\"unknown\",SPHEROID[\"unknown\",{major},{inverseFlattening}]{toWgs84}]");
    }

    private static string? ZoneOf(GeoKeys keys, double unit)
    {
        const int Zones = 60;
        const double DegreesPerZone = 6;
        const double ScaleOnMeridian = 0.9996;
        const double FalseEasting = 500_000;
        const double SouthernFalseNorthing = 10_000_000;

        int code = keys[GeoKey.Projection] ?? 0;
        bool isSouthern = code > SouthernZones;
        int zone = code - (isSouthern ? SouthernZones : NorthernZones);
        if (zone is < 1 or > Zones)
            return null;

        // Zone 1 starts at 180° west, and the meridian is a zone's middle.
        double meridian = -180 + DegreesPerZone * (zone - 0.5);
        return string.Join(
            ',',
            "PROJECTION[\"Transverse_Mercator\"]",
            ParameterText("latitude_of_origin", 0),
            ParameterText("central_meridian", meridian),
            ParameterText("scale_factor", ScaleOnMeridian),
            ParameterText("false_easting", FalseEasting / unit),
            ParameterText("false_northing", isSouthern ? SouthernFalseNorthing / unit : 0)
        );
    }

    private static string? ProjectionOf(GeoKeys keys)
    {
        if (MethodOf(keys) is not { } method)
            return null;
        IEnumerable<string> parameters = method
            .Parameters.Concat(FalseOrigin)
            .Select(parameter => ParameterText(parameter.Name, keys.NumberOf(parameter.Keys) ?? parameter.Default));
        return string.Join(',', parameters.Prepend($"PROJECTION[\"{method.Name}\"]"));
    }

    /// <summary>By the codes of section 6.3.3.3 of GeoTIFF 1.0; 9815 is GDAL's.</summary>
    private static Method? MethodOf(GeoKeys keys) =>
        keys[GeoKey.Method] switch
        {
            1 => new Method("Transverse_Mercator", [.. Origin, Scale]),
            3 => new Method("Hotine_Oblique_Mercator", Oblique),
            7 when keys.NumberOf(GeoKey.StandardParallel1) is not null => new Method(
                "Mercator_2SP",
                [FirstParallel, CentralMeridian]
            ),
            7 => new Method("Mercator_1SP", [.. Origin, Scale]),
            8 => new Method("Lambert_Conformal_Conic_2SP", [.. Origin, .. Parallels]),
            9 => new Method("Lambert_Conformal_Conic_1SP", [.. Origin, Scale]),
            10 => new Method("Lambert_Azimuthal_Equal_Area", Center),
            11 => new Method("Albers_Conic_Equal_Area", [.. Center, .. Parallels]),
            12 => new Method("Azimuthal_Equidistant", Center),
            13 => new Method("Equidistant_Conic", [.. Center, .. Parallels]),
            14 => new Method("Stereographic", [.. Origin, Scale]),
            15 => new Method("Polar_Stereographic", [.. Origin, Scale]),
            16 => new Method("Oblique_Stereographic", [.. Origin, Scale]),
            17 => new Method("Equirectangular", [.. Origin, FirstParallel]),
            18 => new Method("Cassini_Soldner", Origin),
            21 => new Method("Orthographic", Origin),
            22 => new Method("Polyconic", Origin),
            23 => new Method("Robinson", [CenterLongitude]),
            24 => new Method("Sinusoidal", [CenterLongitude]),
            28 => new Method("Cylindrical_Equal_Area", [FirstParallel, CentralMeridian]),
            9815 => new Method("Hotine_Oblique_Mercator_Azimuth_Center", Oblique),
            _ => null,
        };

    private sealed record Method(string Name, Parameter[] Parameters);

    private sealed record Parameter(string Name, GeoKey[] Keys, double Default = 0);
}
