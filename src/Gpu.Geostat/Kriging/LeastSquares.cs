using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Kriging;

/// <summary>Values split into F · Coefficients and a residual that is perpendicular to every column of F.</summary>
internal sealed record LinearFit(double[] Coefficients, double[] Residual);

/// <summary>F = QR for a few long columns, by modified Gram–Schmidt.</summary>
internal sealed class LeastSquares
{
    /// <summary>
    /// A column that keeps less of its length than this is explained by the earlier ones, to half the digits of
    /// float64.
    /// </summary>
    private const double LeastNewShare = 1e-7;

    private readonly double[,] _r;

    /// <param name="columns">The columns of F.</param>
    /// <param name="dependent">The error for a column that the earlier ones explain.</param>
    public LeastSquares(double[][] columns, Func<int, Exception> dependent)
    {
        Q = new double[columns.Length][];
        _r = new double[columns.Length, columns.Length];
        for (int term = 0; term < columns.Length; term++)
        {
            double[] rest = [.. columns[term]];
            for (int earlier = 0; earlier < term; earlier++)
                _r[earlier, term] = RemoveComponent(earlier, rest);

            double length = Vectors.Length(rest);
            if (!(length > LeastNewShare * Vectors.Length(columns[term])))
                throw dependent(term);
            _r[term, term] = length;
            Q[term] = Array.ConvertAll(rest, entry => entry / length);
        }
    }

    /// <summary>The orthonormal columns.</summary>
    public double[][] Q { get; }

    /// <summary>Solves Rβ = Qᵀ values.</summary>
    public LinearFit Fit(double[] values)
    {
        double[] residual = [.. values];
        double[] coefficients = Arrays.From(Q.Length, term => RemoveComponent(term, residual));
        for (int term = Q.Length - 1; term >= 0; term--)
        {
            for (int later = term + 1; later < Q.Length; later++)
                coefficients[term] -= _r[term, later] * coefficients[later];
            coefficients[term] /= _r[term, term];
        }
        return new LinearFit(coefficients, residual);
    }

    /// <summary>Replaces a row f of the functions by R⁻ᵀf, the same row of Q.</summary>
    public void Orthonormalize(Span<double> row)
    {
        for (int term = 0; term < row.Length; term++)
        {
            for (int earlier = 0; earlier < term; earlier++)
                row[term] -= _r[earlier, term] * row[earlier];
            row[term] /= _r[term, term];
        }
    }

    /// <summary>Makes a vector perpendicular to one column of Q, and returns how much of that it had.</summary>
    private double RemoveComponent(int column, double[] vector)
    {
        double overlap = Vectors.Dot(Q[column], vector);
        Vectors.AddScaled(vector, Q[column], -overlap);
        return overlap;
    }
}
