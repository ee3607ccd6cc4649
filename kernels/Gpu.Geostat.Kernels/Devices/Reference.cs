using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;

namespace Gpu.Geostat.Kernels.Devices;

/// <summary>What each kernel means, in plain float64 with no tables or tricks. Benchmarks and contract tests measure errors against it.</summary>
internal static class Reference
{
    /// <summary>One realization, before its map, at every <paramref name="stride"/>-th node.</summary>
    public static double[] Field(FieldTerms terms, int realization, Nodes nodes, int stride = 1)
    {
        var waves = new Wave[terms.Waves?[realization].Count ?? 0];
        terms.Waves?[realization].Draw(waves);
        var points = nodes.ToPoints();
        var field = new double[(nodes.Count + stride - 1) / stride];
        Parallel.For(0, field.Length, i =>
        {
            int node = i * stride;
            double x = points.X[node], y = points.Y[node], z = points.Z[node];
            double value = terms.Means[realization] + (terms.Offsets?[realization * nodes.Count + node] ?? 0);
            foreach (var wave in waves)
                value += wave.Amplitude * double.CosPi(2 * (wave.X * x + wave.Y * y + wave.Z * z + wave.Phase));
            for (int s = 0; terms.Residual is { } sum && s < sum.Sites.Count; s++)
            {
                foreach (var term in sum.Covariance)
                    value += sum.Weights[realization][s] * term.Sill * term.Profile.Exact(Math.Sqrt(term.Metric.SquaredLength(x - sum.Sites.X[s], y - sum.Sites.Y[s], z - sum.Sites.Z[s])));
            }
            if (terms.Noise is { } noise)
            {
                ulong bits = Threefry.Bits(noise.Keys[realization], noise.Positions.Of(x, y, z));
                value += noise.StandardDeviation * Math.Sqrt(-2 * Math.Log((((uint)bits >> 1) + 0.5) / (1L << 31))) * double.CosPi((bits >> 32) / (double)(1L << 31));
            }
            field[i] = value;
        });
        return field;
    }
}
