using System.Globalization;
using System.Text.RegularExpressions;
using Gpu.Geostat.Basics;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Devices;

namespace Gpu.Geostat.Tests.Support;

/// <summary>Samples for tests, and a reader of plain CSV that owes nothing to the product's.</summary>
internal static class Data
{
    public static string MeusePath { get; } = Path.Combine(Needs.Repository, "examples", "meuse.csv");

    public static CovarianceModel MeuseModel { get; } = CovarianceModel.Parse("nugget(sill=0.05) + spherical(sill=0.59, range=897)");

    /// <summary>The logarithm of zinc.</summary>
    public static SampleSet Meuse { get; } = Csv(File.ReadAllText(MeusePath)) is var rows
        ? new(PointsOf(rows).WithCovariate("sqrtdist", [.. rows.Select(r => Math.Sqrt(r.Number("dist")))]), [.. rows.Select(r => Math.Log(r.Number("zinc")))])
        : null!;

    public static Dictionary<string, string>[] Csv(string text)
    {
        string[][] lines = [.. text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => Regex.Split(line.TrimEnd(), ",(?=(?:[^\"]*\"[^\"]*\")*[^\"]*$)"))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary(cell => cell.First, cell => cell.Second.Trim('"')))];
    }

    public static Dictionary<string, string>[] Shared(string file) => Csv(File.ReadAllText(Needs.Shared(file)));

    public static double Number(this Dictionary<string, string> row, string column) => double.Parse(row[column], CultureInfo.InvariantCulture);

    public static double[] Column(this IEnumerable<Dictionary<string, string>> rows, string column) => [.. rows.Select(row => row.Number(column))];

    public static double Named(this IEnumerable<(string Name, double Value)> statistics, string name) => statistics.Single(s => s.Name == name).Value;

    public static PointSet PointsOf(Dictionary<string, string>[] rows) => new(rows.Column("x"), rows.Column("y"));

    public static PointSet Scattered(int count, double side, int seed = 1, int dimension = 2)
    {
        var random = new Random(seed);
        return new([.. Enumerable.Range(0, dimension).Select(_ => Synthetic.Draw(count, () => side * random.NextDouble()))]);
    }

    public static PointSet NodesOf(Grid grid) => new([.. Enumerable.Range(0, grid.Dimension).Select(axis => Enumerable.Range(0, (int)grid.Count).Select(i => grid.Coordinate(i, axis)).ToArray())]);

    public static double[] Doubles(this float[] values) => Array.ConvertAll(values, v => (double)v);

    public static SampleSet Observe(FieldModel model, PointSet points, int seed = 1) => new(points, new RandomField(model, seed).Evaluate(0, points).Doubles());

    public static SampleSet Observe(string model, PointSet points, int seed = 1) => Observe(new FieldModel(CovarianceModel.Parse(model)), points, seed);

    /// <summary>The mean of a function of the pairs of values that lie an offset apart.</summary>
    public static double OverPairs(float[] values, Grid grid, (int X, int Y, int Z) offset, Func<double, double, double> term)
    {
        var (whole, sum) = (grid.Whole, 0.0);
        var first = whole with { Nx = whole.Nx - offset.X, Ny = whole.Ny - offset.Y, Nz = whole.Nz - offset.Z };
        foreach (var (a, b) in first.CutFrom(whole, values).Zip((first with { X = offset.X, Y = offset.Y, Z = offset.Z }).CutFrom(whole, values)))
            sum += term(a, b);
        return sum / first.Count;
    }

    public static double Gamma(float[] values, Grid grid, (int X, int Y, int Z) offset) => OverPairs(values, grid, offset, (a, b) => (a - b) * (a - b) / 2);

    /// <summary>The largest gap between two empirical distribution functions.</summary>
    public static double Kolmogorov(IEnumerable<double> first, IEnumerable<double> second)
    {
        double[] a = [.. first.Order()], b = [.. second.Order()];
        return a.Concat(b).Max(v => Math.Abs((double)Sample.CountUpTo(a, v) / a.Length - (double)Sample.CountUpTo(b, v) / b.Length));
    }
}
