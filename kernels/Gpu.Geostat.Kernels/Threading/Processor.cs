using System.Runtime.ExceptionServices;
using System.Runtime.Intrinsics;

namespace Gpu.Geostat.Kernels.Threading;

/// <summary>
/// The threads and the vector width that host code may use. Work items never depend on the thread count, so neither do
/// results.
/// </summary>
/// <param name="Threads">The most that work at once.</param>
/// <param name="Wide">Whether to use 512-bit vectors.</param>
/// <param name="Cancellation">Checked before each work item.</param>
internal sealed record Processor(int Threads, bool Wide, CancellationToken Cancellation = default)
{
    public static Processor Default { get; } = new(Environment.ProcessorCount, Vector512.IsHardwareAccelerated);

    /// <summary>A GPU that may take over sums for which float32 is enough. It serves one thread at a time.</summary>
    public KernelRunner? Device { get; init; }

    /// <summary>For work inside a work item, whose thread is already one of several.</summary>
    public Processor Serial => this with { Threads = 1, Device = null };

    /// <summary>
    /// Calls the body with each number from 0 and below a count. Each thread takes the next one that is left.
    /// </summary>
    public void For(int count, Action<int> body)
    {
        int lastTaken = -1;
        void Work()
        {
            while (true)
            {
                int item = Interlocked.Increment(ref lastTaken);
                if (item >= count)
                    return;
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
            // The caller gets the exception that one thread would have thrown.
            ExceptionDispatchInfo.Throw(error.InnerExceptions[0]);
        }
    }

    /// <summary>
    /// The same for items that can use threads themselves. Whole items per thread need no waiting, so the threads share
    /// only those that are left over.
    /// </summary>
    public void ForTeams(int count, Action<Processor, int> body)
    {
        int oneThreadEach = count - count % Threads;
        For(oneThreadEach, item => body(Serial, item));
        for (int item = oneThreadEach; item < count; item++)
            body(this, item);
    }

    /// <summary>Calls the body with the start and the length of each block of a range.</summary>
    public void ForBlocks(int length, int block, Action<int, int> body)
    {
        int blocks = (int)(((long)length + block - 1) / block);
        For(blocks, index => body(index * block, Math.Min(block, length - index * block)));
    }

    /// <summary>The array of element(0), element(1) and so on, computed a block at a time.</summary>
    public T[] Map<T>(int length, int block, Func<int, T> element)
    {
        var results = new T[length];
        void Fill(int start, int count)
        {
            for (int i = start; i < start + count; i++)
                results[i] = element(i);
        }

        ForBlocks(length, block, Fill);
        return results;
    }
}
