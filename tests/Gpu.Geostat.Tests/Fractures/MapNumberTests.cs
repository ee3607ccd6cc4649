using System.Text.RegularExpressions;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Fractures;
using Gpu.Geostat.Marginals;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Window = Gpu.Geostat.Fractures.Window;

namespace Gpu.Geostat.Tests.Fractures;

/// <summary>The AICs of a map's laws, and the numbers that only its notes give.</summary>
[Parallelizable]
public class MapNumberTests
{
    /// <summary>
    /// A trace of length x has the density if it is whole, the share above x if one end is cut, and that share's
    /// integral if both are. All are over 1 + mean · width / area.
    /// </summary>
    [Test]
    public void TheAicOfALawOfLengthIsItsCensoredLikelihood(
        [Values("lognormal", "gamma", "weibull", "powerlaw")] string name
    )
    {
        FractureNetwork map = MapOf(new FractureModel("uniform", "powerlaw(exponent=1.6, min=8, max=160)"));
        (Marginal fitted, double aic) = new TrueFractures(map).CompareLaws().Single(fit => fit.Marginal.Name == name);
        Law law = LawOf(fitted);
        double Likelihood(int trace)
        {
            double x = map.Lengths[trace];
            double ofLength = CutEndsOf(map.Pieces[trace]) switch
            {
                0 => law.Density(x),
                1 => law.ShareAbove(x),
                _ => Integrate.OnClosedInterval(law.ShareAbove, x, law.End),
            };
            return ofLength / (1 + law.Mean * WidthAcross(map.Azimuths[trace], side: 100) / Maps.Square.Area);
        }

        // The parameters are rounded to six digits, and a bound is no stationary point of the likelihood.
        double logLikelihood = Data.Many(map.Count, Likelihood).Sum(Math.Log);
        Assert.That(aic, Is.EqualTo(2 * fitted.Parameters.Count - 2 * logLikelihood).Within(1e-5 * map.Count));
        Assert.That(map.Pieces.Select(CutEndsOf).Distinct(), Is.EquivalentTo(new[] { 0, 1, 2 }));
    }

    /// <summary>
    /// A whole trace weighs 1 / (area + length · width). With weights that sum to n, the likeliest lognormal law has
    /// −2 ln L = n (ln 2πσ² + 1 + 2μ), for the weighted mean and variance of the logarithms.
    /// </summary>
    [Test]
    public void TheAicOfAnAttributeIsItsWeightedLikelihood()
    {
        FractureModel truth = new FractureModel("uniform", Maps.Lognormal).WithAperture("lognormal(mu=-1, sigma=0.5)");
        FractureNetwork map = MapOf(truth);
        double[] weights = new MapEstimate(map, lengthLaw: null, new NoteList()).Weights;
        foreach (int trace in Enumerable.Range(0, map.Count).Where(trace => CutEndsOf(map.Pieces[trace]) == 0))
        {
            double exposure = Maps.Square.Area + map.Lengths[trace] * WidthAcross(map.Azimuths[trace], side: 100);
            Assert.That(weights[trace] * exposure, Is.EqualTo(1).Within(1e-9));
        }

        double MeanOf(Func<double, double> term) =>
            map.Attributes[0].Zip(weights, (aperture, weight) => weight * term(Math.Log(aperture))).Sum()
            / weights.Sum();
        double mu = MeanOf(log => log);
        double variance = MeanOf(log => (log - mu) * (log - mu));
        double expected = map.Count * (Math.Log(Math.Tau * variance) + 1 + 2 * mu) + 2 * 2;
        double aic = new TrueFractures(map).CompareLaws("aperture").Single(fit => fit.Marginal.Name == "lognormal").Aic;
        Assert.That(aic, Is.EqualTo(expected).Within(1e-4));
    }

