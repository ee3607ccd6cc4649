using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Variography;

namespace Gpu.Geostat.Inference;

/// <summary>The Gaussian values that a variogram is fitted to.</summary>
/// <param name="Samples">Their places, and the variances of any errors of their own.</param>
/// <param name="Draws">The values; several versions of them if non-detects are drawn.</param>
/// <param name="MeanError">The mean variance of their errors.</param>
internal sealed record LatentValues(SampleSet Samples, double[][] Draws, double MeanError)
{
    /// <summary>The mean and the standard deviation that <see cref="Standardized"/> takes away.</summary>
    public Polarization Scale => Polarization.Of(Samples.Data);

    /// <summary>The mean of the draws' variances.</summary>
    public double Variance => Draws.Average(draw => Descriptive.Variance(draw));

    /// <summary>The same with a mean of 0 and a variance of 1.</summary>
    public LatentValues Standardized()
    {
        Polarization scale = Scale;
        double[][] draws = Array.ConvertAll(Draws, draw => Array.ConvertAll(draw, scale.Standardized));
        double perVariance = 1 / (scale.Sd * scale.Sd);
        double[]? errors = Samples.Errors is { } own ? Vectors.Scaled(own, perVariance) : null;
        return new LatentValues(Samples.WithValues(draws[0]).WithErrors(errors), draws, perVariance * MeanError);
    }
}

/// <summary>One lag class in a fit.</summary>
/// <param name="Estimate">Its pairs, their distance and their semivariance.</param>
/// <param name="Direction">That of its curve; null for all.</param>
/// <param name="Error">The part of the semivariance that is measurement error.</param>
internal sealed record FitClass(Semivariance Estimate, Direction? Direction, double Error)
{
    /// <summary>Some of its pairs' own lags, where they were kept. The model is averaged over those.</summary>
    public Displacement[]? Lags { get; init; }

    /// <summary>
    /// Whether its pairs lie within one string. Such classes have as much weight in all as the others.
    /// </summary>
    public bool IsAlongStrings { get; init; }

    /// <summary>In its weight, a shorter distance counts as this.</summary>
    public double LeastDistance { get; init; }

    /// <summary>The classes of the pair kernels, with the mean of the draws' semivariances.</summary>
    public static FitClass[] Of(
        LatentValues values,
        LagOptions lags,
        FitOptions options,
        ComputeBackend? backend,
        CancellationToken cancellation
    )
    {
        FitClass[] OfOne(double[] draw)
        {
            var variogram = Variogram.Of(
                values.Samples.WithValues(draw),
                lags,
                [options.Estimator],
                options.DeclusteringCell,
                backend,
                cancellation
            );
            return [.. Of(variogram.Curves, values.MeanError)];
        }

        FitClass[][] ofDraws = Array.ConvertAll(values.Draws, OfOne);
        double[] errors = values.Samples.Errors is { } own
            ? new PairSet(values.Samples, lags, "A variogram", backend, cancellation).MeansOfEnds(own)
            : [];

        // A device may count a pair on the border of an otherwise empty class in one pass and not in the other.
        bool hasOwnErrors = errors.Length == ofDraws[0].Length;
        FitClass Pooled(FitClass first, int index) =>
            first with
            {
                Estimate = first.Estimate with { Gamma = ofDraws.Average(classes => classes[index].Estimate.Gamma) },
                Error = hasOwnErrors ? errors[index] : first.Error,
            };
        return [.. ofDraws[0].Select(Pooled)];
    }

    public static IEnumerable<FitClass> Of(IEnumerable<VariogramCurve> curves, double error) =>
        curves.SelectMany(curve => curve.Lags.Select(lag => new FitClass(lag, curve.Direction, error)));

    public static VariogramCurve[] CurvesOf(FitClass[] classes, Estimator estimator)
    {
        VariogramCurve CurveOf(IEnumerable<FitClass> alike) =>
            new(estimator, alike.First().Direction, [.. alike.Select(each => each.Estimate)]);
        return [.. classes.GroupBy(each => (each.Direction, each.IsAlongStrings)).Select(CurveOf)];
    }
}
