using Gpu.Geostat.Circular;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Randomness;
using Gpu.Geostat.Resampling;

namespace Gpu.Geostat.Tests.Resampling;

public class TableModelTests
{
    [Test]
    public void ZerosInBulkKeepTheirShare([Values(null, "gamma")] string? marginal)
    {
        double[] wet = [.. Survey.Sites.Select(site => site.Value)];
        var rain = new TableColumn("rain", [.. wet, .. new double[60]]) { Marginal = marginal };
        var model = new TableModel([rain, new TableColumn("row", Data.Many(100, row => (double)row))]);
        Expect.Mean(model.Sample(5000)[0].Select(value => value == 0 ? 1.0 : 0), 0.6);
    }

    [Test, Category("Reference")]
    public void TheThesissLengthsKeepTheirDependenceOnAzimuth()
    {
        FractureNetwork data = Data.Thesis();
        var model = new TableModel([
            new TableColumn("azimuth", data.Azimuths, Periodicity.Axial),
            new TableColumn("length", data.Lengths),
        ]);
        double[][] rows = model.Sample(20000);
        Assert.That(RankCorrelation.TestIndependence(data.Azimuths, data.Lengths).P, Is.Not.NaN.And.LessThan(0.01));
        Assert.That(RankCorrelation.CircularLinear(rows[0], rows[1], Periodicity.Axial), Is.GreaterThan(0.55));
    }

    [Test, Category("Reference")]
    public void PorosityAndPermeabilityKeepTheirRankCorrelation()
    {
        double[][] data = Table.Read(Needs.Shared("data/porosity-permeability.txt")).Numbers("1", "2");
        double[][] rows = new TableModel([new TableColumn("a", data[0]), new TableColumn("b", data[1])]).Sample(20000);
        Assert.That(
            RankCorrelation.Spearman(rows[0], rows[1]),
            Is.EqualTo(RankCorrelation.Spearman(data[0], data[1])).Within(0.03)
        );
    }

    [Test]
    public void MonotoneDataStayMonotone([Values(Coupling.Joint, Coupling.Vine, Coupling.Chain)] Coupling coupling)
    {
        static TableColumn ColumnOf(string name, Func<double, double> function) =>
            new(name, Data.Many(300, row => function(row + 1)));

        TableColumn[] columns = [ColumnOf("a", x => x), ColumnOf("b", x => -x * x), ColumnOf("c", Math.Log)];
        double[][] rows = new TableModel(columns, new ResampleOptions { Coupling = coupling }).Sample(2000);
        Assert.That(RankCorrelation.Spearman(rows[0], rows[1]), Is.Not.NaN.And.LessThan(-0.97));
        Assert.That(RankCorrelation.Spearman(rows[0], rows[2]), Is.GreaterThan(0.97));
    }

    [Test]
    public void AzimuthLengthAndApertureKeepTheirMarginsAndDependence(
        [Values(Coupling.Vine, Coupling.Chain)] Coupling coupling
    )
    {
        static double[] Dependence(double[][] columns) =>
            [
                RankCorrelation.CircularLinear(columns[0], columns[1], Periodicity.Axial),
                RankCorrelation.CircularLinear(columns[0], columns[2], Periodicity.Axial),
                RankCorrelation.Spearman(columns[1], columns[2]),
            ];

        double[][] data = TwoFractureSets();
        TableColumn[] table =
        [
            new("azimuth", data[0], Periodicity.Axial),
            new("length", data[1]),
            new("aperture", data[2]),
        ];
        double[][] rows = new TableModel(table, new ResampleOptions { Coupling = coupling }).Sample(8000);

        // The data's own sampling error is about 1 / √400.
        Assert.That(Dependence(rows), Is.EqualTo(Dependence(data)).Within(0.05));
        Expect.AllBelow(data.Zip(rows, Empirical.Kolmogorov), 0.05);
    }

