using Gpu.Geostat.Facies;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Kriging;
using MathNet.Numerics.Statistics;

namespace Gpu.Geostat.Tests.Fields;

public class FaciesFieldTests
{
    [Test]
    public void RealizationsHaveTheProportionsAndTheContactsOfTheRule([Values] bool isOrdered)
    {
        const int Side = 100;
        var textbook = new TextbookFacies(isOrdered, Range: 20, SecondRange: 10);
        double[][] realizations = Joints.Realize(new FaciesField(textbook.ToModel()), new Grid(Side, Side), count: 100);

        for (int code = 0; code < 3; code++)
        {
            Expect.Mean(realizations.Select(map => map.Share(own => own == code)), TextbookFacies.Proportions[code]);

            // The pairs of one class give its indicator variogram.
            foreach ((int other, int lag) in new[] { (code, 1), (code, 6), ((code + 1) % 3, 3) })
            {
                double ShareOfPairs(double[] map) => map.Zip(map.Skip(lag * Side)).Share(pair => pair == (code, other));
                Expect.Mean(
                    realizations.Select(ShareOfPairs),
                    textbook.Both(code, other, lag),
                    $"{code} with {other} at {lag}"
                );
            }
        }
    }

    /// <summary>A step between nodes has an sd of 0.06, and the middle class is 1.4 wide.</summary>
    [Test]
    public void ClassesThatTheRuleKeepsApartNeverTouch([Values] bool isConditional)
    {
        FaciesModel model = FaciesSpec
            .Parse("gaussian(range=200)", "channel < levee < plain", "channel=0.25, levee=0.5")
            .ToModel();
        ClassSamples? samples = isConditional ? Geologies.Channels(seed: 1).At(Data.Scattered(30, 1000)) : null;
        double[] map = new FaciesField(model, samples).Evaluate(0, new Grid([200, 200], [5], [0, 0]));

        Assert.That(map.Distinct(), Is.EquivalentTo(new[] { 0.0, 1, 2 }));
        Assert.That(map.Zip(map.Skip(200), (below, above) => Math.Abs(below - above)).Max(), Is.EqualTo(1));
    }

    /// <summary>
    /// A place just beside a sample has its class too, so this does not rest on the samples being written in.
    /// </summary>
    [Test]
    public void EverySampleIsHonored([Values] bool isOrdered, [Values(null, 12)] int? neighbors)
    {
        var textbook = new TextbookFacies(isOrdered, Range: 40, SecondRange: 20);
        PointSet points = Data.Scattered(300, 100);
        ClassSamples samples = textbook.Observe(points, seed: 1);
        var field = new FaciesField(textbook.ToModel(), samples, new KrigingOptions { Neighbors = neighbors });
        var beside = new PointSet([.. points.Axis(0).Select(x => x + 1e-3)], [.. points.Axis(1)]);

        // The two Gaussian values differ with an sd under 0.02, which lets 1 in 70 cross a threshold.
        const double Crossing = 0.014;
        Assert.That(field.Evaluate(0, points), Is.EqualTo(samples.Codes.Values));
        double changed = field.Evaluate(0, beside).Zip(samples.Codes.Values).Share(pair => pair.First != pair.Second);
        Assert.That(changed, Is.LessThan(Crossing + Expect.BinomialTolerance(Crossing, 300)));
    }

    [Test]
    public void GridsTilesPointsAndDevicesGiveOneMap(
        [ValueSource(typeof(Backends), nameof(Backends.Names))] string backend
    )
    {
        var textbook = new TextbookFacies(IsOrdered: false, Range: 40, SecondRange: 20);
        var field = new FaciesField(textbook.ToModel(), textbook.Observe(Data.Scattered(80, 100), seed: 1), seed: 4);
        var grid = new Grid([300, 300], [0.33], [0, 0]);
        var layers = new LayerArrays(grid);
        var ensemble = new Ensemble(Count: 11, First: 2) { Realizations = layers, MemoryBytes = MemoryBudget.Least };
        field.Simulate(grid, ensemble, Backends.Compute(backend));

        int[] nodes = Data.Many(3000, index => index * 30);
        var points = new PointSet(Data.Many(2, axis => Array.ConvertAll(nodes, node => grid.Coordinate(node, axis))));
        double[] direct = field.Evaluate(11, points);

        // Under the accuracy contract, one node in 10,000 lies so near a threshold that it may fall on either side.
        Assert.That(nodes.Zip(direct).Count(pair => layers[9][pair.First] != pair.Second), Is.LessThanOrEqualTo(3));
    }

