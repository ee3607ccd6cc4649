using Gpu.Geostat.Basics;
using Gpu.Geostat.Covariance;

namespace Gpu.Geostat.Circular;

/// <summary>Fisher's distribution of directions in space. Azimuths run clockwise from north and dips upward, in degrees.</summary>
public sealed class Fisher
{
    /// <summary>Directions about a mean one, the closer the larger kappa is.</summary>
    public Fisher(double azimuth, double dip, double kappa) =>
        (Azimuth, Dip, Kappa) = (Angles.Wrap(Require.Finite(azimuth, "The azimuth"), 360), Require.Between(dip, -90, 90, "The dip"), Require.Between(kappa, 1e-6, 1e9, "kappa"));

    /// <summary>The mean direction's azimuth.</summary>
    public double Azimuth { get; }

    /// <summary>The mean direction's dip.</summary>
    public double Dip { get; }

    /// <summary>The concentration.</summary>
    public double Kappa { get; }

    /// <summary>Maximum likelihood: coth κ − 1/κ equals the mean resultant length.</summary>
    public static Fisher Fit(IReadOnlyList<(double Azimuth, double Dip)> directions)
    {
        Require.Between(directions.Count, 2, int.MaxValue, "The number of directions");
        var mean = new double[3];
        foreach (var (azimuth, dip) in directions)
            Basics.Sample.AddScaled(mean, Anisotropy.Direction(Require.Finite(azimuth, "An azimuth"), Require.Finite(dip, "A dip")), 1.0 / directions.Count);
        double resultant = Math.Clamp(Math.Sqrt(Basics.Sample.Dot(mean, mean)), 1e-4, 1 - 1e-8);
        var center = AnglesOf(mean);
        return new(center.Azimuth, center.Dip, Math.Exp(Solver.Between(log => 1 / Math.Tanh(Math.Exp(log)) - Math.Exp(-log) - resultant, -9, 20)));
    }

    /// <summary>The density per steradian.</summary>
    public double Density(double azimuth, double dip) =>
        Kappa * Math.Exp(Kappa * (Basics.Sample.Dot(Anisotropy.Direction(azimuth, dip), Anisotropy.Direction(Azimuth, Dip)) - 1)) / (2 * Math.PI * (1 - Math.Exp(-2 * Kappa)));

    /// <summary>Independent draws.</summary>
    public (double Azimuth, double Dip)[] Sample(int count, long seed = 0)
    {
        var (random, axes) = (Streams.Open(seed, Purpose.Rows), new Anisotropy(Azimuth, Dip).Axes(1));
        return [.. Enumerable.Range(0, Require.Between(count, 0, int.MaxValue, "The count")).Select(_ =>
        {
            double along = 1 + Math.Log(1 - random.NextDouble() * (1 - Math.Exp(-2 * Kappa))) / Kappa, across = Math.Sqrt(Math.Max(0, 1 - along * along));
            var (sine, cosine) = double.SinCosPi(2 * random.NextDouble());
            return AnglesOf([.. Enumerable.Range(0, 3).Select(i => along * axes[0][i] + across * (cosine * axes[1][i] + sine * axes[2][i]))]);
        })];
    }

    private static (double Azimuth, double Dip) AnglesOf(double[] v) => (Angles.Wrap(180 * double.Atan2Pi(v[0], v[1]), 360), 180 * double.Atan2Pi(v[2], double.Hypot(v[0], v[1])));
}
