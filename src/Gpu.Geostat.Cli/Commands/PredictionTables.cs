using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.Cli.Commands;

/// <summary>The tables of each sample's prediction in a validation.</summary>
internal static class PredictionTables
{
    private static readonly string[] AxisNames = ["x", "y", "z"];
    private static readonly string[] OfVariable = ["mean", "variance", "observed"];

    public static void Write(TableWriter table, Validation validation)
    {
        PointSet points = validation.Observed.Points;
        table.Header([.. AxisNames[..points.Dimension], .. OfVariable]);
        for (int sample = 0; sample < points.Count; sample++)
        {
            table.Add(PlaceOf(points, sample));
            AddSample(table, validation, sample);
        }
    }

    /// <summary>A row for each place, whose cells are empty for a variable that has no sample there.</summary>
    public static void Write(TableWriter table, JointValidation validation)
    {
        IReadOnlyList<Validation> variables = validation.Variables;
        if (variables is [var only])
        {
            Write(table, only);
            return;
        }

        // The variable with the most samples comes first, so that the rows keep the order of their file.
        OrderedDictionary<(string Place, int Turn), (double[] Place, int?[] Samples)> rows = [];
        IEnumerable<(int, Validation)> byCount = variables.Index().OrderByDescending(each => each.Item.Observed.Count);
        foreach ((int variable, Validation own) in byCount)
        {
            for (int sample = 0; sample < own.Observed.Count; sample++)
            {
                double[] place = PlaceOf(own.Observed.Points, sample);
                (string Place, int Turn) key = (string.Join(' ', place), 0);

                // A variable that is measured again at a place takes the next row of that place.
                while (rows.TryGetValue(key, out (double[], int?[] Samples) row) && row.Samples[variable] is not null)
                    key.Turn++;
                rows.TryAdd(key, (place, new int?[variables.Count]));
                rows[key].Samples[variable] = sample;
            }
        }

        IEnumerable<string> columns = validation.Names.SelectMany(name =>
            OfVariable.Select(column => $"{name}_{column}")
        );
        table.Header([.. AxisNames[..variables[0].Observed.Points.Dimension], .. columns]);
        foreach ((double[] place, int?[] samples) in rows.Values)
        {
            table.Add(place);
            foreach ((Validation own, int? sample) in variables.Zip(samples))
                AddSample(table, own, sample);
        }
    }

    public static void Write(TableWriter table, FaciesValidation validation)
    {
        IReadOnlyList<string> classes = validation.Observed.Classes;
        SampleSet codes = validation.Observed.Codes;
        table.Header([
            .. AxisNames[..codes.Points.Dimension],
            .. classes.Select(name => $"p_{name}"),
            "most_likely",
            "observed",
        ]);
        for (int sample = 0; sample < codes.Count; sample++)
        {
            table.Add(PlaceOf(codes.Points, sample)).Add(validation.Probabilities[sample]);
            table.Add(classes[validation.MostLikely[sample]]).Add(classes[(int)codes.Values[sample]]);
        }
    }

    private static double[] PlaceOf(PointSet points, int sample) =>
        [.. Enumerable.Range(0, points.Dimension).Select(axis => points.Coordinate(sample, axis))];

    private static void AddSample(TableWriter table, Validation validation, int? present)
    {
        if (present is not { } sample)
        {
            table.Add(double.NaN, double.NaN, double.NaN);
            return;
        }

        table.Add(validation.Predictions[sample].Mean, validation.Predictions[sample].Variance);
        double observed = validation.Observed.Values[sample];
        Censoring limit = validation.Observed.Censoring?[sample] ?? Censoring.None;
        if (limit == Censoring.None)
            table.Add(observed);
        else
            table.Add(Invariant($"{(limit == Censoring.Below ? '<' : '>')}{observed}"));
    }
}
