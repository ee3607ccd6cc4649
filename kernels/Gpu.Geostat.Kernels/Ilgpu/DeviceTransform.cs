using Gpu.Geostat.Kernels.Arithmetic;
using Gpu.Geostat.Kernels.Contracts;
using Gpu.Geostat.Kernels.Threading;
using ILGPU;

namespace Gpu.Geostat.Kernels.Ilgpu;

/// <summary>
/// The non-uniform FFT of one block on a device: a launch to spread, and one for each axis, for as many realizations at
/// a time as the work memory holds.
/// </summary>
/// <remarks>
/// The host's threads draw, place and sort the waves while the device works on the batch before. That takes float64,
/// which many devices lack. ILGPU.Algorithms 1.5.3 is no help with the sort: its sort, scan and reduction hand their
/// OpenCL 2.0 to the driver past <see cref="OpenClSource"/>, and all three fail with CL_BUILD_PROGRAM_FAILURE on PoCL
/// and on Oclgrind.
/// </remarks>
internal sealed class DeviceTransform
{
    /// <summary>
    /// A cell of the spectrum takes two longs, and the two arrays of partial results at most as much.
    /// </summary>
    private const int BytesPerCell = 4 * sizeof(long);

    private readonly DeviceQueue _queue;
    private readonly TransformBlock _block;
    private readonly Lattice _whole;
    private readonly SharedFft[] _ffts;
    private readonly ArrayView<float> _window;
    private readonly int _waveCount;

    // By realization.
    private readonly ArrayView<PlacedWave> _waves;
    private readonly ArrayView<float> _scales;

    /// <summary>Uploads the inputs, in the place of those of the block before.</summary>
    private DeviceTransform(DeviceQueue queue, Processor host, WaveSet[] sets, Lattice whole, TransformBlock block)
    {
        _queue = queue;
        _block = block;
        _whole = whole;
        _waveCount = sets[0].Count;

        using var placed = new Scratch<PlacedWave>(_waveCount * sets.Length);
        var scales = new float[sets.Length];
        void Place(int set)
        {
            Span<PlacedWave> ofSet = placed.Span.Slice(set * _waveCount, _waveCount);
            block.Plan.PlaceByCell(sets[set], ofSet);
            scales[set] = ScaleOf(ofSet);
        }

        host.For(sets.Length, Place);
        _waves = queue.Upload("placed", placed.Span);
        _scales = queue.Upload("placedScales", scales);
        _window = queue.Upload("window", block.Plan.Kernel.Table);
        _ffts = [.. block.Plan.Axes.Select((axis, index) => DeviceFft.Upload(queue, $"axis{index}", axis))];
    }

    /// <summary>The nodes along x.</summary>
    private int Width => _ffts[0].Count;

    /// <summary>The lines of nodes along the last axis.</summary>
    private int Columns => _block.Plan.IsVolume ? Width * _ffts[1].Count : Width;

    /// <summary>Uploads the inputs, and returns the launches.</summary>
    public static Action Prepare(
        DeviceQueue queue,
        Processor host,
        WaveSet[] sets,
        Lattice lattice,
        ArrayView<float> fields
    )
    {
        TransformBlock[] blocks = TransformBlock.Of(lattice);
        DeviceTransform Upload(int index) => new(queue, host, sets, lattice, blocks[index]);

        // Blocks take turns in one set of buffers, since an upload waits for the launches before it.
        DeviceTransform first = Upload(0);
        return () =>
        {
            first.AddTo(fields);
            for (int index = 1; index < blocks.Length; index++)
                Upload(index).AddTo(fields);
        };
    }

    /// <summary>The window is at most 1, so no cell passes the sum of all amplitudes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float ScaleOf(ReadOnlySpan<PlacedWave> waves)
    {
        float sum = 0;
        foreach (ref readonly PlacedWave wave in waves)
            sum += Math.Abs(wave.Real) + Math.Abs(wave.Imaginary);
        return FixedSum.ScaleAbove(sum);
    }

