using Gpu.Geostat.Facies;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Joint;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.Tests.Calibration;

/// <summary>
/// Several variables and classes from a known model. Each world is an independent draw of the truth, and so gives one
/// independent figure over its targets.
/// </summary>
[Parallelizable(ParallelScope.Children)]
public class JointCalibrationTests
{
    private const int Worlds = 12;

    private static readonly double[] Units = [1e-9, 1e6, 1];
    private static readonly PointSet Targets = Data.NodesOf(new Grid([10, 10], [10], [5, 5]));

    [TestCase("gaussian", "012")]
    [TestCase("gaussian", "201")]
    [TestCase("lognormal", "120")]
    [TestCase("neighbors", "210")]
    [TestCase("errors", "102")]
    [TestCase("fitted", "021")]
    public void IntervalsCoverTheTruthInAnyUnitsAndOrder(string kind, string order)
    {
        int[] variables = [.. order.Select(digit => digit - '0')];
        TextbookModel truth = TextbookModel.OfThree;
        Reading[] targets = Readings.At(Targets, variables: 3);
        Reading[] places = Readings.WithGaps(150, variables: 3);
        places = Array.ConvertAll(places, place => place with { Error = kind == "errors" ? 0.3 : 0 });

        Reading InUnits(Reading own)
        {
            double unit = Units[own.Variable];
            double value = kind == "lognormal" ? Math.Exp(own.Value) : 20 + own.Value;
            return own with { Value = unit * value, Error = unit * unit * own.Error };
        }

        string MarginalOf(int variable) =>
            Invariant(
                $"lognormal(mu={Math.Log(Units[variable])}, sigma={Math.Sqrt(truth.Covariance(variable, variable))})"
            );
        JointModel known = truth
            .With((sills, a, b) => sills[a][b] * Units[a] * Units[b])
            .ToJoint(kind == "lognormal" ? string.Join(',', Data.Many(3, MarginalOf)) : null);

        double[][] RanksIn(int world)
        {
            Reading[] all = Array.ConvertAll(truth.Draw([.. places, .. targets], world), InUnits);
            JointSamples samples = all[..places.Length].ToSamples().Select(variables);
            JointModel model = kind == "fitted" ? JointFit.Fit(samples).Model : known;
            var options = new KrigingOptions { Neighbors = kind == "neighbors" ? 12 : null };
            IReadOnlyList<IReadOnlyList<Predictive>> predicted = new JointPredictor(model, samples, options).Predict(
                Targets
            );

            double[] RanksOf(int variable, int place) =>
                [.. predicted[place].Zip(all[places.Length..].Of(variable), (own, target) => own.Cdf(target.Value))];
            return [.. variables.Select(RanksOf)];
        }

        double[][][] ranks = Data.Many(Worlds, RanksIn);
        for (int variable = 0; variable < 3; variable++)
        {
            Expect.Mean(ranks.Select(world => world[variable].Average()), 0.5, "the mean rank");
            foreach (double level in new[] { 0.5, 0.9 })
            {
                IEnumerable<double> inside = ranks.Select(world =>
                    world[variable].Share(rank => Math.Abs(rank - 0.5) < level / 2)
                );
                Expect.Mean(inside, level, "the coverage");
            }
        }
    }

    /// <summary>If probabilities p are right, the class that occurs has the mean probability Σp².</summary>
    [TestCase(true, "known")]
    [TestCase(false, "known")]
    [TestCase(false, "neighbors")]
    [TestCase(false, "fitted")]
    public void ClassesOccurAsOftenAsTheyArePredicted(bool isOrdered, string kind)
    {
        const int Samples = 200;
        var truth = new TextbookFacies(isOrdered, Range: 40, SecondRange: 20);
        PointSet points = Data.Scattered(Samples, 100);
        Func<Random, int[]> draw = truth.At(
            new PointSet([.. points.Axis(0), .. Targets.Axis(0)], [.. points.Axis(1), .. Targets.Axis(1)])
        );

        double OverconfidenceIn(int world)
        {
            int[] codes = draw(new Random(world));
            var samples = new ClassSamples(points, TextbookFacies.Classes.Pick(codes[..Samples]));
            FaciesModel model = kind == "fitted" ? FaciesFit.Fit(samples).Model : truth.ToModel();
            var predictor = new FaciesPredictor(
                model,
                samples,
                new KrigingOptions { Neighbors = kind == "neighbors" ? 16 : null }
            );
            return predictor
                .Predict(Targets)
                .Zip(codes[Samples..], (own, code) => own.Sum(p => p * p) - own[code])
                .Average();
        }

        Expect.Mean(Data.Many(Worlds, OverconfidenceIn), 0);
    }
}
