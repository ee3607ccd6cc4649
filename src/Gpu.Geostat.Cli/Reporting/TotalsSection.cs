using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Cli.Pages;

namespace Gpu.Geostat.Cli.Reporting;

/// <summary>Each zone's size, mean and shares, with their spread over many realizations.</summary>
internal sealed class TotalsSection(Study study, MapGrid grid)
{
    /// <summary>P10 and P90 then have a standard error of a twentieth of the distance between them.</summary>
    private const int UsualRealizations = 200;

    /// <summary>So many samples make each realization slow, and leave the totals little spread.</summary>
    private const int ManySamples = 10_000;
    private const int RealizationsOfMany = 50;

    /// <summary>More rows would bury the page. The command prints all.</summary>
    private const int MostRows = 200;

    public void Fill(Section section, ChosenModel model)
    {
        Request request = study.Request;
        int count = request.Realizations ?? (study.Survey.Count > ManySamples ? RealizationsOfMany : UsualRealizations);
        section.Say(
            Invariant(
                $"Each of {count} realizations has its own totals. With a probability of 80 %, the true one lies between "
            ) + $"P10 and P90, if the model is right. A size is {Measure()}, and a share is a part of it."
        );

        Setting[] thresholds = request.Thresholds.Length > 0 ? [Setting.Exact("--thresholds", request.Thresholds)] : [];
        Step step = request
            .StepOf("simulate", model.File)
            .With([.. grid.Settings, .. thresholds, Setting.Of("--realizations", count)])
            .With(request.Result("--totals", "totals.csv"), request.Plot("totals"));
        Outcome outcome = study.Runner.Run(step, section);

        IReadOnlyList<string[]> rows = outcome.Table.Rows;
        section.Table(["Zone", "Statistic", "P10", "P50", "P90"], rows.Take(MostRows).Select(RowOf));
        if (rows.Count > MostRows)
            section.Say(Invariant($"These are the first {MostRows} of {rows.Count} rows. The command prints all."));
        section.Show(outcome.Panels);
        Conclude(rows);
    }

    /// <summary>A printed row has the zone, the statistic and three percentiles.</summary>
    private static Cell[] RowOf(string[] row)
    {
        double[] percentiles = Array.ConvertAll(row[2..], ResultTable.NumberIn);
        double spread = percentiles[^1] - percentiles[0];
        return [row[0], new Cell(Html.Tag("code", row[1])), .. percentiles.Select(each => Cell.Of(each, spread))];
    }

    private string Measure()
    {
        string? unit = study.Units.Length;
        return (study.Survey.Dimension, unit) switch
        {
            (1, _) => $"a length in {unit ?? "the coordinate's unit"}",
            (2, not null) => $"an area in {unit}²",
            (2, null) => "an area in the square of the coordinates' unit",
            (_, not null) when study.Units.Height == unit => $"a volume in {unit}³",
            _ => "a volume: an area times a height, each in its own unit",
        };
    }

    /// <summary>Of one variable in a few zones, the share above the first threshold, or else the mean.</summary>
    private void Conclude(IReadOnlyList<string[]> rows)
    {
        const int MostZones = 3;
        double[] thresholds = study.Request.Thresholds;
        IGrouping<string, string[]>[] zones = [.. rows.GroupBy(row => row[0])];
        if (study.Survey.Kind != ValueKind.Single || zones.Length > MostZones)
            return;

        // A zone's rows start with its mean, and go on with the share above the first threshold.
        foreach (IGrouping<string, string[]> zone in zones)
        {
            double[] percentiles = Array.ConvertAll(
                zone.ElementAt(thresholds.Length > 0 ? 1 : 0)[2..],
                ResultTable.NumberIn
            );
            string Shown(int which) =>
                thresholds.Length > 0
                    ? Cell.Percent(percentiles[which])
                    : Cell.Rounded(percentiles[which], percentiles[2] - percentiles[0]);
            string place = study.Request.Polygons is null ? "the map" : zone.Key;
            string what = thresholds is [var first, ..]
                ? Invariant($"share of {place} above {first}")
                : $"mean of {place}";
            if (!double.IsNaN(percentiles[1]))
            {
                study.Page.Findings.Add(
                    $"By the model, the {what} is {Shown(1)}, and with a probability of 80 % between {Shown(0)} and {Shown(2)}."
                );
            }
        }
    }
}
