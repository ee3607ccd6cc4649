using System.Text.RegularExpressions;
using MathNet.Numerics.Statistics;

namespace Gpu.Geostat.Tests.Cli.Commands;

[NonParallelizable] // It opens a back end that all tests share.
public class SimulateCommandTests : SurveyTest
{
    private const int Many = 600;
    private const string Small =
        "geostat simulate --model 'nugget(sill=0.1) + exponential(range=40)' --grid 3x2 --cell 5,7 --origin 100,-20";

    [Test]
    public void ConditionalRealizationsHaveTheKrigingMeanAndVariance(
        [Values("spectral --waves 1024", "cholesky", "sequential --neighbors 45")] string method
    )
    {
        Site[] targets = Survey.Draw(3, seed: 7);
        Write("targets.csv", Survey.TextOf(targets));
        string options =
            $"--model '{TextbookKriging.UsualModel}' --mean 25 --points targets.csv --realizations {Many} "
            + $"--method {method}";
        Pins pins = PinColumns(Run($"geostat simulate {Survey.Options} {options}").Output);
        pins.Check("x", targets.Select(target => target.X));
        pins.Check("y", targets.Select(target => target.Y));

        TextbookKriging kriging = TextbookKriging.Usual with { Trend = _ => [], KnownMean = 25 };
        foreach ((Site target, double[] values) in targets.Zip(ByNode(pins, Many)))
        {
            Kriged expected = kriging.At(Survey.Sites, target);
            Expect.Mean(values, expected.Mean, "mean");
            Expect.Mean(values.Select(value => Math.Pow(value - expected.Mean, 2)), expected.Variance, "variance");
        }
    }

    [Test]
    public void WithoutDataTheyHaveTheGivenMeanAndCovariance()
    {
        Pins pins = PinColumns(
            Run(
                $"geostat simulate --model 'spherical(sill=4, range=2)' --mean 10 --grid 2 --realizations {Many} "
                    + "--waves 256"
            ).Output
        );
        pins.Check("x", [0, 1]);

        // At half its range, the spherical correlation is 5/16.
        double[][] nodes = ByNode(pins, Many);
        Expect.Mean(nodes[0], 10);
        Expect.Mean(nodes[0].Select(value => Math.Pow(value - 10, 2)), 4);
        Expect.Mean(nodes[0].Zip(nodes[1], (a, b) => (a - 10) * (b - 10)), 4 * 5 / 16.0);
    }

    [Test]
    public void AMarginalMapsTheSameGaussianField()
    {
        const string Field = "geostat simulate --model 'exponential(range=9)' --grid 30x20";
        double[] gaussian = Run(Field).Rows.Column("realization_0");
        double[] lognormal = Run($"{Field} --marginal 'lognormal(mu=2, sigma=0.5)'").Rows.Column("realization_0");
        double[] flipped = Run($"{Field} --marginal uniform --copula 'v(m=0, k=1, alpha=1)' --flip")
            .Rows.Column("realization_0");

        Assert.That(lognormal, Is.EqualTo(gaussian.Select(g => Math.Exp(2 + 0.5 * g))).Within(0.01).Percent);
        Assert.That(flipped, Is.EqualTo(gaussian.Select(g => 2 * Textbook.Phi(-Math.Abs(g)))).Within(1e-4));
    }

    [Test]
    public void EveryLayerOfTheSummaryIsThatOfTheRealizations()
    {
        Run($"{Small} --realizations 12 --out all.csv --summary summary.csv --quantiles 0.2,0.9 --thresholds -0.4");
        Pins all = PinColumns(Read("all.csv"));
        Pins summary = PinColumns(Read("summary.csv"));
        foreach (Pins pins in new[] { all, summary })
        {
            pins.Check("x", [100, 105, 110, 100, 105, 110]);
            pins.Check("y", [-20, -20, -20, -13, -13, -13]);
        }

        // The realizations are printed as float32.
        double[][] nodes = ByNode(all, 12);
        void CheckLayer(string name, Func<double[], double> statistic) =>
            summary.Check(name, nodes.Select(statistic), within: 1e-6);
        CheckLayer("mean", values => values.Mean());
        CheckLayer("sd", values => values.StandardDeviation());
        CheckLayer("q0.2", values => values.QuantileCustom(0.2, QuantileDefinition.R7));
        CheckLayer("q0.9", values => values.QuantileCustom(0.9, QuantileDefinition.R7));
        CheckLayer("p_above_-0.4", values => values.Share(value => value > -0.4));
    }

