using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Facies;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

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

        var pairs = new Lazy<ClassPairs>(() => new ClassPairs(sites, options.Lags.Cutoff, processor));
        RuleTree rule = spec.RuleOf(classes)
            ?? RuleSearch.Run(pairs.Value, proportions.Overall, classes, spec.IsOrdered, processor, notes);
        if (spec.Fields.Length > rule.Fields && spec.RuleOf(classes) is null)
        {
            notes.Warn(
                NoteKind.UnusedOption,
                $"the rule that fits best cuts one field, so the second covariance is not used."
            );
        }

        CovarianceModel? GivenField(int field)
        {
            if (spec.Fields.Length == 0)
                return spec.Saved?.Fields[field % spec.Saved.Fields.Count];
            return spec.Fields[field % spec.Fields.Length] is { IsComplete: true } complete ? complete.ToModel() : null;
        }
        CovarianceModel FitField(int field)
        {
            Interval[] intervals = FaciesData.IntervalsOf(rule, proportions, sites, notes)[field];
            CovarianceSpec? asked = spec.Fields.Length == 0 ? null : spec.Fields[field % spec.Fields.Length];
            return notes.About(Invariant($"Field {field + 1}"), own =>
                new IndicatorLikelihood(pairs.Value, intervals, processor).Fit(asked, options.Anisotropic, own)
            );
        }

        int count = spec.RuleOf(classes) is null ? rule.Fields : Math.Max(rule.Fields, spec.Fields.Length);
        CovarianceModel[] fields = Arrays.From(count, field =>
            GivenField(field) ?? FitField(Math.Min(field, rule.Fields - 1))
        );
        return new FaciesFit(
            new FaciesModel(classes, rule, fields, proportions),
            isFitted: pairs.IsValueCreated || given is null,
            notes
        );
    }
}
