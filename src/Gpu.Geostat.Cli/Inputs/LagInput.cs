using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>The options that class pairs by lag.</summary>
internal sealed class LagInput(Verb verb)
{
    private readonly Option<double?> _lag = verb.Option<double?>("--lag", "W", "The width of a lag class. Default: a fifteenth of the cutoff.");
    private readonly Option<double?> _cutoff = verb.Option<double?>("--cutoff", "H", "The longest lag. Default: a third of the data's diagonal.");
    private readonly Option<string[]> _azimuth = verb.Option<string[]>("--azimuth", "A[,A...]", "Directions, in degrees clockwise from north. Default: all together.");
    private readonly Option<string[]> _dip = verb.Option<string[]>("--dip", "D[,D...]", "Their dips above the horizontal: one, or one each.");
    private readonly Option<double?> _tolerance = verb.Option<double?>("--tolerance", "T", "The largest angle from a direction. Default: 22.5.");
    private readonly Option<double?> _bandwidth = verb.Option<double?>("--bandwidth", "B", "The largest distance from a direction's line.");

    /// <summary>The columns that tell directions apart, after a table's own.</summary>
    public static string[] Columns(LagOptions lags) => lags.Directions.Count == 0 ? [] : ["azimuth", "dip"];

    public static void AddColumns(TableWriter table, Direction? direction) => table.Add(direction is null ? [] : [direction.Azimuth, direction.Dip]);

    public LagOptions Read(Session session)
    {
        double[]? azimuths = session.Numbers(_azimuth), dips = session.Numbers(_dip);
        int count = Math.Max(azimuths?.Length ?? 0, dips?.Length ?? 0);
        if (count == 0 && (session.Get(_tolerance) ?? session.Get(_bandwidth)) is not null)
            throw new InvalidInputException("--tolerance and --bandwidth belong to a direction. Give --azimuth too.");
        if (azimuths?.Length > 1 && dips?.Length > 1 && azimuths.Length != dips.Length)
            throw new InvalidInputException("--azimuth and --dip have different numbers of angles. Give one dip, or one per azimuth.");
        return new()
        {
            Width = session.Get(_lag),
            Cutoff = session.Get(_cutoff),
            Directions = [.. Enumerable.Range(0, count).Select(i => new Direction(azimuths?[i % azimuths.Length] ?? 0, dips?[i % dips.Length] ?? 0, session.Get(_tolerance) ?? 22.5, session.Get(_bandwidth)))],
        };
    }
}
