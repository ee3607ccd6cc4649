using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Numerics;
using Gpu.Geostat.Randomness;
using Gpu.Geostat.Resampling;

namespace Gpu.Geostat.Fractures;

/// <summary>Draws the ranks of azimuth, length and attributes together, as one array for each.</summary>
internal interface IFractureRanks
{
    /// <summary>With the lengths' ranks in an interval.</summary>
    double[][] Draw(int count, ulong key, Interval lengthRanks);

    /// <summary>With given ranks of the azimuths. The rows have weights, whose mean is 1.</summary>
    (double[][] Ranks, double[] Weights) DrawAt(double[] azimuthRanks, ulong key);
}

/// <summary>The random streams that branch off the key of a batch of fractures.</summary>
internal static class FractureStreams
{
    public const int AddedAttribute = -1;
    public const int Copula = -2;
    public const int ConstantColumns = -3;
}

/// <summary>Azimuth and length under a parametric copula, or independent. So are any further columns.</summary>
internal sealed class PairRanks(PairCopula? copula, int columns = 2) : IFractureRanks
{
    public double[][] Draw(int count, ulong key, Interval lengthRanks)
    {
        var random = new RandomStream(key);
        var azimuths = new double[count];
        var lengths = new double[count];
        for (int row = 0; row < count; row++)
        {
            lengths[row] = double.Lerp(lengthRanks.Low, lengthRanks.High, random.NextDouble());
            double probability = random.NextDouble();
            azimuths[row] = copula?.ReverseInverse(lengths[row], probability) ?? probability;
        }
        return [azimuths, lengths, .. Further(count, random)];
    }

    /// <summary>
    /// Long fractures meet the most, so they are drawn more often: at the probability 1 − t³ for an even t, whose
    /// weight is 3t².
    /// </summary>
    public (double[][] Ranks, double[] Weights) DrawAt(double[] azimuthRanks, ulong key)
    {
        var random = new RandomStream(key);
        double start = random.NextDouble();
        double[] even = Arrays.From(azimuthRanks.Length, row => GoldenSteps.After(row, start));
        double LengthRank(int row)
        {
            double probability = 1 - Math.Pow(even[row], 3);
            return copula?.ConditionalInverse(azimuthRanks[row], probability) ?? probability;
        }

        double[][] ranks = [azimuthRanks, Arrays.From(even.Length, LengthRank), .. Further(even.Length, random)];
        return (ranks, Array.ConvertAll(even, t => 3 * t * t));
    }

    private double[][] Further(int count, RandomStream random) => Arrays.From(columns - 2, _ => random.Uniforms(count));
}

/// <summary>The dependence of a table.</summary>
/// <param name="copula">That of the columns that vary.</param>
/// <param name="varied">Those columns. A constant one, as in a set of parallel joints, takes any rank.</param>
/// <param name="columns">The number of all.</param>
internal sealed class TableRanks(TableCopula copula, int[] varied, int columns) : IFractureRanks
{
    public double[][] Draw(int count, ulong key, Interval lengthRanks)
    {
        var random = new RandomStream(key);
        double[] ranks = Arrays.From(count, _ => double.Lerp(lengthRanks.Low, lengthRanks.High, random.NextDouble()));
        return Given(MapEstimate.Length, ranks, key);
    }

    public (double[][] Ranks, double[] Weights) DrawAt(double[] azimuthRanks, ulong key) =>
        (Given(MapEstimate.Azimuth, azimuthRanks, key), Arrays.Filled(azimuthRanks.Length, 1.0));

    private double[][] Given(int column, double[] ranks, ulong key)
    {
        ulong copulaKey = RandomStream.Key((long)key, FractureStreams.Copula);
        int axis = Array.IndexOf(varied, column);
        double[][] drawn = axis < 0 ? copula.Draw(ranks.Length, copulaKey) : copula.DrawGiven(axis, ranks, copulaKey);

        var random = new RandomStream(RandomStream.Key((long)key, FractureStreams.ConstantColumns));
        double[] RanksOf(int each)
        {
            if (each == column)
                return ranks;
            return varied.Contains(each) ? drawn[Array.IndexOf(varied, each)] : random.Uniforms(ranks.Length);
        }
        return Arrays.From(columns, RanksOf);
    }
}
