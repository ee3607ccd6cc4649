using Gpu.Geostat.Fractures;

namespace Gpu.Geostat.Tests.Fractures;

public class DiscModelTests
{
    private const double Intensity = 0.2;

    private static readonly Window Square = new(0, 0, 10, 10);

    /// <summary>Points are free with the probability exp(−intensity × the area of the discs around them).</summary>
    [Test]
    public void DiscsCoverAsTheClosedFormsSayAtTheEdgeToo([Values(0, 5)] double place)
    {
        var model = new DiscModel("1");
        var runs = Data.Many(4000, run => model.Simulate(Square, PointProcess.Poisson(Intensity), seed: 1, run));
        IEnumerable<double> AreFree(params double[] xs) =>
            runs.Select(discs =>
                discs.All(disc => xs.All(x => double.Hypot(disc.X - x, disc.Y - place) > disc.Radius)) ? 1.0 : 0
            );

        double lens = 2 * Math.Acos(0.5) - Math.Sqrt(3) / 2;
        Expect.Mean(AreFree(place), Math.Exp(-Intensity * Math.PI));
        Expect.Mean(AreFree(place, place + 1), Math.Exp(-Intensity * (2 * Math.PI - lens)));
    }
}
