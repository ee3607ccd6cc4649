using Gpu.Geostat.Facies;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Tests.Support;

/// <summary>
/// Classes a, b and c with the proportions 0.3, 0.5 and 0.2, from Gaussian values that MathNet draws. Under the order
/// one field is cut twice. Otherwise the first field parts a from the rest, and the second b from c.
/// </summary>
internal sealed record TextbookFacies(bool IsOrdered, double Range, double SecondRange = 0)
{
    public static double[] Proportions { get; } = [0.3, 0.5, 0.2];

    public static string[] Classes { get; } = ["a", "b", "c"];

    public string Rule => IsOrdered ? "a < b < c" : "a < (b < c)";

    public string Covariances =>
        Invariant($"spherical(range={Range})") + (IsOrdered ? "" : Invariant($"; spherical(range={SecondRange})"));

    private static double FirstCut { get; } = Textbook.PhiInverse(0.3);

    private double SecondCut { get; } = Textbook.PhiInverse(IsOrdered ? 0.8 : 0.5 / 0.7);

    public FaciesModel ToModel() => FaciesSpec.Parse(Covariances, Rule, "a=0.3, b=0.5, c=0.2").ToModel();

    /// <summary>What draws the codes at some points at random.</summary>
    public Func<Random, int[]> At(PointSet points)
    {
        var first = ExactField.At(points, nugget: 0, Range);
        ExactField? second = IsOrdered ? null : ExactField.At(points, nugget: 0, SecondRange);
        return random =>
        {
            double[] values = first.Draw(random);
            return [.. values.Zip(second?.Draw(random) ?? values, CodeOf)];
        };
    }

    public ClassSamples Observe(PointSet points, int seed) => new(points, Classes.Pick(At(points)(new Random(seed))));

    /// <summary>The probability of two codes at two places a distance apart.</summary>
    public double Both(int code, int other, double distance)
    {
        double OfField(int field, double range) =>
            Textbook.GaussianBox(SideOf(code, field), SideOf(other, field), ExactField.Spherical(distance / range));

        return OfField(0, Range) * (IsOrdered ? 1 : OfField(1, SecondRange));
    }

    private int CodeOf(double first, double second)
    {
        if (first < FirstCut)
            return 0;
        return second < SecondCut ? 1 : 2;
    }

    private Interval SideOf(int code, int field) =>
        (code, field, IsOrdered) switch
        {
            (0, 0, _) => new Interval(-Textbook.Far, FirstCut),
            (0, 1, _) => new Interval(-Textbook.Far, Textbook.Far),
            (1, _, true) => new Interval(FirstCut, SecondCut),
            (_, 0, false) => new Interval(FirstCut, Textbook.Far),
            (1, _, _) => new Interval(-Textbook.Far, SecondCut),
            _ => new Interval(SecondCut, Textbook.Far),
        };
}
