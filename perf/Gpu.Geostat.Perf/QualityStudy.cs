using Gpu.Geostat.Circular;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.Prediction;
using Gpu.Geostat.Resampling;
using static Gpu.Geostat.Perf.Measure;

namespace Gpu.Geostat.Perf;

/// <summary>The manual's tables of statistical results.</summary>
internal static class QualityStudy
{
    /// <summary>Needs the SIC2004 files in the reference data beside the repository, and is left out without them.</summary>
    public static IEnumerable<string> Sic2004()
    {
        const string Prefix = "../shared/data/sic2004";
        if (!File.Exists($"{Prefix}-observed.csv"))
            yield break;
        yield return Header("Variable", "Copula", "Predictor", "MAE of the median", "RMSE of the mean", "90 % coverage", "CRPS");
        foreach (string column in new[] { "dayx", "joker" })
        {
            SampleSet observed = Table.Read($"{Prefix}-observed.csv").Samples(column), withheld = Table.Read($"{Prefix}-withheld.csv").Samples(column);
            foreach (var (marginal, copula) in new (string?, string)[] { (null, "gaussian"), ("empirical", "gaussian"), ("empirical", "v"), ("empirical", "v(flip=1)") })
            {
                var model = ModelFit.Fit(observed, new() { Marginal = marginal, Copula = copula }).Model;
                foreach (var method in Enum.GetValues<PredictionMethod>().Take(marginal is null ? 1 : 4))
                {
                    var scores = Validation.Against(new(model, observed, null, method), withheld).Scores.ToDictionary();
                    yield return Row(
                        column, marginal is null ? "none" : copula, marginal is null ? "ordinary kriging" : method.ToString().ToLowerInvariant(),
                        $"{scores["median_mae"]:F2}", $"{scores["rmse"]:F2}", $"{100 * scores["coverage_90"]:F1} %", $"{scores["crps"]:F2}");
                }
            }
        }
    }

    public static IEnumerable<string> Degrees()
    {
        var columns = Cases.Traces();
        yield return Header("Degree", "Circular–linear rank correlation");
        yield return Row("the data", $"{RankCorrelation.CircularLinear(columns[0].Values, columns[1].Values, Periodicity.Axial):F3}");
        int validated = BernsteinCopula.CrossValidatedDegree(new(columns[0].Values, columns[1].Values), [0]);
        foreach (int degree in new[] { 10, validated, 100, 400 })
        {
            double[][] rows = new TableModel(columns, new() { Degrees = [degree] }).Sample(100_000);
            yield return Row($"{degree}{(degree == validated ? " (`cv`)" : degree == 400 ? " (default)" : "")}", $"{RankCorrelation.CircularLinear(rows[0], rows[1], Periodicity.Axial):F3}");
        }
    }
}
