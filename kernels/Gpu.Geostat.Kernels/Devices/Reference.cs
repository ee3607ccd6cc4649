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

    public static PairSums[] Pairs(PairQuery query)
    {
        var (points, sums) = (query.Points, new PairSums[query.Cells]);
        for (int i = 0; i < points.Count; i++)
        {
            for (int j = i + 1; j < points.Count; j++)
            {
                double dx = points.X[j] - points.X[i], dy = points.Y[j] - points.Y[i], dz = points.Z[j] - points.Z[i], a = query.Values[i], b = query.Values[j];
                var (first, second) = query.Terms == PairTerms.RankMoments ? (a * b, Math.Pow(a + b, 3)) : ((a - b) * (a - b), query.Terms == PairTerms.Squares ? 0 : Math.Sqrt(Math.Abs(a - b)));
                for (int sector = 0; sector < query.Lags.Sectors.Length; sector++)
                {
                    if (query.Lags.BinOf(dx, dy, dz, sector) is >= 0 and var bin)
                        sums[bin * query.CellsPerBin + (query.Classes?[i] * query.ClassCount + query.Classes?[j] ?? 0)] += new PairSums(1, Math.Sqrt(dx * dx + dy * dy + dz * dz), first, second);
                }
            }
        }
        return sums;
    }

    /// <summary>At one point, with every binomial mass from logarithms.</summary>
    public static double Bernstein(BernsteinQuery query, int point)
    {
        double[][] factors = [.. query.Tensor.Degrees.Select((degree, axis) =>
        {
            int trials = query.Differentiated[axis] ? degree - 1 : degree;
            double u = query.Coordinates[axis][query.IndexOf(point, axis)], logChoose = 0, above = 0;
            var row = new double[trials + 1];
            for (int i = trials; i >= 0; logChoose += Math.Log(i / (trials - i + 1.0)), i--)
            {
                double mass = Math.Exp(logChoose + (i == 0 ? 0 : i * Math.Log(u)) + (i == trials ? 0 : (trials - i) * Math.Log(1 - u)));
                (row[i], above) = (query.Differentiated[axis] ? degree * mass : above, above + mass);
            }
            return row;
        })];
        return query.Tensor.Masses.Select((mass, entry) => factors.Select((row, axis) => row[query.Tensor.Cells[entry * factors.Length + axis]]).Aggregate(mass, (a, b) => a * b)).Sum();
    }
}
