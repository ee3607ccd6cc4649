using System.Collections.Concurrent;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Fields;

/// <summary>
/// Conditioning by kriging (Journel 1974). With S an unconditional realization and e a draw of the measurement errors:
/// <code>conditional(x) = S(x) + the kriging at x of (data − S − e) at the sites</code>
/// </summary>
/// <param name="unconditional">The source of S.</param>
/// <param name="data">The samples and their kriging system.</param>
/// <param name="seed">The field's seed.</param>
/// <param name="targets">All nodes.</param>
/// <param name="roughMean">Taken from the data before any step in float32, if kriging estimates the mean; else 0.</param>
/// <param name="cacheBytes">Up to this much memory keeps each realization's correction for the next tile.</param>
internal sealed class ConditionalSource(
    IUnconditionalSource unconditional,
    LatentSystem data,
    long seed,
    Locations targets,
    double roughMean,
    long cacheBytes
) : IFieldSource
{
    private readonly KrigingSystem _system = data.Kriging;
    private readonly ConcurrentDictionary<int, Correction> _corrections = new();
    private PreparedTile? _current;

    public FieldTerms Terms(Processor processor, Tile tile, int[] realizations)
    {
        PreparedTile prepared = Prepare(processor, tile);

        // The threads take a realization each, unless there is only one.
        var corrections = new Correction[realizations.Length];
        Processor withinOne = realizations.Length == 1 ? processor : processor.Serial;
        processor.For(realizations.Length, i => corrections[i] = CorrectionOf(withinOne, realizations[i]));
        double[][] perSite = Array.ConvertAll(corrections, correction => correction.PerSite);

        FieldTerms terms = unconditional.Terms(processor, tile, realizations);
        float[] Offsets() => terms.Offsets ?? new float[realizations.Length * tile.Count];
        if (prepared.Weights is { } weights)
        {
            float[] offsets = Offsets();
            weights.AddTo(processor, perSite, offsets);
            return terms with { Means = Arrays.Filled(realizations.Length, roughMean), Offsets = offsets };
        }

        // The kernels sum the dual weights and add the trend's constant. The rest is added here.
        bool hasNuggetShares = !_system.IsExact && prepared.Targets.OnSite.Count > 0;
        if (_system.Basis.Count > 1 || hasNuggetShares)
        {
            float[] offsets = Offsets();
            int nodes = (int)tile.Count;
            foreach ((int i, Correction correction) in corrections.Index())
                AddHostTerms(prepared.Targets, correction, offsets.AsSpan(i * nodes, nodes));
            terms = terms with { Offsets = offsets };
        }

        CovarianceTerm[] covariance = _system.Model.Kernel;
        return terms with
        {
            Means = Array.ConvertAll(corrections, correction => roughMean + correction.Coefficients.FirstOrDefault()),
            Residual = covariance.Length == 0 ? null : new CovarianceSum(covariance, data.Sites.Cloud, perSite),
        };
    }

    /// <summary>All batches of a tile follow each other, so only the latest tile is kept.</summary>
    private PreparedTile Prepare(Processor processor, Tile tile)
    {
        if (_current?.Tile == tile)
            return _current;
        KrigingTargets inTile = _system.TargetsOf(targets, tile);
        LocalWeights? weights = _system is MovingSystem moving
            ? new LocalWeights(processor, moving, inTile, spent: _current?.Weights)
            : null;
        _current = new PreparedTile(tile, inTile, weights);
        return _current;
    }

    /// <summary>
    /// Adds the trend's functions after the constant, and the nugget's share at the nodes that lie on sites.
    /// </summary>
    private void AddHostTerms(KrigingTargets inTile, Correction correction, Span<float> offsets)
    {
        for (int term = 1; term < correction.Coefficients.Length; term++)
        {
            double coefficient = correction.Coefficients[term];
            double[] function = inTile.Basis[term];
            for (int node = 0; node < offsets.Length; node++)
                offsets[node] += (float)(coefficient * function[node]);
        }

        // With an exact system, the last step writes the data themselves over those nodes.
        if (_system.IsExact)
            return;
        foreach ((int node, int site) in inTile.OnSite)
            offsets[node] += (float)(inTile.Nugget * correction.PerSite[site]);
    }

    private Correction CorrectionOf(Processor processor, int realization)
    {
        if (_corrections.TryGetValue(realization, out Correction? known))
            return known;

        double[] differences = DifferencesAtSites(processor, realization);
        var correction = new Correction(differences, Coefficients: []);
        if (_system is GlobalSystem global)
        {
            (double[] weights, double[] coefficients) = global.Dual(differences);
            correction = new Correction(weights, coefficients);
        }

        long cachedBytes = (long)sizeof(double) * differences.Length * _corrections.Count;
        if (cachedBytes <= cacheBytes)
            _corrections[realization] = correction;
        return correction;
    }

    /// <summary>data − S − e. Variance that was added for stability counts as measurement error.</summary>
    private double[] DifferencesAtSites(Processor processor, int realization)
    {
        double[] wanted = data.Draw(seed, realization);
        double[] simulated = unconditional.AtSites(processor, realization);
        RandomStream errors = Streams.Open(seed, Purpose.MeasurementError, realization);
        var differences = new double[wanted.Length];
        for (int site = 0; site < differences.Length; site++)
        {
            double errorVariance = _system.ErrorAt(site) + _system.Added;
            double error = errorVariance > 0 ? Math.Sqrt(errorVariance) * errors.NextNormal() : 0;
            differences[site] = wanted[site] - (_system.KnownMean + roughMean) - simulated[site] - error;
        }
        return differences;
    }

    /// <summary>
    /// Dual weights and trend coefficients for a global system; the differences themselves for moving neighborhoods.
    /// </summary>
    private sealed record Correction(double[] PerSite, double[] Coefficients);

    /// <summary>What all realizations share in a tile. Only moving neighborhoods have weights.</summary>
    private sealed record PreparedTile(Tile Tile, KrigingTargets Targets, LocalWeights? Weights);
}
