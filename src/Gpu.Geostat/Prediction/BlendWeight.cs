using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Facies;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Prediction;

/// <summary>
/// The share w of indicator kriging in a blend with a model's probabilities that has the least Brier score on samples
/// left out. With d the first less the second, and e the indicator less the second,
/// <code>w = (Σ d·e + λ / 2) / (Σ d·d + λ)</code>
/// </summary>
internal static class BlendWeight
{
    /// <summary>Fewer sites fix no correlation.</summary>
    public const int FewestSites = 20;

    private const int Folds = 10;

    /// <summary>So many sites fix the weight to about 0.1, which costs under a hundredth of the score.</summary>
    private const int EnoughSites = 400;

    /// <summary>λ. It stands for a prior of 0.5 ± 0.2, against errors of indicators with a variance of 0.16.</summary>
    private const double Prior = 4;

    /// <summary>
    /// The weight is rounded to one of so many steps, so that the last digits of the arithmetic do not change it.
    /// </summary>
    private const int Steps = 20;

    /// <summary>
    /// The two kinds of probabilities at some points from the samples that are kept, by class and point.
    /// </summary>
    public delegate (double[][] OfModel, double[][] OfIndicators) Predict(SampleSet kept, PointSet points);

    public static double Of(FaciesData data, Predict predict, Processor processor, NoteList notes)
    {
        Sites sites = data.Sites;
        SampleSet codes = sites.Merged;

        // A single hole cannot be left out, so each of its samples counts as one.
        if (codes.Holes is { } holes && holes.All(hole => hole == holes[0]))
            codes = codes.WithHoles([.. Enumerable.Range(0, codes.Count)]);

        var plan = new FoldPlan(new Sites(codes, sites.Positions, new NoteList()), codes, processor, new NoteList());
        int folds = Math.Min(Folds, plan.Groups);
        int[] foldOf = plan.FoldsOfSamples(folds, seed: 0);

        double products = Prior / 2;
        double squares = Prior;
        int judged = 0;
        for (int fold = 0; fold < folds && judged < EnoughSites; fold++)
        {
            int[] withheld = Arrays.IndicesWhere(codes.Count, site => foldOf[site] == fold);
            int[] kept = Arrays.IndicesWhere(codes.Count, site => foldOf[site] != fold);
            (double[][] ofModel, double[][] ofIndicators) = predict(
                sites.Merged.Select(kept),
                codes.Points.Select(withheld)
            );
            foreach ((int point, int site) in withheld.Index())
            {
                for (int code = 0; code < ofModel.Length; code++)
                {
                    double difference = ofIndicators[code][point] - ofModel[code][point];
                    double error = (codes.Data[site] == code ? 1 : 0) - ofModel[code][point];
                    products += difference * error;
                    squares += difference * difference;
                }
            }
            judged += withheld.Length;
        }

        double weight = Math.Round(Steps * Math.Clamp(products / squares, 0, 1)) / Steps;
        notes.Inform(
            NoteKind.ModelChoice,
            $"The probabilities are a blend with a weight of {weight:F2} for indicator kriging, which does best on "
                + $"{judged} samples left out. The plugin predictor gives the model's alone, which its realizations "
                + $"follow."
        );
        return weight;
    }
}
