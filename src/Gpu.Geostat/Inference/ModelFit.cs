using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Inference;

/// <summary>A field model estimated from samples.</summary>
public sealed class ModelFit
{
    private ModelFit(FieldModel model, Trend? krigingTrend, FitMethod? method, Note[] notes)
    {
        Model = model;
        KrigingTrend = krigingTrend;
        Method = method;
        TypedNotes = notes;
    }

    /// <summary>The model.</summary>
    public FieldModel Model { get; }

    /// <summary>The trend to krige with: the one asked for, unless it has become part of the marginal.</summary>
    public Trend? KrigingTrend { get; }

    /// <summary>How the covariance or the copula was estimated; null if both stand as they were given.</summary>
    public FitMethod? Method { get; }

    /// <summary>The curves that a variogram fit was made to; otherwise empty.</summary>
    public IReadOnlyList<VariogramCurve> Curves { get; private init; } = [];

    /// <summary>What was chosen, how well it fits, and any warnings.</summary>
    public IReadOnlyList<string> Notes => NoteList.Texts(TypedNotes);

    /// <summary>The <see cref="Notes"/>, each with its kind and severity.</summary>
    public IReadOnlyList<Note> TypedNotes { get; }

    /// <summary>Estimates every parameter that the options leave out, sills included.</summary>
    public static ModelFit Fit(
        SampleSet samples,
        FitOptions? options = null,
        ComputeBackend? backend = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new FitOptions();
        Processor processor = ComputeBackend.ProcessorOf(backend, cancellation);
        ModelFit fit = Run(
            new FitRequest(samples, options.ToSpec(), options, keepsComplete: false, processor),
            backend
        );
        if (fit.KrigingTrend?.Mean is not null)
            fit.Model.RefuseMeanBesideMarginal();
        return fit;
    }

    /// <summary>
    /// As <see cref="Fit"/>, but a saved model is taken as it stands, and so is a covariance that has all its ranges,
    /// with sills of 1 unless given.
    /// </summary>
    public static ModelFit Complete(
        SampleSet samples,
        FitOptions? options = null,
        ComputeBackend? backend = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new FitOptions();
        ModelSpec spec = options.ToSpec();
        if (spec.Saved is { } saved)
        {
            var notes = new NoteList();
            if (options.AskForWeights(samples))
            {
                notes.Warn(
                    NoteKind.UnusedOption,
                    $"a saved model keeps its marginal, so the samples are not weighted. Name a marginal to fit one anew."
                );
            }
            return new ModelFit(saved, spec.Trend, method: null, notes.ToArray());
        }
        Processor processor = ComputeBackend.ProcessorOf(backend, cancellation);
        return Run(new FitRequest(samples, spec, options, keepsComplete: true, processor), backend);
    }

    private static ModelFit Run(FitRequest request, ComputeBackend? backend)
    {
        ModelFit Finish(FieldModel model, FitMethod? method, VariogramCurve[] curves) =>
            new(model, request.KrigingTrend, method, request.Notes.ToArray()) { Curves = curves };

        if (request.NeedsLikelihood)
        {
            FieldModel likeliest = LikelihoodFit.Run(request);
            return Finish(likeliest, FitMethod.Likelihood, curves: []);
        }

        // Otherwise the marginal comes first, as if the samples were independent.
        var residuals = new FitResiduals(request);
        if (request.GivenCovariance is { } given)
        {
            return Finish(
                new FieldModel(given, residuals.Marginal, request.GivenCopula, residuals.Trend),
                method: null,
                curves: []
            );
        }

        Require.Varied(request.Samples.Data, fewest: 3, "Fitting a model");
        (CovarianceModel covariance, VariogramCurve[] curves) = VariogramSearch.Run(
            residuals.ToFit(backend),
            request,
            backend
        );
        return Finish(
            new FieldModel(covariance, residuals.Marginal, copula: null, residuals.Trend),
            FitMethod.Variogram,
            curves
        );
    }
}
