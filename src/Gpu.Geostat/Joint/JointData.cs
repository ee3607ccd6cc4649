using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Joint;

/// <summary>
/// A <see cref="JointModel"/> as it is computed: its variables in their own order, each with the way from a standard
/// Gaussian field to its values, and those fields conditioned on any samples.
/// </summary>
internal sealed class JointData
{
    private readonly LatentSetting _setting;

    /// <param name="model">The model, in the user's order.</param>
    /// <param name="samples">Its samples in that order, if there are any.</param>
    /// <param name="options">How they are used.</param>
    /// <param name="use">What for.</param>
    /// <param name="hasBlocks">Whether targets are blocks, which need a plane.</param>
    /// <param name="processor">The threads.</param>
    /// <param name="notes">Where its notes go.</param>
    public JointData(
        JointModel model,
        JointSamples? samples,
        KrigingOptions options,
        KrigingUse use,
        bool hasBlocks,
        Processor processor,
        NoteList notes
    )
    {
        RequireSuitable(model, samples, options);
        Order = model.Order;
        Model = model.Select(Order);
        Samples = samples?.Select(Order).InMetres(Model.Covariance.Pooled.IsAnisotropic || hasBlocks, notes);
        Maps = Arrays.From(Model.Count, variable => VariableMap.Of(Model, variable, Samples?[variable]));

        double[] toUnit = Arrays.From(Model.Count, variable =>
            1 / Math.Sqrt(Model.Covariance.Total[variable][variable])
        );
        _setting = new LatentSetting(
            Model.Covariance.Scaled(toUnit),
            Array.ConvertAll(Maps, map => map.Trend),
            options,
            use,
            processor
        );
        if (Samples is null)
            return;

        Maps[0].Alone.WarnOfRangeInDegrees(Samples.Points, notes);
        Measured = Arrays.From(Model.Count, variable =>
            notes.About(Model.Names[variable], own => MeasuredOf(variable, Samples[variable], own))
        );
        if (!Covariance.IsSeparate)
        {
            VariablePairs.RefuseCopies(Samples, Covariance.Pooled.Positions);
            RequireOwnParts(Covariance);
            VariablePairs.WarnIfApart(Samples, Covariance.Pooled, notes);
        }
        Latent = LatentOf(Measured, whole: null, notes);
    }

    private JointData(JointData whole, JointSamples part, NoteList notes)
    {
        _setting = whole._setting;
        Order = whole.Order;
        Model = whole.Model;
        Maps = whole.Maps;
        Samples = part;
        Measured = Arrays.From(Model.Count, variable => MeasuredOf(variable, part[variable], new NoteList()));
        Latent = LatentOf(Measured, whole.Latent, notes);
    }

    /// <summary>For each variable here, its number in the user's order.</summary>
    public int[] Order { get; }

    public JointModel Model { get; }

    /// <summary>That of the standard fields.</summary>
    public Coregionalization Covariance => _setting.Model;

    public VariableMap[] Maps { get; }

    /// <summary>In metres; null if there are none.</summary>
    public JointSamples? Samples { get; }

    /// <summary>
    /// Each variable's sites, with the normal scores or the values that each allows. Empty without samples.
    /// </summary>
    public LatentSamples[] Measured { get; } = [];

    public LatentVector? Latent { get; }

    /// <summary>The same on part of the <see cref="Samples"/>.</summary>
    public JointData On(JointSamples part, NoteList notes) => new(this, part, notes);

    /// <summary>The value of a variable's sample on each node that must have it exactly.</summary>
    public Dictionary<int, double> ExactValuesAt(int variable, Nodes nodes) =>
        Latent is null ? [] : Measured[variable].Sites.ExactValuesAt(nodes);

    private static void RequireSuitable(JointModel model, JointSamples? samples, KrigingOptions options)
    {
        if (options.Trend is not null || options.MeasurementError != 0)
        {
            throw new InvalidInputException(
                "Several variables have their means and their trend in their model, and their errors in their "
                    + "samples. Drop those from the kriging options."
            );
        }
        if (model is { Trend: not null, Means: not null })
        {
            throw new InvalidInputException(
                "The model has both known means and a trend to estimate. Keep one of them."
            );
        }
        if (samples is null && model.Trend is not null)
        {
            throw new InvalidInputException(
                "A trend is estimated from samples.",
                new Remedy(RemedyKind.GiveSamplesOrDropTrend, "Give samples, or drop the trend.")
            );
        }
        if (options.Block is not null && model.Marginals.Any(marginal => marginal is not null))
            throw LatentSystem.BlockThroughMarginal();
        if (model.Bernstein is not null && samples?.Sets.Any(own => own.Errors is not null) == true)
            throw BernsteinLink.WithErrors();
    }

    private LatentSamples MeasuredOf(int variable, SampleSet samples, NoteList notes)
    {
        VariableMap map = Maps[variable];
        if (map.Marginal is not null && samples.Errors is not null)
            MeasurementError.Report(map.Marginal, samples.Errors.Average(), notes);
        return new LatentSamples(map.Alone, samples, notes, Covariance.Pooled.Positions, map.ErrorBeneath);
    }

    private LatentVector LatentOf(LatentSamples[] measured, LatentVector? whole, NoteList notes)
    {
        if (Model.Bernstein is { } link)
            return LatentVector.Of(_setting, new VineSamples(link, Model.Secondary, measured), notes);

        Interval[] Standardized(LatentSamples own, VariableMap map)
        {
            PointSet points = own.Sites.Points;
            double[]? secondary = Model.Secondary?.ScoresIn(points, points.Whole);
            return
            [
                .. own.Intervals.Select(
                    (interval, site) => interval.Standardized(map.MeanAt(secondary?[site] ?? 0), map.Spread)
                ),
            ];
        }
        return LatentVector.Of(
            _setting,
            Array.ConvertAll(measured, own => own.Sites),
            [.. measured.Zip(Maps, Standardized)],
            notes,
            whole
        );
    }

    /// <summary>Samples that are no copies of each other contradict a model in which they are.</summary>
    private static void RequireOwnParts(Coregionalization covariance)
    {
        if (!SymmetricMatrix.IsPositiveDefinite(covariance.Total))
        {
            throw new InvalidInputException(
                "The sills make one variable a copy of the others, with a correlation of 1 in all structures "
                    + "together, and no samples can be honored under that. Lower a cross sill, or leave the sills to "
                    + "the fit."
            );
        }
    }
}
