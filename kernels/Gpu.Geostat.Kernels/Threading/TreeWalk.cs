namespace Gpu.Geostat.Kernels.Threading;

/// <summary>One thread's part in a <see cref="TreeWalk"/>, with its working memory.</summary>
internal interface ITreeWorker<TTask> : IDisposable
{
    /// <summary>Does the work of one box, and returns that of its children.</summary>
    /// <param name="task">The box, with what it inherits.</param>
    /// <param name="depth">
    /// What the children inherit may be kept in managed memory of the worker's, one piece for each depth.
    /// </param>
    TTask[] Visit(TTask task, int depth);
}

/// <summary>Visits a tree from its root down: its top level by level, and then a whole branch per work item.</summary>
internal static class TreeWalk
{
    /// <summary>Branches differ much in their work, so each thread needs many.</summary>
    private const int BranchesPerThread = 16;

    public static void Run<TTask>(Processor processor, TTask root, Func<ITreeWorker<TTask>> newWorker)
        where TTask : class
    {
        TTask[] level = [root];
        int enough = processor.Threads > 1 ? BranchesPerThread * processor.Threads : 1;
        while (level.Length > 0 && level.Length < enough)
        {
            TTask[] parents = level;
            TTask[] VisitOne(int index)
            {
                using ITreeWorker<TTask> worker = newWorker();
                return worker.Visit(parents[index], depth: 0);
            }

            level = [.. processor.Map(parents.Length, block: 1, VisitOne).SelectMany(children => children)];
        }

        void VisitBranch(int index)
        {
            using ITreeWorker<TTask> worker = newWorker();
            Descend(worker, level[index], depth: 0, processor.Cancellation);
        }

        processor.For(level.Length, VisitBranch);
    }

    private static void Descend<TTask>(ITreeWorker<TTask> worker, TTask task, int depth, CancellationToken cancellation)
        where TTask : class
    {
        cancellation.ThrowIfCancellationRequested();
        foreach (TTask child in worker.Visit(task, depth))
            Descend(worker, child, depth + 1, cancellation);
    }
}
