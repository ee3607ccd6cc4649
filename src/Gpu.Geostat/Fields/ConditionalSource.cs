using System.Collections.Concurrent;
using Gpu.Geostat.Basics;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Cpu;
using Gpu.Geostat.Kriging;

namespace Gpu.Geostat.Fields;

/// <summary>Conditioning by kriging: an unconditional realization plus the kriged difference between the data and that realization at the sites.</summary>
internal sealed class ConditionalSource(IUnconditionalSource unconditional, LatentData data, long seed, Locations targets, long cacheBytes) : IFieldSource
{
    private readonly ConcurrentDictionary<int, Correction> _corrections = new();
    private (Tile Tile, KrigingTargets Targets, LocalWeights? Weights)? _current;

    public FieldTerms Terms(Processor processor, Tile tile, int[] realizations)
    {
        if (_current is not { } here || here.Tile != tile)
        {
            var at = data.System.TargetsOf(targets, tile);
            _current = here = (tile, at, data.System is MovingSystem moving ? new LocalWeights(processor, moving, at, _current?.Weights) : null);
        }

        var corrections = new Correction[realizations.Length];
        processor.For(realizations.Length, r => corrections[r] = CorrectionOf(realizations.Length == 1 ? processor : processor.Serial, realizations[r]));
        var terms = unconditional.Terms(processor, tile, realizations) with { Means = Array.ConvertAll(corrections, c => data.System.KnownMean + c.Coefficients.FirstOrDefault()) };
        int nodes = (int)tile.Count;
        float[] Offsets() => (terms = terms with { Offsets = terms.Offsets ?? new float[realizations.Length * nodes] }).Offsets;
        if (here.Weights is not null)
        {
            here.Weights.AddTo(processor, Array.ConvertAll(corrections, c => c.PerSite), Offsets());
            return terms;
        }

        foreach (var (r, correction) in corrections.Index())
        {
            for (int t = 1; t < correction.Coefficients.Length; t++)
            {
                var offsets = Offsets().AsSpan(r * nodes, nodes);
                for (int i = 0; i < nodes; i++)
                    offsets[i] += (float)(correction.Coefficients[t] * here.Targets.Basis[t][i]);
            }
            // Exact systems overwrite the nodes on sites afterward; with measurement error they need the nugget's share.
            foreach (var (node, site) in data.System.IsExact ? [] : here.Targets.OnSite)
                Offsets()[r * nodes + node] += (float)(here.Targets.Nugget * correction.PerSite[site]);
        }
        return terms with { Residual = data.System.Model.Kernel.Length == 0 ? null : new(data.System.Model.Kernel, data.Sites.Cloud, Array.ConvertAll(corrections, c => c.PerSite)) };
    }

    private Correction CorrectionOf(Processor processor, int realization)
    {
        if (_corrections.TryGetValue(realization, out var known))
            return known;
        double[] wanted = data.Draw(seed, realization), difference = unconditional.AtSites(processor, realization);
        var errors = Streams.Open(seed, Purpose.MeasurementError, realization);
        for (int site = 0; site < difference.Length; site++)
        {
            double variance = data.System.ErrorAt(site) + data.System.Added;
            difference[site] = wanted[site] - data.System.KnownMean - difference[site] - (variance > 0 ? Math.Sqrt(variance) * errors.NextNormal() : 0);
        }
        var (perSite, coefficients) = data.System is GlobalSystem global ? global.Dual(difference) : (difference, []);
        var correction = new Correction(perSite, coefficients);
        if (8L * difference.Length * _corrections.Count <= cacheBytes)
            _corrections[realization] = correction;
        return correction;
    }

    /// <summary>Dual weights and trend coefficients for a global system; the differences themselves for moving neighborhoods.</summary>
    private sealed record Correction(double[] PerSite, double[] Coefficients);
}