    /// <summary>
    /// Three normal columns with all correlations ½: given that one is 1, the others have the mean ½ and the variance
    /// ¾.
    /// </summary>
    [Test]
    public void GivenColumnsSteerTheOthers(
        [Values(Coupling.Joint, Coupling.Vine)] Coupling coupling,
        [Values("a", "b", "c")] string given
    )
    {
        const int Rows = 3000;
        var random = new RandomStream(1);
        double[] common = random.Normals(Rows);
        TableColumn ColumnOf(string name) =>
            new(name, Array.ConvertAll(common, shared => (shared + random.NextNormal()) / Math.Sqrt(2)));

        TableColumn[] columns = [ColumnOf("a"), ColumnOf("b"), ColumnOf("c")];
        var model = new TableModel(columns, new ResampleOptions { Coupling = coupling, Degrees = [100] });
        double[][] rows = model.SampleGiven(new Dictionary<string, double[]> { [given] = Data.Many(Rows, _ => 1.0) });

        // At this degree about 400 rows of the data decide the answer.
        IEnumerable<double> expected = columns.Select(column => column.Name == given ? 1 : 0.5);
        Assert.That(rows.Select(column => column.Average()), Is.EqualTo(expected).Within(3.5 * Math.Sqrt(0.75 / 400)));
    }

    [Test]
    public void ThePartsOfALongRunDiffer()
    {
        var model = new TableModel([new TableColumn("a", [1, 2, 3, 4, 9])]);
        double[][][] parts = [.. model.SampleInParts(300_000)];
        Assert.That(parts.Sum(part => part[0].Length), Is.EqualTo(300_000));
        Assert.That(parts[1][0][..5], Is.Not.EqualTo(parts[0][0][..5]));
    }

    /// <summary>Blocks of rows are drawn side by side, each from a stream of its own.</summary>
    [Test]
    public void NoRowOfALargeSampleRepeats([Values] Coupling coupling)
    {
        double[][] data = TwoFractureSets();
        TableColumn[] columns = [new("length", data[1]), new("aperture", data[2])];
        var model = new TableModel(columns, new ResampleOptions { Coupling = coupling });
        double[][] rows = model.Sample(10_000);
        Assert.That(rows[0].Zip(rows[1]).Distinct().Count(), Is.EqualTo(10_000));
    }

    [Test]
    public void BadColumnsAreNamed()
    {
        Expect.Refused(() => new TableModel([new TableColumn("depth", [1, 1, 1, 1, 1])]), "'depth' are constant");
        Expect.Refused(() => new TableModel([new TableColumn("depth", [1, 2])]), "at least 5");
    }

    [Test]
    public void AnglesWrapAndRadiansAreSuspected()
    {
        static TableModel OfStrikes(double[] angles) => new([new TableColumn("strike", angles, Periodicity.Axial)]);

        Assert.That(OfStrikes([1, 2, 3, 0.5, 6]).Notes, Has.Some.Contain("Degrees are expected"));
        Assert.That(OfStrikes([-10, 190, 360, 20, 30]).Columns[0].Values, Is.EqualTo(new[] { 170, 10, 0, 20, 30 }));
    }

    [TestCase(0.5, 3, true)]
    [TestCase(3, 5.5, true)]
    [TestCase(1.5, 4.5, false)]
    public void GivenValuesBeyondEitherEndOfTheDataAreReported(double first, double second, bool isBeyond)
    {
        var model = new TableModel([new TableColumn("a", [1, 2, 3, 4, 5]), new TableColumn("b", [3, 1, 4, 5, 9])]);
        model.SampleGiven(new Dictionary<string, double[]> { ["a"] = [first, second] });
        Assert.That(model.TypedNotes.Any(note => note.Kind == NoteKind.Extrapolation), Is.EqualTo(isBeyond));
    }

    /// <summary>400 azimuths, lengths from two lognormals, and apertures that follow the root of the length.</summary>
    private static double[][] TwoFractureSets()
    {
        static double LengthAt(double rank) =>
            rank < 0.5
                ? Math.Exp(2 + 0.6 * Textbook.PhiInverse(2 * rank))
                : Math.Exp(4 + 0.4 * Textbook.PhiInverse(2 * rank - 1));

        (double[] u, double[] v) = PairCopula
            .Glue(PairCopula.Plackett(0.06), PairCopula.Plackett(20))
            .Sample(400, seed: 2);
        var directions = VonMises.Parse(
            "vonmises(mean=90, kappa=10) + vonmises(mean=180, kappa=10)",
            Periodicity.Axial
        );
        var noise = new Random(1);
        double[] lengths = Array.ConvertAll(v, LengthAt);
        double[] apertures = Array.ConvertAll(lengths, length => Math.Sqrt(length) * (1 + 0.3 * noise.NextDouble()));
        return [Array.ConvertAll(u, directions.Quantile), lengths, apertures];
    }
}
