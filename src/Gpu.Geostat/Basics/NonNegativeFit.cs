using MathNet.Numerics.LinearAlgebra;

namespace Gpu.Geostat.Basics;

/// <summary>Lawson and Hanson's active-set method for least squares with coefficients that cannot be negative.</summary>
internal static class NonNegativeFit
{
    public static double[] Solve(double[][] columns, double[] target)
    {
        double[] lengths = Array.ConvertAll(columns, c => Math.Sqrt(Sample.Dot(c, c)) + 1e-300), x = new double[columns.Length];
        double enough = 1e-9 * Math.Sqrt(Sample.Dot(target, target));
        List<int> active = [];
        for (int round = 0; round < 4 * columns.Length; round++)
        {
            double[] residual = [.. target];
            active.ForEach(j => Sample.AddScaled(residual, columns[j], -x[j]));
            var (gain, entering) = Enumerable.Range(0, x.Length).Except(active).Select(j => (Sample.Dot(columns[j], residual) / lengths[j], j)).Append((0, -1)).Max();
            if (gain <= enough)
                break;
            for (active.Add(entering); active.Count > 0;)
            {
                var gram = Matrix<double>.Build.Dense(active.Count, active.Count, (a, b) =>
                    Sample.Dot(columns[active[a]], columns[active[b]]) / (lengths[active[a]] * lengths[active[b]]) + (a == b ? 1e-13 : 0));
                double[] free = [.. gram.LU().Solve(Vector<double>.Build.Dense(active.Count, a => Sample.Dot(columns[active[a]], target) / lengths[active[a]])).Select((v, a) => v / lengths[active[a]])];

                // Move toward the unconstrained solution until a coefficient reaches zero.
                var (step, leaving) = active.Select((j, a) => (free[a] > 0 ? 1 : x[j] / (x[j] - free[a] + 1e-300), free[a] > 0 ? -1 : j)).Min();
                foreach (var (a, j) in active.Index())
                    x[j] = j == leaving ? 0 : Math.Max(0, x[j] + step * (free[a] - x[j]));
                if (!active.Remove(leaving))
                    break;
            }
        }
        return x;
    }
}
