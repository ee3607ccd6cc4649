using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Facies;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Threading;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Inference;

/// <summary>The classes' proportions from declustered samples: overall, or by the last coordinate.</summary>
internal static class ProportionFit
{
    /// <summary>A curve of proportions has this many levels, from the lowest sample to the highest.</summary>
    private const int Levels = 101;

    /// <summary>
    /// Each level is drawn toward the overall proportions by this many samples, so that no class is impossible.
    /// </summary>
    private const double PriorSamples = 1;

    private const int Folds = 10;

    /// <summary>The standard deviations of the kernels that are tried, in steps between levels.</summary>
    private static readonly double[] Bandwidths = [1, 1.5, 2.2, 3.3, 5, 7.5, 11, 17, 25, 40];

    /// <summary>Proportions that are given stand, but those from covariates get their means at the samples.</summary>
    public static Proportions Run(
        ClassSamples samples,
        Proportions? given,
        FaciesSpec spec,
        FitOptions options,
        Processor processor,
        NoteList notes
    )
    {
        if (given is not null)
        {
            return given.Covariates.Length > 0 && spec.Saved is null
                ? given with
                {
                    Overall = MeansAt(samples, given),
                }
                : given;
        }

        var weighting = new SampleWeighting(options.Declustering, options.Area, options.DeclusteringCell);
        double[] weights = ClassWeights.Of(samples, weighting, processor, notes);
        double[] overall = Array.ConvertAll(ClassWeights.SharesOf(samples, weights), Rounding.ToSixDigits);
        var constant = new Proportions(Proportions.Normalized(overall));
        return spec.VariesWithDepth ? ByLevel(samples, weights, constant, notes) : constant;
    }

    private static double[] MeansAt(ClassSamples samples, Proportions given)
    {
        Action<int, Span<double>> fill = given.In(samples.Codes.Points, samples.Codes.Points.Whole);
        var means = new double[samples.Classes.Count];
        var shares = new double[means.Length];
        for (int sample = 0; sample < samples.Codes.Count; sample++)
        {
            fill(sample, shares);
            Vectors.AddScaled(means, shares, 1 / shares.Sum() / samples.Codes.Count);
        }
        return means;
    }

    /// <summary>
    /// A Gaussian kernel along the last coordinate. Its width is that which predicts best the samples of other places
    /// in plan, since those of one hole repeat each other.
    /// </summary>
    private static Proportions ByLevel(ClassSamples samples, double[] weights, Proportions constant, NoteList notes)
    {
        var points = (PointSet)samples.Codes.Points.AsGiven;
        int axis = points.Dimension - 1;
        (double low, double high) = points.Extent(axis);
        if (low == high)
        {
            throw new InvalidInputException(
                "Proportions cannot vary with depth, since all samples have the same last coordinate. Make the depth "
                    + "that coordinate, or drop this."
            );
        }
        if (points.Dimension < 3)
        {
            notes.Inform(
                NoteKind.ModelChoice,
                $"The samples have {points.Dimension} coordinate(s), so the last, {points.AxisNames[axis]}, is taken "
                    + $"as the depth."
            );
        }

        double step = (high - low) / (Levels - 1);
        double[][][] byFold = CountsByFold(samples, weights, low, step);
        double[][][] others = Array.ConvertAll(byFold, left => SumOf([.. byFold.Where(own => own != left)]));
        double ScoreOf(double width) =>
            byFold.Zip(others, (left, kept) => LogLikelihood(left, Smoothed(kept, width, constant.Overall))).Sum();

        double bandwidth = Bandwidths.MaxBy(ScoreOf);
        notes.Inform(
            NoteKind.ModelChoice,
            $"The proportions follow the depth, smoothed over some {bandwidth * step:G3}, which predicts other places "
                + $"best."
        );
        return constant with
        {
            Levels = Arrays.From(Levels, level => low + level * step),
            ByLevel = Smoothed(SumOf(byFold), bandwidth, constant.Overall),
        };
    }

    /// <summary>
    /// The samples' weights by fold, class and level. The folds are strips along x, so an upright hole lies in one.
    /// </summary>
    private static double[][][] CountsByFold(ClassSamples samples, double[] weights, double low, double step)
    {
        var points = (PointSet)samples.Codes.Points.AsGiven;
        double[] x = points.Cloud.X;
        double[] heights = points.Cloud[points.Dimension - 1];
        int[] order = [.. Enumerable.Range(0, weights.Length).OrderBy(sample => (x[sample], points.Cloud.Y[sample]))];

        double[][][] byFold = Arrays.From(Folds, _ => Arrays.Zeros(samples.Classes.Count, Levels));
        int fold = 0;
        foreach ((int turn, int sample) in order.Index())
        {
            if (turn > 0 && x[sample] != x[order[turn - 1]])
                fold = (int)((long)turn * Folds / order.Length);
            int level = (int)Math.Round((heights[sample] - low) / step);
            byFold[fold][samples.CodeOf(sample)][level] += weights[sample];
        }
        return byFold;
    }

    private static double[][] SumOf(double[][][] folds)
    {
        double[][] sums = Arrays.Zeros(folds[0].Length, Levels);
        foreach (double[][] fold in folds)
        {
            for (int code = 0; code < sums.Length; code++)
                Vectors.AddScaled(sums[code], fold[code], 1);
        }
        return sums;
    }

    private static double LogLikelihood(double[][] counts, double[][] shares)
    {
        double sum = 0;
        for (int code = 0; code < counts.Length; code++)
            sum += Vectors.Dot(counts[code], Array.ConvertAll(shares[code], share => Math.Log(share + Tiny.Value)));
        return sum;
    }

    private static double[][] Smoothed(double[][] counts, double bandwidth, double[] overall)
    {
        double[][] curves = Arrays.Zeros(counts.Length, Levels);
        for (int level = 0; level < Levels; level++)
        {
            double[] kernel = Arrays.From(Levels, other => Math.Exp(-0.5 * Math.Pow((other - level) / bandwidth, 2)));
            double[] sums = Arrays.From(counts.Length, code =>
                Vectors.Dot(kernel, counts[code]) + PriorSamples * overall[code]
            );
            double total = sums.Sum();
            for (int code = 0; code < counts.Length; code++)
                curves[code][level] = Rounding.ToSixDigits(sums[code] / total);
        }
        return curves;
    }
}
