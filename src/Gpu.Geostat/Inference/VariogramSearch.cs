using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Inference;

/// <summary>Chooses the lags and the family for a fit to the variogram.</summary>
internal sealed class VariogramSearch
{
    public const string NoFiniteRange =
        "the fit did not converge to a finite range: the variogram does not level off within the cutoff, "
        + "so the range and the sill are arbitrary. Remove a trend, or raise the cutoff.";

    /// <summary>
    /// Beyond this many samples the default cutoff shrinks, which keeps the number of pairs per sample as it is here.
    /// </summary>
    private const double MostSamplesAtFullCutoff = 30000;

    /// <summary>
    /// A range under a fifth of the cutoff spans three default lags at most. The cutoff is then quartered, up to three
    /// times.
    /// </summary>
    private const int CutoffOverHiddenRange = 5;
    private const int Zoom = 4;
    private const int MostZooms = 3;

    /// <summary>The first lag class should still have this many pairs afterward.</summary>
    private const int FewestPairsAfterZoom = 100;

    /// <summary>
    /// Within this ratio to the scores' variance, a total sill moves standard deviations by a fifth at most.
    /// </summary>
    private const double MostSillRatio = 1.5;

    /// <summary>
    /// A range of this many cutoffs is the survey's whole diagonal. The data have then not seen the sill.
    /// </summary>
    private const double CutoffsOfUnseenRange = 3;

    /// <summary>The smoothest families krige badly when they are wrong, so their error counts more.</summary>
    private static readonly Candidate[] Candidates =
    [
        new(CovarianceSpec.NuggetAnd(Families.Spherical), Handicap: 1),
        new(CovarianceSpec.NuggetAnd(Families.Exponential), Handicap: 1),
        new(CovarianceSpec.NuggetAnd(Families.Matern, shape: 1.5), Handicap: 1.1),
        new(CovarianceSpec.NuggetAnd(Families.Gaussian), Handicap: 1.5),
    ];

    private readonly LatentValues _values;
    private readonly FitRequest _request;
    private readonly ComputeBackend? _backend;
    private readonly NoteList _notes;
    private readonly int _dimension;
    private readonly bool _isAnisotropic;
    private readonly Candidate[] _candidates;

    /// <summary>The strings that get lag classes of their own.</summary>
    private readonly SampleStrings? _strings;

    private VariogramSearch(LatentValues values, FitRequest request, ComputeBackend? backend, NoteList notes)
    {
        _values = values;
        _request = request;
        _backend = backend;
        _notes = notes;
        _dimension = values.Samples.Points.Dimension;

        // It takes three directions to tell an ellipse.
        _isAnisotropic = request.Options.Anisotropic || request.Options.Lags.Directions.Count > 2;
        _candidates = request.Covariance is { } given ? [new Candidate(given, Handicap: 1)] : Candidates;

        var plan = StringPlan.For(request, notes);
        _strings = plan.Strings;
        if (plan.AddsVertical)
            _candidates = Array.ConvertAll(_candidates, candidate => candidate.RoundInPlan());
    }

    /// <summary>A nugget and each of the families that a fit chooses among.</summary>
    public static CovarianceSpec[] UsualStructures => Array.ConvertAll(Candidates, candidate => candidate.Spec);

    /// <summary>The longest lag that suits some values.</summary>
    public static double CutoffFor(LatentValues values, FitRequest request, ComputeBackend? backend) =>
        new VariogramSearch(values, request, backend, new NoteList()).FitAll()[0].Lags.Cutoff;

    /// <summary>A first model, with no notes and none of the last refinements.</summary>
    public static CovarianceModel Roughly(LatentValues values, FitRequest request, ComputeBackend? backend) =>
        Best(new VariogramSearch(values, request, backend, new NoteList()).FitAll()).Fit.Model;

    public static (CovarianceModel Model, VariogramCurve[] Curves) Run(
        LatentValues values,
        FitRequest request,
        ComputeBackend? backend
    )
    {
        var search = new VariogramSearch(values, request, backend, request.Notes);
        Choice[] choices = search.FitAll();
        Choice choice =
            search._strings is { AreUpright: true } holes && choices[0].Fit.Model.HasSill
                ? search.Likeliest(choices, holes)
                : Best(choices);
        search.Report(choice);
        VariogramCurve[] curves = FitClass.CurvesOf(choice.Lags.Classes, request.Options.Estimator);
        return (choice.Fit.Model, VariogramCurve.WithVariance(curves, values.Variance));
    }

