using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Tests.Support;

/// <summary>How samples lie in a <see cref="Setting"/>.</summary>
public enum Layout
{
    Even,

    /// <summary>Ten clusters, from a tenth to a ten-thousandth of the domain wide.</summary>
    Clusters,

    /// <summary>Eight slanted survey lines; in a volume, upright holes.</summary>
    Strings,

    /// <summary>Over three times the domain's side, so that most lie outside the grid.</summary>
    Beyond,
}

/// <summary>A model and a survey on a domain of side 1,000, at UTM coordinates.</summary>
public sealed record Setting(string Model, int Dimension, Layout Layout)
{
    public const double Side = 1000;

    private static readonly double[] Corner = [500_000, 6_700_000, -300];

    /// <summary>
    /// Every family with and without a nugget, in all dimensions and layouts, at ranges of all sizes.
    /// </summary>
    public static Setting[] Sweep { get; } =
    [
        .. EachFamily(),
        new("exponential(scale=1)", 2, Layout.Even),
        new("spherical(range=2)", 2, Layout.Strings),
        new("gaussian(scale=3)", 2, Layout.Even),
        new("exponential(scale=100000)", 2, Layout.Clusters),
        new("spherical(range=20000)", 3, Layout.Strings),
        new("nugget(sill=0.001) + gaussian(scale=5000)", 2, Layout.Beyond),
        new("exponential(scale=400, minor_ratio=0.02, azimuth=45)", 2, Layout.Even),
        new("nugget(sill=0.05) + spherical(range=900, minor_ratio=0.1, azimuth=100)", 2, Layout.Strings),
        new("exponential(scale=300, minor_ratio=0.3, vertical_ratio=0.03, azimuth=30, dip=20)", 3, Layout.Strings),
        new("spherical(sill=0.3, range=60) + matern(scale=200, nu=1, minor_ratio=0.2, azimuth=70)", 2, Layout.Clusters),
        new("nugget(sill=400) + exponential(sill=9000, scale=80) + cubic(sill=3000, range=700)", 2, Layout.Even),
        new("nugget(sill=1e-12) + exponential(sill=1e-10, scale=150)", 2, Layout.Even),
    ];

    internal CovarianceModel Covariance => CovarianceModel.Parse(Model);

    public override string ToString() => $"{Model} in {Dimension}-D, {Layout}";

    /// <summary>About so many nodes over the domain. No side is a power of two.</summary>
    internal Grid GridOf(int nodes)
    {
        int side = (int)Math.Round(Math.Pow(nodes, 1.0 / Dimension));
        int[] shape = Data.Many(Dimension, axis => side + 2 * axis + 1);
        return new Grid(shape, [Side / side], Corner[..Dimension]);
    }

    /// <summary>A realization of the model.</summary>
    internal SampleSet Observe(int count, int seed = 1) => Data.Observe(Model, PointsOf(count, seed), seed);

    internal PointSet PointsOf(int count, int seed = 1)
    {
        const int Clusters = 10;
        int strings = Dimension == 3 ? 25 : 8;
        var random = new Random(seed);
        double[][] anchors = Data.Many(Math.Max(Clusters, strings), _ => Data.Many(3, _ => random.NextDouble()));
        double[] Place(int sample)
        {
            double[] own = Data.Many(3, _ => random.NextDouble());
            double along = (sample / strings + 0.5) * strings / count;
            double[] ofString = anchors[sample % strings];
            double width = Math.Pow(10, -1 - sample % Clusters / 3.0);
            return Layout switch
            {
                Layout.Clusters => Data.Many(3, axis => anchors[sample % Clusters][axis] + width * own[axis]),
                Layout.Strings when Dimension == 3 => [ofString[0], ofString[1], along],
                Layout.Strings when Dimension == 2 => [along, (sample % strings + along) / strings, 0],
                Layout.Beyond => Data.Many(3, axis => 3 * own[axis] - 1),
                _ => own,
            };
        }

        double[][] places = Data.Many(count, Place);
        return new PointSet(
            Data.Many(Dimension, axis => Array.ConvertAll(places, at => Corner[axis] + Side * at[axis]))
        );
    }

    private static IEnumerable<Setting> EachFamily()
    {
        string[] rough =
        [
            "exponential(scale=100)",
            "spherical(range=300)",
            "askey(range=400, nu=2.2)",
            "stable(scale=100, beta=0.3)",
            "matern(scale=80, nu=0.8)",
            "telis(scale=150)",
        ];
        string[] smooth =
        [
            "matern(scale=50, nu=1.5)",
            "matern(scale=3, nu=200)",
            "gaussian(scale=100)",
            "cauchy(scale=60, beta=0.5)",
            "cubic(range=250)",
            "wave(scale=40)",
        ];

        // Each family meets each dimension and each layout, and the rough ones have no nugget in half of the cases.
        foreach ((int family, string structure) in rough.Concat(smooth).Index())
        {
            foreach ((int turn, Layout layout) in Enum.GetValues<Layout>().Index())
            {
                int mostDimension = structure.StartsWith("telis", StringComparison.Ordinal) ? 2 : 3;
                int dimension = turn == family % 4 ? 2 : 1 + (family + turn) % mostDimension;
                bool hasNugget = family >= rough.Length || (family + turn) % 2 == 0;
                yield return new Setting(hasNugget ? $"nugget(sill=0.01) + {structure}" : structure, dimension, layout);
            }
        }
    }
}
