using Gpu.Geostat.Covariance;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;

namespace Gpu.Geostat.Circular;

/// <summary>
/// Fisher's (1953) distribution of directions in space. Azimuths run clockwise from north and dips upward, in degrees.
/// </summary>
public sealed class Fisher
{
    /// <summary>From all but uniform to a spread of seconds of arc.</summary>
    private const double LeastKappa = 1e-6;
    private const double MostKappa = 1e9;

    /// <summary>Directions about a mean one, the closer the larger kappa is.</summary>
    public Fisher(double azimuth, double dip, double kappa)
    {
        Azimuth = Angles.Wrap(Require.Finite(azimuth, "The azimuth"), 360);
        Dip = Require.Between(dip, -90, 90, "The dip");
        Kappa = Require.Between(kappa, LeastKappa, MostKappa, "kappa");
    }

    /// <summary>The mean direction's azimuth.</summary>
    public double Azimuth { get; }

    /// <summary>The mean direction's dip.</summary>
    public double Dip { get; }

    /// <summary>The concentration.</summary>
    public double Kappa { get; }

    /// <summary>1 − exp(−2κ), the share of an endless exponential that the sphere holds.</summary>
    private double Truncation => 1 - Math.Exp(-2 * Kappa);

    /// <summary>Maximum likelihood: coth κ − 1/κ equals the mean resultant length.</summary>
    public static Fisher Fit(IReadOnlyList<(double Azimuth, double Dip)> directions)
    {
        Require.Between(directions.Count, 2, int.MaxValue, "The number of directions");
        var mean = new double[3];
        foreach ((double azimuth, double dip) in directions)
        {
            double[] unit = Anisotropy.Direction(Require.Finite(azimuth, "An azimuth"), Require.Finite(dip, "A dip"));
            Vectors.AddScaled(mean, unit, 1.0 / directions.Count);
        }

        // These limits on the length keep κ between 3e-4 and 1e8, inside the bracket of its logarithm.
        double resultant = Math.Clamp(Vectors.Length(mean), 1e-4, 1 - 1e-8);
        double Excess(double logKappa) => 1 / Math.Tanh(Math.Exp(logKappa)) - Math.Exp(-logKappa) - resultant;
        double kappa = Math.Exp(Roots.Between(Excess, low: -9, high: 20));
        (double meanAzimuth, double meanDip) = AnglesOf(mean);
        return new Fisher(meanAzimuth, meanDip, kappa);
    }

    /// <summary>
    /// The density per steradian: κ exp(κ (cos θ − 1)) / (2π (1 − exp(−2κ))), at the angle θ from the mean.
    /// </summary>
    public double Density(double azimuth, double dip)
    {
        double cosine = Vectors.Dot(Anisotropy.Direction(azimuth, dip), Anisotropy.Direction(Azimuth, Dip));
        return Kappa * Math.Exp(Kappa * (cosine - 1)) / (2 * Math.PI * Truncation);
    }

    /// <summary>Independent draws.</summary>
    public (double Azimuth, double Dip)[] Sample(int count, long seed = 0)
    {
        Require.Between(count, 0, int.MaxValue, "The count");
        RandomStream random = Streams.Open(seed, Purpose.Rows);
        double[][] axes = new Anisotropy(Azimuth, Dip).Axes(range: 1);
        return Arrays.From(count, _ => AnglesOf(Draw(axes, random)));
    }

    private static (double Azimuth, double Dip) AnglesOf(double[] vector)
    {
        double azimuth = 180 * double.Atan2Pi(vector[0], vector[1]);
        double dip = 180 * double.Atan2Pi(vector[2], double.Hypot(vector[0], vector[1]));
        return (Angles.Wrap(azimuth, 360), dip);
    }

    /// <summary>1 − cos θ is exponential, cut off at 2, and the turn about the first axis is uniform.</summary>
    private double[] Draw(double[][] axes, RandomStream random)
    {
        double along = 1 + Math.Log(1 - random.NextDouble() * Truncation) / Kappa;
        double across = Math.Sqrt(Math.Max(0, 1 - along * along));
        (double sine, double cosine) = double.SinCosPi(2 * random.NextDouble());
        return Arrays.From(3, i => along * axes[0][i] + across * (cosine * axes[1][i] + sine * axes[2][i]));
    }
}
