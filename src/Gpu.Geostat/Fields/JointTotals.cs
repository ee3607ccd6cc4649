using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Fields;

/// <summary>
/// The totals of each zone in each realization of several variables, or of classes. Each variable has the statistics of
/// <see cref="ZoneTotals"/>, with its name in front; each class has its share of the zone's size.
/// </summary>
/// <param name="thresholds">Those of every variable. Classes take none.</param>
public sealed class JointTotals(params IEnumerable<double> thresholds)
{
    private readonly double[] _thresholds = [.. thresholds];

    /// <summary>As <see cref="ZoneTotals.WithCurve"/>.</summary>
    public bool WithCurve { get; init; }

    /// <summary>
    /// The names of a row's values: <c>size</c>, and then such as <c>zinc_mean</c> or <c>share_sand</c>.
    /// </summary>
    public IReadOnlyList<string> StatisticNames
    {
        get
        {
            RequireComplete();
            if (Classes is not null)
                return ["size", .. Classes.Select(name => $"share_{name}")];
            List<string> names = ["size"];
            foreach ((string variable, ZoneTotals totals) in Parts)
                names.AddRange(totals.StatisticNames.Skip(1).Select(name => Prefixed(variable, name)));
            return names;
        }
    }

    /// <summary>Zone by zone, and within each by realization. A share or a mean of no nodes is NaN.</summary>
    public IEnumerable<(string Zone, int Realization, IReadOnlyList<double> Values)> Rows
    {
        get
        {
            RequireComplete();
            ZoneTotal[][] byPart = Array.ConvertAll(Parts, part => part.Totals.Rows.ToArray());
            (string, int, IReadOnlyList<double>) RowOf(ZoneTotal first, int row) =>
                (first.Zone, first.Realization, ValuesOf(Array.ConvertAll(byPart, rows => rows[row])));

            return byPart[0].Select(RowOf);
        }
    }

    /// <summary>For each zone, those of each variable's statistics, or of each class's share.</summary>
    public IEnumerable<ZonePercentiles> Percentiles
    {
        get
        {
            RequireComplete();
            return Classes is null
                ? PercentilesOfVariables()
                : Rows.Chunk(Parts[0].Totals.Realizations).SelectMany(PercentilesOfClasses);
        }
    }

    /// <summary>Which zones or means are empty.</summary>
    public IReadOnlyList<Note> TypedNotes => [.. Parts.SelectMany(part => part.Totals.TypedNotes)];

    /// <summary>In the user's order.</summary>
    internal (string Name, ZoneTotals Totals)[] Parts { get; private set; } = [];

    internal IReadOnlyList<string>? Classes { get; private set; }

    /// <summary>Starts an ensemble's totals, and gives those of each output; none if it has no totals.</summary>
    internal static ZoneTotals[] Begin(
        Ensemble ensemble,
        IReadOnlyList<string> names,
        Quantity[] outputs,
        int[] order,
        Locations targets
    )
    {
        if (ensemble.Totals is not null)
        {
            throw new InvalidInputException(
                "Several variables and classes have JointTotals. Give the ensemble those instead of its Totals."
            );
        }
        if (ensemble.JointTotals is not { } totals)
            return [];

        totals.Classes = outputs[0].Classes;
        if (totals.Classes is not null)
            new SummaryStatistics { Thresholds = totals._thresholds }.RefuseForClasses();
        ZoneTotals PartOf(Quantity quantity)
        {
            var part = new ZoneTotals(quantity.Classes is null ? totals._thresholds : quantity.BetweenCodes)
            {
                WithCurve = totals.WithCurve && quantity.Classes is null,
            };
            part.Begin(quantity, targets, ensemble);
            return part;
        }
        ZoneTotals[] parts = Array.ConvertAll(outputs, PartOf);
        totals.Parts = [.. names.Zip(parts).Zip(order).OrderBy(each => each.Second).Select(each => each.First)];
        return parts;
    }

    internal void RequireComplete() => (Parts is [var first, ..] ? first.Totals : new ZoneTotals()).RequireComplete();

    private string Prefixed(string variable, string statistic) =>
        SummaryStatistics.NameOf(variable, statistic, among: Parts.Length);

    private List<double> ValuesOf(ZoneTotal[] byPart)
    {
        ZoneTotal first = byPart[0];
        if (Classes is not null)
        {
            double[] fromEach = [first.Size > 0 ? 1 : double.NaN, .. first.ShareAbove, 0];
            return [first.Size, .. fromEach.Zip(fromEach.Skip(1), (fromHere, beyond) => fromHere - beyond)];
        }

        List<double> values = [first.Size];
        foreach (ZoneTotal row in byPart)
        {
            values.Add(row.Mean);
            foreach ((double share, double mean) in row.ShareAbove.Zip(row.MeanAbove))
                values.AddRange(share, mean);
        }
        return values;
    }

    private IEnumerable<ZonePercentiles> PercentilesOfVariables()
    {
        for (int zone = 0; zone < Parts[0].Totals.Zones.Length; zone++)
        {
            foreach ((string name, ZoneTotals part) in Parts)
            {
                foreach (ZonePercentiles row in part.PercentilesOf(zone))
                {
                    yield return row with
                    {
                        Statistic = Prefixed(name, row.Statistic),
                    };
                }
            }
        }
    }

    private IEnumerable<ZonePercentiles> PercentilesOfClasses(
        (string Zone, int Realization, IReadOnlyList<double> Values)[] ofZone
    )
    {
        foreach ((int column, string name) in StatisticNames.Index().Skip(1))
        {
            double[] percentiles = ZoneTotals.PercentilesOf(ofZone.Select(row => row.Values[column]));
            yield return new ZonePercentiles(ofZone[0].Zone, name, percentiles[0], percentiles[1], percentiles[2]);
        }
    }
}
