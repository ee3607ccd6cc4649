using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Tests.Kernels.Contracts;

public class ProfileTableTests
{
    private static readonly Dictionary<string, Func<double, double>> Profiles = new()
    {
        ["a cusp at 0"] = r => Math.Exp(-Math.Pow(r, 0.3)),
        ["a kink"] = r => Math.Max(0, 1 - r / 0.77),
        ["oscillation"] = Math.Cos,
        ["a root at its range"] = r => Math.Pow(Math.Max(0, 1 - r), 1.5),
    };

    private static IEnumerable<string> Difficulties => Profiles.Keys;

    [TestCaseSource(nameof(Difficulties))]
    public void TheTableFollowsAProfileWith(string difficulty)
    {
        Func<double, double> profile = Profiles[difficulty];
        var table = new ProfileTable(profile);
        IEnumerable<double> squares = Enumerable.Range(-60000, 80000).Select(step => Math.Exp(step * 1e-3));
        double ErrorAt(double square) => Math.Abs(table.At(square) - profile(Math.Sqrt(square)));
        Expect.AllBelow(squares.Select(ErrorAt), 1e-11);
    }
}
