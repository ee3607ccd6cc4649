using Gpu.Geostat.Circular;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.Prediction;
using Gpu.Geostat.Resampling;
using static Gpu.Geostat.Perf.Report;

namespace Gpu.Geostat.Perf;

/// <summary>The manual's tables of statistical results.</summary>
internal static class QualityStudy
{
    private const string Observed = "../shared/data/sic2004-observed.csv";
    private const string Withheld = "../shared/data/sic2004-withheld.csv";

    /// <summary>
    /// Needs the SIC2004 files in the reference data beside the repository, and is left out without them.
    /// </summary>
    public static IEnumerable<string> Sic2004()
    {
        if (!File.Exists(Observed))
            return [];
        string header = Header(
            "Variable",
            "Copula",
            "Predictor",
            "MAE of the median",
            "RMSE of the mean",
            "90 % coverage",
            "CRPS"
        );
        return [header, .. Sic2004Rows("dayx"), .. Sic2004Rows("joker")];
    }

    /// <summary>How much of the data's dependence each Bernstein degree keeps.</summary>
    public static IEnumerable<string> Degrees()
    {
        static string Correlation(IReadOnlyList<double> azimuths, IReadOnlyList<double> lengths) =>
            $"{RankCorrelation.CircularLinear(azimuths, lengths, Periodicity.Axial):F3}";

        TableColumn[] columns = Cases.Traces();
        yield return Header("Degree", "Circular–linear rank correlation");
        yield return Row("the data", Correlation(columns[0].Values, columns[1].Values));

        var ranks = new EmpiricalCopula(columns[0].Values, columns[1].Values);
        int validated = BernsteinCopula.CrossValidatedDegree(ranks, [0]);
        (int Degree, string Remark)[] degrees =
        [
            (10, ""),
            (validated, " (`cv`)"),
            (100, ""),
            (ranks.Count, " (default)"),
        ];
        foreach ((int degree, string remark) in degrees)
        {
            double[][] rows = new TableModel(columns, new ResampleOptions { Degrees = [degree] }).Sample(100_000);
            yield return Row($"{degree}{remark}", Correlation(rows[0], rows[1]));
        }
    }

    private static IEnumerable<string> Sic2004Rows(string column)
    {
        SampleSet observed = Table.Read(Observed).Samples(column);
        SampleSet withheld = Table.Read(Withheld).Samples(column);
        string[] Scores(FieldModel model, PredictionMethod method)
        {
            var predictor = new Predictor(model, observed, options: null, method);
            Dictionary<string, double> scores = Validation.Against(predictor, withheld).Scores.ToDictionary();
            return
            [
                $"{scores["median_mae"]:F2}",
                $"{scores["rmse"]:F2}",
                $"{100 * scores["coverage_90"]:F1} %",
                $"{scores["crps"]:F2}",
            ];
        }

        FieldModel gaussian = ModelFit.Fit(observed).Model;
        yield return Row([column, "none", "ordinary kriging", .. Scores(gaussian, PredictionMethod.PlugIn)]);

        foreach (string copula in new[] { "gaussian", "v", "v(flip=1)" })
        {
            FieldModel model = ModelFit.Fit(observed, new FitOptions { Marginal = "empirical", Copula = copula }).Model;
            foreach (PredictionMethod method in Enum.GetValues<PredictionMethod>())
                yield return Row([column, copula, method.ToString().ToLowerInvariant(), .. Scores(model, method)]);
        }
    }
}
