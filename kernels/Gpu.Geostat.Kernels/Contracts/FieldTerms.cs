namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>
/// A batch of realizations: Map(Means + Offsets + Residual + Waves + Noise). Absent terms are skipped.
/// </summary>
/// <param name="Means">One constant per realization.</param>
internal sealed record FieldTerms(double[] Means)
{
    /// <summary>The number of realizations.</summary>
    public int Count => Means.Length;

    /// <summary>Values computed on the host, realization by realization.</summary>
    public float[]? Offsets { get; init; }

    public CovarianceSum? Residual { get; init; }

    /// <summary>One set per realization, all of one size.</summary>
    public WaveSet[]? Waves { get; init; }

    public WaveSumPath Path { get; init; }

    public WhiteNoise? Noise { get; init; }

    public ValueMap? Map { get; init; }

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
    /// <summary>Waits for the values, and stores them realization by realization.</summary>
    void Finish(Span<float> destination);
}
