using Gpu.Geostat.Covariance;
using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.Joint;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Prediction;
using MathNet.Numerics.Statistics;

namespace Gpu.Geostat.Tests.Cokriging;

[Parallelizable]
public class CokrigingTests
{
    private static readonly TextbookModel Model = TextbookModel.OfThree;
    private static readonly Reading[] Samples = Model.Draw(Readings.WithGaps(45, variables: 3), seed: 1);

    /// <summary>New places, and places that have some of the variables.</summary>
    private static readonly PointSet Targets = Readings
        .At(Data.Scattered(9, 100, seed: 2), variables: 1)
        .Concat(Samples.Of(0)[..4])
        .Concat(Samples.Of(1)[..4])
        .ToArray()
        .Points();

    [Test]
    [Category("Reference")]
    public void MeuseAgreesWithGstat([Values("simple", "ordinary", "heterotopic")] string name)
    {
        const string Text =
            "nugget(sill=[[0.05,0.04],[0.04,0.06]]) + spherical(sill=[[0.59,0.35],[0.35,0.24]], range=897)";
        CsvRow[] expected = Csv.Shared("expected/meuse-cokriging.csv", name);
        string zinc = name == "heterotopic" ? "logzinc_sparse" : "logzinc";
        JointSamples samples = Table.Read(Needs.Shared("data/meuse-two.csv")).Variables([zinc, "logcopper"]);
        var model = new JointModel(Coregionalization.Parse(Text)) { Means = name == "simple" ? [5.9, 3.5] : null };

        IReadOnlyList<IReadOnlyList<Predictive>> predicted = new JointPredictor(model, samples).Predict(
            expected.Points()
        );
        Expect.Predictions(predicted[0], expected.Column("logzinc_mean"), expected.Column("logzinc_variance"));
        Expect.Predictions(predicted[1], expected.Column("logcopper_mean"), expected.Column("logcopper_variance"));

        // The covariance of the two errors shows only in realizations.
        var layers = new LayerArrays(expected.Points());
        new JointField(model, samples, options: Joints.FewWaves).Simulate(
            expected.Points(),
            new Ensemble(400) { Realizations = layers }
        );
        double[] ErrorsOf(int realization, int variable) =>
            [.. layers[2 * realization + variable].Zip(predicted[variable], (value, own) => value - own.Mean)];
        double MeanProduct(int realization) =>
            ErrorsOf(realization, 0).Zip(ErrorsOf(realization, 1), (a, b) => a * b).Average();

        Expect.Mean(Data.Many(400, MeanProduct), expected.Column("covariance").Average());
    }

    [Test]
    public void EveryKindAgreesWithTheDenseSystem(
        [Values("simple", "ordinary", "linear")] string kind,
        [Values(null, 7)] int? neighbors,
        [Values] bool hasErrors
    )
    {
        Reading[] samples = [.. Samples.Select((sample, i) => sample with { Error = hasErrors ? 0.1 * (i % 3) : 0 })];
        (JointModel model, TextbookCokriging textbook) = Both(kind, neighbors is null ? Model : Round);
        var predictor = new JointPredictor(model, samples.ToSamples(), new KrigingOptions { Neighbors = neighbors });

        textbook = textbook with { Neighbors = neighbors ?? int.MaxValue };
        Check(predictor.Predict(Targets), Targets, target => textbook.At(samples, target));
    }

    [Test]
    public void BlocksAgreeWithTheDenseSystem([Values("simple", "linear")] string kind)
    {
        (JointModel model, TextbookCokriging textbook) = Both(kind, Model);
        var predictor = new JointPredictor(model, Samples.ToSamples(), new KrigingOptions { Block = [8, 8] });
        Check(predictor.Predict(Targets), Targets, target => textbook.OverBlock(Samples, target, side: 8));
    }

    [Test]
    public void ADenseVariableDoesNotCrowdOutASparseOne()
    {
        Reading[] sparse = Readings.At(Data.Scattered(8, 100, seed: 3), variables: 1);
        Reading[] dense = Readings.At(Data.Scattered(400, 100, seed: 4), variables: 2).Of(1);
        Reading[] samples = TextbookModel.OfTwo.Draw([.. sparse, .. dense], seed: 1);

        var predictor = new JointPredictor(
            TextbookModel.OfTwo.ToJoint(),
            samples.ToSamples(),
            new KrigingOptions { Neighbors = 5 }
        );
        var textbook = new TextbookCokriging(TextbookModel.OfTwo) { Neighbors = 5 };
        Check(predictor.Predict(Targets), Targets, target => textbook.At(samples, target));
    }

