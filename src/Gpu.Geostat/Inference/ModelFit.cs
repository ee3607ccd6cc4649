using Gpu.Geostat.Basics;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Inference;

/// <summary>A field model estimated from samples.</summary>
public sealed class ModelFit
{
    /// <summary>The families to choose from, and the factor by which each must be better. The smoothest ones krige badly when wrong.</summary>
    private static readonly (string Text, double Handicap)[] Families =
        [("nugget + spherical", 1), ("nugget + exponential", 1), ("nugget + matern(nu=1.5)", 1.1), ("nugget + gaussian", 1.5)];

    private ModelFit(FieldModel model, Trend? krigingTrend, NoteList notes) => (Model, KrigingTrend, Notes) = (model, krigingTrend, notes.ToArray());

    /// <summary>The model.</summary>
    public FieldModel Model { get; }

    /// <summary>The trend to krige with: the one asked for, unless it has become part of the marginal.</summary>
    public Trend? KrigingTrend { get; }

    /// <summary>The curves that a variogram fit was made to; otherwise empty.</summary>
    public IReadOnlyList<VariogramCurve> Curves { get; private init; } = [];

    /// <summary>What was chosen, how well it fits, and any warnings.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>Estimates every parameter that the options leave out, sills included.</summary>
    public static ModelFit Fit(SampleSet samples, FitOptions? options = null, ComputeBackend? backend = null, CancellationToken cancellation = default) =>
        Run(samples, options ?? new(), keepComplete: false, backend ?? ComputeBackend.Default, cancellation);

    /// <summary>As <see cref="Fit"/>, but model text that has all its ranges is taken as it stands, with sills of 1 unless given.</summary>
    public static ModelFit Complete(SampleSet samples, FitOptions? options = null, ComputeBackend? backend = null, CancellationToken cancellation = default) =>
        Run(samples, options ?? new(), keepComplete: true, backend ?? ComputeBackend.Default, cancellation);

    private static ModelFit Run(SampleSet samples, FitOptions options, bool keepComplete, ComputeBackend backend, CancellationToken cancellation)
    {
        var (notes, copula) = (new NoteList(), Copula.Read(options.Copula ?? "gaussian"));
        Copula.From(copula);
        var given = keepComplete && options.Covariance is { } text && ModelTemplate.IsComplete(text) ? CovarianceModel.Parse(text) : null;
        bool gaussian = copula.Name == "gaussian", copulaKnown = gaussian || given is not null && copula["m"] is not null;
        if (!gaussian && options.Method == FitMethod.Variogram)
            throw new InvalidInputException("A variogram cannot tell a V copula's parameters. Use the likelihood method.");
        bool likelihood = !copulaKnown || given is null && options.Method == FitMethod.Likelihood;

        var marginal = MarginalOf(options.Marginal ?? (gaussian ? null : MarginalFamily.Empirical), samples, notes);
        bool located = marginal?.Name is not (null or MarginalFamily.Empirical or "uniform") && options.Trend is { Varies: true };
        var krigingTrend = located ? null : options.Trend;
        var processor = backend.Processor with { Cancellation = cancellation };
        if (likelihood)
            return new(LikelihoodFit.Run(samples, options, given, marginal, copula, located, processor, notes), krigingTrend, notes);

        var (fitted, trend) = marginal is null ? (null, []) : new MarginalRegression(marginal, samples, located ? options.Trend : null).FitAlone();
        if (given is not null)
            return new(new(given, fitted, Copula.From(copula), trend), krigingTrend, notes);
        Require.Varied(samples.Data, 3, "Fitting a model");
        double[] scores = Array.ConvertAll(LatentData.IntervalsOf(new(CovarianceModel.Parse(Family.Nugget), fitted, null, trend), samples, new()), LatentData.Middle);
        if (krigingTrend is { Varies: true })
            scores = new TrendBasis(krigingTrend, samples.Points).Residuals(scores);
        var (covariance, curves) = FitVariogram(new(samples.Points, scores), options, backend, notes, cancellation);
        return new(new(covariance, fitted, null, trend), krigingTrend, notes) { Curves = curves };
    }

