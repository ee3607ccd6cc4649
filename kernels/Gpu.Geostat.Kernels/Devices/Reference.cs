using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;

namespace Gpu.Geostat.Kernels.Devices;

/// <summary>
/// What each kernel means, in plain float64 with no tables or tricks. Benchmarks and contract tests measure errors
/// against it.
/// </summary>
internal static class Reference
{
    /// <summary>One realization, before its map, at every <paramref name="stride"/>-th node.</summary>
    public static double[] Field(FieldTerms terms, int realization, Nodes nodes, int stride = 1)
    {
        Wave[] waves = terms.Waves?[realization].ToArray() ?? [];
        PointCloud points = nodes.ToPoints();
        double ValueAt(int node)
        {
            double x = points.X[node];
            double y = points.Y[node];
            double z = points.Z[node];
            double value = terms.Means[realization] + (terms.Offsets?[realization * nodes.Count + node] ?? 0);
            if (terms.Trend is { } trend)
            {
                for (int axis = 0; axis < 3; axis++)
                    value += trend.Slopes[realization][axis] * (points[axis][node] - trend.Center[axis]);
            }
            foreach (Wave wave in waves)
                value += wave.Amplitude * double.CosPi(2 * wave.PhaseAt(x, y, z));
            if (terms.Residual is { } residual)
                value += Residual(residual, realization, points, node);
            if (terms.Noise is { } noise)
            {
                value +=
                    noise.StandardDeviation
                    * Normal(Threefry.Bits(noise.Keys[realization], noise.Positions.Of(x, y, z)));
            }

            return value;
        }

        return Processor.Default.Map(Multiples.Groups(nodes.Count, stride), block: 1, i => ValueAt(i * stride));
    }

    public static PairSums[] Pairs(PairQuery query)
    {
        var sums = new PairSums[query.Cells];
        for (int i = 0; i < query.Points.Count; i++)
        {
            for (int j = i + 1; j < query.Points.Count; j++)
            {
                Displacement lag = query.Points.Between(j, i);
                PairSums pair = OfPair(query.Terms, lag.Length, query.Values[i], query.Values[j]);
                int cellInBin = query.ClassOf(i) * query.ClassCount + query.ClassOf(j);
                for (int sector = 0; sector < query.Lags.Sectors.Length; sector++)
                {
                    int bin = query.Lags.BinOf(lag.X, lag.Y, lag.Z, sector);
                    if (bin >= 0)
                        sums[bin * query.CellsPerBin + cellInBin] += pair;
                }
            }
        }
        return sums;
    }

    public static PairSums[] Products(PairProducts query)
    {
        var sums = new PairSums[query.Cells];
        int bins = query.Lags.Bins;
        ForEachPair(new PairEnds(query.Points, query.Lags, FirstBin: 0, bins), (firstSlot, secondSlot, distance) =>
        {
            double DifferenceOf(int variable) =>
                query.Values[variable][secondSlot / bins] - query.Values[variable][firstSlot / bins];
            foreach ((int index, Product product) in query.Products.Index())
            {
                double first = DifferenceOf(product.First);
                double second = DifferenceOf(product.Second);
                if (double.IsNaN(first) || double.IsNaN(second))
                    continue;

                double mix = product.FirstWeight * first + product.SecondWeight * second;
                double root = query.HasRoots ? Math.Sqrt(Math.Abs(mix)) : 0;
                int cell = firstSlot % bins * query.Products.Length + index;
                sums[cell] += new PairSums(Count: 1, distance, first * second, root);
            }
        });
        return sums;
    }

    public static int[] PairEndCounts(PairEnds ends)
    {
        var counts = new int[ends.Slots];
        ForEachPair(ends, (firstSlot, secondSlot, _) =>
        {
            counts[firstSlot]++;
            counts[secondSlot]++;
        });
        return counts;
    }

