using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Cpu;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>The non-uniform FFT on a device: spread, then transform and crop axis by axis between two buffers.</summary>
internal sealed class DeviceTransform
{
    private readonly DeviceQueue _queue;
    private readonly TransformPlan _plan;
    private readonly ArrayView<float>[] _roots, _corrections;
    private ArrayView<float> _front, _back;

    private DeviceTransform(DeviceQueue queue, TransformPlan plan)
    {
        (_queue, _plan) = (queue, plan);
        _roots = [.. plan.Axes.Select((axis, a) => queue.Upload($"roots{a}", Roots(axis.Length)))];
        _corrections = [.. plan.Axes.Select((axis, a) => queue.Upload($"correction{a}", axis.Correction))];
        long floats = 2L * plan.Axes[0].Length * Height * plan.Planes;
        (_front, _back) = (queue.Buffer<float>("front", floats), queue.Buffer<float>("back", floats));
    }

    private int Height => _plan.IsVolume ? _plan.Axes[1].Length : _plan.Rows;

    /// <summary>Uploads the inputs, and returns the launches.</summary>
    public static Action Prepare(DeviceQueue queue, Processor host, WaveSet[] sets, Lattice lattice, ArrayView<float> fields)
    {
        var plan = new TransformPlan(lattice);
        int count = sets[0].Count, keys = plan.Planes * plan.Rows + 1;
        using var placed = new Scratch<PlacedWave>(count * sets.Length);
        using var starts = new Scratch<int>(keys * sets.Length);
        host.For(sets.Length, r => plan.Place(sets[r], placed.Span.Slice(r * count, count), starts.Span.Slice(r * keys, keys)));

        var transform = new DeviceTransform(queue, plan);
        var (waves, offsets, table) = (queue.Upload("placed", placed.Span), queue.Upload("starts", starts.Span), queue.Upload("window", plan.Kernel.Table));
        return () =>
        {
            for (int r = 0; r < sets.Length; r++)
                transform.Run(waves.SubView(r * count), offsets.SubView(r * keys), table, fields.SubView(r * lattice.Count, lattice.Count));
        };
    }

    private static float[] Roots(int length)
    {
        var roots = new float[2 * length];
        for (int j = 0; j < length; j++)
            (roots[2 * j], roots[2 * j + 1]) = ((float)double.CosPi(2.0 * j / length), (float)double.SinPi(2.0 * j / length));
        return roots;
    }

    private void Run(ArrayView<PlacedWave> waves, ArrayView<int> starts, ArrayView<float> table, ArrayView<float> field)
    {
        _queue.Clear(_front);
        _queue.Launch(SpreadingKernel.Width * Height * _plan.Planes, new SpreadKernel
        {
            Waves = waves,
            Starts = starts,
            Table = table,
            Spectrum = _front,
            LengthX = _plan.Axes[0].Length,
            Height = Height,
            Rows = _plan.Rows,
            Planes = _plan.Planes,
        });

        int last = _plan.Axes.Length - 1, inner = 1;
        for (int a = 0; a < last; inner *= _plan.Axes[a++].Count)
        {
            int outer = a == 0 ? Height * _plan.Planes : _plan.Planes, outputs = outer * _plan.Axes[a].Count * inner;
            Transform(a, outer, inner);
            Step(outputs, new CropKernel
            {
                Source = _front,
                Destination = _back,
                Correction = _corrections[a],
                Outputs = outputs,
                Length = _plan.Axes[a].Length,
                Count = _plan.Axes[a].Count,
                Inner = inner,
            });
        }

        int pairs = (inner + 1) / 2, length = _plan.Axes[last].Length;
        Step(length * pairs, new PairLinesKernel { Source = _front, Destination = _back, Length = length, Lines = inner, Pairs = pairs });
        Transform(last, 1, pairs);
        _queue.Launch(field.IntLength, new AddLinesKernel
        {
            Source = _front,
            Field = field,
            Correction = _corrections[last],
            Nodes = field.IntLength,
            Length = length,
            Count = _plan.Axes[last].Count,
            Lines = inner,
            Pairs = pairs,
        });
    }

    private void Transform(int axis, int outer, int inner)
    {
        int length = _plan.Axes[axis].Length, done = 1;
        foreach (int radix in TransformAxis.Radices(length))
        {
            int butterflies = outer * (length / radix) * inner;
            Step(butterflies, new FftStageKernel
            {
                Source = _front,
                Destination = _back,
                Roots = _roots[axis],
                Butterflies = butterflies,
                Length = length,
                Inner = inner,
                Radix = radix,
                Done = done,
            });
            done *= radix;
        }
    }

    private void Step<TKernel>(int threads, TKernel kernel)
        where TKernel : struct
    {
        _queue.Launch(threads, kernel);
        (_front, _back) = (_back, _front);
    }
}