    [Test]
    public void ProportionsFollowTheirCovariates()
    {
        FaciesModel model = FaciesSpec.Parse("spherical(range=5)", "a < (b < c)", "a=first, c=second").ToModel();
        double[][] shares =
        [
            [0.1, 0.7, 0],
            [0.3, 0.1, 0.5],
            [0.6, 0.2, 0.5],
        ];
        PointSet points = new PointSet([0, 1, 2], [0, 0, 0])
            .WithCovariate(model.Covariates[0], shares[0])
            .WithCovariate(model.Covariates[1], shares[2]);
        double[][] realizations = Joints.Realize(new FaciesField(model, options: Joints.FewWaves), points, count: 2000);

        for (int cell = 0; cell < 9; cell++)
        {
            (int code, int point) = Math.DivRem(cell, 3);
            double expected = shares[code][point];
            Assert.That(
                realizations.Share(map => map[point] == code),
                Is.EqualTo(expected).Within(Expect.BinomialTolerance(expected, 2000))
            );
        }
    }

    [Test]
    public void SummariesAndTotalsAreThoseOfTheRealizations()
    {
        const int Count = 11;
        var grid = new Grid(20, 20);
        var field = new FaciesField(new TextbookFacies(IsOrdered: false, Range: 9, SecondRange: 5).ToModel());
        var summary = new LayerArrays(grid);
        var totals = new JointTotals();
        field.Simulate(grid, new Ensemble(Count) { Summary = summary, JointTotals = totals });
        double[][] maps = Joints.Realize(field, grid, Count);

        double[][] shares = Data.Many(400, node => Data.Many(3, code => maps.Share(map => map[node] == code)));
        Assert.That(summary[3], Is.EqualTo(shares.Select(own => Array.IndexOf(own, own.Max()))));
        foreach ((int code, string name) in TextbookFacies.Classes.Index())
        {
            double[] ofMaps = Array.ConvertAll(maps, map => map.Share(own => own == code));
            Assert.That(summary[code], Is.EqualTo(shares.Select(own => own[code])).Within(1e-12));
            Assert.That(totals.Rows.Select(row => row.Values[code + 1]), Is.EqualTo(ofMaps).Within(1e-12));
            Assert.That(
                totals.Percentiles.Single(row => row.Statistic == $"share_{name}").P50,
                Is.EqualTo(ofMaps.Median()).Within(1e-12)
            );
        }
    }

    [Test]
    public void APropertyTakesEachNodeFromItsOwnClassInItsOwnMap()
    {
        var grid = new Grid(40, 30);
        double[][] maps = Joints.Realize(
            new FaciesField(new TextbookFacies(IsOrdered: true, Range: 9).ToModel()),
            grid,
            count: 2
        );
        maps[1][7] = double.NaN;
        RandomField FieldOf(int code) =>
            new(
                Data.Model("spherical(range=6)", Invariant($"normal(mean={100 * (code + 1)}, sd=1)")),
                FieldsByClass.SeedOf(seed: 1, code)
            );
        RandomField[] fields = Data.Many(3, FieldOf);
        var layers = new LayerArrays(grid);
        new FieldsByClass(grid, maps, fields).Simulate(new Ensemble(Count: 2, First: 3) { Realizations = layers });

        foreach ((int layer, double[] map) in maps.Index())
        {
            float[][] own = Array.ConvertAll(fields, field => field.Evaluate(3 + layer, grid));
            IEnumerable<double> expected = map.Select((code, node) => double.IsNaN(code) ? code : own[(int)code][node]);
            Assert.That(layers[layer], Is.EqualTo(expected).Within(1e-3));
        }
        Expect.Refused(() => new FieldsByClass(grid, maps, [fields[0], fields[1], fields[0]]), "one seed");
        Expect.Refused(() => new FieldsByClass(grid, maps, fields[..2]), "no code from 0 to 1");
    }
}