    private static Choice Best(Choice[] choices) =>
        choices.MinBy(choice => choice.Fit.Error * choice.Candidate.Handicap)!;

    /// <summary>Every candidate, in the lags that suit the best.</summary>
    private Choice[] FitAll()
    {
        SampleSet samples = _values.Samples;
        LagOptions lags = _request.Options.Lags;
        bool choosesLags = lags is { Width: null, Cutoff: null };
        if (choosesLags && samples.Count > MostSamplesAtFullCutoff && _strings is not { AreUpright: true })
        {
            // On the globe the samples cover a surface.
            double shrinkage = Math.Pow(
                MostSamplesAtFullCutoff / samples.Count,
                1.0 / samples.Points.AsGiven.Dimension
            );
            lags = lags with { Cutoff = LagOptions.DefaultCutoff(samples.Points.Diameter) * shrinkage };
        }

        var goal = new VariogramGoal(_request.Options.Weights);
        Choice[] FitTo(FitLags classes) => Array.ConvertAll(_candidates, candidate => Fit(candidate, classes, goal));

        Choice[] choices = FitTo(ClassesIn(lags));
        for (int zooms = 0; choosesLags && zooms < MostZooms && NeedsCloserLook(Best(choices)); zooms++)
            choices = FitTo(ClassesIn(lags with { Cutoff = choices[0].Lags.Cutoff / Zoom }));

        goal = goal with { TotalSill = SillToInsistOn(Best(choices).Fit.Model) };
        return goal.TotalSill is null ? choices : FitTo(choices[0].Lags);
    }

    private FitLags ClassesIn(LagOptions lags)
    {
        double cutoff = lags.Resolve(_values.Samples.Points.Diameter).Cutoff;
        var template = new ModelTemplate(_candidates[0].Spec, _dimension, _isAnisotropic, cutoff);
        return FitLags.Of(_values, lags, _strings, template.IsAnisotropic, _request, _backend);
    }

    /// <summary>The likeliest family, with one horizontal range unless an ellipse is worth its price.</summary>
    private Choice Likeliest(Choice[] choices, SampleStrings holes)
    {
        var evidence = new HoleEvidence(_values, holes, _request.Processor);
        double WorthOf(Choice choice) =>
            evidence.LogLikelihoodOf(choice.Fit.Model)
            - (choice.Template.FitsEllipse ? HoleEvidence.PriceOfEllipse : 0);
        Choice Refined(IEnumerable<Choice> alike)
        {
            Choice best = alike.MaxBy(WorthOf)!;
            return best with { Fit = evidence.Refine(best.Fit, best.Template) };
        }

        Choice asAsked = Refined(choices);
        if (!asAsked.Template.FitsEllipse || _request.Covariance is { GivesAnisotropy: true })
            return asAsked;
        Choice FitRound(Candidate candidate) => Fit(candidate.RoundInPlan(), asAsked.Lags, asAsked.Goal);
        Choice round = Refined(_candidates.Select(FitRound));
        if (WorthOf(asAsked) > WorthOf(round))
            return asAsked;
        _notes.Inform(
            NoteKind.ModelChoice,
            $"The holes do not show that one horizontal direction differs from another, so all have one range."
        );
        return round;
    }

    private Choice Fit(Candidate candidate, FitLags lags, VariogramGoal goal)
    {
        var template = new ModelTemplate(candidate.Spec, _dimension, _isAnisotropic, lags.Cutoff, lags.DownHole);
        return new Choice(candidate, VariogramFit.Run(template, lags.Classes, goal), lags, template, goal);
    }

    /// <summary>
    /// Whether the structure ends within the first few lags, and there are pairs enough for narrower ones.
    /// </summary>
    private bool NeedsCloserLook(Choice choice)
    {
        FitLags lags = choice.Lags;
        if (LongestRangeOf(choice) >= lags.Cutoff / CutoffOverHiddenRange)
            return false;

        // Lags across strings cannot be shorter than their spacing.
        const int FewestSpacings = 3;
        if (_strings is not null)
            return lags.Cutoff / Zoom > FewestSpacings * _strings.Spacing;
        long pairsInFirstClass = lags
            .Classes.GroupBy(each => each.Direction)
            .Sum(curve => curve.First().Estimate.Pairs);
        return pairsInFirstClass > FewestPairsAfterZoom * Math.Pow(Zoom, _values.Samples.Points.AsGiven.Dimension);
    }

