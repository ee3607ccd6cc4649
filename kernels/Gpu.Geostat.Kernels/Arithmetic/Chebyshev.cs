namespace Gpu.Geostat.Kernels.Arithmetic;

/// <summary>Near-minimax polynomial interpolation.</summary>
internal static class Chebyshev
{
    /// <summary>
    /// Fills ascending powers of t for the polynomial that meets the function at the Chebyshev nodes of [0, 1], by the
    /// method of Björck and Pereyra (1970).
    /// </summary>
    public static void Interpolate(Func<double, double> function, Span<double> coefficients)
    {
        int count = coefficients.Length;
        Span<double> nodes = stackalloc double[count];
        for (int i = 0; i < count; i++)
        {
            nodes[i] = 0.5 - 0.5 * double.CosPi((i + 0.5) / count);
            coefficients[i] = function(nodes[i]);
        }

        // Divided differences turn the values into the coefficients of Newton's form.
        for (int order = 1; order < count; order++)
        {
            for (int i = count - 1; i >= order; i--)
                coefficients[i] = (coefficients[i] - coefficients[i - 1]) / (nodes[i] - nodes[i - order]);
        }

        // Its factors (t − node) are multiplied out, from the innermost on.
        for (int node = count - 2; node >= 0; node--)
        {
            for (int i = node; i < count - 1; i++)
                coefficients[i] -= nodes[node] * coefficients[i + 1];
        }
    }

    /// <summary>A polynomial in ascending powers of t, by Horner's rule.</summary>
    public static double Evaluate(ReadOnlySpan<double> coefficients, double t)
    {
        double sum = 0;
        for (int i = coefficients.Length - 1; i >= 0; i--)
            sum = sum * t + coefficients[i];
        return sum;
    }
}
