using Gpu.Geostat.Kernels.Algebra;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Interpolation;
using Gpu.Geostat.Kernels.Simd;

namespace Gpu.Geostat.Kernels.Trees;

/// <summary>Sums runs of sources directly at some points, for one thread. Each covariance serves all columns.</summary>
internal sealed unsafe class SourceSums<TV>(Sources sources) : IDisposable
    where TV : unmanaged, ILanes<TV, double>
{
    /// <summary>The distances and the covariances of one pass take 8 KB, and its weights up to 24 KB.</summary>
    private const int SourcesPerPass = 64;

    private readonly int _width = sources.Weights.Width;
    private readonly Room _pass = new();

    /// <summary>Adds to results, which are [column][point]. The points are in the structure's metric.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Run[] runs, in Axes points, double* results)
    {
        // | squared distances | covariances | x | y | z | weights |
        double* memory = _pass.For(SourcesPerPass * (2 * TV.Count + 3 + _width));
        double* places = memory + 2 * SourcesPerPass * TV.Count;
        double* weights = places + 3 * SourcesPerPass;
        double[] xs = sources.Places.X;
        double[] ys = sources.Places.Y;
        double[] zs = sources.Places.Z;

        int count = 0;
        foreach (Run run in runs)
        {
            for (int start = run.Start; start < run.End; )
            {
                int taken = Math.Min(SourcesPerPass - count, run.End - start);
                for (int i = 0; i < taken; i++)
                {
                    places[count + i] = xs[start + i];
                    places[SourcesPerPass + count + i] = ys[start + i];
                    places[2 * SourcesPerPass + count + i] = zs[start + i];
                }
                Span<double> rows = sources.Weights.Entries.AsSpan(start * _width, taken * _width);
                rows.CopyTo(new Span<double>(weights + count * _width, rows.Length));
                start += taken;
                count += taken;
                if (count < SourcesPerPass)
                    continue;
                AddPass((TV*)memory, places, weights, count, points, results);
                count = 0;
            }
        }

        if (count > 0)
            AddPass((TV*)memory, places, weights, count, points, results);
    }

    public void Dispose() => _pass.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPass(TV* squares, double* places, double* weights, int count, in Axes points, double* results)
    {
        CovarianceTerm term = sources.Tree.Term;
        TV* covariances = squares + SourcesPerPass;
        for (int first = 0; first < points.CountX; first += TV.Count)
        {
            TV x = TV.Load(points.X + first);
            TV y = TV.Load(points.Y + first);
            TV z = TV.Load(points.Z + first);
            for (nint source = 0; source < count; source++)
            {
                TV alongX = x - TV.All(places[source]);
                TV alongY = y - TV.All(places[SourcesPerPass + source]);
                TV alongZ = z - TV.All(places[2 * SourcesPerPass + source]);
                squares[source] = Lanes.SquaredLength(alongX, alongY, alongZ);
                covariances[source] = default;
            }
            Covariances<TV>.AddAtSquares(term, (double*)squares, count * TV.Count, (double*)covariances);

            if (first + TV.Count > points.CountX)
                ClearLanes(covariances, count, kept: points.CountX - first);
            StripProduct<TV>.Run(covariances, weights, count, _width, results + first, points.CountX, replaces: false);
        }
    }

    /// <summary>
    /// Lanes beyond the last point fall on the next column of the results, and must add nothing to it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void ClearLanes(TV* vectors, int count, int kept)
    {
        ReadOnlySpan<double> laneNumbers = [0, 1, 2, 3, 4, 5, 6, 7];
        fixed (double* numbers = laneNumbers)
        {
            TV lanes = TV.Load(numbers);
            for (int i = 0; i < count; i++)
                vectors[i] = TV.IfAtLeast(lanes, TV.All(kept), then: default, otherwise: vectors[i]);
        }
    }
}
