namespace Gpu.Geostat.Kernels.Contracts;

/// <summary>One thread's <see cref="Scratch{T}"/> of doubles, which grows to the largest need.</summary>
internal sealed unsafe class Room : IDisposable
{
    /// <summary>One of the widest vectors, by which reads and writes may pass the end.</summary>
    public const int Slack = 8;

    private Scratch<double> _memory;
    private int _capacity = -1;

    /// <summary>Memory for this many numbers. What it held before is lost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* For(int length)
    {
        if (length > _capacity)
            Grow(length);
        return _memory.Pointer;
    }

    public void Dispose()
    {
        if (_capacity >= 0)
            _memory.Dispose();
        _capacity = -1;
    }

    private void Grow(int length)
    {
        Dispose();
        _memory = new Scratch<double>(length + Slack);
        _capacity = length;
    }
}