    private static double LongestRangeOf(Choice choice) =>
        choice.Fit.Model.Continuous.Select(structure => structure.Range).DefaultIfEmpty(0).Max();

    /// <summary>
    /// Under a marginal, sills are read as proportions of the scores' variance. A fit whose total is far from that
    /// would be stretched or shrunk with it, and every kriging variance too, so it is made again with that total.
    /// </summary>
    private double? SillToInsistOn(CovarianceModel fitted)
    {
        if (_request.Marginal is null)
            return null;
        double VarianceOf(double[] scores) =>
            _request.Weights is { } weights
                ? Descriptive.PopulationVariance(scores, weights)
                : Descriptive.Variance(scores);
        double variance = _values.Draws.Average(VarianceOf) - _values.MeanError;
        if (_request.KrigingTrend is { Varies: true })
            return fitted.Sill > MostSillRatio ? 1 : null;

        bool isFar = fitted.Sill > MostSillRatio * variance || fitted.Sill * MostSillRatio < variance;
        return isFar && variance > 0 ? variance : null;
    }

    private void Report(Choice choice)
    {
        if (_request.Covariance is null)
        {
            string judge = _strings is { AreUpright: true } ? "likelihood" : "weighted least squares";
            _notes.Inform(
                NoteKind.ModelChoice,
                $"Chose {choice.Candidate.AsNamed} among spherical, exponential, matern and gaussian, by {judge}."
            );
        }
        if (_strings is { AreUpright: true })
            ReportHoles(choice, _strings);

        if (choice.Fit.RangeIsAtItsLimit)
        {
            _notes.Warn(NoteKind.Convergence, $"{NoFiniteRange}{OfferWithoutSill(choice)}");
        }
        else if (!choice.Fit.Converged)
        {
            _notes.Warn(
                NoteKind.Convergence,
                $"the fit did not converge: the variogram does not determine all parameters. "
                    + $"Fix some of them, or name fewer structures."
            );
        }
        else if (
            choice.Fit.Model.HasSill
            && LongestRangeOf(choice) > CutoffsOfUnseenRange * choice.Lags.Cutoff
            && _request.Covariance is not { IsComplete: true }
        )
        {
            _notes.Inform(
                NoteKind.FitQuality,
                $"The range lies far beyond the cutoff, so the samples have not seen the sill.{OfferWithoutSill(choice)}"
            );
        }
    }

    private void ReportHoles(Choice choice, SampleStrings holes)
    {
        if (Array.TrueForAll(choice.Lags.Classes, each => each.IsAlongStrings))
        {
            _notes.Warn(
                NoteKind.FitQuality,
                $"no two holes within the cutoff have samples at one level, so nothing shows the horizontal range. "
                    + $"Raise the cutoff, or if the layers follow the ground, make the depth the third coordinate."
            );
        }
        else if (LongestRangeOf(choice) < holes.Spacing)
        {
            _notes.Warn(
                NoteKind.FitQuality,
                $"the holes, some {holes.Spacing:G3} apart, are hardly correlated, so the horizontal range is only known to be "
                    + $"shorter than that. Give it, if you know it from elsewhere."
            );
        }
    }

    /// <summary>The sentence that offers a power variogram, fitted to the same lags.</summary>
    private string OfferWithoutSill(Choice choice)
    {
        if (_request.Marginal is not null)
            return " Without a marginal, \"nugget + power\" and \"nugget + linear\" need no sill.";
        var power = new Candidate(CovarianceSpec.NuggetAnd(Families.Power), Handicap: 1);
        if (_strings is { AreUpright: true } && !choice.Template.FitsEllipse)
            power = power.RoundInPlan();
        CovarianceModel fitted = Fit(power, choice.Lags, new VariogramGoal(_request.Options.Weights)).Fit.Model;
        return $" \"nugget + linear\" and \"nugget + power\" need no sill; the latter gives {fitted}.";
    }

    /// <summary>Structures to try, and the factor by which their error must be the smaller.</summary>
    private sealed record Candidate(CovarianceSpec Spec, double Handicap)
    {
        /// <summary>Without what the search has filled in, for a note.</summary>
        public CovarianceSpec AsNamed { get; } = Spec;

        public Candidate RoundInPlan() => this with { Spec = Spec.RoundInPlan() };
    }

    private sealed record Choice(
        Candidate Candidate,
        FittedVariogram Fit,
        FitLags Lags,
        ModelTemplate Template,
        VariogramGoal Goal
    );
}
