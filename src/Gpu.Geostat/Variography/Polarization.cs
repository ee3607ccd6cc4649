using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Variography;

/// <summary>
/// A variable's mean and standard deviation, by which two are mixed so that direct variograms give their cross variogram:
/// Δa Δb = (Δ(a + b)² − Δ(a − b)²) / 4. With a variance of 1 each, no digits are lost.
/// </summary>
internal sealed record Polarization(double Mean, double Sd)
{
    public static Polarization Of(double[] values)
    {
        double sd = values.Length == 0 ? 0 : Descriptive.Sd(values);
        return new Polarization(values.DefaultIfEmpty().Average(), sd > 0 ? sd : 1);
    }

    /// <summary>
    /// The standardized sum and difference of samples at the same places; null if they have no variogram.
    /// </summary>
    public static (SampleSet Sum, SampleSet Difference, double Unit)? Of(
        SampleSet first,
        SampleSet second,
        LagOptions lags
    )
    {
        Polarization a = Of(first.Data);
        Polarization b = Of(second.Data);
        SampleSet Mixed(int sign) => first.WithValues(Mix(a, first.Data, sign, b, second.Data)).WithErrors(null);
        SampleSet sum = Mixed(+1);
        SampleSet difference = Mixed(-1);

        static bool Varies(SampleSet samples) => samples.Data.Min() < samples.Data.Max();
        return Varies(sum) && Varies(difference) && HasPairs(first, lags) ? (sum, difference, a.Sd * b.Sd) : null;
    }

    /// <summary>The first variable plus or minus the second, both standardized.</summary>
    public static double[] Mix(Polarization a, double[] first, int sign, Polarization b, double[] second) =>
        Arrays.From(first.Length, i => a.Standardized(first[i]) + sign * b.Standardized(second[i]));

    public double Standardized(double value) => (value - Mean) / Sd;

    /// <summary>
    /// The cross semivariance from those of the sum and the difference, and the product of the two sds.
    /// </summary>
    public static Semivariance Cross(Semivariance ofSum, Semivariance ofDifference, double unit) =>
        ofSum with
        {
            Gamma = unit * (ofSum.Gamma - ofDifference.Gamma) / 4,
        };

    public static VariogramCurve[] Cross(
        IReadOnlyList<VariogramCurve> ofSum,
        IReadOnlyList<VariogramCurve> ofDifference,
        double unit
    )
    {
        VariogramCurve CurveOf(VariogramCurve sum, VariogramCurve difference) =>
            sum with
            {
                Lags = [.. sum.Lags.Zip(difference.Lags, (plus, minus) => Cross(plus, minus, unit))],
            };
        return [.. ofSum.Zip(ofDifference, CurveOf)];
    }

    /// <summary>Whether two of the samples lie within the cutoff, and in one hole if that is asked for.</summary>
    private static bool HasPairs(SampleSet samples, LagOptions lags)
    {
        var tree = new KdTree(samples.Points.Cloud, Metric.Identity);
        bool HasPartner(KdPoint point)
        {
            bool MayPair(int other) =>
                tree.Points[other].SquaredDistance(point) > 0
                && (!lags.WithinHoles || samples.Holes![other] == samples.Holes[point.Index]);
            return tree.NearestIndices(point, wanted: 1, MayPair) is [var nearest]
                && Math.Sqrt(tree.Points[nearest].SquaredDistance(point)) <= lags.Cutoff;
        }
        return Array.Exists(tree.Points, HasPartner);
    }
}
