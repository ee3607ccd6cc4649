using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Facies;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Inference;

/// <summary>
/// The part of a <see cref="FaciesFit"/> that pairs of samples decide: the rule, and its fields' covariances.
/// </summary>
internal sealed class RuleAndFields(
    FaciesSpec spec,
    SampleSet sites,
    Proportions proportions,
    FitOptions options,
    Processor processor,
    NoteList notes
)
{
    /// <summary>
    /// In standard errors. It is lower than for other choices, since an order is a strong claim too: it forbids most
    /// contacts.
    /// </summary>
    private const double GainOfTwoFields = 1.25;

    private readonly Lazy<ClassPairs> _pairs = new(() => new ClassPairs(sites, options.Lags.Cutoff, processor));

    /// <summary>Whether anything had to be fitted.</summary>
    public bool UsedSamples => _pairs.IsValueCreated;

    public FaciesModel Run(string[] classes)
    {
        RuleTree? givenRule = spec.RuleOf(classes);
        Candidate candidate = givenRule is null ? FindRule(classes) : CandidateOf(givenRule);
        RuleTree rule = candidate.Rule;
        if (spec.Fields.Length > rule.Fields)
        {
            if (givenRule is not null)
                throw FaciesModel.TooManyFields(spec.Fields.Length, rule, classes);
            notes.Warn(
                NoteKind.UnusedOption,
                $"the rule that fits best cuts one field, so the second covariance is not used."
            );
        }

        CovarianceModel FieldOf(int field) =>
            GivenField(field)
            ?? notes.About(Invariant($"Field {field + 1}"), own => Reported(candidate.Fields[field].Value, field, own));
        CovarianceModel[] fields = Arrays.From(rule.Fields, FieldOf);
        bool standsAsSaved = spec.Fields.Length == 0 && spec.Saved?.IsEstimate == true;
        return new FaciesModel(classes, rule, fields, proportions) { IsEstimate = UsedSamples || standsAsSaved };
    }

    /// <summary>Two fields are taken over an order of the classes only if they are likelier by a margin.</summary>
    private Candidate FindRule(string[] classes)
    {
        Candidate[] candidates = Array.ConvertAll(
            RuleSearch.Candidates(_pairs.Value, proportions.Overall, spec.IsOrdered, processor),
            CandidateOf
        );
        Candidate ordered = candidates[0];
        Candidate boldest = candidates[^1];

        if (boldest != ordered && IndicatorLikelihood.GainOf(boldest.ByRegion, ordered.ByRegion) > GainOfTwoFields)
        {
            notes.Inform(
                NoteKind.ModelChoice,
                $"The rule that fits the samples' contacts best is {boldest.Rule.ToText(classes)}. It cuts two "
                    + $"Gaussian fields."
            );
            return boldest;
        }

        string other = boldest.Rule.ToText(classes);
        string doubt =
            boldest == ordered
                ? ""
                : $" The samples do not clearly tell it from {other}; give the rule if you know it.";
        notes.Inform(
            NoteKind.ModelChoice,
            $"The rule that fits the samples' contacts best is the order {ordered.Rule.ToText(classes)}, in which "
                + $"only neighbors touch.{doubt}"
        );
        return ordered;
    }

    private Candidate CandidateOf(RuleTree rule)
    {
        FittedField Fit(int field)
        {
            Interval[] intervals = FaciesData.IntervalsOf(rule, proportions, sites, notes)[field];
            return IndicatorLikelihood.OfField(
                _pairs.Value,
                intervals,
                AskedFor(field),
                options.Anisotropic,
                processor
            );
        }

        return new Candidate(rule, Arrays.From(rule.Fields, field => new Lazy<FittedField>(() => Fit(field))));
    }

    private CovarianceSpec? AskedFor(int field) =>
        spec.Fields.Length == 0 ? null : spec.Fields[field % spec.Fields.Length];

    private CovarianceModel? GivenField(int field)
    {
        if (AskedFor(field) is { } asked)
            return asked.IsComplete ? asked.ToModel() : null;
        return spec.Saved?.Fields[field % spec.Saved.Fields.Count];
    }

    private CovarianceModel Reported(FittedField fitted, int field, NoteList own)
    {
        if (AskedFor(field) is null)
        {
            own.Inform(
                NoteKind.ModelChoice,
                $"Chose {fitted.Asked} among spherical, exponential, matern and gaussian, by the likelihood of pairs "
                    + $"of samples."
            );
        }
        fitted.WarnIfDoubtful(own);
        return fitted.Model;
    }

    /// <summary>A rule, whose fields are fitted when they are first needed.</summary>
    private sealed record Candidate(RuleTree Rule, Lazy<FittedField>[] Fields)
    {
        /// <summary>The fields are independent, so their log-likelihoods add up.</summary>
        public double[] ByRegion =>
            Arrays.From(ClassPairs.Regions, region => Fields.Sum(own => own.Value.ByRegion[region]));
    }
}
