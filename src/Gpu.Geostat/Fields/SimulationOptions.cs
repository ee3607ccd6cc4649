using Gpu.Geostat.Diagnostics;

namespace Gpu.Geostat.Fields;

/// <summary>How realizations are made.</summary>
public enum SimulationMethod
{
    /// <summary>Spectral turning bands: any size, and any window gives the same field.</summary>
    Spectral,

    /// <summary>The Cholesky factor of the whole covariance matrix: exact, for some thousands of nodes.</summary>
    Cholesky,

    /// <summary>Node by node on a random path, from the nearest known values.</summary>
    Sequential,
}

/// <summary>The choices that, with a model and a seed, fix a <see cref="RandomField"/>.</summary>
public sealed record SimulationOptions
{
    private readonly SimulationMethod _method;
    private readonly double _mean;
    private readonly int? _sequentialNeighbors;
    private readonly IReadOnlyList<double>? _block;

    /// <summary>The method; spectral by default.</summary>
    public SimulationMethod Method
    {
        get => _method;
        init => _method = Require.Defined(value, "The method of simulation");
    }

    /// <summary>The waves of the spectral method.</summary>
    public WaveSampling Waves { get; init; } = WaveSampling.Stratified();

    /// <summary>
    /// The mean of a field that has no marginal. With samples it is taken as known, unless it is 0 or their kriging
    /// options have a trend.
    /// </summary>
    public double Mean
    {
        get => _mean;
        init => _mean = Require.Finite(value, "The mean");
    }

    /// <summary>The neighbors of the sequential method: 24 by default, and 8 with a V copula.</summary>
    public int? SequentialNeighbors
    {
        get => _sequentialNeighbors;
        init =>
            _sequentialNeighbors = value is { } count
                ? Require.Between(count, 1, int.MaxValue, "The number of neighbors")
                : null;
    }

    /// <summary>
    /// The size of a block around each target, one number or one per axis. A realization is then the mean of its values
    /// in each block, after the marginal. It needs the spectral method.
    /// </summary>
    public IReadOnlyList<double>? Block
    {
        get => _block;
        init => _block = value is null ? null : [.. value.Select(size => Require.Positive(size, "The block size"))];
    }
}
