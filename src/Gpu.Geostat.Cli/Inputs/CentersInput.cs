using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.IO.Rasters;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>The options that say where objects fall, and what they must agree with.</summary>
internal sealed class CentersInput(Verb verb)
{
    private readonly Option<double?> _intensity = verb.Option<double?>("--intensity", "D", "Centers per unit area. Default: what gives the data's P21.");
    private readonly Option<double?> _p21 = verb.Option<double?>("--p21", "D", "Instead: trace length per unit area.");
    private readonly Option<int?> _count = verb.Option<int?>("--count", "N", "Instead: exactly this many objects reach the window.");
    private readonly Option<string?> _raster = verb.Option<string?>("--intensity-raster", "RASTER", "Intensity by place. With data or an intensity, it is scaled to that mean.");
    private readonly Option<string?> _cox = verb.Option<string?>("--cox", "M", "A random intensity, whose logarithm has this covariance model.");
    private readonly Option<string[]> _clusters = verb.Option<string[]>("--clusters", "N,SD", "Clusters of N centers on average, spread with this standard deviation.");
    private readonly Option<string?> _conditions = verb.Option<string?>("--conditions", "FILE", "A table x0,y0,x1,y1,hit of stretches that are crossed (1) or free (0); for discs also x,y,hit.");

    /// <summary><paramref name="dataP21"/> and <paramref name="meanLength"/> are null where there are no data, or no lengths.</summary>
    public PointProcess Read(Session session, double? dataP21, double? meanLength)
    {
        var (raster, cox, clusters, count) = (session.Get(_raster), session.Get(_cox), session.Numbers(_clusters), session.Get(_count));
        if (new object?[] { raster, cox, clusters, count }.Count(given => given is not null) > 1 || new object?[] { session.Get(_intensity), session.Get(_p21), count }.Count(given => given is not null) > 1)
            throw new InvalidInputException("Give one of --intensity, --p21 and --count, and at most one of --intensity-raster, --cox and --clusters, which do not go with --count.");
        double? intensity = session.Get(_intensity) ?? (session.Get(_p21) ?? dataP21) / meanLength;
        if (raster is not null && Raster.Read(session.Input(raster)) is var cells)
            return PointProcess.Inhomogeneous(cells.Grid, cells.Values, intensity);
        if (count is not null)
            return PointProcess.Count(count.Value);
        double mean = intensity ?? throw new InvalidInputException($"Say how many: give --intensity{(meanLength is null ? "" : ", --p21")} or --count.");
        return cox is not null ? PointProcess.Cox(mean, CovarianceModel.Parse(cox)) : clusters switch
        {
            null => PointProcess.Poisson(mean),
            [var members, var spread] => PointProcess.Clustered(mean, members, spread),
            _ => throw new InvalidInputException("--clusters takes two numbers: the mean number of members and their spread, such as 10,5."),
        };
    }

    public Condition[] Conditions(Session session, TableInput tables) => session.Get(_conditions) is not { } path ? [] : tables.Use(session, path, table =>
    {
        double[][] c = table.Numbers(table.Has("x0") ? ["x0", "y0", "x1", "y1", "hit"] : ["x", "y", "x", "y", "hit"]);
        return c[4].Select((hit, i) => new Condition(
            new(c[0][i], c[1][i], c[2][i], c[3][i]), hit is 0 or 1 ? hit == 1 : throw new InvalidInputException(Invariant($"{path}: hit is {hit}. Give 1 for crossed or covered, and 0 for free.")))).ToArray();
    });
}
