using Gpu.Geostat.Cokriging;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Joint;

/// <summary>
/// Draws the values of sites that have intervals: all variables together, or one by one if they are independent.
/// </summary>
internal sealed class IntervalDraws : ISiteDraws
{
    private readonly Interval[] _intervals;
    private readonly IntervalSampler[] _samplers;

    /// <param name="sites">The sites of all variables.</param>
    /// <param name="intervals">What each allows.</param>
    /// <param name="processor">The threads.</param>
    /// <param name="notes">Takes a warning if the chains do not mix.</param>
    /// <param name="whole">
    /// For a fold of a validation, the draws on all samples, whose chains' length it takes over.
    /// </param>
    public IntervalDraws(
        CoupledSites sites,
        Interval[] intervals,
        Processor processor,
        NoteList notes,
        IntervalDraws? whole = null
    )
    {
        _intervals = intervals;
        IEnumerable<int[]> groups = Enumerable
            .Range(0, sites.Count)
            .GroupBy(site => sites.Model.IsSeparate ? sites.VariableOf[site] : 0)
            .Select(group => group.ToArray());
        int[][] drawn = [.. groups.Where(members => Array.Exists(members, site => !intervals[site].IsPoint))];
        int? sweeps = whole?._samplers.Max(sampler => sampler.Sweeps);
        _samplers = new IntervalSampler[drawn.Length];
        processor.ForTeams(drawn.Length, (team, group) =>
            _samplers[group] = new IntervalSampler(sites, drawn[group], intervals, team, sweeps)
        );

        if (Array.Find(_samplers, sampler => !sampler.HasMixed) is { } slow)
        {
            notes.Warn(
                NoteKind.Convergence,
                $"the Gaussian values behind the samples are drawn by chains that have not forgotten their start in "
                    + $"{slow.Sweeps} sweeps (they keep a correlation of {slow.Memory:F2}). The samples are honored, "
                    + $"but the probabilities between them may be off. The model is very smooth for these samples: "
                    + $"give it a nugget, or choose a rougher one."
            );
        }
    }

    public double[][] Draw(Processor processor, long seed, int[] chains)
    {
        double[][] values = Array.ConvertAll(chains, _ => Array.ConvertAll(_intervals, interval => interval.Low));
        int[][] groups = [.. chains.Chunk(IntervalChains.Lanes)];
        void DrawGroup(int item)
        {
            (int group, int sampler) = Math.DivRem(item, _samplers.Length);
            _samplers[sampler]
                .Draw(seed, groups[group], values.AsSpan(group * IntervalChains.Lanes), processor.Cancellation);
        }
        processor.For(groups.Length * _samplers.Length, DrawGroup);
        return values;
    }
}
