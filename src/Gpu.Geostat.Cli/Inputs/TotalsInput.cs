using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Fields;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Results;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.Plots;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>Totals that are being gathered, and their open table.</summary>
/// <param name="Table">The table.</param>
/// <param name="Ensemble">The run, with either kind of totals.</param>
internal sealed record TotalsOutput(TableWriter Table, Ensemble Ensemble)
{
    /// <summary>Writes a row for each zone and realization, and prints their percentiles.</summary>
    public void Write(Session session, bool printsPercentiles)
    {
        IEnumerable<ZonePercentiles> percentiles = Ensemble.Totals is { } totals
            ? Write(session, totals)
            : Write(session, Ensemble.JointTotals!);
        if (!printsPercentiles)
            return;

        TableWriter printed = session
            .Files.OpenTable(path: null, session.Record)
            .Header(["zone", "statistic", "P10", "P50", "P90"]);
        foreach (ZonePercentiles row in percentiles)
            printed.Add(row.Zone).Add(row.Statistic).Add(row.P10, row.P50, row.P90);
    }

    /// <summary>A single variable needs its name.</summary>
    public Figure Draw(string? quantity) =>
        Ensemble.Totals is { } totals
            ? TotalsFigures.Curve(totals, quantity!)
            : JointFigures.Totals(Ensemble.JointTotals!);

    private IEnumerable<ZonePercentiles> Write(Session session, ZoneTotals totals)
    {
        session.Tell(totals.TypedNotes);
        Table.Header(["zone", "realization", .. totals.StatisticNames]);
        foreach (ZoneTotal row in totals.Rows)
        {
            Table.Add(row.Zone).Add(row.Realization, row.Size, row.Mean);
            foreach ((double share, double mean) in row.ShareAbove.Zip(row.MeanAbove))
                Table.Add(share, mean);
        }
        return totals.Percentiles;
    }

    private IEnumerable<ZonePercentiles> Write(Session session, JointTotals totals)
    {
        session.Tell(totals.TypedNotes);
        Table.Header(["zone", "realization", .. totals.StatisticNames]);
        foreach ((string zone, int realization, IReadOnlyList<double> values) in totals.Rows)
            Table.Add(zone).Add([realization, .. values]);
        return totals.Percentiles;
    }
}

/// <summary><c>--totals</c>.</summary>
internal sealed class TotalsInput(Verb verb)
{
    private const string StandardOutput = "-";

    private readonly Option<string?> _totals = verb.Option<string?>(
        "--totals",
        "FILE",
        "Write each zone's size and mean, and its share and mean above each threshold, or each class's share, in each "
            + "realization. Prints their P10, P50 and P90; --plot draws the curve."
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
    public TotalsOutput Open(Session session, Ensemble ensemble, bool isSingle, RunRecord record)
    {
        string? path = TakesStandardOutput(session) ? null : session.Get(_totals);
        TableWriter table = session.Files.OpenTable(path, record);
        IReadOnlyList<double> thresholds = ensemble.Statistics.Thresholds;
        if (isSingle)
        {
            return new TotalsOutput(
                table,
                ensemble with
                {
                    Totals = new ZoneTotals(thresholds) { WithCurve = session.WantsPlot },
                }
            );
        }
        return new TotalsOutput(
            table,
            ensemble with
            {
                JointTotals = new JointTotals(thresholds) { WithCurve = session.WantsPlot },
            }
        );
    }
}
