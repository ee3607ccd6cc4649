using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Traces;
using Gpu.Geostat.Marginals;

namespace Gpu.Geostat.Tests.Support;

/// <summary>Samples for tests.</summary>
internal static class Data
{
    public static CovarianceModel MeuseModel { get; } =
        CovarianceModel.Parse("nugget(sill=0.05) + spherical(sill=0.59, range=897)");

    /// <summary>
    /// The logarithm of zinc, with the root of the distance to the river as the covariate <c>sqrtdist</c>.
    /// </summary>
    public static SampleSet Meuse { get; } = ReadMeuse();

    /// <summary>The 400 traces of the fracture thesis, from the reference data.</summary>
    public static FractureNetwork Thesis() =>
        new(TraceFile.Read(Needs.Shared("data/fractures-400.txt")).Realizations[0]);

    public static FieldModel Model(string covariance, string? marginal = null, string copula = "gaussian") =>
        new(
            CovarianceModel.Parse(covariance),
            marginal is null ? null : Marginal.Parse(marginal),
            Copula.Parse(copula)
        );

    /// <summary>Uniform points in a cube from the origin.</summary>
    public static PointSet Scattered(int count, double side, int seed = 1, int dimension = 2)
    {
        var random = new Random(seed);
        return new PointSet(Many(dimension, _ => Many(count, _ => side * random.NextDouble())));
    }

    public static PointSet NodesOf(Grid grid) =>
        new(Many(grid.Dimension, axis => Many((int)grid.Count, node => grid.Coordinate(node, axis))));

    /// <summary>One realization at the points.</summary>
    public static SampleSet Observe(FieldModel model, PointSet points, int seed = 1)
    {
        float[] values = new RandomField(model, seed).Evaluate(0, points);
        return new SampleSet(points, Array.ConvertAll(values, value => (double)value));
    }

    public static SampleSet Observe(string covariance, PointSet points, int seed = 1) =>
        Observe(Model(covariance), points, seed);

    /// <summary>A result for each of the numbers from 0, such as seeds or realizations.</summary>
    public static T[] Many<T>(int count, Func<int, T> make) => [.. Enumerable.Range(0, count).Select(make)];

    public static double Named(this IEnumerable<(string Name, double Value)> statistics, string name) =>
        statistics.Single(statistic => statistic.Name == name).Value;

    private static SampleSet ReadMeuse()
    {
        CsvRow[] rows = Csv.Parse(File.ReadAllText(Path.Combine(Needs.Repository, "examples", "meuse.csv")));
        PointSet points = rows.Points().WithCovariate("sqrtdist", Array.ConvertAll(rows.Column("dist"), Math.Sqrt));
        return new SampleSet(points, Array.ConvertAll(rows.Column("zinc"), Math.Log));
    }
}
