using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.Tests.Support;

/// <summary>Drillholes for tests.</summary>
internal static class Holes
{
    /// <summary>
    /// Holes from random collars on a side of 1,000, one after another, with a sample at each unit of depth.
    /// </summary>
    public static PointSet Drill(int holes, int samplesEach, int seed, double lean = 0)
    {
        PointSet collars = Data.Scattered(holes, 1000, seed);
        double[] Along(Func<int, int, double> coordinate) =>
            Data.Many(holes * samplesEach, sample => coordinate(sample / samplesEach, sample % samplesEach));
        return new PointSet(
            Along((hole, depth) => collars.Coordinate(hole, 0) + lean * depth * Math.Cos(hole)),
            Along((hole, depth) => collars.Coordinate(hole, 1) + lean * depth * Math.Sin(hole)),
            Along((_, depth) => -depth)
        );
    }

    public static SampleSet Named(this SampleSet samples, int samplesEach) =>
        samples.WithHoles(Data.Many(samples.Count, sample => $"DH{sample / samplesEach}"));

    public static int[] Range(int first, int count) => [.. Enumerable.Range(first, count)];
}
