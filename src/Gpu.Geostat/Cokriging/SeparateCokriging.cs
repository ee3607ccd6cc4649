using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Cokriging;

/// <summary>With no cross sills, cokriging is the kriging of each variable alone, by any of its methods.</summary>
internal sealed class SeparateCokriging : CokrigingSystem
{
    /// <summary>
    /// A system keeps what it has solved for as long as it gets the same arrays, so they are kept too.
    /// </summary>
    private (double[][][] Data, double[][][] ByVariable)? _latest;

    public SeparateCokriging(CokrigingProblem problem, Processor processor, NoteList notes)
        : base(problem)
    {
        KrigingSystem SystemOf(int variable)
        {
            KrigingOptions options = Options with { Trend = problem.Trends[variable] };
            return SystemChoice.Create(
                Model.Direct(variable),
                Sites.ByVariable[variable],
                problem.Typical[variable],
                options,
                problem.Use,
                processor,
                notes
            );
        }
        Systems = Arrays.From(Model.Count, SystemOf);
    }

    public KrigingSystem[] Systems { get; }

    public override bool IsMoving => Array.Exists(Systems, system => system is MovingSystem);

    public override Estimates[] Estimate(Processor processor, Locations targets, Tile tile, double[][][] data)
    {
        if (_latest is not { } latest || latest.Data != data)
        {
            latest = (data, Arrays.From(Model.Count, variable => Array.ConvertAll(data, vector => vector[variable])));
            _latest = latest;
        }
        return Arrays.From(Model.Count, variable =>
            Systems[variable].Estimate(processor, targets, tile, latest.ByVariable[variable])
        );
    }

    public override Estimates[] LeaveOneOut(Processor processor, double[][] data, bool wholePlace) =>
        Arrays.From(Model.Count, variable => Systems[variable].LeaveOneOut(processor, [data[variable]]));
}
