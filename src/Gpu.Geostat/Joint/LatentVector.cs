using Gpu.Geostat.Cokriging;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Joint;

/// <summary>
/// Several standard Gaussian fields with their sites: the cokriging system, and the values to cokrige. Samples fix
/// those values, or else they are drawn anew for each realization.
/// </summary>
internal sealed class LatentVector
{
    /// <summary>
    /// Drawn values get this error variance, a hundredth of a standard deviation. A smooth model is then well
    /// conditioned, and the values bear the approximate density that they are drawn from.
    /// </summary>
    public const double NoiseOfDraws = 1e-4;

    private readonly ISiteDraws? _draws;
    private readonly double[][] _typical;

    /// <param name="problem">With values that samples fix, if there are no draws.</param>
    /// <param name="draws">Null if samples fix all values.</param>
    /// <param name="processor">The threads.</param>
    /// <param name="notes">Where its notes go.</param>
    private LatentVector(CokrigingProblem problem, ISiteDraws? draws, Processor processor, NoteList notes)
    {
        _draws = draws;
        _typical = problem.Typical;
        System = CokrigingSystem.Create(problem, processor, notes);
    }

    public CokrigingSystem System { get; }

    public CoupledSites Sites => System.Sites;

    public bool IsDrawn => _draws is not null;

    /// <summary>Sites that each allow an interval of values, or just one.</summary>
    /// <param name="setting">The model and how it is used.</param>
    /// <param name="sites">By variable.</param>
    /// <param name="intervals">By variable, and then by site.</param>
    /// <param name="notes">Where its notes go.</param>
    /// <param name="whole">For a fold of a validation, the same on all samples.</param>
    public static LatentVector Of(
        LatentSetting setting,
        Sites[] sites,
        Interval[][] intervals,
        NoteList notes,
        LatentVector? whole = null
    )
    {
        Interval[] all = CoupledSites.Joined(intervals);
        if (Array.TrueForAll(all, interval => interval.IsPoint))
        {
            double[][] values = Array.ConvertAll(intervals, own => Array.ConvertAll(own, interval => interval.Low));
            return new LatentVector(setting.ProblemOn(sites, values), draws: null, setting.Processor, notes);
        }

        // The mean of a variable that is independent of the drawn ones may still be estimated.
        bool IsTied(int variable) =>
            !setting.Model.IsSeparate || Array.Exists(intervals[variable], interval => !interval.IsPoint);
        if (setting.Trends.Where((trend, variable) => trend.Mean is null && IsTied(variable)).Any())
        {
            throw new InvalidInputException(
                "With counts, non-detects or many ties in one variable, every variable's mean must be known from its "
                    + "marginal. Drop any trend, and give each variable a marginal, such as normal."
            );
        }

        CokrigingProblem problem = setting.WithNoiseOfDraws().ProblemOn(sites, typical: []);
        var draws = new IntervalDraws(problem.Sites, all, setting.Processor, notes, whole?._draws as IntervalDraws);
        return Drawn(problem, draws, setting.Processor, notes);
    }

    /// <summary>The independent scores beneath a Bernstein copula.</summary>
    public static LatentVector Of(LatentSetting setting, VineSamples samples, NoteList notes)
    {
        if (Enumerable.Range(0, samples.Typical.Length).All(samples.IsFixed))
        {
            double[][] values = Arrays.From(setting.Model.Count, variable =>
                samples.OfVariable(samples.Typical, variable)
            );
            return new LatentVector(setting.ProblemOn(samples.Sites, values), draws: null, setting.Processor, notes);
        }

        CokrigingProblem problem = setting.WithNoiseOfDraws().ProblemOn(samples.Sites, typical: []);
        return Drawn(
            problem,
            new VineDraws(samples, setting.Model, NoiseOfDraws, setting.Processor),
            setting.Processor,
            notes
        );
    }

    /// <summary>By chain, variable and site. Values that are fixed are the same arrays in every chain.</summary>
    public double[][][] Draw(Processor processor, long seed, int[] chains)
    {
        if (_draws is null)
            return Arrays.Filled(chains.Length, _typical);
        return Array.ConvertAll(_draws.Draw(processor, seed, chains), values => ByVariable(Sites, values));
    }

    /// <summary>So many draws, or just the values if samples fix them.</summary>
    public double[][][] Draws(Processor processor, long seed, int count) =>
        Draw(processor, seed, [.. Enumerable.Range(0, IsDrawn ? count : 1)]);

    /// <summary>Only a draw can show whether the samples contradict the model.</summary>
    private static LatentVector Drawn(CokrigingProblem problem, ISiteDraws draws, Processor processor, NoteList notes)
    {
        double[][] typical = ByVariable(problem.Sites, draws.Draw(processor, seed: 0, chains: [0])[0]);
        return new LatentVector(problem with { Typical = typical }, draws, processor, notes);
    }

    private static double[][] ByVariable(CoupledSites sites, double[] values) =>
        Arrays.From(sites.Model.Count, variable => sites.PartOf(values, variable));
}

/// <summary>All of a <see cref="LatentVector"/> that does not depend on the samples.</summary>
/// <param name="Model">The fields' covariances, with variances of 1.</param>
/// <param name="Trends">Their means.</param>
/// <param name="Options">The search, and any block.</param>
/// <param name="Use">What the system serves.</param>
/// <param name="Processor">The threads.</param>
internal sealed record LatentSetting(
    Coregionalization Model,
    Trend[] Trends,
    KrigingOptions Options,
    KrigingUse Use,
    Processor Processor
)
{
    public LatentSetting WithNoiseOfDraws() =>
        this with
        {
            Options = Options with { MeasurementError = LatentVector.NoiseOfDraws },
        };

    public CokrigingProblem ProblemOn(Sites[] sites, double[][] typical) =>
        new(new CoupledSites(Model, sites, Options.MeasurementError), Trends, typical, Options, Use);
}