    /// <summary>The window of the simulation is so large that it cuts hardly any fracture.</summary>
    [Test]
    public void TheNoteOnTheTailTellsWhatIsSimulated()
    {
        FractureNetwork map = MapOf(new FractureModel("uniform", "exponential(mean=30)"));
        var model = new FractureModel(map);
        double[] told = NumbersIn(
            model.TypedNotes,
            @"The longest (\S+) % of the fractures, from (\S+) on, .* Those beyond (\S+), .* have (\S+) % of all"
        );
        IReadOnlyList<double> lengths = model
            .Simulate(new Window(0, 0, 1e7, 1e7), PointProcess.Count(50_000), seed: 1, realization: 0)
            .Lengths;

        // The note rounds the shares to 0.1 % and 1 %, and the lengths to four digits.
        double longestWhole = map.Pieces.Where(piece => CutEndsOf(piece) == 0).Max(piece => piece.Length);
        double mean = lengths.Average();
        Assert.That(told[2], Is.EqualTo(longestWhole).Within(0.05).Percent);
        Expect.Mean(lengths.Select(length => length > told[1] ? 100.0 : 0), told[0], bias: 0.05);
        Expect.Mean(lengths.Select(length => length > longestWhole ? 100 * length / mean : 0), told[3], bias: 0.5);
    }

    /// <summary>
    /// Parallel lines of length l per unit area meet a boundary 2 l times for each unit of its width across them.
    /// </summary>
    [Test]
    public void TheWarningOfAFalseEdgeCountsTheEndsThatATrueOneWouldHave()
    {
        FractureNetwork map = MapOf(new FractureModel("30", Maps.Lognormal));
        var inLargerWindow = new FractureNetwork(Maps.TracesOf(map), new Window(-1, -1, 101, 101));
        double[] told = NumbersIn(inLargerWindow.TypedNotes, @"(\d+) ends of traces .* where about (\d+) would");
        double expected = 2 * WidthAcross(30, side: 102) * map.Lengths.Sum() / (102 * 102);
        Assert.That(told, Is.EqualTo(new[] { 0, expected }).Within(0.5));

        // The number of ends on the true edge is about Poisson.
        Assert.That(
            map.Pieces.Sum(CutEndsOf),
            Is.EqualTo(expected).Within(Expect.StandardErrors * Math.Sqrt(expected))
        );
    }

    private static FractureNetwork MapOf(FractureModel model) => Maps.Of(model, Maps.Square, p21: 1, realization: 0);

    private static double WidthAcross(double azimuth, double side) =>
        side * (Math.Abs(double.SinPi(azimuth / 180)) + Math.Abs(double.CosPi(azimuth / 180)));

    private static int CutEndsOf(Segment piece) =>
        new[] { piece.At(0), piece.At(1) }.Count(end => Math.Max(Math.Abs(end.X - 50), Math.Abs(end.Y - 50)) > 49.99);

    private static double[] NumbersIn(IEnumerable<Note> notes, string pattern)
    {
        Match match = notes.Select(note => Regex.Match(note.Statement, pattern)).Single(each => each.Success);
        return [.. match.Groups.Values.Skip(1).Select(group => Csv.Number(group.Value))];
    }

    /// <summary>A marginal's parameters in Math.NET's distributions, or in the power law's closed form.</summary>
    private static Law LawOf(Marginal marginal)
    {
        IReadOnlyDictionary<string, double> p = marginal.Parameters;
        if (marginal.Name == "powerlaw")
        {
            double max = p["max"];
            double MomentAbove(double x, int order)
            {
                double power = order + 1 - p["exponent"];
                return (Math.Pow(max, power) - Math.Pow(Math.Max(x, p["min"]), power)) / power;
            }

            double total = MomentAbove(0, order: 0);
            return new Law(
                Density: x => Math.Pow(x, -p["exponent"]) / total,
                ShareAbove: x => MomentAbove(x, order: 0) / total,
                Mean: MomentAbove(0, order: 1) / total,
                End: max
            );
        }

        IContinuousDistribution law = marginal.Name switch
        {
            "lognormal" => new LogNormal(p["mu"], p["sigma"]),
            "gamma" => Gamma.WithShapeScale(p["shape"], p["scale"]),
            _ => new Weibull(p["shape"], p["scale"]),
        };
        return new Law(law.Density, x => 1 - law.CumulativeDistribution(x), law.Mean, End: 1000 * law.Mean);
    }

    /// <summary>No share to speak of lies beyond <paramref name="End"/>.</summary>
    private sealed record Law(Func<double, double> Density, Func<double, double> ShareAbove, double Mean, double End);
}
