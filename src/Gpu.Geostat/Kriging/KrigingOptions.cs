using Gpu.Geostat.Diagnostics;

namespace Gpu.Geostat.Kriging;

/// <summary>
/// How samples are used, in prediction and in conditional simulation. Each option checks itself when set.
/// </summary>
public sealed record KrigingOptions
{
    /// <summary>No moving neighborhood holds more.</summary>
    private const int MostPerOctant = 1000;

    private readonly int? _neighbors;
    private readonly double? _radius;
    private readonly int? _perOctant;
    private readonly int? _perHole;
    private readonly double _measurementError;
    private readonly IReadOnlyList<double>? _block;
    private readonly long? _memoryBytes;

    /// <summary>
    /// The mean. The default is an unknown constant; with a marginal distribution, the marginal sets the mean.
    /// </summary>
    public Trend? Trend { get; init; }

    /// <summary>
    /// How many of the nearest samples a target uses. The default is all, or 32 with any other limit.
    /// </summary>
    public int? Neighbors
    {
        get => _neighbors;
        init =>
            _neighbors = value is { } count ? Require.Between(count, 1, int.MaxValue, "The number of neighbors") : null;
    }

    /// <summary>The farthest that a used sample may be, along the model's major axis. For prediction only.</summary>
    public double? Radius
    {
        get => _radius;
        init => _radius = value is { } radius ? Require.Positive(radius, "The search radius") : null;
    }

    /// <summary>The most samples from one octant (one quadrant in a plane). For prediction only.</summary>
    public int? PerOctant
    {
        get => _perOctant;
        init =>
            _perOctant = value is { } quota
                ? Require.Between(quota, 1, MostPerOctant, "The number of samples per octant")
                : null;
    }

    /// <summary>
    /// The most samples from one hole in a neighborhood, for samples that have holes. The default is a quarter of the
    /// neighbors, and at least 2.
    /// </summary>
    public int? PerHole
    {
        get => _perHole;
        init =>
            _perHole = value is { } quota
                ? Require.Between(quota, 1, int.MaxValue, "The number of samples per hole")
                : null;
    }

    /// <summary>
    /// The variance of the error in each measurement. Unlike the nugget, it is filtered out at the samples too. It is
    /// in the values' unit, squared, with no marginal or a normal one. With any other it is an error of the normal
    /// scores.
    /// </summary>
    public double MeasurementError
    {
        get => _measurementError;
        init => _measurementError = Require.NonNegative(value, "The measurement error");
    }

    /// <summary>
    /// The size of a block around each target, one number or one per axis, to estimate its average. For prediction
    /// only.
    /// </summary>
    public IReadOnlyList<double>? Block
    {
        get => _block;
        init => _block = value is null ? null : [.. value.Select(size => Require.Positive(size, "The block size"))];
    }

    /// <summary>
    /// The memory that kriging from all samples has to share with the tiles. A job that needs much more is refused,
    /// with its need, before it starts. By default it takes what it needs. It does not change the weights.
    /// </summary>
    public long? MemoryBytes
    {
        get => _memoryBytes;
        init => _memoryBytes = value is { } bytes ? (long)Require.Positive(bytes, "The memory budget in bytes") : null;
    }

    /// <summary>
    /// Takes the methods for many samples at any size above a neighborhood's, so that small checks reach them.
    /// </summary>
    internal bool TreatsSamplesAsMany { get; init; }

    internal bool LimitsSearch => Radius is not null || PerOctant is not null;

    /// <summary>For a field that has no samples.</summary>
    internal void WarnOfNoSamples(NoteList notes, bool usesNeighbors = false)
    {
        if ((Neighbors is not null && !usesNeighbors) || PerHole is not null || MeasurementError > 0)
        {
            notes.Warn(
                NoteKind.UnusedOption,
                $"neighbors and measurement errors concern samples, and there are none. For noise in the field, add a "
                    + $"nugget."
            );
        }
    }
}