    [Test]
    public void WithNoCrossSillsEachVariableIsKrigedAlone([Values(null, 7)] int? neighbors)
    {
        JointModel model = Model.With((sills, a, b) => a == b ? sills[a][b] : 0).ToJoint();
        JointSamples samples = Samples.ToSamples();
        var options = new KrigingOptions { Neighbors = neighbors };
        IReadOnlyList<IReadOnlyList<Predictive>> together = new JointPredictor(model, samples, options).Predict(
            Targets
        );

        for (int variable = 0; variable < 3; variable++)
        {
            var alone = new Predictor(model.Covariance.Direct(variable), samples[variable], options);
            Expect.Predictions(together[variable], alone.Predict(Targets));
        }
    }

    /// <summary>A large grid takes hierarchical sums. Its samples lie on nodes, where the nuggets are shared.</summary>
    [TestCase("ordinary", false)]
    [TestCase("linear", false)]
    [TestCase("simple", true)]
    public void ALargeGridAgreesWithSinglePoints(string kind, bool hasBlocks)
    {
        const double Cell = 0.25;
        var grid = new Grid([400, 400], [Cell], [0, 0]);
        Reading OnNode(Reading place) =>
            place with
            {
                X = Cell * (int)(place.X / Cell),
                Y = Cell * (int)(place.Y / Cell),
            };
        Reading[] places = [.. Readings.WithGaps(600, variables: 3).Select(OnNode).Distinct()];
        Reading[] samples = Model.Draw(places, seed: 1);
        Assert.That(GlobalSystem.SplitIsCheaper(590, grid), Is.True);

        var options = new KrigingOptions { Block = hasBlocks ? [2, 2] : null };
        var predictor = new JointPredictor(Both(kind, Model).Model, samples.ToSamples(), options);
        var layers = new LayerArrays(grid);
        predictor.Predict(grid, layers);

        Reading[] probes = [.. Readings.At(Data.Scattered(200, 100, seed: 5), 1).Select(OnNode), .. places[350..450]];
        int[] nodes = Array.ConvertAll(probes, probe => (int)((probe.X + 400 * probe.Y) / Cell));
        foreach ((int variable, IReadOnlyList<Predictive> direct) in predictor.Predict(probes.Points()).Index())
        {
            IEnumerable<double> AtProbes(int layer) => nodes.Select(node => layers[2 * variable + layer][node]);

            Expect.Errors(AtProbes(0), direct.Select(each => each.Mean), bound: 1e-6, "means");
            Expect.Errors(AtProbes(1), direct.Select(each => each.Variance), bound: 1e-5, "variances");
        }
    }

    [Test]
    public void LeavingOutAgreesWithNewSystems(
        [Values("simple", "ordinary")] string kind,
        [Values(null, 7)] int? neighbors
    )
    {
        TextbookModel round = Round;
        (JointModel model, TextbookCokriging textbook) = Both(kind, round);
        textbook = textbook with { Neighbors = neighbors ?? int.MaxValue };
        TextbookCokriging alone = textbook with { Model = round.With((sills, a, b) => a == b ? sills[a][b] : 0) };
        var predictor = new JointPredictor(model, Samples.ToSamples(), new KrigingOptions { Neighbors = neighbors });
        var validation = JointValidation.LeaveOneOut(predictor);

        foreach ((int variable, string name) in Readings.Names.Index())
        {
            double RmseOf(Kriged[] kriged) =>
                kriged.Zip(Samples.Of(variable), (own, sample) => own.Mean - sample.Value).RootMeanSquare();
            void CheckScore(string score, double expected) =>
                Assert.That(validation.Scores.Named($"{name}_{score}"), Is.EqualTo(expected).Within(1e-8), score);

            Kriged[] together = textbook.LeaveOut(Samples, variable);
            double rmseAlone = RmseOf(alone.LeaveOut(Samples, variable));
            Expect.Predictions(validation.Variables[variable].Predictions, together);
            CheckScore("rmse", RmseOf(together));
            CheckScore("rmse_alone", rmseAlone);
            CheckScore("gain", 1 - RmseOf(together) / rmseAlone);
            CheckScore("rmse_unsampled", RmseOf(textbook.LeaveOut(Samples, variable, wholePlace: true)));
        }
    }

