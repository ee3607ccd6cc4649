using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>
/// The non-uniform FFT on a device: spread, then transform and crop axis by axis. Each step reads the front buffer and
/// fills the back one, and the two then swap.
/// </summary>
internal sealed class DeviceTransform
{
    private readonly DeviceQueue _queue;
    private readonly TransformPlan _plan;
    private readonly ArrayView<float> _window;

    // By axis.
    private readonly ArrayView<ComplexFloat>[] _roots;
    private readonly ArrayView<float>[] _corrections;

    private ArrayView<ComplexFloat> _front;
    private ArrayView<ComplexFloat> _back;

    private DeviceTransform(DeviceQueue queue, TransformPlan plan)
    {
        _queue = queue;
        _plan = plan;
        _window = queue.Upload("window", plan.Kernel.Table);
        _roots = [.. plan.Axes.Select((axis, index) => queue.Upload($"roots{index}", RootsOfUnity(axis.Length)))];
        _corrections = [.. plan.Axes.Select((axis, index) => queue.Upload($"correction{index}", axis.Correction))];

        long cells = (long)plan.Axes[0].Length * Height * plan.Planes;
        _front = queue.Buffer<ComplexFloat>("front", cells);
        _back = queue.Buffer<ComplexFloat>("back", cells);
    }

    /// <summary>The rows of the spectrum. Only the last axis keeps its padding.</summary>
    private int Height => _plan.IsVolume ? _plan.Axes[1].Length : _plan.Rows;

    /// <summary>Uploads the inputs, and returns the launches.</summary>
    public static Action Prepare(
        DeviceQueue queue,
        Processor host,
        WaveSet[] sets,
        Lattice lattice,
        ArrayView<float> fields
    )
    {
        var plan = new TransformPlan(lattice);
        int waveCount = sets[0].Count;
        int startCount = plan.StartCount;
        using var placed = new Scratch<PlacedWave>(waveCount * sets.Length);
        using var rowStarts = new Scratch<int>(startCount * sets.Length);
        void Place(int set) =>
            plan.Place(
                sets[set],
                placed.Span.Slice(set * waveCount, waveCount),
                rowStarts.Span.Slice(set * startCount, startCount)
            );

        host.For(sets.Length, Place);
        var transform = new DeviceTransform(queue, plan);
        ArrayView<PlacedWave> waves = queue.Upload("placed", placed.Span);
        ArrayView<int> starts = queue.Upload("starts", rowStarts.Span);
        return () =>
        {
            for (int set = 0; set < sets.Length; set++)
            {
                transform.Spread(waves.SubView(set * waveCount), starts.SubView(set * startCount));
                transform.TransformInto(fields.SubView(set * lattice.Count, lattice.Count));
            }
        };
    }

    private static ComplexFloat[] RootsOfUnity(int length)
    {
        var roots = new ComplexFloat[length];
        for (int j = 0; j < length; j++)
            roots[j] = new ComplexFloat((float)double.CosPi(2.0 * j / length), (float)double.SinPi(2.0 * j / length));
        return roots;
    }

    private void Spread(ArrayView<PlacedWave> waves, ArrayView<int> starts)
    {
        var kernel = new SpreadKernel
        {
            Waves = waves,
            Starts = starts,
            Table = _window,
            Spectrum = _front,
            LengthX = _plan.Axes[0].Length,
            Height = Height,
            Rows = _plan.Rows,
            Planes = _plan.Planes,
        };
        _queue.Clear(_front);
        _queue.Launch(SpreadingKernel.Width * Height * _plan.Planes, kernel);
    }

    private void TransformInto(ArrayView<float> field)
    {
        // The array is [outer][this axis][inner], where the inner axes already hold nodes.
        int inner = 1;
        for (int axis = 0; axis < _plan.Axes.Length - 1; axis++)
        {
            int outer = axis == 0 ? Height * _plan.Planes : _plan.Planes;
            Transform(axis, outer, inner);
            Crop(axis, outer, inner);
            inner *= _plan.Axes[axis].Count;
        }
        TransformLast(lines: inner, field);
    }

    private void Transform(int axis, int outer, int inner)
    {
        int length = _plan.Axes[axis].Length;
        int done = 1;
        foreach (int radix in TransformAxis.Radices(length))
        {
            var stage = new FftStageKernel
            {
                Source = _front,
                Destination = _back,
                Roots = _roots[axis],
                Butterflies = outer * (length / radix) * inner,
                Length = length,
                Inner = inner,
                Radix = radix,
                Done = done,
            };
            Step(stage.Butterflies, stage);
            done *= radix;
        }
    }

    private void Crop(int axis, int outer, int inner)
    {
        var crop = new CropKernel
        {
            Source = _front,
            Destination = _back,
            Correction = _corrections[axis],
            Outputs = outer * _plan.Axes[axis].Count * inner,
            Length = _plan.Axes[axis].Length,
            Count = _plan.Axes[axis].Count,
            Inner = inner,
        };
        Step(crop.Outputs, crop);
    }

    /// <summary>The lines along the last axis are real, so two share one complex transform.</summary>
    private void TransformLast(int lines, ArrayView<float> field)
    {
        TransformAxis last = _plan.Axes[^1];
        int pairs = Multiples.Groups(lines, 2);
        var join = new PairLinesKernel
        {
            Source = _front,
            Destination = _back,
            Length = last.Length,
            Lines = lines,
            Pairs = pairs,
        };
        Step(last.Length * pairs, join);
        Transform(_plan.Axes.Length - 1, outer: 1, inner: pairs);

        var add = new AddLinesKernel
        {
            Source = _front.Cast<float>(),
            Field = field,
            Correction = _corrections[^1],
            Nodes = field.IntLength,
            Length = last.Length,
            Count = last.Count,
            Lines = lines,
            Pairs = pairs,
        };
        _queue.Launch(add.Nodes, add);
    }

    private void Step<TKernel>(int threads, TKernel kernel)
        where TKernel : struct
    {
        _queue.Launch(threads, kernel);
        (_front, _back) = (_back, _front);
    }
}
