using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.Variography;
using MathNet.Numerics.Statistics;

namespace Gpu.Geostat.Tests.Variography;

public class JointVariogramTests
{
    [Test]
    [Category("Reference")]
    public void MeuseAgreesWithGstat()
    {
        CsvRow[] expected = Csv.Shared("expected/meuse-cross-variogram.csv");
        JointSamples samples = Table.Read(Needs.Shared("data/meuse-two.csv")).Variables(["logzinc", "logcopper"]);
        var variogram = JointVariogram.Of(samples, new LagOptions { Width = 100, Cutoff = 1500 });

        static Semivariance LagOf(CsvRow row) =>
            new((long)row.Number("pairs"), row.Number("distance"), row.Number("gamma"));
        Check(variogram.Pairs[1], Array.ConvertAll(expected, LagOf), unit: 1, within: 1e-8);
    }

    [Test]
    public void EachPairUsesThePlacesThatHaveBothInAnyUnits(
        [ValueSource(typeof(Backends), nameof(Backends.Names))] string backend
    )
    {
        double[] units = [1e-9, 1, 1e7];
        Reading[] plain = TextbookModel.OfThree.Draw(Readings.WithGaps(120, variables: 3), seed: 1);
        Reading[] samples = plain.WithValues(sample => units[sample.Variable] * (50 + sample.Value));
        var lags = new LagOptions { Width = 10, Cutoff = 60 };
        var variogram = JointVariogram.Of(samples.ToSamples(), lags, backend: Backends.Compute(backend));

        Assert.That(
            variogram.Pairs.Select(pair => $"{pair.First}{pair.Second}"),
            Is.EqualTo("00 01 02 11 12 22".Split(' '))
        );
        foreach (PairCurves pair in variogram.Pairs)
        {
            Semivariance[] expected = samples.CrossVariogram(pair.First, pair.Second, width: 10, cutoff: 60);
            Check(
                pair,
                expected,
                units[pair.First] * units[pair.Second],
                within: Backends.IsCpu(backend) ? 1e-9 : 1e-4
            );
        }
    }

    [Test]
    public void AGridWithHolesGivesTheSumsOverItsNodes()
    {
        var grid = new Grid(12, 9);
        Reading[] all = TextbookModel.OfTwo.Draw(Readings.At(Data.NodesOf(grid), variables: 2), seed: 1);
        Reading[] nodes = all.WithValues(node => node.X == 3 + node.Variable ? double.NaN : node.Value);
        (string, IReadOnlyList<double[]>)[] variables = [("a", [nodes.Of(0).Values()]), ("b", [nodes.Of(1).Values()])];

        var variogram = JointVariogram.Of(grid, variables, new LagOptions { Width = 1.1, Cutoff = 5.5 });
        Reading[] present = Array.FindAll(nodes, node => !double.IsNaN(node.Value));
        foreach (PairCurves pair in variogram.Pairs)
        {
            Check(
                pair,
                present.CrossVariogram(pair.First, pair.Second, width: 1.1, cutoff: 5.5),
                unit: 1,
                within: 1e-9
            );
        }
    }

    [Test]
    public void ClassesGiveTheVariogramsOfTheirIndicators()
    {
        var grid = new Grid(12, 9);
        Reading[] nodes = Readings
            .At(Data.NodesOf(grid), variables: 1)
            .WithValues(node => (int)(node.X * node.Y / 7) % 3);
        var samples = new ClassSamples(nodes.Points(), [.. nodes.Select(node => Invariant($"{node.Value}"))]);
        var lags = new LagOptions { Width = 1.1, Cutoff = 5.5 };

        IReadOnlyList<PairCurves> ofSamples = JointVariogram.Of(samples, lags).Pairs;
        IReadOnlyList<PairCurves> ofGrid = JointVariogram.Of(grid, samples.Classes, [nodes.Values()], lags).Pairs;
        for (int code = 0; code < 3; code++)
        {
            Semivariance[] expected = nodes
                .WithValues(node => node.Value == code ? 1 : 0)
                .CrossVariogram(0, 0, 1.1, 5.5);
            Check(ofSamples[code], expected, unit: 1, within: 1e-9);
            Check(ofGrid[code], expected, unit: 1, within: 1e-9);
        }
    }

    [Test]
    public void TheRobustCrossVariogramIsThatOfTheSumLessThatOfTheDifference()
    {
        Reading[] samples = TextbookModel.OfTwo.Draw(Readings.At(Data.Scattered(60, 100), variables: 2), seed: 1);
        double[] sds = Data.Many(2, variable => samples.Of(variable).Values().StandardDeviation());

        // Cressie and Hawkins's estimator, in one class that holds all pairs.
        double Robust(int sign)
        {
            Site Mixed(Reading a, Reading b) => new(a.X, a.Y, a.Value / sds[0] + sign * b.Value / sds[1]);
            SitePair[] pairs = Survey.PairsOf([.. samples.Of(0).Zip(samples.Of(1), Mixed)]);
            double meanRoot = pairs.Average(pair => Math.Sqrt(Math.Abs(pair.Difference)));
            return Math.Pow(meanRoot, 4) / (0.457 + 0.494 / pairs.Length) / 2;
        }

        var lags = new LagOptions { Width = 200, Cutoff = 200 };
        var variogram = JointVariogram.Of(samples.ToSamples(), lags, [Estimator.Cressie]);
        double expected = sds[0] * sds[1] * (Robust(+1) - Robust(-1)) / 4;
        Assert.That(variogram.Pairs[1].Curves[0].Lags.Single().Gamma, Is.EqualTo(expected).Within(1e-7));
    }

