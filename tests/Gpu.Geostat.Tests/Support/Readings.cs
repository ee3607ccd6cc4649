using Gpu.Geostat.Geometry;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Tests.Support;

/// <summary>One variable's value at a place, with the variance of its error.</summary>
internal sealed record Reading(int Variable, double X, double Y, double Value = 0, double Error = 0)
{
    public double DistanceTo(Reading other) => double.Hypot(X - other.X, Y - other.Y);
}

/// <summary>Samples of several variables for tests.</summary>
internal static class Readings
{
    /// <summary>They are not in alphabetical order, which is the order that the product computes in.</summary>
    public static string[] Names { get; } = ["zn", "cu", "pb"];

    /// <summary>Every variable at each point, variable after variable.</summary>
    public static Reading[] At(PointSet points, int variables)
    {
        Reading[] OfVariable(int variable) =>
            [.. points.Axis(0).Zip(points.Axis(1), (x, y) => new Reading(variable, x, y))];

        return [.. Enumerable.Range(0, variables).SelectMany(OfVariable)];
    }

    /// <summary>Places in a square of 100. Each variable is missing at another third of them.</summary>
    public static Reading[] WithGaps(int places, int variables, int seed = 1)
    {
        Reading[] all = At(Data.Scattered(places, 100, seed), variables);
        return [.. all.Where((reading, index) => index % places % 3 != reading.Variable)];
    }

    public static Reading[] Of(this Reading[] readings, int variable) =>
        Array.FindAll(readings, reading => reading.Variable == variable);

    public static double[] Values(this Reading[] readings) => Array.ConvertAll(readings, reading => reading.Value);

    public static Reading[] WithValues(this Reading[] readings, Func<Reading, double> value) =>
        Array.ConvertAll(readings, reading => reading with { Value = value(reading) });

    public static PointSet Points(this Reading[] readings) =>
        new([.. readings.Select(reading => reading.X)], [.. readings.Select(reading => reading.Y)]);

    public static JointSamples ToSamples(this Reading[] readings)
    {
        (string, SampleSet) Named(int variable)
        {
            Reading[] own = readings.Of(variable);
            var samples = new SampleSet(own.Points(), own.Values());
            double[] errors = Array.ConvertAll(own, reading => reading.Error);
            return (Names[variable], errors.Max() > 0 ? samples.WithErrorVariances(errors) : samples);
        }

        return new JointSamples(Data.Many(readings.Max(reading => reading.Variable) + 1, Named));
    }

    /// <summary>A table with a row for each place, and empty cells for what is missing there.</summary>
    public static string ToCsv(this Reading[] readings)
    {
        int variables = readings.Max(reading => reading.Variable) + 1;
        List<string> lines = [string.Join(',', ["x", "y", .. Names[..variables]])];
        foreach (IGrouping<(double X, double Y), Reading> place in readings.GroupBy(each => (each.X, each.Y)))
        {
            string CellOf(int variable) =>
                Invariant($"{place.SingleOrDefault(each => each.Variable == variable)?.Value}");

            lines.Add(Invariant($"{place.Key.X},{place.Key.Y},") + string.Join(',', Data.Many(variables, CellOf)));
        }
        return string.Join('\n', [.. lines, ""]);
    }

    /// <summary>Σ Δa Δb / 2N in each lag class that has pairs, over the places that have both variables.</summary>
    public static Semivariance[] CrossVariogram(this Reading[] readings, int a, int b, double width, double cutoff)
    {
        // A site's depth holds the second variable.
        static Site Both(Reading first, Reading second) => new(first.X, first.Y, first.Value, Depth: second.Value);

        static Semivariance OfClass(SitePair[] pairs)
        {
            double product = pairs.Average(pair => pair.Difference * (pair.Head.Depth - pair.Tail.Depth));
            return new Semivariance(pairs.Length, Survey.MeanDistance(pairs), product / 2);
        }

        Site[] sites = [.. readings.Of(a).Join(readings.Of(b), own => (own.X, own.Y), own => (own.X, own.Y), Both)];
        return Array.ConvertAll(Survey.Classes(Survey.PairsOf(sites), width, cutoff), OfClass);
    }
}
