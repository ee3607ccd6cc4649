namespace Gpu.Geostat.Cli.Terminal;

/// <summary>The library's advice in the command's terms: it names options where the library names settings.</summary>
internal static class CommandRemedies
{
    /// <summary>A cause or a statement, followed by its remedy if it has one.</summary>
    public static string Append(string statement, Remedy? remedy) =>
        remedy is null ? statement : $"{statement} {TextOf(remedy)}".TrimStart();

    private static string TextOf(Remedy remedy) =>
        remedy.Kind switch
        {
            RemedyKind.ReplaceText => "Replace it by one, or name it with --nodata to drop such rows.",
            RemedyKind.ReadAsClasses =>
                "Choose a numeric column. If the values are classes, give --categorical where there is that.",
            RemedyKind.CorrectNumber => "Correct it, or name it with --nodata.",
            RemedyKind.DeclareNoData => $"If that means missing, give --nodata {remedy.Subject}.",
            RemedyKind.GiveDecimalMark => "Give --decimal point or --decimal comma to say which is the decimal mark.",
            RemedyKind.DropDecimalMark => "Correct it, or drop --decimal.",
            RemedyKind.MarkEmptyCells =>
                "Write NA for an empty cell and quote text that has spaces, or give --delimiter.",
            RemedyKind.QuoteCells =>
                "Quote cells that hold the separator, such as numbers with a decimal comma, or give --delimiter.",
            RemedyKind.ChooseSheet => "--sheet chooses another.",
            RemedyKind.NameCoordinates => $"Give --coordinates X,Y; the columns are: {remedy.Subject}.",
            RemedyKind.NumberCoordinates => "Give the coordinates by number, with --coordinates.",
            RemedyKind.DistinctCoordinates => "--coordinates takes one to three different columns, such as x,y.",
            RemedyKind.OtherCoordinates => "--coordinates chooses others.",
            RemedyKind.ProjectCoordinates =>
                "Project them to meters first (for example to UTM, with ogr2ogr or gdalwarp, and -t_srs), or "
                    + "give --planar if "
                    + "they are plane coordinates after all.",
            RemedyKind.NameEndPoints =>
                "Name its columns x0, y0, x1, y1, or x, y, azimuth, length, or give --end-points X0,Y0,X1,Y1, "
                    + "or --end-points all if every line lists vertices. "
                    + $"Its columns are: {remedy.Subject}.",
            RemedyKind.DropAttributes => "Give --attributes none, or a table or GeoJSON file that has it.",
            RemedyKind.ShareStore => "Write a .zarr store, or give --shard 0/1 for a run of its own.",
            RemedyKind.GiveShard => "Use a range such as 0-7, or give --shard I/N.",
            RemedyKind.OverwriteStore => "Choose another name, or give --overwrite to replace it.",
            RemedyKind.GiveCovariance => "Give a --model, such as \"exponential(range=50)\", or --data to fit one to.",
            RemedyKind.GiveVCopula =>
                "--flip needs a V copula; the Gaussian one is symmetric. Give --copula \"v(m=0, k=1, alpha=1)\".",
            RemedyKind.GiveProportions => "Give those with --proportions, or give --data.",
            RemedyKind.GiveSamples => "Give --data.",
            RemedyKind.GiveSamplesOrDropTrend => "Give --data, or drop --trend.",
            RemedyKind.UseFloat64 => "Give --float64, or write text such as .csv.",
            RemedyKind.ChooseLayer =>
                $"Give --layer with one of: {remedy.Subject}. Beside --data, write --layer OPTION=NAME for the "
                    + $"file of another option.",
            RemedyKind.NameThirdCoordinate when remedy.Subject.Length > 0 =>
                $"If it is one, give --coordinates {remedy.Subject}.",
            RemedyKind.NameThirdCoordinate => "If a depth or a height tells them apart, give --coordinates X,Y,Z.",
            RemedyKind.SettleVertices =>
                "Give --end-points all if every line lists vertices, or --end-points X0,Y0,X1,Y1 for a table.",
            RemedyKind.AskForAttribute => $"--attributes {remedy.Subject} keeps it, and drops the traces that lack it.",
            RemedyKind.GiveMemory => $"Or give --memory {remedy.Subject}.",
            RemedyKind.GiveMarginal => "Add --marginal lognormal, or another marginal.",
            RemedyKind.UseSphere => "--sphere has no distortion, but no directions, blocks or depths either.",
            RemedyKind.NameHoles => "Give --hole COLUMN, the column that names each sample's hole.",
            RemedyKind.FitAnisotropy => "Use fit --anisotropic, or give a vertical_ratio.",
            RemedyKind.DropDeclustering => "--decluster none keeps equal weights.",
            RemedyKind.SettleDegrees =>
                "If they are degrees, name the columns lon and lat or give --sphere; if they are lengths, give --planar.",
            RemedyKind.GiveAperture => "Give --aperture with a number, a marginal, or the name of a column.",
            RemedyKind.ScaleApertures => "If they are millimeters on a map in meters, give --aperture-scale 0.001.",
            RemedyKind.TakeAsPlanar => "If they are plane coordinates after all, give --planar.",

            _ => remedy.Text,
        };
}
