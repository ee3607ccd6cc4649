namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>A batch of realizations: Map(Means + Offsets + Residual + Waves + Noise). Absent terms are skipped.</summary>
/// <param name="Means">One constant per realization.</param>
internal sealed record FieldTerms(double[] Means)
{
    public int Count => Means.Length;

    /// <summary>Values computed on the host, realization by realization.</summary>
    public float[]? Offsets { get; init; }

    public CovarianceSum? Residual { get; init; }

    public WaveSet[]? Waves { get; init; }

    public WaveSumPath Path { get; init; }

    public WhiteNoise? Noise { get; init; }

    public ValueMap? Map { get; init; }

    /// <summary>Whether the waves go through the grid transform.</summary>
    public bool UsesTransform(Nodes nodes) =>
        Waves is [var waves, ..] && nodes is Lattice { Count: > 1 } lattice && Path != WaveSumPath.Direct
        && (Path == WaveSumPath.Transform || TransformPlan.BeatsDirectSum(lattice, waves.Count));
}

/// <summary>How waves are summed on a lattice.</summary>
internal enum WaveSumPath
{
    Cheaper,
    Direct,
    Transform,
}

/// <summary>A batch that a back end has accepted. A device works on it while the caller finishes the one before.</summary>
internal interface IPendingField : IDisposable
{
    /// <summary>Waits for the values, and stores them realization by realization.</summary>
    void Finish(Span<float> destination);
}
