using Gpu.Geostat.Covariance;
using Gpu.Geostat.Facies;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Prediction;
using Gpu.Geostat.Variography;
using ScottPlot;

namespace Gpu.Geostat.Plots;

/// <summary>Figures of several variables and of classes.</summary>
public static class JointFigures
{
    /// <summary>More variables or zones than this would leave no panel readable.</summary>
    private const int MostInMatrix = 6;

    private const int MostRows = 4;

    /// <summary>The matrix of variograms: direct ones on the diagonal, and cross variograms below it.</summary>
    /// <param name="names">The variables, of which the first six are drawn.</param>
    /// <param name="pairs">Their curves, drawn as dots.</param>
    /// <param name="model">Drawn as lines.</param>
    public static Figure Variograms(
        IReadOnlyList<string> names,
        IReadOnlyList<PairCurves> pairs,
        Coregionalization? model = null
    )
    {
        if (model is not null && model.Count != names.Count)
        {
            throw InvalidInputException.Because(
                $"The model has {model.Count} variable(s), but there are {names.Count}. Give a model of the same."
            );
        }
        ModelGamma? GammaOf(int a, int b) => model is null ? null : (dx, dy, dz) => model.Variogram(a, b, dx, dy, dz);
        int size = Math.Min(names.Count, MostInMatrix);
        if (pairs.Count > 0 && pairs.All(pair => pair.First == pair.Second))
            return Direct(names, pairs, variable => GammaOf(variable, variable));

        Figure figure = size > 3 ? new Figure(size, 440, 340) : new Figure(size, 560, 430);
        VariogramCurve[] CurvesOf(int a, int b) =>
            [.. pairs.Where(pair => (pair.First, pair.Second) == (a, b)).SelectMany(pair => pair.Curves)];

        VariogramPanel PanelOf(int a, int b) => new(CurvesOf(a, b), GammaOf(a, b)) { HasLegend = false };
        void AddCross(int a, int b) =>
            figure.Add($"{names[a]} with {names[b]}", panel => PanelOf(a, b).Draw(panel, "cross semivariance"));
        void AddDirect(int a) =>
            figure.Add(names[a], panel => PanelOf(a, a).Draw(panel, panel.Units.Squared("semivariance", names[a])));

        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column < size; column++)
            {
                if (column < row)
                    AddCross(column, row);
                else if (column == row)
                    AddDirect(row);
                else if (row == 0 && column == 1)
                    figure.Add("Legend", PanelOf(0, 0).DrawLegend);
                else
                    figure.Skip();
            }
        }
        return figure;
    }

    /// <summary>The variogram of each class's indicator, with a model's if one is given.</summary>
    public static Figure Indicators(JointVariogram indicators, FaciesModel? model = null)
    {
        ModelGamma? GammaOf(int own)
        {
            int code = model?.Classes.ToList().IndexOf(indicators.Names[own]) ?? -1;
            return code < 0 ? null : (dx, dy, dz) => model!.IndicatorVariogram(code, dx, dy, dz);
        }
        return Direct(indicators.Names, indicators.Pairs, GammaOf);
    }

    /// <summary>
    /// A row for each of the first variables: observed against predicted values, and the coverage of intervals.
    /// </summary>
    public static Figure Validation(JointValidation validation)
    {
        var figure = new Figure(columns: 2, 580, 440);
        foreach ((string name, Validation own) in validation.Names.Zip(validation.Variables).Take(MostRows))
            ValidationPanels.AddAgreement(figure, own, name, prefix: $"{name}: ");
        return figure;
    }

    /// <summary>
    /// How often a class occurs for its predicted probability, and each observed class by the likeliest one.
    /// </summary>
    public static Figure Validation(FaciesValidation validation) =>
        new Figure(columns: 2, 640, 520)
            .Add("Reliability", "predicted probability", "share of samples that have the class", plot =>
                DrawReliability(plot, validation)
            )
            .Add("Likeliest class", "observed class", "samples", plot => DrawConfusion(plot, validation));

    /// <summary>Each variable's grade–tonnage curve, or each class's share as P50 in a bar from P10 to P90.</summary>
    public static Figure Totals(JointTotals totals)
    {
        totals.RequireComplete();
        if (totals.Classes is { } classes)
        {
            return new Figure(columns: 1, 800, 520).Add(
                "Shares of all zones together: P10, P50, P90",
                "class",
                "share of the size",
                plot => DrawShares(plot, totals, classes)
            );
        }

        var figure = new Figure(columns: 2, 580, 440);
        foreach ((string name, ZoneTotals own) in totals.Parts.Take(MostRows))
            TotalsFigures.AddCurves(figure, own, name);
        return figure;
    }

    private static Figure Direct(
        IReadOnlyList<string> names,
        IReadOnlyList<PairCurves> pairs,
        Func<int, ModelGamma?> gammaOf
    )
    {
        int columns = pairs.Count switch
        {
            2 or 4 => 2,
            <= 3 => 3,
            _ => 4,
        };
        var figure = new Figure(columns, 560, 430);
        foreach (PairCurves pair in pairs)
        {
            var own = new VariogramPanel([.. pair.Curves], gammaOf(pair.First)) { HasLegend = pair.First == 0 };
            figure.Add(ClassMarks.Shortened(names[pair.First]), panel => own.Draw(panel, "semivariance"));
        }
        return figure;
    }

    private static void DrawReliability(Plot plot, FaciesValidation validation)
    {
        const int Bins = 10;
        var counts = new int[Bins];
        var predicted = new double[Bins];
        var occurred = new double[Bins];
        foreach ((int sample, double[] probabilities) in validation.Probabilities.Index())
        {
            foreach ((int code, double probability) in probabilities.Index())
            {
                int bin = Math.Min(Bins - 1, (int)(probability * Bins));
                counts[bin]++;
                predicted[bin] += probability;
                occurred[bin] += code == validation.Observed.CodeOf(sample) ? 1 : 0;
            }
        }

        int[] filled = Arrays.IndicesWhere(Bins, bin => counts[bin] > 0);
        double[] MeansOf(double[] sums) => Array.ConvertAll(filled, bin => sums[bin] / counts[bin]);
        plot.Curve([0, 1], [0, 1], Colors.Gray, width: 1);
        plot.Dots(MeansOf(predicted), MeansOf(occurred), Style.Series(0), size: 9);
    }

    private static void DrawConfusion(Plot plot, FaciesValidation validation)
    {
        IReadOnlyList<string> classes = validation.Observed.Classes;
        var tops = new double[classes.Count];
        IEnumerable<(int Observed, int Likeliest)> pairs = validation.MostLikely.Select(
            (likeliest, sample) => (validation.Observed.CodeOf(sample), likeliest)
        );
        foreach (((int observed, int likeliest), int count) in pairs.CountBy(pair => pair).OrderBy(each => each.Key))
        {
            plot.Add.Bar(
                new Bar
                {
                    Position = observed,
                    ValueBase = tops[observed],
                    Value = tops[observed] + count,
                    FillColor = ClassMarks.ColorOf(likeliest),
                }
            );
            tops[observed] += count;
        }
        plot.NameClasses(classes);
        plot.ClassLegend(classes);
    }

    private static void DrawShares(Plot plot, JointTotals totals, IReadOnlyList<string> classes)
    {
        // The values of a row are the size, and then each class's share.
        IReadOnlyList<double>[][] byRealization =
        [
            .. totals
                .Rows.Where(row => row.Values[0] > 0)
                .GroupBy(row => row.Realization, row => row.Values)
                .Select(rows => rows.ToArray()),
        ];
        for (int code = 0; code < classes.Count && byRealization.Length > 0; code++)
        {
            double ShareOfAll(IReadOnlyList<double>[] zones) =>
                zones.Sum(row => row[0] * row[code + 1]) / zones.Sum(row => row[0]);
            double[] percentiles = ZoneTotals.PercentilesOf(byRealization.Select(ShareOfAll));
            plot.ClassBar(code, percentiles[1]);
            plot.Curve([code, code], [percentiles[0], percentiles[2]], Style.Ink, width: 3);
        }
        plot.NameClasses(classes);
    }
}
