using Gpu.Geostat.Basics;

namespace Gpu.Geostat.Kriging;

/// <summary>F = QR for a few long columns, by modified Gram–Schmidt.</summary>
internal sealed class LeastSquares
{
    private readonly double[,] _r;

    /// <param name="columns">The columns of F.</param>
    /// <param name="dependent">The error for a column that the earlier ones explain.</param>
    public LeastSquares(double[][] columns, Func<int, Exception> dependent)
    {
        Q = new double[columns.Length][];
        _r = new double[columns.Length, columns.Length];
        for (int t = 0; t < columns.Length; t++)
        {
            double[] column = [.. columns[t]];
            for (int s = 0; s < t; s++)
                Sample.AddScaled(column, Q[s], -(_r[s, t] = Sample.Dot(Q[s], column)));
            double length = _r[t, t] = Math.Sqrt(Sample.Dot(column, column));
            if (!(length > 1e-7 * Math.Sqrt(Sample.Dot(columns[t], columns[t]))))
                throw dependent(t);
            Q[t] = Array.ConvertAll(column, v => v / length);
        }
    }

    public double[][] Q { get; }

    public (double[] Coefficients, double[] Residual) Split(double[] values)
    {
        double[] residual = [.. values], coefficients = new double[Q.Length];
        for (int t = 0; t < Q.Length; t++)
            Sample.AddScaled(residual, Q[t], -(coefficients[t] = Sample.Dot(Q[t], residual)));
        for (int t = Q.Length - 1; t >= 0; t--)
        {
            for (int s = t + 1; s < Q.Length; s++)
                coefficients[t] -= _r[t, s] * coefficients[s];
            coefficients[t] /= _r[t, t];
        }
        return (coefficients, residual);
    }

    /// <summary>Replaces a row f of the functions by R⁻ᵀf, the same row of Q.</summary>
    public void Orthonormalize(Span<double> row)
    {
        for (int t = 0; t < row.Length; t++)
        {
            for (int s = 0; s < t; s++)
                row[t] -= _r[s, t] * row[s];
            row[t] /= _r[t, t];
        }
    }
}
