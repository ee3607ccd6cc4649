using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary><see cref="BinomialBand.Factors"/> in float32, a coordinate per thread. Bands are interleaved, so neighboring threads write neighboring words.</summary>
[Kernel]
internal struct BernsteinBandKernel
{
    /// <summary>Per coordinate the mode and the band's first cell, and the odds and their reciprocal: the host rounds these once from float64.</summary>
    public ArrayView<int> Cells;
    public ArrayView<float> Odds, Bands;
    public int Count, Length, Trials, DensityScale;

    public static void Run(BernsteinBandKernel k)
    {
        int point = Grid.GlobalIndex.X;
        if (point >= k.Count)
            return;
        int mode = k.Cells[2 * point], first = k.Cells[2 * point + 1];
        float mass = 1, total = 0;
        for (int i = mode; i < first + k.Length; i++)
        {
            k.Bands[(i - first) * k.Count + point] = mass;
            total += mass;
            mass *= k.Odds[2 * point] * (k.Trials - i) / (i + 1);
        }
        mass = 1;
        for (int i = mode; i > first; i--)
        {
            mass *= k.Odds[2 * point + 1] * i / (k.Trials - i + 1);
            k.Bands[(i - 1 - first) * k.Count + point] = mass;
            total += mass;
        }
        float above = 0;
        for (int at = (k.Length - 1) * k.Count + point; at >= 0; at -= k.Count)
        {
            mass = k.Bands[at] / total;
            k.Bands[at] = k.DensityScale > 0 ? mass * k.DensityScale : above;
            above += mass;
        }
    }
}

/// <summary>Sums the tensor's entries, a point per thread.</summary>
[Kernel]
internal struct BernsteinSumKernel
{
    private const int Fields = 6;

    /// <summary>Per axis: where its bands start, where its cells start, the number of coordinates, the band's length, the lattice stride, and the factor below a band.</summary>
    public ArrayView<int> Axes;
    public ArrayView<int> BandCells, Entries, Starts;
    public ArrayView<float> Bands, Masses, Results;
    public int First, Count, AxisCount, Degree;

    public static void Run(BernsteinSumKernel k)
    {
        int thread = Grid.GlobalIndex.X, point = k.First + thread;
        if (thread >= k.Count)
            return;
        int first = k.BandCells[2 * (point % k.Axes[2]) + 1], end = k.Starts[Math.Min(k.Degree, first + k.Axes[3])];
        float sum = 0, lost = 0;
        for (int entry = k.Axes[5] == 0 ? k.Starts[first] : 0; entry < end; entry++)
        {
            float product = k.Masses[entry];
            for (int axis = 0, at = 0; axis < k.AxisCount; axis++, at += Fields)
            {
                int index = point / k.Axes[at + 4] % k.Axes[at + 2], offset = k.Entries[entry * k.AxisCount + axis] - k.BandCells[k.Axes[at + 1] + 2 * index + 1];
                product *= offset < 0 ? k.Axes[at + 5] : offset >= k.Axes[at + 3] ? 0 : k.Bands[k.Axes[at] + offset * k.Axes[at + 2] + index];
            }
            float corrected = product - lost, next = sum + corrected;
            lost = next - sum - corrected;
            sum = next;
        }
        k.Results[point] = sum;
    }

    public static double[] Evaluate(DeviceQueue queue, BernsteinQuery query, CancellationToken cancellation)
    {
        // Scattered points go in pieces whose bands take 64 MB at most.
        int piece = Math.Max(1, (1 << 24) / query.Tensor.Degrees.Sum(BinomialBand.Longest));
        if (query.IsLattice || query.Count <= piece)
            return query.Count == 0 ? [] : EvaluateWhole(queue, query, cancellation);
        return [.. Enumerable.Range(0, (query.Count - 1) / piece + 1).SelectMany(i =>
            EvaluateWhole(queue, query with { Coordinates = Array.ConvertAll(query.Coordinates, axis => axis[(i * piece)..Math.Min(axis.Length, (i + 1) * piece)]) }, cancellation))];
    }

    private static double[] EvaluateWhole(DeviceQueue queue, BernsteinQuery query, CancellationToken cancellation)
    {
        var (tensor, bandFloats, stride) = (query.Tensor, 0, 1);
        List<int> axes = [], cells = [];
        List<float> odds = [];
        int Trials(int axis) => tensor.Degrees[axis] - (query.Differentiated[axis] ? 1 : 0);
        foreach (var (axis, coordinates) in query.Coordinates.Index())
        {
            int trials = Trials(axis), length = BinomialBand.Longest(trials);
            axes.AddRange(bandFloats, cells.Count, coordinates.Length, length, stride, query.Differentiated[axis] ? 0 : 1);
            foreach (double u in coordinates)
            {
                int mode = Math.Min(trials, (int)((trials + 1) * u));
                cells.AddRange(mode, Math.Clamp(mode - length / 2, 0, trials + 1 - length));
                odds.AddRange((float)Math.Min(1e30, u / (1 - u)), (float)Math.Min(1e30, (1 - u) / u));
            }
            (bandFloats, stride) = (checked(bandFloats + length * coordinates.Length), query.IsLattice ? stride * coordinates.Length : 1);
        }

        var kernel = new BernsteinSumKernel
        {
            Axes = queue.Upload<int>("axes", [.. axes]),
            BandCells = queue.Upload<int>("bandCells", [.. cells]),
            Entries = queue.Upload("entries", tensor.Cells),
            Starts = queue.Upload("starts", tensor.Starts),
            Masses = queue.Upload("masses", Array.ConvertAll(tensor.Masses, m => (float)m)),
            Bands = queue.Buffer<float>("bands", bandFloats),
            Results = queue.Buffer<float>("results", query.Count),
            AxisCount = tensor.Axes,
            Degree = tensor.Degrees[0],
        };
        var oddsOnDevice = queue.Upload<float>("odds", [.. odds]);
        for (int axis = 0, at = 0; axis < tensor.Axes; axis++, at += Fields)
        {
            queue.Launch(axes[at + 2], new BernsteinBandKernel
            {
                Cells = kernel.BandCells.SubView(axes[at + 1]),
                Odds = oddsOnDevice.SubView(axes[at + 1]),
                Bands = kernel.Bands.SubView(axes[at]),
                Count = axes[at + 2],
                Length = axes[at + 3],
                Trials = Trials(axis),
                DensityScale = query.Differentiated[axis] ? tensor.Degrees[axis] : 0,
            });
        }
        int step = Math.Max(KernelAttribute.GroupSize, DeviceQueue.WorkPerLaunch / 8 / (tensor.Cells.Length + 1));
        for (int first = 0; first < query.Count; first += step)
        {
            cancellation.ThrowIfCancellationRequested();
            queue.Launch(Math.Min(step, query.Count - first), kernel with { First = first, Count = Math.Min(step, query.Count - first) });
        }
        var results = new float[query.Count];
        queue.Download(kernel.Results, results);
        return Array.ConvertAll(results, value => (double)value);
    }
}
