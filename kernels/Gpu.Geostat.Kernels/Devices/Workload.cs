using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Devices;

/// <summary>
/// One kernel on one input. <c>Run</c> and <c>Expected</c> return the same checked part of the result, scaled to be of
/// order 1.
/// </summary>
internal sealed record Workload(
    string Kernel,
    string Size,
    Func<IComputeBackend, double[]> Run,
    Func<double[]> Expected
)
{
    /// <summary>The reference is slow, so it checks about this many nodes or points of a result.</summary>
    private const int CheckedNodes = 500;
    private const int CheckedPoints = 100;

    private static readonly FieldTerms NoTerms = new(Means: [0]);
    private static readonly WhiteNoise Noise = new(StandardDeviation: 1, PositionCode.Usual, Keys: [11]);

    /// <summary>Small cases that reach every kernel. Their sizes just pass a group of 128 threads.</summary>
    public static IEnumerable<Workload> SelfTest()
    {
        FieldTerms allTerms = Waves(130) with
        {
            Residual = Synthetic.Residual(sites: 5, realizations: 1),
            Noise = Noise,
        };
        yield return Field("the point path", "", allTerms, Synthetic.Points(131), Math.Atan);
        yield return Field(
            "the grid path",
            "",
            Waves(130) with
            {
                Path = WaveSumPath.Transform,
                Trend = new LinearTrend(Synthetic.Points(1).First, Slopes: [new Displacement(1e-3, -2e-3, 1e-2)]),
            },
            Synthetic.Grid(9, 5, 3)
        );

        // Of so many sites, over a hundred are far from this grid.
        FieldTerms hierarchical = NoTerms with
        {
            Residual = Synthetic.Hierarchical(Synthetic.Residual(sites: 150, realizations: 1)),
        };
        yield return Field("the hierarchical sum", "", hierarchical, Synthetic.Grid(23, 11));
        yield return Field("the hierarchical sum at points", "", hierarchical, Synthetic.Points(131));
        yield return Summary();
        yield return Pairs("pair binning", "", Synthetic.Pairs(131, PairTerms.SquaresAndRoots));
        yield return Products(Synthetic.Products(131, variables: 2, hasRoots: true));
        yield return RankedPairs(Synthetic.Pairs(131, PairTerms.Squares));
        yield return Bernstein("", Synthetic.Bernstein([40, 50], entries: 60, points: 20));
    }

    public static IEnumerable<Workload> Benchmarks()
    {
        Lattice square = Synthetic.Grid(1024, 1024);
        FieldTerms residual = NoTerms with { Residual = Synthetic.Residual(sites: 500, realizations: 1) };
        yield return Field("wave sum at points", "16,384 points x 16,384 waves", Waves(16384), Synthetic.Points(16384));
        yield return Field("wave sum on a grid", "1024 x 1024", Waves(16384), square);
        yield return Field("wave sum on a grid", "128 x 128 x 128", Waves(16384), Synthetic.Grid(128, 128, 128));
        yield return Field(
            "covariance sum",
            "256 x 256 x 500 sites x 2 structures",
            residual,
            Synthetic.Grid(256, 256)
        );
        yield return Field(
            "hierarchical sum",
            "1024 x 1024 x 500 sites x 2 structures",
            NoTerms with
            {
                Residual = Synthetic.Hierarchical(residual.Residual),
            },
            square
        );
        yield return Field("nugget", "1024 x 1024", NoTerms with { Noise = Noise }, square);
        yield return Field("nugget and marginal", "1024 x 1024", NoTerms with { Noise = Noise }, square, Math.Atan);
        yield return Pairs("pair binning", "5,000 points x 20 lags", Synthetic.Pairs(5000, PairTerms.Squares));
        yield return Pairs(
            "pair histogram",
            "5,000 points x 20 lags x 10 x 10 classes",
            Synthetic.Pairs(5000, PairTerms.Squares, classes: 10)
        );
        yield return Bernstein(
            "degree 400, 20,000 points",
            Synthetic.Bernstein([400, 400], entries: 400, points: 20000)
        );
    }

    /// <summary>The largest difference; NaN if any is.</summary>
    public static double Error(double[] actual, double[] expected) =>
        actual.Zip(expected, (a, b) => Math.Abs(a - b)).Aggregate(0.0, Math.Max);

    private static FieldTerms Waves(int count) => NoTerms with { Waves = [Synthetic.Waves(count, seed: 1)] };

    private static Workload Field(
        string kernel,
        string size,
        FieldTerms terms,
        Nodes nodes,
        Func<double, double>? map = null
    )
    {
        // An odd stride visits every SIMD lane.
        int stride = (nodes.Count / CheckedNodes) | 1;
        var field = new float[nodes.Count];
        if (map is not null)
            terms = terms with { Map = new ValueMap(map, reach: 8, corners: [], whole: false) };

        double[] Run(IComputeBackend backend)
        {
            using IPendingField pending = backend.Start(terms, nodes, CancellationToken.None);
            pending.Finish(field);
            return
            [
                .. Enumerable.Range(0, Multiples.Groups(nodes.Count, stride)).Select(i => (double)field[i * stride]),
            ];
        }

        double[] Expected() =>
            [.. Reference.Field(terms, realization: 0, nodes, stride).Select(value => map?.Invoke(value) ?? value)];
        return new Workload(kernel, size, Run, Expected);
    }

    /// <summary>Two batches of noise about different means.</summary>
    private static Workload Summary()
    {
        FieldTerms[] batches = [NoTerms with { Noise = Noise }, new FieldTerms(Means: [1, -0.5])];
        var query = new SummaryQuery(batches, Synthetic.Points(131), Thresholds: [0.25f]);
        static double[] All(NodeStatistics sums) => [.. sums.Mean, .. sums.Squares, .. sums.Above[0]];

        double[] Expected()
        {
            var statistics = new NodeStatistics(query.Nodes.Count, query.Thresholds);
            foreach (FieldTerms terms in batches)
            {
                for (int realization = 0; realization < terms.Count; realization++)
                    statistics.Add([.. Reference.Field(terms, realization, query.Nodes, 1).Select(x => (float)x)]);
            }
            return All(statistics);
        }

        return new Workload(
            "the summary",
            "",
            backend => All(backend.Summarize(query, CancellationToken.None)),
            Expected
        );
    }

    private static Workload Pairs(string kernel, string size, PairQuery query)
    {
        double[] Run(IComputeBackend backend) => PerPair(backend.SumPairs(query, CancellationToken.None), query.Lags);
        return new Workload(kernel, size, Run, () => PerPair(Reference.Pairs(query), query.Lags));
    }

    private static Workload Products(PairProducts query)
    {
        double[] Run(IComputeBackend backend) =>
            PerPair(backend.SumPairProducts(query, CancellationToken.None), query.Lags);
        return new Workload("pair products", "", Run, () => PerPair(Reference.Products(query), query.Lags));
    }

    /// <summary>Both passes, on the points and the lags of a query.</summary>
    private static Workload RankedPairs(PairQuery like)
    {
        var ends = new PairEnds(like.Points, like.Lags, FirstBin: 0, like.Lags.Count);
        RankedPairs query = Synthetic.Ranked(ends, classes: 2);
        double[] Both(int[] counts, PairSums[] cells)
        {
            double allEnds = counts.Sum();
            return [.. counts.Select(count => count / allEnds), .. PerPair(cells, like.Lags)];
        }

        double[] Run(IComputeBackend backend) =>
            Both(
                backend.CountPairEnds(ends, CancellationToken.None),
                backend.SumRankedPairs(query, CancellationToken.None)
            );
        return new Workload("pair ranks", "", Run, () =>
            Both(Reference.PairEndCounts(ends), Reference.RankedPairSums(query))
        );
    }

    private static double[] PerPair(PairSums[] cells, LagClasses lags)
    {
        double pairs = cells.Sum(cell => cell.Count);
        IEnumerable<double> sums = cells.SelectMany(cell =>
            new[] { cell.Count, cell.Distance / lags.Cutoff, cell.First, cell.Second }
        );
        return [.. sums.Select(sum => sum / pairs)];
    }

    private static Workload Bernstein(string size, BernsteinQuery query)
    {
        int points = Math.Min(CheckedPoints, query.Count);
        double[] Run(IComputeBackend backend) => backend.EvaluateBernstein(query, CancellationToken.None)[..points];
        double[] Expected() => [.. Enumerable.Range(0, points).Select(point => Reference.Bernstein(query, point))];
        return new Workload("Bernstein tensor", size, Run, Expected);
    }
}
