using CsCheck;
using Gpu.Geostat.Resampling;

namespace Gpu.Geostat.Tests.Resampling;

public class RankCorrelationTests
{
    private static readonly Gen<double> TiedValue = Gen.Int[0, 5].Select(value => (double)value);
    private static readonly Gen<(double X, double Y)[]> TiedRows = Gen.Select(TiedValue, TiedValue).Array[20, 40];

    [Test]
    public void KendallMatchesItsDefinitionWithTies() => Expect.Always(TiedRows, rows =>
        {
            (int X, int Y)[] signs =
            [
                .. from a in rows from b in rows select (Math.Sign(a.X - b.X), Math.Sign(a.Y - b.Y)),
            ];
            double untiedInX = signs.Count(sign => sign.X != 0);
            double untiedInY = signs.Count(sign => sign.Y != 0);
            double expected = signs.Sum(sign => sign.X * sign.Y) / Math.Sqrt(untiedInX * untiedInY);
            Assert.That(
                RankCorrelation.Kendall([.. rows.Select(row => row.X)], [.. rows.Select(row => row.Y)]),
                Is.EqualTo(expected).Within(1e-12)
            );
        });

    [Test]
    public void SpearmanMatchesMathNetWithTies() => Expect.Always(TiedRows, rows =>
        {
            double[] x = [.. rows.Select(row => row.X)];
            double[] y = [.. rows.Select(row => row.Y)];
            Assert.That(
                RankCorrelation.Spearman(x, y),
                Is.EqualTo(MathNet.Numerics.Statistics.Correlation.Spearman(x, y)).Within(1e-12)
            );
        });

    [Test]
    public void TheCircularLinearCorrelationReachesOne([Values(20, 21)] int count)
    {
        double[] angles = Data.Many(count, step => step * 360.0 / count);
        double[] values = Array.ConvertAll(angles, angle => double.CosPi((angle - 1) / 180));
        Assert.That(RankCorrelation.CircularLinear(angles, values), Is.EqualTo(1).Within(1e-9));
    }

    [Test]
    public void TheIndependenceTestHasUniformPValues()
    {
        static double PValue(int seed)
        {
            (double[] u, double[] v) = PairCopula.Plackett(1).Sample(50, seed);
            return RankCorrelation.TestIndependence(u, v, permutations: 39, seed).P;
        }

        // They are uniform on 1/40, 2/40, ..., 1.
        Expect.Mean(Data.Many(200, PValue), 41 / 80.0);
    }

    [Test]
    public void TheIndependenceTestFindsAVShapeButNeverGivesZero()
    {
        (double[] u, double[] v) = PairCopula.Glue(PairCopula.Plackett(0.06), PairCopula.Plackett(20)).Sample(400);
        Assert.That(RankCorrelation.TestIndependence(u, v).P, Is.EqualTo(1 / 1000.0));
    }

    /// <summary>
    /// Mardia's (1976) statistic for five angles in the order of their values, from its sums of sines and cosines.
    /// </summary>
    [Test]
    public void TheCircularLinearCorrelationOfAnOddCountMatchesMardiasFormula()
    {
        double[] ranks = [1, 2, 3, 4, 5];
        double cosines = ranks.Sum(rank => rank * double.CosPi(2 * rank / 5));
        double sines = ranks.Sum(rank => rank * double.SinPi(2 * rank / 5));
        double scale = 2 * Math.Pow(double.SinPi(0.2), 4) / Math.Pow(1 + double.CosPi(0.2), 3);
        Assert.That(
            RankCorrelation.CircularLinear([10, 20, 50, 200, 300], ranks),
            Is.EqualTo(scale * (cosines * cosines + sines * sines)).Within(1e-12)
        );
    }

    [Test]
    public void TheIndependenceStatisticIsTheSquaredDistanceFromTheProductCopula()
    {
        double[] x = [.. Survey.Sites.Select(site => site.Depth)];
        double[] y = [.. Survey.Sites.Select(site => site.Value)];
        double Gap(double a, double b)
        {
            double joint = Empirical.Below(x, y, (a, b)).Average();
            return joint - x.Share(value => value <= a) * y.Share(value => value <= b);
        }

        double expected = x.Zip(y, Gap).Sum(gap => gap * gap);
        Assert.That(RankCorrelation.TestIndependence(x, y).Statistic, Is.EqualTo(expected).Within(1e-12));
    }
}