    private void AddTo(ArrayView<float> fields)
    {
        int realizations = _scales.IntLength;
        long affordableCells = Math.Min(TransformBlock.MostCells, _queue.WorkBytes / BytesPerCell);
        int perLaunch = (int)Math.Clamp(affordableCells / _block.Cells, 1, realizations);
        for (int first = 0; first < realizations; first += perLaunch)
        {
            int count = Math.Min(perLaunch, realizations - first);
            ArrayView<long> spectra = Spread(first, count);
            ArrayView<ComplexFloat> sheets = TransformFirstAxis(spectra, count);
            if (_block.Plan.IsVolume)
                sheets = TransformMiddleAxis(sheets, count);
            TransformLastAxis(sheets, first, count, fields);
        }
    }

    private ArrayView<long> Spread(int first, int count)
    {
        var kernel = new SpreadKernel
        {
            Waves = _waves.SubView(first * _waveCount),
            Scales = _scales.SubView(first),
            Table = _window,
            Spectra = _queue.Buffer<long>("spectra", 2 * _block.Cells * count),
            LengthX = _ffts[0].Length,
            MiddleLength = _block.MiddleLength,
            LastLength = _ffts[^1].Length,
            Realizations = count,
            WaveCount = _waveCount,
            RunCount = Multiples.Groups(_waveCount, SpreadKernel.WavesPerRun),
            TapBits = SpreadKernel.BitsPerTap * _ffts.Length,
        };
        _queue.Clear(kernel.Spectra);

        // A wave that has a cell to itself costs a thread about four evaluations.
        const int WorkPerThread = 4 * SpreadKernel.WavesPerRun;
        int threadsPerRun = 1 << kernel.TapBits;
        int threads = checked(count * kernel.RunCount * threadsPerRun);
        int groups = Multiples.Groups(threads, KernelAttribute.GroupSize);
        _queue.LaunchInParts(groups, WorkPerThread, firstGroup => kernel with { FirstGroup = firstGroup });
        return kernel.Spectra;
    }

    private ArrayView<ComplexFloat> TransformFirstAxis(ArrayView<long> spectra, int realizations)
    {
        int rows = realizations * _block.Sheets * _block.MiddleLength;
        var kernel = new FirstAxisKernel
        {
            Source = spectra,
            Destination = _queue.Buffer<ComplexFloat>("rows", (long)rows * Width),
            Fft = _ffts[0],
            Rows = rows,
        };
        _queue.LaunchGroups(Multiples.Groups(rows, kernel.Fft.Lines), kernel);
        return kernel.Destination;
    }

    private ArrayView<ComplexFloat> TransformMiddleAxis(ArrayView<ComplexFloat> rows, int realizations)
    {
        int sheets = realizations * _block.Sheets;
        var kernel = new MiddleAxisKernel
        {
            Source = rows,
            Destination = _queue.Buffer<ComplexFloat>("sheets", (long)sheets * Columns),
            Fft = _ffts[1],
            Width = Width,
            Columns = sheets * Width,
        };
        _queue.LaunchGroups(Multiples.Groups(kernel.Columns, kernel.Fft.Lines), kernel);
        return kernel.Destination;
    }

    private void TransformLastAxis(ArrayView<ComplexFloat> sheets, int first, int count, ArrayView<float> fields)
    {
        int[] strides = _block.Plan.StridesIn(_whole);
        int pairs = Multiples.Groups(Columns, 2);
        var kernel = new LastAxisKernel
        {
            Source = sheets,
            Scales = _scales.SubView(first),
            Fields = fields.SubView(first * _whole.Count + _block.FirstNode),
            Fft = _ffts[^1],
            Columns = Columns,
            Width = Width,
            Pairs = pairs,
            AllPairs = pairs * count,
            StrideX = strides[0],
            MiddleStride = strides[1],
            LastStride = strides[^1],
            FieldStride = _whole.Count,
            End = _block.End,
        };
        _queue.LaunchGroups(Multiples.Groups(kernel.AllPairs, kernel.Fft.Lines), kernel);
    }
}
