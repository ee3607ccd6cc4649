using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;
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
        ModelFit fit = Run(
            new FitRequest(samples, options.ToSpec(), options, keepsComplete: false),
            backend,
            cancellation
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
            return new ModelFit(saved, spec.Trend, method: null, notes: []);
        return Run(new FitRequest(samples, spec, options, keepsComplete: true), backend, cancellation);
    }

    private static ModelFit Run(FitRequest request, ComputeBackend? backend, CancellationToken cancellation)
    {
        ModelFit Finish(FieldModel model, FitMethod? method, VariogramCurve[] curves) =>
            new(model, request.KrigingTrend, method, request.Notes.ToArray()) { Curves = curves };

        if (request.NeedsLikelihood)
        {
            FieldModel likeliest = LikelihoodFit.Run(request, ComputeBackend.ProcessorOf(backend, cancellation));
            return Finish(likeliest, FitMethod.Likelihood, curves: []);
        }

        // Otherwise the marginal comes first, as if the samples were independent.
        Marginal? marginal = null;
        LocationTrend[] trend = [];
        if (request.Marginal is not null)
        {
            MarginalRegression regression = request.RegressionOn(request.Samples);
            double[] best = regression.BestIfIndependent();
            marginal = request.FinishMarginal(regression, best);
            trend = regression.FinishTrend(best);
        }
        if (request.GivenCovariance is { } given)
            return Finish(new FieldModel(given, marginal, request.GivenCopula, trend), method: null, curves: []);

        Require.Varied(request.Samples.Data, fewest: 3, "Fitting a model");
        SampleSet residuals = LatentResiduals(request, marginal, trend);
        (CovarianceModel covariance, VariogramCurve[] curves) = VariogramSearch.Run(
            residuals,
            MeasurementError.Beneath(marginal, request.Options.MeasurementError),
            request,
            backend,
            cancellation
        );
        return Finish(new FieldModel(covariance, marginal, copula: null, trend), FitMethod.Variogram, curves);
    }

    /// <summary>
    /// What the covariance describes: the values or their normal scores, less any trend that kriging will estimate.
    /// </summary>
    private static SampleSet LatentResiduals(FitRequest request, Marginal? marginal, LocationTrend[] trend)
    {
        // Scores do not depend on the covariance, so any will do.
        CovarianceModel placeholder = new CovarianceSpec(new StructureSpec(Families.Nugget)).ToModel();
        PointSet points = request.Samples.Points;
        double[] scores = LatentSamples.ScoresOf(
            new FieldModel(placeholder, marginal, copula: null, trend),
            request.Samples
        );
        var scored = new SampleSet(points, scores);
        return request.KrigingTrend?.RemoveFrom(scored) ?? scored;
    }
}
