using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Marginals;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Copulas;

/// <summary>
/// The size of a field's values against their variation. Gravity in mGal is 979,800 ± 0.05, and float32 has steps of
/// 0.06 there. Such a level is kept apart in float64, the kernels compute the deviations from it, and it is added when a
/// value is written.
/// </summary>
/// <param name="Center">That level; 0 where float32 holds the values themselves to about 1e-6 σ.</param>
/// <param name="Sd">The field's σ.</param>
/// <param name="Usual">The usual values lie in this interval.</param>
internal sealed record ValueScale(double Center, double Sd, Interval Usual)
{
    /// <summary>The values within this many σ count as the field's range.</summary>
    private const double Reach = 4;

    /// <summary>A center is taken out if that range is farther from 0 than this many times its length.</summary>
    private const double FarRanges = 2;

    /// <summary>The accuracy contract's worst error, in σ.</summary>
    private const double CoarsestStep = 1e-3;

    /// <summary>Between these, σ² and a millionth of it are normal numbers of float32.</summary>
    private const double LeastSd = 2e-16;
    private const double MostSd = 1e18;

    private static readonly Remedy UseFloat64 = new(
        RemedyKind.UseFloat64,
        "Use EvaluateFloat64, a sink that takes float64, or a layout with IsFloat64."
    );

    /// <summary>A plain Gaussian field is placed by its samples if it has any, and else by its mean.</summary>
    public static ValueScale Of(FieldModel model, double mean, SampleSet? samples)
    {
        if (model.Marginal is { } marginal)
            return Of(marginal);

        // With no sill, the variation across the samples stands for it.
        CovarianceModel covariance = model.Covariance;
        double diameter = covariance.HasSill ? 0 : samples?.Points.Diameter ?? 0;
        double sd = Math.Sqrt(covariance.HasSill ? covariance.Sill : covariance.Variogram(diameter > 0 ? diameter : 1));
        var usual = samples is null ? Interval.At(mean) : new Interval(samples.Data.Min(), samples.Data.Max());
        bool isFar = IsFarFromZero(usual.Low - Reach * sd, usual.High + Reach * sd);
        return new ValueScale(isFar ? 0.5 * (usual.Low + usual.High) : 0, sd, usual);
    }

    /// <summary>Warns if values that are stored in float32 would visibly lose their variation.</summary>
    public void WarnOfFloat32(NoteList notes)
    {
        double level = Math.Max(Math.Abs(Usual.Low), Math.Abs(Usual.High));
        if (StepAt(level) > CoarsestStep * Sd)
        {
            notes.Warn(
                NoteKind.Precision,
                $"float32 has steps of {StepAt(level):G2} near {level:G7}, which is {StepAt(level) / Sd:G2} of the "
                    + $"field's standard deviation, so the results are rounded that coarsely.",
                UseFloat64
            );
        }
    }

    /// <summary>Warns if variances would leave the range of float32.</summary>
    public void WarnOfFloat32Variances(NoteList notes)
    {
        if (Sd is < LeastSd or > MostSd)
            notes.Warn(NoteKind.Precision, $"variances near {Sd * Sd:G2} are beyond the range of float32.", UseFloat64);
    }

    /// <summary>Warns if even the deviations from the center are too wide, as under a very steep trend.</summary>
    public void WarnOfDeviations(NoteList notes)
    {
        double widest = Math.Max(Math.Abs(Usual.Low - Center), Math.Abs(Usual.High - Center));
        if (StepAt(widest) > CoarsestStep * Sd)
        {
            notes.Warn(
                NoteKind.Precision,
                $"the samples spread over {(Usual.High - Usual.Low) / Sd:G2} times the model's standard deviation, so "
                    + $"realizations are rounded to {StepAt(widest) / Sd:G2} of it. Check the sill, or subtract the trend "
                    + $"from the samples first."
            );
        }
    }

    /// <summary>A skewed marginal's large values need no finer steps than their own size allows, so the median counts.</summary>
    private static ValueScale Of(Marginal marginal)
    {
        double median = marginal.FromScore(0);
        double low = marginal.FromScore(-Reach);
        double high = marginal.FromScore(Reach);

        // Where ties fill the middle, the spread is taken from the tails.
        double sd = (marginal.FromScore(1) - marginal.FromScore(-1)) / 2;
        if (sd == 0)
            sd = (high - low) / (2 * Reach);
        return new ValueScale(IsFarFromZero(low, high) ? median : 0, sd > 0 ? sd : 1, Interval.At(median));
    }

    private static bool IsFarFromZero(double low, double high) => Math.Max(low, -high) > FarRanges * (high - low);

    private static double StepAt(double level) => MathF.BitIncrement((float)level) - (double)(float)level;
}
