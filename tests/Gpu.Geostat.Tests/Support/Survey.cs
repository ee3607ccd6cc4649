using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Tests.Support;

/// <summary>A sample in a plane: its place, its value and a covariate.</summary>
internal sealed record Site(double X, double Y, double Value = 0, double Depth = 0)
{
    public double DistanceTo(Site other) => double.Hypot(X - other.X, Y - other.Y);
}

/// <summary>Two samples, in no particular order.</summary>
internal sealed record SitePair(Site Tail, Site Head)
{
    public double Dx => Head.X - Tail.X;

    public double Dy => Head.Y - Tail.Y;

    public double Distance => Tail.DistanceTo(Head);

    public double Difference => Head.Value - Tail.Value;
}

/// <summary>Forty positive, skewed and correlated values, which owe nothing to the product.</summary>
internal static class Survey
{
    /// <summary>The options that read <see cref="Text"/>.</summary>
    public const string Options = "--data survey.csv --value v";

    public static Site[] Sites { get; } = Draw(40, seed: 1);

    public static Site[] Logs { get; } = Array.ConvertAll(Sites, site => site with { Value = Math.Log(site.Value) });

    public static string Text => TextOf(Sites);

    public static Site[] Draw(int count, int seed)
    {
        var random = new Random(seed);
        Site Next(int _)
        {
            double x = 100 * random.NextDouble();
            double y = 80 * random.NextDouble();
            double depth = 5 * random.NextDouble();
            double smooth = Math.Sin(x / 13) + Math.Cos(y / 9 + x / 40);
            return new Site(x, y, Math.Exp(3 + 0.4 * smooth + 0.1 * depth + 0.3 * random.NextDouble()), depth);
        }

        return Data.Many(count, Next);
    }

    public static SampleSet SamplesOf(Site[] sites)
    {
        var points = new PointSet([.. sites.Select(site => site.X)], [.. sites.Select(site => site.Y)]);
        return new SampleSet(points, [.. sites.Select(site => site.Value)]);
    }

    public static string TextOf(Site[] sites)
    {
        IEnumerable<string> rows = sites.Select(site => Invariant($"{site.X},{site.Y},{site.Value},{site.Depth}"));
        return string.Join('\n', ["x,y,v,w", .. rows, ""]);
    }

    public static SitePair[] PairsOf(Site[] sites) =>
        [.. sites.SelectMany((head, i) => sites.Take(i).Select(tail => new SitePair(tail, head)))];

    /// <summary>The lag classes (0, w], (w, 2w], and so on, that have pairs.</summary>
    public static SitePair[][] Classes(IEnumerable<SitePair> pairs, double width, double cutoff)
    {
        IEnumerable<SitePair> within = pairs
            .Where(pair => pair.Distance > 0 && pair.Distance <= cutoff)
            .OrderBy(pair => pair.Distance);
        return [.. within.GroupBy(pair => Math.Ceiling(pair.Distance / width), (_, members) => members.ToArray())];
    }

    public static double MeanDistance(SitePair[] pairs) => pairs.Average(pair => pair.Distance);

    /// <summary>Half the mean squared difference.</summary>
    public static double Semivariance(SitePair[] pairs) => pairs.Average(pair => pair.Difference * pair.Difference) / 2;
}
