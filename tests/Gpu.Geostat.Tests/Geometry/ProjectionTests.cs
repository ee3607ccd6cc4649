using System.Text.RegularExpressions;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.Tests.Geometry;

public class ProjectionTests
{
    private const double Radius = 6_371_008.8;
    private const string GlobalModel = "nugget(sill=0.1) + exponential(sill=0.9, scale=2e6)";

    /// <summary>The figures of WGS 84: its area, and a degree of each at 45°.</summary>
    [Test]
    public void TheEllipsoidHasItsKnownMeasures()
    {
        Assert.That(
            Earth.CellArea(latitude: 0, width: 360, height: 180),
            Is.EqualTo(5.10065621724e14).Within(1e-9).Percent
        );
        Assert.That(Earth.EastPerDegree(45), Is.EqualTo(78_846.8).Within(0.1));
        Assert.That(Earth.NorthPerDegree(45), Is.EqualTo(111_131.8).Within(0.1));
    }

    [Test]
    public void KrigingOnTheSphereIsThatOfChordsAtThePolesAndTheDateLineToo()
    {
        Site[] sites = OnGlobe(60);
        Site[] targets = [new(180, 10), new(-180, 10), new(0, 90), new(77, -90), new(359, -30)];
        IReadOnlyList<Predictive> predicted = new Predictor(
            CovarianceModel.Parse(GlobalModel),
            SamplesOf(sites, Surface.Sphere)
        ).Predict(SamplesOf(targets, Surface.Plane).Points);

        double[] RowOf(Site site) =>
            [.. sites.Select(other => other == site ? 1 : 0.9 * Math.Exp(-Chord(site, other) / 2e6)), 1];
        Kriged[] expected = Array.ConvertAll(targets, target =>
            TextbookKriging.Solve(
                Array.ConvertAll(sites, RowOf),
                [.. sites.Select(site => site.Value)],
                RowOf(target),
                variance: 1
            )
        );
        Expect.Predictions(predicted, expected.Select(each => each.Mean), expected.Select(each => each.Variance));
    }

    [Test]
    public void AFieldOnTheGlobeIsOneFunctionOfThePlace([Values(Surface.Degrees, Surface.Sphere)] Surface surface)
    {
        var field = new RandomField(CovarianceModel.Parse(GlobalModel));
        float[][] rows = [.. field.Evaluate(0, new Grid([13, 7], [30], [-180, -90]).On(surface)).Chunk(13)];
        Expect.SameField(rows.Select(row => row[12]), rows.Select(row => row[0]));
        Expect.SameField(rows[0], rows[0].Select(_ => rows[0][0]));
        Expect.SameField(field.Evaluate(0, new Grid([2, 1], [30], [210, 30]).On(surface)), rows[4][1..3]);
    }

    [Test]
    public void RealizationsOnTheSphereHaveTheModelsVariogramAcrossAPoleAndTheDateLine()
    {
        Site[] places = [new(0, 85), new(180, 85), new(175, -20), new(-170, -20)];
        var layers = new LayerArrays(SamplesOf(places, Surface.Sphere).Points);
        new RandomField(
            CovarianceModel.Parse(GlobalModel),
            seed: 1,
            new SimulationOptions { Waves = WaveSampling.Stratified(256) }
        ).Simulate(SamplesOf(places, Surface.Sphere).Points, new Ensemble(2000) { Realizations = layers });
        foreach (int first in new[] { 0, 2 })
        {
            Expect.Mean(
                Data.Many(2000, layer => Math.Pow(layers[layer][first] - layers[layer][first + 1], 2) / 2),
                1 - 0.9 * Math.Exp(-Chord(places[first], places[first + 1]) / 2e6)
            );
        }
    }

    /// <summary>The ellipsoid's lengths are within 0.6 % of the sphere's.</summary>
    [TestCase(5, 52, 0.2, "equirectangular")]
    [TestCase(179.9, -17, 0.4, "equirectangular")]
    [TestCase(-100, 65, 8, "azimuthal")]
    [TestCase(179, 0, 15, "azimuthal")]
    [TestCase(0, 40, 60, "chords")]
    public void DistancesAreRightWithinTheDistortionThatIsTold(
        double longitude,
        double latitude,
        double side,
        string kind
    )
    {
        PointSet offsets = Data.Scattered(30, side);
        Site[] sites = Data.Many(30, i => new Site(
            Math.IEEERemainder(longitude + offsets.Coordinate(i, 0) - side / 2, 360),
            latitude + offsets.Coordinate(i, 1) - side / 2
        ));
        var notes = new NoteList();
        PointCloud metres = Projection
            .InMetres(SamplesOf(sites, Surface.Degrees), needsDirections: false, notes)
            .Points.Cloud;

        Assert.That(notes.ToArray().Single().Statement, Does.Contain(kind));
        Expect.AllBelow(
            Data.Many(29, i => Math.Abs(metres.Between(i, i + 1).Length / Chord(sites[i], sites[i + 1]) - 1)),
            0.006 + 0.01
        );
    }

