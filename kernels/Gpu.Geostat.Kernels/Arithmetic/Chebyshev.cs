namespace Gpu.Geostat.Kernels.Arithmetic;

/// <summary>Near-minimax polynomial interpolation.</summary>
internal static class Chebyshev
{
    /// <summary>Fills ascending powers of t for the polynomial that meets the function at the Chebyshev nodes of [0, 1].</summary>
    public static void Interpolate(Func<double, double> function, Span<double> coefficients)
    {
        int n = coefficients.Length;
        Span<double> nodes = stackalloc double[n];
        for (int i = 0; i < n; i++)
        {
            nodes[i] = 0.5 - 0.5 * double.CosPi((i + 0.5) / n);
            coefficients[i] = function(nodes[i]);
        }

        // Björck and Pereyra: divided differences, then Newton's form multiplied out.
        for (int k = 1; k < n; k++)
        {
            for (int i = n - 1; i >= k; i--)
                coefficients[i] = (coefficients[i] - coefficients[i - 1]) / (nodes[i] - nodes[i - k]);
        }
        for (int k = n - 2; k >= 0; k--)
        {
            for (int i = k; i < n - 1; i++)
                coefficients[i] -= nodes[k] * coefficients[i + 1];
        }
    }

    public static double Evaluate(ReadOnlySpan<double> coefficients, double t)
    {
        double sum = 0;
        for (int i = coefficients.Length - 1; i >= 0; i--)
            sum = sum * t + coefficients[i];
        return sum;
    }
}