    public static PairSums[] RankedPairSums(RankedPairs query)
    {
        var sums = new PairSums[query.Cells];
        ForEachPair(query.Ends, (firstSlot, secondSlot, distance) =>
        {
            double a = query.Ranks[firstSlot];
            double b = query.Ranks[secondSlot];
            int binInRun = firstSlot % query.Ends.Bins;
            int cell =
                (binInRun * query.ClassCount + query.Classes[firstSlot]) * query.ClassCount + query.Classes[secondSlot];
            sums[cell] += new PairSums(Count: 1, distance, a * b, Math.Pow(a + b, 3));
        });
        return sums;
    }

    /// <summary>At one point.</summary>
    public static double Bernstein(BernsteinQuery query, int point)
    {
        BernsteinTensor tensor = query.Tensor;
        double[][] factors =
        [
            .. Enumerable
                .Range(0, tensor.Axes)
                .Select(axis => BernsteinFactors(query, axis, query.CoordinateOf(point, axis))),
        ];
        double sum = 0;
        for (int entry = 0; entry < tensor.Masses.Length; entry++)
        {
            double product = tensor.Masses[entry];
            for (int axis = 0; axis < tensor.Axes; axis++)
                product *= factors[axis][tensor.Cells[entry * tensor.Axes + axis]];
            sum += product;
        }
        return sum;
    }

    /// <summary>Hands over the slots of both ends, and their distance.</summary>
    private static void ForEachPair(PairEnds ends, Action<int, int, double> visit)
    {
        for (int i = 0; i < ends.Points.Count; i++)
        {
            for (int j = i + 1; j < ends.Points.Count; j++)
            {
                Displacement lag = ends.Points.Between(j, i);
                for (int sector = 0; sector < ends.Lags.Sectors.Length; sector++)
                {
                    int binInRun = ends.Lags.BinOf(lag.X, lag.Y, lag.Z, sector) - ends.FirstBin;
                    if (binInRun >= 0 && binInRun < ends.Bins)
                        visit(i * ends.Bins + binInRun, j * ends.Bins + binInRun, lag.Length);
                }
            }
        }
    }

    private static double Residual(CovarianceSum residual, int realization, PointCloud points, int node)
    {
        double sum = 0;
        for (int site = 0; site < residual.Sites.Count; site++)
        {
            Displacement lag = points.Between(node, residual.Sites, site);
            foreach (CovarianceTerm term in residual.Covariance)
            {
                double distance = Math.Sqrt(term.Metric.SquaredLength(lag.X, lag.Y, lag.Z));
                sum += residual.Weights[realization][site] * term.Sill * term.Profile.Exact(distance);
            }
        }
        return sum;
    }

    /// <summary>
    /// Box and Muller's method, with 31 of the low bits for the radius and the high 32 for the angle.
    /// </summary>
    private static double Normal(ulong bits)
    {
        double uniform = (((uint)bits >> 1) + 0.5) / (1L << 31);
        double turns = (bits >> 32) / (double)(1L << 32);
        return Math.Sqrt(-2 * Math.Log(uniform)) * double.CosPi(2 * turns);
    }

    private static PairSums OfPair(PairTerms terms, double distance, double a, double b)
    {
        double root = terms == PairTerms.SquaresAndRoots ? Math.Sqrt(Math.Abs(a - b)) : 0;
        return new PairSums(Count: 1, distance, (a - b) * (a - b), root);
    }

    /// <summary>Every cell's factor along one axis, with each binomial mass from logarithms.</summary>
    private static double[] BernsteinFactors(BernsteinQuery query, int axis, double u)
    {
        // A power of 0 is 1, even where the logarithm is −∞.
        static double LogPower(double probability, int power) => power == 0 ? 0 : power * Math.Log(probability);

        int trials = query.TrialsOf(axis);
        var factors = new double[trials + 1];
        double logChoices = 0;
        double above = 0;
        for (int successes = trials; successes >= 0; successes--)
        {
            double mass = Math.Exp(logChoices + LogPower(u, successes) + LogPower(1 - u, trials - successes));
            factors[successes] = query.Differentiated[axis] ? query.Tensor.Degrees[axis] * mass : above;
            above += mass;
            logChoices += Math.Log(successes / (trials - successes + 1.0));
        }
        return factors;
    }
}
