namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>
/// A batch of realizations: Map(Means + Trend + Offsets + Residual + Waves + Noise). Absent terms are skipped.
/// </summary>
/// <param name="Means">One constant per realization.</param>
internal sealed record FieldTerms(double[] Means)
{
    /// <summary>The number of realizations.</summary>
    public int Count => Means.Length;

    /// <summary>Only on a lattice.</summary>
    public LinearTrend? Trend { get; init; }

    /// <summary>Values computed on the host, realization by realization.</summary>
    public float[]? Offsets { get; init; }

    public CovarianceSum? Residual { get; init; }

    /// <summary>One set per realization, all of one size.</summary>
    public WaveSet[]? Waves { get; init; }

    public WaveSumPath Path { get; init; }

    public WhiteNoise? Noise { get; init; }

    public ValueMap? Map { get; init; }

    /// <summary>Some of the realizations at some consecutive nodes, out of a number of nodes in all.</summary>
    public FieldTerms Part(Range realizations, Range nodes, int allNodes)
    {
        (int first, int count) = realizations.GetOffsetAndLength(Count);
        float[] OffsetsOf(int realization) => Offsets.AsSpan(realization * allNodes, allNodes)[nodes].ToArray();

        FieldTerms part = this with { Means = Means[realizations], Waves = Waves?[realizations] };
        if (Trend is not null)
            part = part with { Trend = Trend with { Slopes = Trend.Slopes[realizations] } };
        if (Offsets is not null)
            part = part with { Offsets = [.. Enumerable.Range(first, count).SelectMany(OffsetsOf)] };
        if (Residual is not null)
            part = part with { Residual = Residual with { Weights = Residual.Weights[realizations] } };
        if (Noise is not null)
            part = part with { Noise = Noise with { Keys = Noise.Keys[realizations] } };
        return part;
    }

    /// <summary>Whether the waves go through the grid transform.</summary>
    public bool UsesTransform(Nodes nodes)
    {
        if (Waves is not [var waves, ..] || nodes is not Lattice { Count: > 1 } lattice)
            return false;
        if (Path == WaveSumPath.Cheaper)
            return TransformPlan.BeatsDirectSum(lattice, waves.Count);
        return Path == WaveSumPath.Transform;
    }
}

/// <summary>How waves are summed on a lattice.</summary>
internal enum WaveSumPath
{
    Cheaper,
    Direct,
    Transform,
}

/// <summary>
/// A batch that a back end has accepted. A device works on it while the caller finishes the one before.
/// </summary>
internal interface IPendingField : IDisposable
{
    /// <summary>Whether the values are computed in a device's own memory.</summary>
    bool CrossesBus => false;

    /// <summary>
    /// Lets a device send the values as soon as it has them. The buffer is then the destination to finish in, and
    /// belongs to the batch until that is disposed. Any error shows in <see cref="Finish"/>.
    /// </summary>
    void StartDownload(DownloadBuffer buffer) { }

    /// <summary>Waits for the values, and stores them realization by realization.</summary>
    void Finish(Span<float> destination);
}
