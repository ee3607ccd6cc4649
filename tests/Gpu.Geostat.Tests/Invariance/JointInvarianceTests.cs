using Gpu.Geostat.Fields;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Inference;
using Gpu.Geostat.Joint;
using Gpu.Geostat.Prediction;
using MathNet.Numerics.Statistics;

namespace Gpu.Geostat.Tests.Invariance;

/// <summary>Whole studies of several variables and of classes, from the fit on, written down in other ways.</summary>
[Parallelizable(ParallelScope.Children)]
public class JointInvarianceTests
{
    /// <summary>In sds. A fit's search stops within a tolerance, and its results are rounded to six digits.</summary>
    private const double OfFit = 2e-3;

    private static readonly Site[] Targets = Survey.Draw(12, seed: 7);

    private static readonly Dictionary<string, Change> Changes = new()
    {
        ["units"] = new Change { Unit = 1e9 },
        ["rows"] = new Change { Shuffles = true },
        ["origin"] = new Change { Shift = 5e6 },
        ["kilometres"] = new Change { Length = 1e-3 },
    };

    private static IEnumerable<string> ChangeNames => Changes.Keys;

    /// <summary>
    /// The first variable gets the change's unit and the second its reciprocal, and they swap places.
    /// </summary>
    [Test]
    public void VariablesGiveTheSameInAnyUnitsAndOrder(
        [ValueSource(nameof(ChangeNames))] string changed,
        [Values("", "lognormal", "bernstein")] string kind
    )
    {
        Change change = Changes[changed];
        Reading[] readings = TextbookModel.OfTwo.Draw(Readings.At(Data.Scattered(90, 100), variables: 2), seed: 1);
        Site[] SitesOf(int variable) =>
            [
                .. readings
                    .Of(variable)
                    .Skip(20 * variable)
                    .Select(own => new Site(own.X, own.Y, Math.Exp(own.Value / 2))),
            ];
        JointSpec spec = JointSpec.Parse(
            marginal: kind == "lognormal" ? kind : null,
            copula: kind == "bernstein" ? kind : null
        );

        double[] Study(Change way, int[] order)
        {
            Change[] ways = [way, way with { Unit = 1 / way.Unit }];
            var samples = new JointSamples(
                order.Select(variable => (Readings.Names[variable], ways[variable].Samples(SitesOf(variable))))
            );
            JointModel model = JointFit.Fit(samples, spec).Model;
            IReadOnlyList<IReadOnlyList<Predictive>> predicted = new JointPredictor(model, samples).Predict(
                way.Points(Targets)
            );

            // A realization is a function of position, so it stays only where the places do.
            bool keepsPlaces = change is { Shift: 0, Length: 1 };
            double[][] realization = keepsPlaces
                ? new JointField(model, samples).Evaluate(0, way.Points(Targets))
                :
                [
                    [],
                    [],
                ];
            IEnumerable<double> ResultsOf(int variable)
            {
                int place = Array.IndexOf(order, variable);
                IEnumerable<double> ofPrediction = predicted[place]
                    .SelectMany(own => new[] { own.Mean, Math.Sqrt(own.Variance) });
                return ofPrediction.Concat(realization[place]).Select(ways[variable].Undo);
            }

            return [.. ResultsOf(0), .. ResultsOf(1)];
        }

        double sd = SitesOf(0).Select(site => site.Value).StandardDeviation();
        Assert.That(Study(change, order: [1, 0]), Is.EqualTo(Study(new Change(), order: [0, 1])).Within(OfFit * sd));
    }

    [Test]
    public void ClassesGiveTheSameInAnyUnitsAndOrder([ValueSource(nameof(ChangeNames))] string changed)
    {
        ClassSamples observed = new TextbookFacies(IsOrdered: false, Range: 40, SecondRange: 20).Observe(
            Data.Scattered(120, 100),
            seed: 1
        );
        Site SiteOf(Reading place, int sample) => new(place.X, place.Y, observed.CodeOf(sample));

        double[] Study(Change way)
        {
            SampleSet codes = way.Samples([.. Readings.At(observed.Codes.Points, variables: 1).Select(SiteOf)]);
            var samples = new ClassSamples(codes.Points, [.. codes.Values.Select(code => Invariant($"{code}"))]);
            var predictor = new FaciesPredictor(FaciesFit.Fit(samples).Model, samples);
            return [.. predictor.Predict(way.Points(Targets)).SelectMany(own => own)];
        }

        Assert.That(Study(Changes[changed]), Is.EqualTo(Study(new Change())).Within(OfFit));
    }
}
