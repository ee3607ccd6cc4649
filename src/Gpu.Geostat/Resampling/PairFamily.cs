using Gpu.Geostat.Numerics;
using Gpu.Geostat.Parsing;

namespace Gpu.Geostat.Resampling;

/// <summary>A family of the copula text, with one parameter.</summary>
/// <param name="Name">Its name in the text.</param>
/// <param name="Key">That of its parameter.</param>
/// <param name="Allowed">The parameters whose formulas stay within float64.</param>
/// <param name="Create">The formulas for one of them.</param>
/// <param name="ParameterAt">
/// The parameter at a strength from −1 to 1, or from 0 for a one-sided family. A fit searches the strength, which is
/// near Kendall's tau.
/// </param>
internal sealed record PairFamily(
    string Name,
    string Key,
    Interval Allowed,
    Func<double, PairFormula> Create,
    Func<double, double> ParameterAt
)
{
    public static PairFamily Gaussian { get; } =
        new(
            "gaussian",
            "rho",
            new Interval(-0.9999, 0.9999),
            rho => new GaussianPair(rho),
            tau => double.SinPi(tau / 2)
        );

    public static PairFamily Clayton { get; } =
        new("clayton", "theta", new Interval(0, 200), ClaytonOf, tau => 2 * tau / (1 - tau)) { IsOneSided = true };

    public static PairFamily Frank { get; } =
        new("frank", "theta", new Interval(-400, 400), FrankOf, tau => 4 * tau / (1 - Math.Abs(tau)));

    public static PairFamily Gumbel { get; } =
        new("gumbel", "theta", new Interval(1, 100), theta => new GumbelPair(theta), tau => 1 / (1 - tau))
        {
            IsOneSided = true,
        };

    public static PairFamily Plackett { get; } =
        new(
            "plackett",
            "theta",
            new Interval(double.Epsilon, double.MaxValue),
            theta => new PlackettPair(theta),
            tau => Math.Pow((1 + tau) / (1 - tau), 2)
        );

    public static PairFamily[] All { get; } = [Gaussian, Clayton, Frank, Gumbel, Plackett];

    /// <summary>Whether it only rises, and is stronger in one corner than in the opposite one.</summary>
    public bool IsOneSided { get; private init; }

    /// <summary><paramref name="others"/> are further names that an error should list.</summary>
    public static PairFamily Named(string name, params string[] others) =>
        Array.Find(All, family => family.Name == name)
        ?? throw Spelling.Unknown("There is no copula", name, [.. All.Select(family => family.Name), .. others]);

    /// <summary>At 0 the formulas divide by 0, and their limit is independence.</summary>
    private static PairFormula ClaytonOf(double theta) =>
        theta == 0 ? new GaussianPair(rho: 0) : new ClaytonPair(theta);

    private static PairFormula FrankOf(double theta)
    {
        if (theta == 0)
            return new GaussianPair(rho: 0);
        return theta > 0
            ? new FrankPair(theta)
            : new MirroredPair(new FrankPair(-theta), mirrorsU: false, mirrorsV: true);
    }
}
