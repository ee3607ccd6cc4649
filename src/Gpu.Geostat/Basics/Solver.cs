using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using MathNet.Numerics.RootFinding;

namespace Gpu.Geostat.Basics;

internal sealed record Minimum(double[] Point, double Value, bool Converged);

/// <summary>MathNet's root finder and simplex search, made to return their best point instead of throwing.</summary>
internal static class Solver
{
    /// <summary>The root of an increasing function, bracketed by doubling steps from a guess.</summary>
    public static double Root(Func<double, double> increasing, double guess, double step)
    {
        double low = guess - step, high = guess + step;
        for (int i = 0; i < 200 && increasing(low) > 0; i++)
            (high, low) = (low, low - (step *= 2));
        for (int i = 0; i < 200 && increasing(high) < 0; i++)
            (low, high) = (high, high + (step *= 2));
        return Between(increasing, low, high);
    }

    public static double Between(Func<double, double> function, double low, double high)
    {
        Brent.TryFindRoot(function, low, high, 1e-14 * Math.Max(Math.Abs(low), Math.Abs(high)) + 1e-300, 100, out double root);
        return double.IsFinite(root) ? Math.Clamp(root, low, high) : low;
    }

    /// <summary>
    /// Nelder–Mead on parameters of order 1, restarted until a restart gains less than the tolerance, since a simplex
    /// can collapse short of the minimum.
    /// </summary>
    public static Minimum Minimize(Func<double[], double> cost, double[] start, double tolerance)
    {
        const double Forbidden = 1e300;
        var best = new Minimum(start, Forbidden, false);
        double Tracked(double[] point)
        {
            double value = cost(point) is var raw && raw < Forbidden && double.IsFinite(raw) ? raw : Forbidden;
            if (value < best.Value)
                best = new(point, value, false);
            return value;
        }

        Tracked(start);
        for (int round = 0; round < 12 && start.Length > 0; round++)
        {
            // The search stops on a relative spread; measuring from the best value + 1 makes the tolerance absolute.
            double before = best.Value, level = before < Forbidden ? before - 1 : 0;
            var objective = ObjectiveFunction.Value(point => Tracked(point.ToArray()) - level);
            var steps = Vector<double>.Build.Dense(start.Length, round == 0 ? 0.4 : round % 2 == 1 ? -0.1 : 0.1);
            try
            {
                NelderMeadSimplex.Minimum(objective, Vector<double>.Build.DenseOfArray(best.Point), steps, tolerance / 10, 250 * start.Length);
            }
            catch (MaximumIterationsException)
            {
                // The next round goes on from the best point.
            }
            if (round > 0 && before - best.Value <= tolerance)
                return best with { Converged = best.Value < Forbidden };
        }
        return best with { Converged = start.Length == 0 && best.Value < Forbidden };
    }
}
