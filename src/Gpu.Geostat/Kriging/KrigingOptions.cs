namespace Gpu.Geostat.Kriging;

/// <summary>How samples are used, in prediction and in conditional simulation.</summary>
public sealed record KrigingOptions
{
    /// <summary>
    /// The mean. The default is an unknown constant; with a marginal distribution, the marginal sets the mean.
    /// </summary>
    public Trend? Trend { get; init; }

    /// <summary>
    /// How many of the nearest samples a target uses. The default is all while that is affordable, and 32 beyond.
    /// </summary>
    public int? Neighbors { get; init; }

    /// <summary>The farthest that a used sample may be, along the model's major axis. For prediction only.</summary>
    public double? Radius { get; init; }

    /// <summary>The most samples from one octant (one quadrant in a plane). For prediction only.</summary>
    public int? PerOctant { get; init; }

    /// <summary>
    /// The variance of the error in each measurement. Unlike the nugget, it is filtered out at the samples too.
    /// </summary>
    public double MeasurementError { get; init; }

    /// <summary>
    /// The size of a block around each target, one number or one per axis, to estimate its average. For prediction
    /// only.
    /// </summary>
    public IReadOnlyList<double>? Block { get; init; }
}