    [Test]
    public void AFoldForEachSampleIsLeavingOneOut()
    {
        var predictor = new JointPredictor(Model.ToJoint(), Samples.ToSamples());
        IEnumerable<double> ValuesOf(JointValidation validation) => validation.Scores.Select(score => score.Value);

        Assert.That(
            ValuesOf(JointValidation.KFold(predictor, folds: 30)),
            Is.EqualTo(ValuesOf(JointValidation.LeaveOneOut(predictor))).Within(1e-8)
        );
    }

    /// <summary>Simple cokriging of the logarithms gives the mean exp(μ + σ²/2).</summary>
    [Test]
    public void LognormalVariablesHaveTheirClosedForm()
    {
        Reading[] logs = TextbookModel.OfTwo.Draw(Readings.WithGaps(45, variables: 2), seed: 1);
        JointModel model = TextbookModel.OfTwo.ToJoint("lognormal(mu=0, sigma=1)");
        var predictor = new JointPredictor(model, logs.WithValues(log => Math.Exp(log.Value)).ToSamples());
        PointSet targets = Data.Scattered(9, 100, seed: 2);

        IEnumerable<Predictive> predicted = predictor.Predict(targets).SelectMany(own => own);
        foreach ((Predictive own, Reading target) in predicted.Zip(Readings.At(targets, variables: 2)))
        {
            Kriged log = TextbookCokriging.Simple(TextbookModel.OfTwo).At(logs, target);
            Assert.That(own.Mean, Is.EqualTo(Math.Exp(log.Mean + log.Variance / 2)).Within(1e-3).Percent);
            Assert.That(own.Cdf(1), Is.EqualTo(Textbook.Phi(-log.Mean / log.Sd)).Within(1e-8));
        }
    }

    [TestCase(1000, 0, "'zn' is a copy of 'cu'")]
    [TestCase(-1, -1, "'zn' is a linear combination of 'cu' and 'pb'")]
    public void CopiesAreRefusedByName(double ofCopper, double ofLead, string cause)
    {
        Reading[] all = Model.Draw(Readings.At(Data.Scattered(30, 100), variables: 3), seed: 1);
        Reading Copy(Reading copper, Reading lead) =>
            copper with
            {
                Variable = 0,
                Value = 100 + ofCopper * copper.Value + ofLead * lead.Value,
            };
        Reading[] samples = [.. all.Of(1).Zip(all.Of(2), Copy), .. all.Of(1), .. all.Of(2)];

        Expect.Refused(() => new JointPredictor(Model.ToJoint(), samples.ToSamples()), cause);
        Expect.Refused(() => JointFit.Fit(samples.ToSamples()), cause);
    }

    [Test]
    public void VariablesThatLieApartCannotBeFittedAndAGivenModelWarns()
    {
        Reading[] near = TextbookModel.OfTwo.Draw(Readings.At(Data.Scattered(80, 100), variables: 2), seed: 1);
        Reading[] apart = Array.ConvertAll(near, sample => sample with { X = sample.X + 5000 * sample.Variable });

        Expect.Refused(() => JointFit.Fit(apart.ToSamples()), "'cu' and 'zn' are never", "near each other");
        var predictor = new JointPredictor(TextbookModel.OfTwo.ToJoint(), apart.ToSamples());
        Expect.Warning(predictor.TypedNotes, "never measured near each other");
    }

    /// <summary>
    /// The same sills with round structures, under which the nearest samples are those of the textbook.
    /// </summary>
    private static TextbookModel Round =>
        new(
            Model.Parts[0],
            Model.Parts[1],
            TextbookModel.Exponential("0", range: 70) with
            {
                Sills = Model.Parts[2].Sills,
            }
        );

    private static (JointModel Model, TextbookCokriging Textbook) Both(string kind, TextbookModel model)
    {
        double[] means = [0.5, -1, 2];
        var joint = new JointModel(Coregionalization.Parse(model.Text), Readings.Names)
        {
            Means = kind == "simple" ? means : null,
            Trend = kind == "linear" ? Trend.Linear : null,
        };
        TextbookCokriging textbook = kind switch
        {
            "simple" => TextbookCokriging.Simple(model) with { Means = means },
            "linear" => new TextbookCokriging(model) { Trend = place => [1, place.X, place.Y] },
            _ => new TextbookCokriging(model),
        };
        return (joint, textbook);
    }

    private static void Check(
        IReadOnlyList<IReadOnlyList<Predictive>> predicted,
        PointSet targets,
        Converter<Reading, Kriged> textbook
    ) =>
        Expect.Predictions(
            predicted.SelectMany(own => own),
            Array.ConvertAll(Readings.At(targets, predicted.Count), textbook)
        );
}
