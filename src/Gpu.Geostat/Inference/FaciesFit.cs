using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Facies;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Inference;

/// <summary>A model of classes estimated from samples.</summary>
public sealed class FaciesFit
{
    private FaciesFit(FaciesModel model, bool isFitted, NoteList notes)
    {
        Model = model;
        IsFitted = isFitted;
        TypedNotes = notes.ToArray();
    }

    /// <summary>The model.</summary>
    public FaciesModel Model { get; }

    /// <summary>Whether any part of it was found from the samples.</summary>
    public bool IsFitted { get; }

    /// <summary>What was chosen, and any warnings.</summary>
    public IReadOnlyList<Note> TypedNotes { get; }

    /// <summary>
    /// Estimates every part that is left out: the proportions from the declustered samples, and then the rule and the
    /// covariances by the likelihood of pairs of samples.
    /// </summary>
    /// <param name="samples">The classes.</param>
    /// <param name="spec">What is given; by default, nothing.</param>
    /// <param name="options">The declustering, a cutoff, and whether to insist on an anisotropy.</param>
    /// <param name="backend">Gives the threads.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static FaciesFit Fit(
        ClassSamples samples,
        FaciesSpec? spec = null,
        FitOptions? options = null,
        ComputeBackend? backend = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new FitOptions();
        options.RefuseModel("FaciesSpec");
        spec ??= new FaciesSpec();
        Processor processor = ComputeBackend.ProcessorOf(backend, cancellation);
        var notes = new NoteList();

        string[] classes = spec.ClassesWith(samples.Classes);
        samples = samples.CodedAs(classes);
        samples.WarnOfDoubtfulClasses(notes);
        bool needsDirections =
            options.Anisotropic
            || spec.Fields.Any(field => field.GivesAnisotropy)
            || spec.Saved?.Latent.Pooled.IsAnisotropic == true;
        samples = new ClassSamples(classes, Projection.InMetres(samples.Codes, needsDirections, notes));
        SampleSet sites = samples.SitesOf(PositionCode.Usual).Merged;

        Proportions? given = spec.ProportionsOf(classes);
        if (given is not null)
            options.WarnOfUnusedWeights(samples.Codes, notes);
        Proportions proportions = ProportionFit.Run(samples, given, spec, options, processor, notes);

        var fit = new RuleAndFields(spec, sites, proportions, options, processor, notes);
        FaciesModel model = fit.Run(classes);
        return new FaciesFit(model, isFitted: fit.UsedSamples || given is null, notes);
    }
}
