using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Fields;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Results;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>Totals that are being gathered, and their open table.</summary>
internal sealed record TotalsOutput(ZoneTotals Totals, TableWriter Table)
{
    /// <summary>Writes a row for each zone and realization, and prints their percentiles.</summary>
    public void Write(Session session, bool printsPercentiles)
    {
        session.Tell(Totals.TypedNotes);
        Table.Header(["zone", "realization", .. Totals.StatisticNames]);
        foreach (ZoneTotal row in Totals.Rows)
        {
            Table.Add(row.Zone).Add(row.Realization, row.Size, row.Mean);
            foreach ((double share, double mean) in row.ShareAbove.Zip(row.MeanAbove))
                Table.Add(share, mean);
        }
        if (!printsPercentiles)
            return;

        TableWriter printed = session
            .Files.OpenTable(path: null, session.Record)
            .Header(["zone", "statistic", "P10", "P50", "P90"]);
        foreach (ZonePercentiles row in Totals.Percentiles)
            printed.Add(row.Zone).Add(row.Statistic).Add(row.P10, row.P50, row.P90);
    }
}

/// <summary><c>--totals</c>.</summary>
internal sealed class TotalsInput(Verb verb)
{
    private const string StandardOutput = "-";

    private readonly Option<string?> _totals = verb.Option<string?>(
        "--totals",
        "FILE",
        "Write each zone's size and mean, and its share and mean above each threshold, in each realization. "
            + "Prints their P10, P50 and P90; --plot draws the curve."
    );

    public bool IsGiven(Session session) => session.Has(_totals);

    public bool TakesStandardOutput(Session session) => session.Get(_totals) == StandardOutput;

    /// <summary>A share has only some tiles, and so no zone's whole.</summary>
    public void RequireWholeRun(Session session, Shard shard)
    {
        if (IsGiven(session) && shard.Count > 1)
        {
            throw new InvalidInputException(
                "--totals needs every tile, so processes cannot share it as shards. Give each its own realizations "
                    + "instead, with --shard 0/1 and --first-realization, and join their tables."
            );
        }
    }

    /// <summary>For a run that <see cref="IsGiven"/> the option.</summary>
    public TotalsOutput Open(Session session, IReadOnlyList<double> thresholds, RunRecord record)
    {
        string? path = TakesStandardOutput(session) ? null : session.Get(_totals);
        TableWriter table = session.Files.OpenTable(path, record);
        return new TotalsOutput(new ZoneTotals(thresholds) { WithCurve = session.WantsPlot }, table);
    }
}