    /// <summary>
    /// Short steps to the east and the north, against the radii of WGS 84. The azimuthal projection is worst across its
    /// radius, as is the step east from the northern sample. The note has three decimals of a percent, and takes the
    /// sphere's stretch for the ellipsoid's, which differs by less than the flattening.
    /// </summary>
    [TestCase(5, 52, 0.1)]
    [TestCase(-100, 65, 4)]
    public void TheDistortionThatIsToldIsTheWorstThatShortStepsShow(double longitude, double latitude, double reach)
    {
        const double Step = 1e-5;
        const double Flattening = 1 / 298.257223563;
        const double SquaredEccentricity = Flattening * (2 - Flattening);
        Site[] sites = [new(longitude, latitude - reach), new(longitude, latitude), new(longitude, latitude + reach)];
        var notes = new NoteList();
        Projection projection = Projection.For(
            SamplesOf(sites, Surface.Degrees).Points,
            needsDirections: false,
            notes
        )!;

        double WorstAt(Site site)
        {
            double squaredFactor = 1 - SquaredEccentricity * Math.Pow(double.SinPi(site.Y / 180), 2);
            double across = 6_378_137 / Math.Sqrt(squaredFactor);
            double east = double.DegreesToRadians(Step) * across * double.CosPi(site.Y / 180);
            double north = double.DegreesToRadians(Step) * across * (1 - SquaredEccentricity) / squaredFactor;

            var steps = new PointSet([site.X, site.X + Step, site.X], [site.Y, site.Y, site.Y + Step]);
            PointCloud metres = projection.Apply(steps.Cloud);
            return Math.Max(
                Math.Abs(metres.Between(1, 0).Length / east - 1),
                Math.Abs(metres.Between(2, 0).Length / north - 1)
            );
        }

        double worst = 100 * sites.Max(WorstAt);
        double told = Csv.Number(
            Regex.Match(notes.ToArray().Single().Statement, @"at most ([\d.]+) %").Groups[1].Value
        );
        Assert.That(told, Is.EqualTo(worst).Within(0.0005 + Flattening * worst));
    }

    [Test]
    public void AGridInDegreesHasTheFieldOfItsOwnNodes([Values(0.01, 1)] double cell)
    {
        Site[] sites =
        [
            .. Survey.Sites.Select(site =>
                site with
                {
                    X = Math.IEEERemainder(179.9 + site.X * cell / 5, 360),
                    Y = 40 + site.Y * cell / 10,
                }
            ),
        ];
        SampleSet samples = SamplesOf(sites, Surface.Degrees);
        RandomField field = new RandomField(
            CovarianceModel.Parse(Invariant($"exponential(sill=100, range={cell * 5e5})"))
        ).ConditionOn(samples);
        var grid = Grid.Covering(samples.Points, [cell]);
        Assert.That(grid.Shape[0], Is.InRange(19, 22));
        Expect.SameField(
            field.Evaluate(0, grid).Select(value => value / 10),
            field.Evaluate(0, Data.NodesOf(grid)).Select(value => value / 10)
        );
    }

    /// <summary>The second survey has another projection, which a trend in metres would follow.</summary>
    [Test]
    public void ASavedTrendInDegreesDoesNotDependOnTheSamples()
    {
        Site[] sites =
        [
            .. Survey.Sites.Select(site => new Site(
                Math.IEEERemainder(179.5 + site.X / 100, 360),
                site.Y / 100,
                site.X + Math.Sin(site.Y)
            )),
        ];
        FieldModel model = ModelFit
            .Complete(
                SamplesOf(sites, Surface.Degrees),
                new FitOptions
                {
                    Covariance = "spherical(range=100)",
                    Marginal = "normal",
                    Trend = Trend.Linear,
                }
            )
            .Model;
        FieldModel reread = ModelSpec.Parse(model.ToText()).ToModel();
        Predictive far = new Predictor(reread, SamplesOf(sites[..3], Surface.Degrees)).Predict(
            new PointSet([-179.7], [0.4])
        )[0];

        // The rest of the values has an sd of 0.7, and the line through 40 of them a third of that.
        Assert.That(far.Mean, Is.EqualTo(80).Within(Expect.StandardErrors * 0.7 / 3));
        Expect.Refused(() => new RandomField(reread).Evaluate(0, new Grid(2, 2)), "trend in longitude", "in a plane");
    }

    [Test]
    public void WhatDegreesCannotDoIsRefusedOrWarnedOf()
    {
        SampleSet globe = SamplesOf(OnGlobe(30), Surface.Sphere);
        Expect.Refused(() => new PointSet([0], [90.5]).On(Surface.Degrees), "90.5", "beyond 90°");
        Expect.Refused(() => new PointSet([0], [0], [0]).On(Surface.Sphere), "no depth");
        Expect.Refused(
            () => ModelFit.Fit(globe, new FitOptions { Anisotropic = true }),
            "no meaning on the whole sphere"
        );
        Expect.Refused(
            () => new Predictor(Data.MeuseModel, Data.Meuse).Predict(globe.Points),
            "longitude and latitude",
            "one coordinate system"
        );
        Assert.That(
            new Predictor(CovarianceModel.Parse("exponential(range=20)"), globe).Notes,
            Has.One.Match("^Warning: the model's range is 20 m")
        );
    }

    private static Site[] OnGlobe(int count)
    {
        var random = new Random(1);
        return Data.Many(count, _ => new Site(
            360 * random.NextDouble() - 180,
            double.RadiansToDegrees(Math.Asin(2 * random.NextDouble() - 1)),
            random.NextDouble()
        ));
    }

    private static SampleSet SamplesOf(Site[] sites, Surface surface) =>
        new(Survey.SamplesOf(sites).Points.On(surface), [.. sites.Select(site => site.Value)]);

    /// <summary>By the haversine formula.</summary>
    private static double Chord(Site a, Site b)
    {
        static double Haversine(double degrees) => Math.Pow(double.SinPi(degrees / 360), 2);
        return 2
            * Radius
            * Math.Sqrt(
                Haversine(a.Y - b.Y) + double.CosPi(a.Y / 180) * double.CosPi(b.Y / 180) * Haversine(a.X - b.X)
            );
    }
}
