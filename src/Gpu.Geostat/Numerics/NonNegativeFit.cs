using MathNet.Numerics.LinearAlgebra;

namespace Gpu.Geostat.Numerics;

/// <summary>
/// Minimizes |target − Σ xⱼ columnⱼ| with every xⱼ ≥ 0, by the active-set method of Lawson and Hanson (1974):
/// admit the column that gains most, solve freely on the admitted ones, and expel any whose coefficient would turn
/// negative.
/// </summary>
internal sealed class NonNegativeFit
{
    /// <summary>A column that gains less than this share of the target's length only fits rounding errors.</summary>
    private const double LeastGain = 1e-9;

    /// <summary>Added to the unit diagonal of the normal equations, so that equal columns can be solved for.</summary>
    private const double Ridge = 1e-13;

    /// <summary>The method needs about one round per column; this bound ends any cycle that rounding starts.</summary>
    private const int MostRoundsPerColumn = 4;

    private readonly double[][] _columns;
    private readonly double[] _lengths;
    private readonly double[] _target;
    private readonly double[] _coefficients;
    private readonly List<int> _admitted = [];

    private NonNegativeFit(double[][] columns, double[] target)
    {
        _columns = columns;
        _target = target;
        _lengths = Array.ConvertAll(columns, column => Vectors.Length(column) + Tiny.Value);
        _coefficients = new double[columns.Length];
    }

    public static double[] Solve(double[][] columns, double[] target)
    {
        var fit = new NonNegativeFit(columns, target);
        for (int round = 0; round < MostRoundsPerColumn * columns.Length; round++)
        {
            if (fit.MostUsefulColumn() is not { } entering)
                break;
            fit.Admit(entering);
        }
        return fit._coefficients;
    }

    /// <summary>The column that points most along the residual, if any gains enough.</summary>
    private int? MostUsefulColumn()
    {
        double[] residual = [.. _target];
        foreach (int column in _admitted)
            Vectors.AddScaled(residual, _columns[column], -_coefficients[column]);

        int best = -1;
        double bestGain = 0;
        for (int column = 0; column < _columns.Length; column++)
        {
            if (_admitted.Contains(column))
                continue;
            double gain = Vectors.Dot(_columns[column], residual) / _lengths[column];
            if (gain >= bestGain)
            {
                best = column;
                bestGain = gain;
            }
        }
        return bestGain > LeastGain * Vectors.Length(_target) ? best : null;
    }

    private void Admit(int entering)
    {
        _admitted.Add(entering);
        while (_admitted.Count > 0)
        {
            // Move toward the free solution, until a coefficient reaches zero.
            double[] free = FreeSolution();
            (double step, int leaving) = _admitted.Zip(free, LongestStep).Min();
            foreach ((int column, double goal) in _admitted.Zip(free))
            {
                double moved = _coefficients[column] + step * (goal - _coefficients[column]);
                _coefficients[column] = column == leaving ? 0 : Math.Max(0, moved);
            }

            if (leaving < 0)
                return;
            _admitted.Remove(leaving);
        }
    }

    /// <summary>
    /// The share of the way to its goal that a coefficient can go, and its column if it then is zero.
    /// </summary>
    private (double Step, int Leaving) LongestStep(int column, double goal)
    {
        if (goal > 0)
            return (1, -1);
        double current = _coefficients[column];
        return (current / (current - goal + Tiny.Value), column);
    }

    /// <summary>
    /// Least squares on the admitted columns, by the normal equations of those columns scaled to length 1.
    /// </summary>
    private double[] FreeSolution()
    {
        int count = _admitted.Count;
        Matrix<double> cosines = Matrix<double>.Build.Dense(count, count);
        Vector<double> projections = Vector<double>.Build.Dense(count);
        foreach ((int a, int first) in _admitted.Index())
        {
            projections[a] = Vectors.Dot(_columns[first], _target) / _lengths[first];
            foreach ((int b, int second) in _admitted.Index())
                cosines[a, b] = Vectors.Dot(_columns[first], _columns[second]) / (_lengths[first] * _lengths[second]);
            cosines[a, a] += Ridge;
        }

        Vector<double> scaled = cosines.LU().Solve(projections);
        return [.. _admitted.Select((column, a) => scaled[a] / _lengths[column])];
    }
}