    [Test]
    public void ARealizationDependsOnItsNumberAndTheSeedAlone()
    {
        double[] Third(string options) => Run($"{Small} {options}").Rows.Column("realization_2");

        double[] amongOthers = Third("--realizations 3 --seed 5");
        Assert.That(Third("--first-realization 2 --seed 5 --threads 1 --memory 1MB"), Is.EqualTo(amongOthers));
        Assert.That(Third("--first-realization 2 --seed 6"), Is.Not.EqualTo(amongOthers).Within(0.1));
    }

    [Test]
    public void ARankModelGivesItsSpearmanCorrelation()
    {
        const string Options =
            "--rank-model 'exponential(scale=2)' --copula 'v(m=0, k=1, alpha=1)' --marginal uniform --grid 2 "
            + "--waves 256";
        Outcome outcome = Run($"geostat simulate {Options} --realizations {Many}");
        double[][] ranks = ByNode(Pins.OfColumns(outcome.Output), Many);
        double misfit = Csv.Number(Regex.Match(outcome.Errors, @"Spearman's rho: (\S+)\.").Groups[1].Value);
        Expect.Mean(ranks[0].Zip(ranks[1], (u, v) => 1 - 6 * (u - v) * (u - v)), Math.Exp(-0.5), bias: misfit);
    }

    [Test]
    public void TheRecordHoldsAllThatDecidesTheField()
    {
        Run(
            $"{Small} --marginal uniform --copula 'v(m=1)' --seed 7 --waves 512 --realizations 2 "
                + "--first-realization 4 --out f.npy"
        );
        Pins record = PinRecord("f.npy");
        record.CheckText("command", "simulate");
        record.CheckText("model", "nugget(sill=0.1) + exponential(sill=1, range=40)");
        record.CheckText("marginal", "uniform");
        record.CheckText("copula", "v(m=1, k=1, alpha=1)");
        record.CheckText("method", "spectral");
        record.CheckText("grid", "3x2");
        record.Check("cell", [5, 7]);
        record.Check("origin", [100, -20]);
        record.Check("seed", 7);
        record.Check("waves", 512);
        record.Check("sampler_version", 1);
        record.Check("realizations", 2);
        record.Check("first_realization", 4);
    }

    [Test]
    public void TheWholeProductRunsThroughOpenCl()
    {
        Backends.Open(Backends.OpenCl);
        const string Simulate = "geostat simulate --data meuse.csv --value zinc --marginal lognormal --cell 40";
        double[] LogsOn(string device) =>
            Array.ConvertAll(Run($"{Simulate} --device {device}").Rows.Column("realization_0"), Math.Log);
        Assert.That(LogsOn("opencl"), Is.EqualTo(LogsOn("cpu")).Within(1e-3));
    }

    [Test]
    public void AProposalMakesTheFieldsOfTwoModelsKindredForEachVariable(
        [Values("1", "[[1, 0.5], [0.5, 2]]")] string sill
    )
    {
        double[] FieldOf(int range)
        {
            string model = Invariant($"spherical(sill={sill}, range={range})");
            Outcome outcome = Run(
                $"geostat simulate --model '{model}' --proposal 'exponential(range=50)' --grid 40x40 --cell 20"
            );
            return outcome.Rows.Column(outcome.Output.Split('\n')[0].Trim().Split(',')[^1]);
        }

        Assert.That(Correlation.Pearson(FieldOf(50), FieldOf(54)), Is.GreaterThan(0.97));
        Refused($"{Small} --proposal 'exponential(range=50)' --method cholesky", "spectral method");
    }

    /// <summary>Each node's values in the columns of the realizations.</summary>
    private static double[][] ByNode(Pins pins, int realizations)
    {
        double[][] columns = Data.Many(realizations, realization => pins.Take($"realization_{realization}"));
        return Data.Many(columns[0].Length, node => Array.ConvertAll(columns, column => column[node]));
    }
}