    /// <summary>The first variable lacks the first hole, so the two number their holes differently.</summary>
    [Test]
    public void DownHolesEachPairHasItsOwnHole()
    {
        const int PerHole = 12;

        // All holes are at one place, so only their names tell them apart. A reading's y is its hole.
        PointSet byHole = Data.NodesOf(new Grid(PerHole, 3));
        Reading[] all = TextbookModel.OfTwo.Draw(Readings.At(byHole, variables: 2), seed: 1);
        Reading[] readings = Array.FindAll(all, own => own.Variable == 1 || own.Y > all[0].Y);
        (string, SampleSet) Named(int variable)
        {
            Reading[] own = readings.Of(variable);
            var points = new PointSet(new double[own.Length], new double[own.Length], [.. own.Points().Axis(0)]);
            SampleSet samples = new SampleSet(points, own.Values()).WithHoles(Array.ConvertAll(own, each => each.Y));
            return (Readings.Names[variable], samples);
        }

        var lags = new LagOptions
        {
            Width = 1.1,
            Cutoff = 5.5,
            WithinHoles = true,
        };
        Reading[] apart = Array.ConvertAll(readings, own => own with { Y = 100 * own.Y });
        foreach (PairCurves pair in JointVariogram.Of(new JointSamples(Data.Many(2, Named)), lags).Pairs)
            Check(pair, apart.CrossVariogram(pair.First, pair.Second, 1.1, 5.5), unit: 1, within: 1e-9);
    }

    [Test]
    public void DirectVariogramsAreThoseOfEachVariableAloneWithItsTwins()
    {
        Reading[] distinct = TextbookModel.OfThree.Draw(Readings.WithGaps(90, variables: 3), seed: 1);
        Reading[] twins = distinct.Of(1)[..5].WithValues(own => own.Value + own.X / 50);
        JointSamples samples = distinct.Concat(twins).ToArray().ToSamples();
        var lags = new LagOptions
        {
            Width = 10,
            Cutoff = 55,
            Directions = [new Direction(20), new Direction(110)],
        };
        Estimator[] estimators = [Estimator.Cressie, Estimator.Classical];
        var joint = JointVariogram.Of(samples, lags, estimators);

        foreach (PairCurves pair in joint.Pairs.Where(pair => pair.First == pair.Second))
        {
            var alone = Variogram.Of(samples[pair.First], lags, estimators);
            Assert.That(pair.Curves, Has.Count.EqualTo(4));
            foreach ((VariogramCurve own, VariogramCurve expected) in pair.Curves.Zip(alone.Curves))
            {
                Assert.That((own.Estimator, own.Direction), Is.EqualTo((expected.Estimator, expected.Direction)));
                Check(pair with { Curves = [own] }, [.. expected.Lags], unit: 1, within: 1e-9);
            }
        }

        string ofTwins = Variogram.Of(samples[1], lags).Notes.Single();
        Assert.That(joint.TypedNotes.Single().Statement, Does.Contain("cu").And.Contain(ofTwins));
    }

    [Test]
    public void AVariableWithoutPairsIsNamed()
    {
        var dense = new SampleSet(Data.Scattered(50, 100), Data.Many(50, sample => Math.Sin(sample)));
        var sparse = new SampleSet(new PointSet([0, 40, 100], [0, 30, 100]), [1, 2, 4]);
        var samples = new JointSamples(("zn", dense), ("au", sparse));

        Expect.Refused(() => JointVariogram.Of(samples, new LagOptions { Cutoff = 20 }), "au", "samples is 50");
    }

    [Test]
    public void VariablesThatShareNoPlaceHaveNoCrossVariogramAndSaySo()
    {
        Reading[] samples = TextbookModel.OfTwo.Draw(Readings.At(Data.Scattered(60, 100), variables: 2), seed: 1);
        var variogram = JointVariogram.Of(
            Array.ConvertAll(samples, own => own with { X = own.X + own.Variable }).ToSamples()
        );

        Assert.That(variogram.Pairs[1].Curves, Is.Empty);
        Expect.Warning(variogram.TypedNotes, "measured together at 0 place(s)");
    }

    private static void Check(PairCurves pair, Semivariance[] expected, double unit, double within)
    {
        IReadOnlyList<Semivariance> lags = pair.Curves.Single().Lags;
        Assert.That(lags.Select(lag => lag.Pairs), Is.EqualTo(expected.Select(lag => lag.Pairs)));
        Assert.That(
            lags.Select(lag => lag.Distance),
            Is.EqualTo(expected.Select(lag => lag.Distance)).Within(100 * within).Percent
        );
        Assert.That(lags.Select(lag => lag.Gamma), Is.EqualTo(expected.Select(lag => lag.Gamma)).Within(within * unit));
    }
}
