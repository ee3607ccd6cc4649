namespace Gpu.Geostat.Numerics;

/// <summary>Weights that are given by their logarithms, up to a common factor.</summary>
internal static class LogWeights
{
    /// <summary>
    /// Replaces the logarithms by the running sums of the weights, and returns their total. The largest weight becomes
    /// 1, so none overflows. A logarithm that is <paramref name="negligible"/> or more below the largest gives 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double ToRunningSums(Span<double> logWeights, double negligible = double.PositiveInfinity)
    {
        double largest = double.NegativeInfinity;
        foreach (double logWeight in logWeights)
            largest = Math.Max(largest, logWeight);

        double total = 0;
        for (int i = 0; i < logWeights.Length; i++)
        {
            if (logWeights[i] > largest - negligible)
                total += Math.Exp(logWeights[i] - largest);
            logWeights[i] = total;
        }
        return total;
    }
}
