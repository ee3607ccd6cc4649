using MathNet.Numerics.LinearAlgebra;

namespace Gpu.Geostat.Tests.Support;

/// <summary>A kriging estimate and its variance.</summary>
internal sealed record Kriged(double Mean, double Variance)
{
    public double Sd => Math.Sqrt(Variance);
}

/// <summary>
/// Kriging by one dense system for each target, with covariances C, trend functions F and their values f at the target:
/// <code>
/// | C   F | | λ |   | c |
/// | Fᵀ  0 | | μ | = | f |      variance = C(0) − λᵀc − μᵀf
/// </code>
/// </summary>
internal sealed record TextbookKriging(Func<double, double> Covariance)
{
    /// <summary>The model text of <see cref="Usual"/>.</summary>
    public const string UsualModel = "nugget(sill=20) + exponential(sill=180, range=45)";

    /// <summary>The same correlation with a sill of 1, as <see cref="Standard"/> has it.</summary>
    public const string StandardModel = "nugget(sill=0.1) + exponential(sill=0.9, range=45)";

    /// <summary>Ordinary kriging of the values of <see cref="Survey"/>.</summary>
    public static TextbookKriging Usual { get; } = new(distance => 200 * Correlation(distance));

    /// <summary>Simple kriging of normal scores.</summary>
    public static TextbookKriging Standard { get; } = new(Correlation) { Trend = _ => [] };

    /// <summary>The functions whose coefficients are unknown. With none, the mean is <see cref="KnownMean"/>.</summary>
    public Func<Site, double[]> Trend { get; init; } = _ => [1];

    public double KnownMean { get; init; }

    public double MeasurementError { get; init; }

    public static double Correlation(double distance) => distance == 0 ? 1 : 0.9 * Math.Exp(-3 * distance / 45);

    /// <summary>
    /// Solves the system for samples' covariances with a target, its trend functions, and its own variance.
    /// </summary>
    public static Kriged Solve(double[][] rows, double[] values, double[] rightSide, double variance)
    {
        // Each row holds a sample's covariances and then its trend functions.
        double Entry(int i, int j)
        {
            if (i < rows.Length)
                return rows[i][j];
            return j < rows.Length ? rows[j][i] : 0;
        }

        Matrix<double> system = Matrix<double>.Build.Dense(rightSide.Length, rightSide.Length, Entry);
        Vector<double> right = Vector<double>.Build.DenseOfArray(rightSide);
        Vector<double> weights = system.Solve(right);
        return new Kriged(values.Zip(weights, (value, weight) => value * weight).Sum(), variance - weights * right);
    }

    public Kriged At(Site[] samples, Site target) => From(samples, RowOf(samples, target), Covariance(0));

    public double[] RowOf(Site[] samples, Site site) =>
        [.. samples.Select(sample => Covariance(sample.DistanceTo(site))), .. Trend(site)];

    public Kriged From(Site[] samples, double[] rightSide, double variance)
    {
        double[][] rows = Array.ConvertAll(samples, sample => RowOf(samples, sample));
        for (int i = 0; i < rows.Length; i++)
            rows[i][i] += MeasurementError;
        Kriged residual = Solve(
            rows,
            Array.ConvertAll(samples, sample => sample.Value - KnownMean),
            rightSide,
            variance
        );
        return residual with { Mean = residual.Mean + KnownMean };
    }

    public Kriged[] LeaveOneOut(Site[] samples) =>
        Array.ConvertAll(samples, left => At([.. samples.Except([left])], left));
}