    private static Term? MarginalOf(string? text, SampleSet samples, NoteList notes)
    {
        if (!"auto".Equals(text?.Trim(), StringComparison.OrdinalIgnoreCase))
            return text is null ? null : Term.Parse(text, Marginal.Example);
        var ranked = Marginal.Compare(samples.Data);
        notes.Add($"Chose the {ranked[0].Marginal.Name} marginal by AIC: {string.Join(", ", ranked.Select(r => FormattableString.Invariant($"{r.Marginal.Name} {r.Aic:F1}")))}.");
        return new(ranked[0].Marginal.Name, []);
    }

    private static (CovarianceModel, VariogramCurve[]) FitVariogram(SampleSet samples, FitOptions options, ComputeBackend backend, NoteList notes, CancellationToken cancellation)
    {
        var (lags, dimension) = (options.Lags, samples.Points.Dimension);
        bool anisotropic = options.Anisotropic || lags.Directions.Count > 2, automatic = lags is { Width: null, Cutoff: null };
        if (automatic && samples.Count > 30000)
            lags = lags with { Cutoff = samples.Points.Diameter / 3 * Math.Pow(30000.0 / samples.Count, 1.0 / dimension) };
        for (int round = 0; ; round++)
        {
            double cutoff = lags.Resolve(samples.Points.Diameter).Cutoff;
            var candidates = (options.Covariance is null ? Families : [(options.Covariance, 1)])
                .Select(family => (family.Text, family.Handicap, Template: new ModelTemplate(family.Text, dimension, anisotropic, cutoff))).ToArray();
            VariogramCurve[] curves = [.. LagsFor(samples, lags, candidates[0].Template.IsAnisotropic)
                .SelectMany(part => Variogram.Of(samples, part, [options.Estimator], options.DeclusteringCell, backend, cancellation).Curves)];
            var (chosen, fit) = candidates.Select(c => (c, Fit: VariogramFit.Run(c.Template, curves, options.Weights))).MinBy(p => p.Fit.Error * p.c.Handicap);

            // Default lags hide a structure that ends within the first few; look closer while the pairs allow it.
            double range = fit.Model.Continuous.Select(s => s.Range).DefaultIfEmpty(0).Max();
            if (automatic && round < 3 && range < cutoff / 5 && curves.Sum(c => c.Lags.Take(1).Sum(lag => lag.Pairs)) > 100 << (2 * dimension))
            {
                lags = lags with { Cutoff = cutoff / 4 };
                continue;
            }
            if (options.Covariance is null)
                notes.Add($"Chose {chosen.Text} among spherical, exponential, matern and gaussian, by weighted least squares.");
            if (fit.Warning is not null)
                notes.Add($"Warning: {fit.Warning}");
            return (fit.Model, curves);
        }
    }

    /// <summary>Anisotropy needs directions; the vertical gets lags of its own, since deposits are thin.</summary>
    private static IEnumerable<LagOptions> LagsFor(SampleSet samples, LagOptions lags, bool anisotropic)
    {
        if (!anisotropic || lags.Directions.Count > 0)
        {
            yield return lags;
            yield break;
        }
        var (low, high) = samples.Points.Cloud.Extent(2);
        double? band = high > low ? (high - low) / 10 + lags.Resolve(samples.Points.Diameter).Width : null;
        yield return lags with { Directions = [.. Enumerable.Range(0, high > low ? 4 : 8).Select(i => high > low ? new Direction(45 * i, Bandwidth: band) : new Direction(22.5 * i, Tolerance: 11.25))] };
        if (high > low)
            yield return new() { Cutoff = (high - low) / 2, Directions = [new(0, 90)] };
    }
}
