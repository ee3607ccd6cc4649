using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Gpu.Geostat.Numerics;

/// <summary>The best point that a search found, and its cost.</summary>
internal sealed record Minimum(double[] Point, double Value, bool Converged)
{
    /// <summary>The cost of a point where the cost function is infinite or undefined.</summary>
    public const double Forbidden = 1e300;

    /// <summary>Whether the search found any point with a finite cost.</summary>
    public bool IsFeasible => Value < Forbidden;
}

/// <summary>Nelder and Mead's search, from MathNet, for parameters of order 1.</summary>
internal static class Simplex
{
    private const int MostRounds = 12;
    private const int MostEvaluationsPerParameter = 250;

    /// <summary>
    /// The first simplex is wide, to find the valley; those of the restarts only probe around the best point.
    /// </summary>
    private const double FirstStep = 0.4;

    private const double RestartStep = 0.1;

    /// <summary>
    /// Restarts until a restart gains less than the tolerance, since a simplex can collapse short of the minimum. It
    /// returns its best point even if it does not converge.
    /// </summary>
    public static Minimum Minimize(Func<double[], double> cost, double[] start, double tolerance)
    {
        var best = new Minimum(start, Minimum.Forbidden, Converged: false);

        double TrackedCost(double[] point)
        {
            double value = cost(point);
            if (!double.IsFinite(value) || value > Minimum.Forbidden)
                value = Minimum.Forbidden;
            if (value < best.Value)
                best = new Minimum(point, value, Converged: false);
            return value;
        }

        TrackedCost(start);
        if (start.Length == 0)
            return best with { Converged = best.IsFeasible };

        for (int round = 0; round < MostRounds; round++)
        {
            // MathNet stops on a relative spread. With the best cost shifted to 1, that is an absolute one.
            double before = best.Value;
            double level = best.IsFeasible ? before - 1 : 0;
            Search(point => TrackedCost(point) - level, best.Point, StepOf(round), tolerance / 10);
            if (round > 0 && before - best.Value <= tolerance)
                return best with { Converged = best.IsFeasible };
        }
        return best;
    }

    /// <summary>Restarts step to either side in turn.</summary>
    private static double StepOf(int round)
    {
        if (round == 0)
            return FirstStep;
        return round % 2 == 1 ? -RestartStep : RestartStep;
    }

    private static void Search(Func<double[], double> cost, double[] start, double step, double spread)
    {
        IObjectiveFunction objective = ObjectiveFunction.Value(point => cost(point.ToArray()));
        Vector<double> first = Vector<double>.Build.DenseOfArray(start);
        Vector<double> steps = Vector<double>.Build.Dense(start.Length, step);
        try
        {
            NelderMeadSimplex.Minimum(objective, first, steps, spread, MostEvaluationsPerParameter * start.Length);
        }
        catch (MaximumIterationsException)
        {
            // The next round goes on from the best point.
        }
    }
}
