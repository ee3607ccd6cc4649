using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Devices;

/// <summary>One kernel on one input. <c>Run</c> and <c>Expected</c> return the same checked part of the result, scaled to be of order 1.</summary>
internal sealed record Workload(string Kernel, string Size, Func<IComputeBackend, double[]> Run, Func<double[]> Expected)
{
    private static readonly WhiteNoise Noise = new(1, new PositionCode(1e-6), [11]);

    public static IEnumerable<Workload> SelfTest() =>
    [
        Field("the point path", "", Waves(130) with { Residual = Synthetic.Residual(5, 1), Noise = Noise }, Synthetic.Points(131), Math.Atan),
        Field("the grid path", "", Waves(130) with { Path = WaveSumPath.Transform }, Synthetic.Grid(23, 11)),
        Pairs("pair binning", "", Synthetic.Pairs(131, PairTerms.SquaresAndRoots)),
        Bernstein("", Synthetic.Bernstein([40, 50], 60, 20)),
    ];

    public static IEnumerable<Workload> Benchmarks()
    {
        yield return Field("wave sum at points", "16,384 points x 16,384 waves", Waves(16384), Synthetic.Points(16384));
        yield return Field("wave sum on a grid", "1024 x 1024", Waves(16384), Synthetic.Grid(1024, 1024));
        yield return Field("wave sum on a grid", "128 x 128 x 128", Waves(16384), Synthetic.Grid(128, 128, 128));
        yield return Field("covariance sum", "256 x 256 x 500 sites x 2 structures", new([0]) { Residual = Synthetic.Residual(500, 1) }, Synthetic.Grid(256, 256));
        yield return Field("nugget", "1024 x 1024", new([0]) { Noise = Noise }, Synthetic.Grid(1024, 1024));
        yield return Field("nugget and marginal", "1024 x 1024", new([0]) { Noise = Noise }, Synthetic.Grid(1024, 1024), Math.Atan);
        yield return Pairs("pair binning", "5,000 points x 20 lags", Synthetic.Pairs(5000, PairTerms.Squares));
        yield return Pairs("pair histogram", "5,000 points x 20 lags x 10 x 10 classes", Synthetic.Pairs(5000, PairTerms.Squares, 10));
        yield return Bernstein("degree 400, 20,000 points", Synthetic.Bernstein([400, 400], 400, 20000));
    }

    public static double Error(double[] actual, double[] expected) => actual.Zip(expected, (a, b) => Math.Abs(a - b)).Aggregate(0.0, Math.Max);

    private static Workload Pairs(string kernel, string size, PairQuery query)
    {
        double[] Shares(PairSums[] sums) => sums.Sum(s => s.Count) is var all ? [.. sums.SelectMany(s => new[] { s.Count, s.Distance / query.Lags.Cutoff, s.First, s.Second }).Select(v => v / all)] : [];
        return new(kernel, size, backend => Shares(backend.SumPairs(query, default)), () => Shares(Reference.Pairs(query)));
    }

    private static Workload Bernstein(string size, BernsteinQuery query) => new(
        "Bernstein tensor", size, backend => [.. backend.EvaluateBernstein(query, default).Take(100)], () => [.. Enumerable.Range(0, Math.Min(100, query.Count)).Select(p => Reference.Bernstein(query, p))]);

    private static FieldTerms Waves(int count) => new([0]) { Waves = [Synthetic.Waves(count, 1)] };

    private static Workload Field(string kernel, string size, FieldTerms terms, Nodes nodes, Func<double, double>? map = null)
    {
        int stride = nodes.Count / 500 | 1;
        var field = new float[nodes.Count];
        terms = terms with { Map = map is null ? null : new ValueMap(map, 8, [], whole: false) };
        return new(
            kernel,
            size,
            backend =>
            {
                using var pending = backend.Start(terms, nodes, default);
                pending.Finish(field);
                return [.. Enumerable.Range(0, (nodes.Count + stride - 1) / stride).Select(i => (double)field[i * stride])];
            },
            () => [.. Reference.Field(terms, 0, nodes, stride).Select(map ?? (value => value))]);
    }
}
