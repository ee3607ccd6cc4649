using Gpu.Geostat.Cli.Inputs;
using Gpu.Geostat.Cli.Pages;
using Gpu.Geostat.Inference;

namespace Gpu.Geostat.Cli.Reporting;

/// <summary>
/// Chooses each variable's marginal. A family has tails beyond the samples, so it is preferred; but it must follow their
/// histogram, which it cannot where that has two humps or a bound.
/// </summary>
internal sealed class MarginalSection(Study study)
{
    private const string Automatic = "auto";
    private const string Empirical = "empirical";
    private const string AicPrefix = "aic_";

    /// <summary>Kolmogorov's distance times √n stays below this for 95 % of independent samples.</summary>
    private const double KolmogorovBound = 1.36;

    /// <summary>A probability that is off by this much is good enough, however many samples can show it.</summary>
    private const double HarmlessGap = 0.03;

    /// <summary>What a fit is given; null for no marginal.</summary>
    public Setting? Chosen { get; private set; }

    public void Fill(Section section)
    {
        Request request = study.Request;
        if (study.Survey.Kind == ValueKind.Classes)
        {
            section.Say("Classes have no marginal. Their shares, as declustered above, take its place.");
            return;
        }

        section.Say(
            "The marginal is the distribution that the values are taken to follow. It turns them into normal scores, "
                + "which are kriged and simulated. A lower AIC is a better fit, and the gap is the largest difference "
                + "between a family's cumulative probability and the samples' own."
        );
        bool isGiven = (request.Marginal ?? request.Model) is not null;
        if (isGiven)
        {
            section.Say(
                request.Marginal is { } given
                    ? $"As was asked, it is {given.Value}."
                    : "The model that was given decides it."
            );
        }

        string[] texts = Array.ConvertAll(study.Survey.Variables, _ => Empirical);
        study.AttemptEach(section, (variable, index) =>
        {
            if (!study.Descriptions.TryGetValue(variable, out Outcome? description))
            {
                section.Say(study.About(variable, "The samples could not be described, so no family was compared."));
                return;
            }
            section.ShowCommand(description.Step.Typed);
            if (!isGiven)
            {
                texts[index] = request.Trend is null
                    ? Choose(section, variable, description.Table)
                    : ChooseUnderTrend(section, variable);
            }
            Compare(section, variable, description.Table);
        });
        section.Show(study.Descriptions.Values.Select(description => description.Panels[^1]));
        Chosen = isGiven ? request.Marginal : new Setting("--marginal", string.Join(',', texts));
    }

    /// <summary>
    /// The histogram of values with a trend is mostly the trend's, and says little of the variation around it. So only
    /// their skewness decides.
    /// </summary>
    public string FamilyUnderTrend(Variable variable)
    {
        const double ClearSkewness = 1;
        bool isSkewed = study.Descriptions.GetValueOrDefault(variable)?.Table["skewness"] > ClearSkewness;
        return isSkewed && variable.Samples.Values.Min() > 0 ? "lognormal" : "normal";
    }

    private static void Compare(Section section, Variable variable, ResultTable statistics)
    {
        IEnumerable<string> families = statistics
            .Rows.Where(row => row[0].StartsWith(AicPrefix, StringComparison.Ordinal))
            .Select(row => row[0][AicPrefix.Length..]);

        // Criteria are compared by their differences, so they keep their units' digit.
        Cell[] RowOf(string family) =>
            [family, Cell.Of(statistics[AicPrefix + family], spread: 1), Cell.Of(statistics[$"gap_{family}"])];
        section.Table([$"Family for {variable.Name}", "AIC", "Gap"], families.Select(RowOf));
    }

    private string ChooseUnderTrend(Section section, Variable variable)
    {
        string family = FamilyUnderTrend(variable);
        string choice =
            "Under a trend the histogram says little. The family is lognormal for "
            + "positive values with a skewness above 1, "
            + $"and else normal. Here it is {family}.";
        section.Say(study.About(variable, choice));
        return family;
    }

    private string Choose(Section section, Variable variable, ResultTable statistics)
    {
        FitOptions options = study.Request.Weighting with { Spec = ModelSpec.Parse(marginal: Automatic) };
        string family = FitResiduals.Of(variable.Samples, options, study.Request.Threads).Marginal!.Name;
        double gap = statistics[$"gap_{family}"]!.Value;
        double allowed = Math.Max(HarmlessGap, KolmogorovBound / Math.Sqrt(variable.Samples.Count));

        bool isFirst =
            statistics.Rows.First(row => row[0].StartsWith(AicPrefix, StringComparison.Ordinal))[0]
            == AicPrefix + family;
        string among = isFirst
            ? ""
            : ", but for the exponential, Weibull and power laws, which are taken only if named";
        string best = $"The {family} family has the lowest AIC{among}.";
        string gaps = $"Its gap is {Cell.Percent(gap)}, and up to {Cell.Percent(allowed)} is accepted";
        string choice =
            gap <= allowed
                ? $"{best} {gaps}, so it is chosen."
                : $"{best} {gaps}. So the samples' own histogram is chosen instead, and no result lies beyond their extremes.";
        section.Say(study.About(variable, choice));
        return gap <= allowed ? Automatic : Empirical;
    }
}
