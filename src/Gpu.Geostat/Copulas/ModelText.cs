using System.Text.RegularExpressions;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Parsing;

namespace Gpu.Geostat.Copulas;

/// <summary>
/// The lines of a whole model. The covariance comes first, and every other line has a label:
/// <code>
/// nugget(sill=0.1) + spherical(sill=0.9, range=900)
/// marginal: lognormal(mu=5.9, sigma=0.5)
/// copula: v(m=1, k=1, alpha=1)
/// trend: -2.5 * (dist - 0.24)     a term in the marginal's location; or just a name, whose effect kriging estimates
/// mean: 5.9                       a known mean
/// values: 113 117 119             those of an empirical marginal
/// weights: 0.8 1.3 0.9            their weights, if they are declustered
/// </code>
/// A covariate is quoted where its name would be read as something else.
/// </summary>
internal sealed partial class ModelText
{
    private const string Constant = "constant";
    private static readonly string[] Labels = ["marginal", "copula", "trend", "mean", "values", "weights"];

    private readonly Dictionary<string, string> _singleLines = [];
    private readonly List<string> _trendNames = [];

    public ModelText(string text)
    {
        List<string> covariance = [];
        foreach (
            string line in text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
        )
        {
            if (line.Split(':', 2, StringSplitOptions.TrimEntries) is [var label, var content])
                Read(label.ToLowerInvariant(), content);
            else
                covariance.Add(line);
        }

        bool hasOtherLines = _singleLines.Count + _trendNames.Count + LocationTerms.Count > 0;
        Covariance = covariance.Count == 0 && hasOtherLines ? null : string.Join(' ', covariance);
        int kindsOfMean =
            (_singleLines.ContainsKey("mean") ? 1 : 0) + Math.Sign(_trendNames.Count) + Math.Sign(LocationTerms.Count);
        if (kindsOfMean > 1)
        {
            throw new InvalidInputException(
                "The model text gives more than one of a mean, a trend's terms and a trend to estimate. Keep one kind."
            );
        }
    }

    public string? Covariance { get; }

    public string? Marginal => _singleLines.GetValueOrDefault("marginal");

    public string? Mean => _singleLines.GetValueOrDefault("mean");

    public string? Copula => _singleLines.GetValueOrDefault("copula");

    public List<LocationTrend> LocationTerms { get; } = [];

    public Trend? KrigingTrend
    {
        get
        {
            if (_singleLines.TryGetValue("mean", out string? mean))
                return Trend.Known(Term.ParseNumber(mean, "The mean"));
            return _trendNames.Count == 0
                ? null
                : Trend.Drift(_trendNames.Where(name => name != Constant).Select(Unquoted));
        }
    }

    public double[]? Values => NumbersOf("values", "A value of the empirical marginal");

    public double[]? Weights => NumbersOf("weights", "A weight of the empirical marginal");

    public static string Of(FieldModel model, Trend? krigingTrend, bool withValues)
    {
        List<string> lines = [model.Covariance.ToString()];
        if (model.Marginal is not null)
            lines.Add($"marginal: {model.Marginal}");
        if (!model.Copula.IsGaussian)
            lines.Add($"copula: {model.Copula}");
        foreach (LocationTrend term in model.Trend)
        {
            string variable = term.IsCoordinate ? term.Variable : QuotedIfNeeded(term.Variable);
            string factor = term.Factor is var (coordinate, center) ? Invariant($" * ({coordinate} - {center})") : "";
            lines.Add(Invariant($"trend: {term.Slope} * ({variable} - {term.Center}){factor}"));
        }

        if (krigingTrend?.Mean is { } mean)
        {
            lines.Add(Invariant($"mean: {mean}"));
        }
        else
        {
            lines.AddRange(TrendLines(krigingTrend));
        }

        static string Listed(IEnumerable<double> numbers) =>
            string.Join(' ', numbers.Select(number => Invariant($"{number}")));
        if (withValues && model.Marginal is { Data.Count: > 0 })
            lines.Add($"values: {Listed(model.Marginal.Data)}");
        if (withValues && model.Marginal is { Weights.Count: > 0 })
            lines.Add($"weights: {Listed(model.Marginal.Weights)}");
        return string.Join('\n', lines);
    }

    /// <summary>The lines of a trend that kriging estimates.</summary>
    public static IEnumerable<string> TrendLines(Trend? trend) =>
        trend?.Names.Select(QuotedIfNeeded).DefaultIfEmpty(Constant).Select(name => $"trend: {name}") ?? [];

    private static string QuotedIfNeeded(string name)
    {
        bool isPlain =
            name != Constant
            && !TrendCoordinates.IsName(name)
            && name.All(letter => char.IsLetterOrDigit(letter) || letter == '_');
        return isPlain ? name : $"\"{name}\"";
    }

    private static string Unquoted(string name) => name is ['"', .. var inner, '"'] ? inner : name;

    private double[]? NumbersOf(string label, string name) =>
        _singleLines
            .GetValueOrDefault(label)
            ?.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(number => Term.ParseNumber(number, name))
            .ToArray();

    private void Read(string label, string content)
    {
        if (!Labels.Contains(label))
            throw Spelling.Unknown("The model text has no line", Term.Shorten(label), Labels);
        if (content.Length == 0)
            throw new InvalidInputException($"The model text's line '{label}:' is empty. Complete it, or drop it.");
        if (label == "trend")
            ReadTrend(content);
        else if (!_singleLines.TryAdd(label, content))
            throw new InvalidInputException($"The model text has two lines '{label}:'. Keep one.");
    }

    private void ReadTrend(string content)
    {
        if (content.StartsWith('"') || !content.Contains('*'))
        {
            _trendNames.Add(content);
            return;
        }

        Match match = Formula().Match(content);
        if (!match.Success)
        {
            throw new InvalidInputException(
                $"Cannot read the trend '{Term.Shorten(content)}'. Write one term a line, like trend: -2.5 * (dist - 0.24)."
            );
        }

        string variable = match.Groups["variable"].Value;
        double center = Term.ParseNumber(match.Groups["center"].Value, "The center of a trend's term");
        double slope = Term.ParseNumber(match.Groups["slope"].Value, "The slope of a trend's term");
        var term = new LocationTrend(Unquoted(variable), TrendCoordinates.IsName(variable), center, slope);
        if (match.Groups["factor"] is { Success: true } factor)
        {
            term = term with
            {
                Factor = (factor.Value, Term.ParseNumber(match.Groups["second"].Value, "The center of a trend's term")),
            };
        }
        LocationTerms.Add(term);
    }

    [GeneratedRegex(
        """^(?<slope>[^\s*]+)\s*\*\s*\(\s*(?<variable>".*"|\w+)\s*-\s*(?<center>[^\s()]+)\s*\)"""
            + """(\s*\*\s*\(\s*(?<factor>\w+)\s*-\s*(?<second>[^\s()]+)\s*\))?$"""
    )]
    private static partial Regex Formula();
}
