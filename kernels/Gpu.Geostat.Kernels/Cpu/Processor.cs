using System.Runtime.ExceptionServices;
using System.Runtime.Intrinsics;

namespace Gpu.Geostat.Kernels.Cpu;

/// <summary>The threads and the vector width that host code may use. Work items never depend on the thread count, so neither do results.</summary>
internal sealed record Processor(int Threads, bool Wide, CancellationToken Cancellation = default)
{
    public static Processor Default { get; } = new(Environment.ProcessorCount, Vector512.IsHardwareAccelerated);

    public Processor Serial => this with { Threads = 1 };

    public void For(int count, Action<int> body)
    {
        int next = -1;
        void Work()
        {
            for (int item; (item = Interlocked.Increment(ref next)) < count;)
            {
                Cancellation.ThrowIfCancellationRequested();
                body(item);
            }
        }

        int workers = Math.Min(Threads, count);
        if (workers <= 1)
        {
            Work();
            return;
        }

        try
        {
            Parallel.For(0, workers, _ => Work());
        }
        catch (AggregateException error)
        {
            ExceptionDispatchInfo.Throw(error.InnerExceptions[0]);
        }
    }

    /// <summary>Calls the body with the start and the length of each block of a range.</summary>
    public void ForBlocks(int length, int block, Action<int, int> body) =>
        For((int)(((long)length + block - 1) / block), i => body(i * block, Math.Min(block, length - i * block)));
}
