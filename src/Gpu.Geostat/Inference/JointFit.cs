using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Joint;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Inference;

/// <summary>A model of several variables estimated from samples.</summary>
public sealed class JointFit
{
    private JointFit(JointModel model, IReadOnlyList<PairCurves> curves, NoteList notes)
    {
        Model = model;
        Curves = curves;
        TypedNotes = notes.ToArray();
    }

    /// <summary>The model, in the order of the samples.</summary>
    public JointModel Model { get; }

    /// <summary>
    /// The direct and cross variograms that the covariances were fitted to; empty if they stand as given.
    /// </summary>
    public IReadOnlyList<PairCurves> Curves { get; }

    /// <summary>What was chosen, how well it fits, and any warnings.</summary>
    public IReadOnlyList<Note> TypedNotes { get; }

    /// <summary>
    /// Estimates every part that is left out: first each marginal, then any copula, and then the covariances.
    /// </summary>
    /// <param name="samples">The variables.</param>
    /// <param name="spec">What is given. By default the variables are Gaussian, and all else is chosen.</param>
    /// <param name="options">The lags, the method and the declustering. Their own texts and trend are not used.</param>
    /// <param name="backend">Where the pairs are summed.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static JointFit Fit(
        JointSamples samples,
        JointSpec? spec = null,
        FitOptions? options = null,
        ComputeBackend? backend = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new FitOptions();
        options.RefuseModel("JointSpec");
        spec ??= new JointSpec();
        Require.Between(samples.Count, 1, Coregionalization.MostVariables, "The number of variables");

        var notes = new NoteList();
        JointModel? saved = spec.Saved?.For(samples.Names, notes);
        if (saved is not null && !spec.ChangesSaved(saved))
        {
            options.WarnOfUnusedWeights(samples[0], notes);
            return new JointFit(spec.Standing(saved), curves: [], notes);
        }

        spec = spec.Resolved(samples.Count, saved);
        spec.Covariance?.RequireCount(samples.Count);
        var scores = new JointScores(
            samples,
            spec,
            options,
            backend,
            ComputeBackend.ProcessorOf(backend, cancellation),
            notes
        );
        (Coregionalization covariance, PairCurves[] curves) = CovarianceOf(
            scores,
            spec.Covariance?.Select(scores.Order),
            options,
            backend,
            notes
        );

        // The fit's own order is undone.
        int[] back = Arrays.From(samples.Count, variable => Array.IndexOf(scores.Order, variable));
        PairCurves InGivenOrder(PairCurves pair) =>
            pair with
            {
                First = Math.Min(scores.Order[pair.First], scores.Order[pair.Second]),
                Second = Math.Max(scores.Order[pair.First], scores.Order[pair.Second]),
            };
        return new JointFit(
            scores.ModelWith(covariance).Select(back),
            [.. curves.Select(InGivenOrder).OrderBy(pair => (pair.First, pair.Second))],
            notes
        );
    }

    /// <summary>
    /// What the covariances of a fit describe: each variable's values or normal scores, less any trend or secondary
    /// variable. The notes say what was chosen on the way.
    /// </summary>
    public static (JointSamples Residuals, IReadOnlyList<Note> TypedNotes) ResidualsOf(
        JointSamples samples,
        JointSpec spec,
        FitOptions? options = null,
        ComputeBackend? backend = null,
        CancellationToken cancellation = default
    )
    {
        var notes = new NoteList();
        spec = spec.Resolved(samples.Count, spec.Saved?.For(samples.Names, notes));
        var scores = new JointScores(
            samples,
            spec,
            options ?? new FitOptions(),
            backend,
            ComputeBackend.ProcessorOf(backend, cancellation),
            notes
        );
        SampleSet AsGiven(SampleSet own) => own.At((PointSet)own.Points.AsGiven);
        return (
            samples.With((_, variable) => AsGiven(scores.Values[Array.IndexOf(scores.Order, variable)].Samples)),
            notes.ToArray()
        );
    }

    private static (Coregionalization, PairCurves[]) CovarianceOf(
        JointScores scores,
        CoregionSpec? given,
        FitOptions options,
        ComputeBackend? backend,
        NoteList notes
    )
    {
        if (scores.AreIndependent && given?.HasCrossSills == true)
        {
            throw new InvalidInputException(
                "Beneath a Bernstein copula the variables' scores are independent, so the model can have no cross "
                    + "sills. Make them 0, or leave the sills to the fit."
            );
        }
        if (given is { IsComplete: true })
            return (given.ToModel(), []);
        if (!scores.AreIndependent)
            return new CoregionSearch(scores, given, options, backend, notes).Run();

        ModelFit[] fits = Arrays.From(scores.Names.Count, variable =>
            notes.About(scores.Names[variable], own => scores.FitAlone(variable, given?.Direct(variable), own))
        );
        return (
            Coregionalization.Separate(Array.ConvertAll(fits, fit => fit.Model.Covariance)),
            [.. fits.Select((fit, variable) => new PairCurves(variable, variable, fit.Curves))]
        );
    }
}
