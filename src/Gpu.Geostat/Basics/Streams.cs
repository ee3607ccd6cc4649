using Gpu.Geostat.Kernels.Arithmetic;

namespace Gpu.Geostat.Basics;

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
}

internal static class Streams
{
    public static ulong Key(long seed, Purpose purpose, long index = 0, long part = 0) => RandomStream.Key(seed, (long)purpose, index, part);

    public static RandomStream Open(long seed, Purpose purpose, long index = 0, long part = 0) => new(Key(seed, purpose, index, part));

    public static double[] Normals(this RandomStream random, int count)
    {
        var values = new double[count];
        for (int i = 0; i < count; i++)
            values[i] = random.NextNormal();
        return values;
    }

    public static int[] Permutation(this RandomStream random, int count)
    {
        var order = new int[count];
        for (int i = 0; i < count; i++)
        {
            int j = random.Next(i + 1);
            order[i] = order[j];
            order[j] = i;
        }
        return order;
    }
}
