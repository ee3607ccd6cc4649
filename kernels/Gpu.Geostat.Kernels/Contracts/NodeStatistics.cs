using System.Runtime.Intrinsics;

namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>Realizations of which only statistics are wanted.</summary>
/// <param name="Batches">
/// At least one realization. They are made as they are read, and may be read more than once.
/// </param>
/// <param name="Nodes">The nodes of every batch.</param>
/// <param name="Thresholds">The values above which realizations are counted.</param>
internal sealed record SummaryQuery(IEnumerable<FieldTerms> Batches, Nodes Nodes, float[] Thresholds);

/// <summary>By node, the mean of some realizations, their spread, and how many are above each threshold.</summary>
internal sealed class NodeStatistics(int nodes, float[] thresholds)
{
    private const int Lanes = 4;

    /// <summary>The realizations so far.</summary>
    public int Count { get; set; }

    public double[] Mean { get; } = new double[nodes];

    /// <summary>Σ (x − mean)².</summary>
    public double[] Squares { get; } = new double[nodes];

    /// <summary>By threshold, and then by node.</summary>
    public double[][] Above { get; } = Array.ConvertAll(thresholds, _ => new double[nodes]);

    /// <summary>Brings every realization to the host, and sums there.</summary>
    public static NodeStatistics OnHost(SummaryQuery query, Func<FieldTerms, IPendingField> start)
    {
        int nodes = query.Nodes.Count;
        var statistics = new NodeStatistics(nodes, query.Thresholds);
        foreach (FieldTerms terms in query.Batches)
        {
            using var values = new Scratch<float>(terms.Count * nodes);
            using IPendingField pending = start(terms);
            pending.Finish(values.Span);
            for (int realization = 0; realization < terms.Count; realization++)
                statistics.Add(values.Span.Slice(realization * nodes, nodes));
        }
        return statistics;
    }

    public void Clear()
    {
        Count = 0;
        Array.Clear(Mean);
        Array.Clear(Squares);
        Array.ForEach(Above, Array.Clear);
    }

    /// <summary>Takes a realization, at the first so many nodes as it has values.</summary>
    public void Add(ReadOnlySpan<float> values)
    {
        Count++;
        UpdateMoments(values);
        for (int threshold = 0; threshold < thresholds.Length; threshold++)
            CountAbove(values, thresholds[threshold], Above[threshold]);
    }

    /// <summary>Makes it as if a node had had one value in every realization.</summary>
    public void SetConstant(int node, float value)
    {
        Mean[node] = value;
        Squares[node] = 0;
        for (int threshold = 0; threshold < thresholds.Length; threshold++)
            Above[threshold][node] = value > thresholds[threshold] ? Count : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CountAbove(ReadOnlySpan<float> values, float threshold, double[] counts)
    {
        var limit = Vector256.Create<double>(threshold);
        int node = 0;
        for (; node + Lanes <= values.Length; node += Lanes)
        {
            Vector256<double> ones = Vector256.GreaterThan(FourAt(values, node), limit) & Vector256<double>.One;
            (Vector256.Create(counts, node) + ones).CopyTo(counts, node);
        }
        for (; node < values.Length; node++)
            counts[node] += values[node] > threshold ? 1 : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> FourAt(ReadOnlySpan<float> values, int node) =>
        Vector256.WidenLower(Vector128.Create(values[node..]).ToVector256Unsafe());

    /// <summary>Welford's (1962) update, which loses no digits to a large mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateMoments(ReadOnlySpan<float> values)
    {
        double[] means = Mean;
        double[] squares = Squares;
        double share = 1.0 / Count;
        int node = 0;
        for (; node + Lanes <= values.Length; node += Lanes)
        {
            Vector256<double> four = FourAt(values, node);
            var before = Vector256.Create(means, node);
            Vector256<double> deviation = four - before;
            Vector256<double> after = before + deviation * share;
            after.CopyTo(means, node);
            (Vector256.Create(squares, node) + deviation * (four - after)).CopyTo(squares, node);
        }

        for (; node < values.Length; node++)
        {
            double deviation = values[node] - means[node];
            means[node] += deviation * share;
            squares[node] += deviation * (values[node] - means[node]);
        }
    }
}
