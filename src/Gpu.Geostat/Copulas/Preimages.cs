using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Copulas;

/// <summary>
/// The two Gaussian values with the same rank, and the logarithm of the upper one's Jacobian over the lower one's.
/// </summary>
internal readonly record struct Preimages(double Lower, double Upper, double LogJacobian)
{
    /// <summary>The Gaussian values whose height on the V is lower.</summary>
    public Interval Between => new(Lower, Upper);

    /// <summary>
    /// The chance of the upper branch when nothing else is known. Its odds are φ(Upper) / φ(Lower) times the Jacobians'
    /// ratio.
    /// </summary>
    public double UpperShare => 1 / (1 + Math.Exp(0.5 * (Upper * Upper - Lower * Lower) - LogJacobian));

    /// <summary>A rank with a single Gaussian value, as under the Gaussian copula.</summary>
    public static Preimages Only(double value) => new(value, value, LogJacobian: 0);

    /// <summary>
    /// The mean of a function over the branches. One with no chance is not evaluated, since it might give ∞.
    /// </summary>
    public double Mix(Func<double, double> function)
    {
        if (Lower == Upper)
            return function(Lower);
        double share = UpperShare;
        double upper = share > 0 ? share * function(Upper) : 0;
        double lower = share < 1 ? (1 - share) * function(Lower) : 0;
        return upper + lower;
    }
}
