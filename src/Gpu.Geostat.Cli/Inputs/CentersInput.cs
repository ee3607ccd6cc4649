using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.IO.Rasters;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.IO.Traces;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>The options that say where objects fall, and what they must agree with.</summary>
internal sealed class CentersInput(Verb verb)
{
    private readonly Option<double?> _intensity = verb.Option<double?>(
        Topic.Centers,
        "--intensity",
        "D",
        "Centers per unit area. Default: what gives the data's P21."
    );
    private readonly Option<double?> _p21 = verb.Option<double?>(
        Topic.Centers,
        "--p21",
        "D",
        "Instead: trace length per unit area."
    );
    private readonly Option<int?> _count = verb.Option<int?>(
        Topic.Centers,
        "--count",
        "N",
        "Instead: exactly this many objects reach the window."
    );
    private readonly Option<string?> _raster = verb.Option<string?>(
        Topic.Centers,
        "--intensity-raster",
        "RASTER",
        "Intensity by place. With data or an intensity, it is scaled to that mean."
    );
    private readonly Option<string?> _cox = verb.Option<string?>(
        Topic.Centers,
        "--cox",
        "M",
        "A random intensity, whose logarithm has this covariance model."
    );
    private readonly Option<string[]> _clusters = verb.Option<string[]>(
        Topic.Centers,
        "--clusters",
        "N,SD",
        "Clusters of N centers on average, spread with this standard deviation."
    );
    private readonly Option<string?> _conditions = verb.Option<string?>(
        Topic.Centers,
        "--conditions",
        "FILE",
        "A table x0,y0,x1,y1,hit of stretches that are crossed (1) or free (0); for discs also x,y,hit."
    );

    /// <summary>
    /// <paramref name="dataP21"/> and <paramref name="meanLength"/> are null where there are no data, or no lengths.
    /// </summary>
    public PointProcess Read(Session session, TableInput tables, double? dataP21, double? meanLength)
    {
        double[]? clusters = session.Numbers(_clusters);
        int patterns = session.CountGiven(_raster, _cox, _count) + (clusters is null ? 0 : 1);
        int amounts = session.CountGiven(_intensity, _p21, _count);
        if (patterns > 1 || amounts > 1)
        {
            throw new InvalidInputException(
                "Give one of --intensity, --p21 and --count, and at most one of --intensity-raster, --cox and "
                    + "--clusters, which do not go with --count."
            );
        }

        // P21 = centers per area × mean length.
        double? p21 = session.Get(_p21) ?? dataP21;
        double? intensity = session.Get(_intensity) ?? p21 / meanLength;

        if (session.Get(_raster) is { } path)
        {
            Raster raster = RasterInput.Read(session, tables, path);
            return PointProcess.Inhomogeneous(raster.Grid, raster.Values, intensity);
        }
        if (session.Get(_count) is { } count)
            return PointProcess.Count(count);

        if (intensity is not { } mean)
        {
            string byLength = meanLength is null ? "" : ", --p21";
            throw new InvalidInputException($"Say how many: give --intensity{byLength} or --count.");
        }
        if (session.Get(_cox) is { } cox)
            return PointProcess.Cox(mean, CovarianceModel.Parse(cox));
        if (clusters is null)
            return PointProcess.Poisson(mean);
        if (clusters is not [var members, var spread])
        {
            throw new InvalidInputException(
                "--clusters takes two numbers: the mean number of members and their spread, such as 10,5."
            );
        }

        return PointProcess.Clustered(mean, members, spread);
    }

    public IReadOnlyList<Condition> Conditions(Session session, TableInput tables)
    {
        IReadOnlyList<Condition> Take(Table table)
        {
            session.AddSystem(session.Get(_conditions)!, table.CoordinateSystem);
            return TraceFile.ReadConditions(table);
        }

        return session.Has(_conditions) ? tables.Use(session, Take, _conditions) : [];
    }
}
