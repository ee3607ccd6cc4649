using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.Randomness;

/// <summary>The independent uses of one seed. The numbers are part of every stored result: never change them.</summary>
internal enum Purpose
{
    Waves = 1,
    Nugget = 2,
    Cholesky = 3,
    MeasurementError = 4,
    Branches = 5,
    Sequential = 6,
    Folds = 7,
    Rows = 8,
    Permutations = 9,
    Fractures = 10,
    Conditioning = 11,
    TrialChains = 12,
    UnknownMean = 13,
    PilotWeights = 14,
    Intervals = 15,
    WaveSigns = 16,
    Members = 17,
    WithinClasses = 18,
    Apertures = 19,
}

/// <summary>
/// Random numbers named by a seed, a purpose and a realization, so that no draw depends on what ran before it.
/// </summary>
internal static class Streams
{
    public static ulong Key(long seed, Purpose purpose, long index = 0, long part = 0) =>
        RandomStream.Key(seed, (long)purpose, index, part);

    public static RandomStream Open(long seed, Purpose purpose, long index = 0, long part = 0) =>
        new(Key(seed, purpose, index, part));

    public static double[] Uniforms(this RandomStream random, int count)
    {
        var values = new double[count];
        for (int i = 0; i < count; i++)
            values[i] = random.NextDouble();
        return values;
    }

    public static double[] Normals(this RandomStream random, int count)
    {
        var values = new double[count];
        for (int i = 0; i < count; i++)
            values[i] = random.NextNormal();
        return values;
    }

    /// <summary>The numbers from 0 in a random order, by Fisher and Yates's shuffle from the inside out.</summary>
    public static int[] Permutation(this RandomStream random, int count)
    {
        var order = new int[count];
        for (int i = 0; i < count; i++)
        {
            int place = random.Next(i + 1);
            order[i] = order[place];
            order[place] = i;
        }
        return order;
    }

    /// <summary>
    /// The successes in some trials, by inversion outward from the mode. That takes about one step for each unit of
    /// the standard deviation, where MathNet takes one for each trial.
    /// </summary>
    public static int NextBinomial(this RandomStream random, int trials, double p)
    {
        if (p is <= 0 or >= 1)
            return p <= 0 ? 0 : trials;

        int mode = BinomialBand.Mode(trials, p);
        double odds = p / (1 - p);
        double above = MathNet.Numerics.Distributions.Binomial.PMF(p, trials, mode);
        double below = above;
        double left = random.NextDouble() - above;
        for (int step = 1; left > 0 && step <= trials; step++)
        {
            // Beyond 0 and the number of trials, a factor of 0 ends the masses.
            above *= odds * (trials - mode - step + 1) / (mode + step);
            left -= above;
            if (left <= 0)
                return mode + step;
            below *= (mode - step + 1) / (odds * (trials - mode + step));
            left -= below;
            if (left <= 0)
                return mode - step;
        }
        return mode;
    }

    /// <summary>An index drawn in proportion to some weights, given their running sums.</summary>
    public static int PickByWeight(this RandomStream random, ReadOnlySpan<double> runningSums)
    {
        int index = Sorted.CountUpTo(runningSums, runningSums[^1] * random.NextDouble());

        // Rounding can carry the draw up to the total itself.
        return Math.Min(index, runningSums.Length - 1);
    }
}
