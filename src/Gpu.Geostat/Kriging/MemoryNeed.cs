using Gpu.Geostat.Diagnostics;

namespace Gpu.Geostat.Kriging;

/// <summary>Says what a job needs, before it starts, if its budget or its machine has less.</summary>
internal static class MemoryNeed
{
    private const double Megabyte = 1 << 20;

    /// <summary>The runtime itself takes this much, so a job that needs no more is told, and goes on.</summary>
    private const long Trifle = 32L << 20;

    /// <param name="bytes">The least budget that would do.</param>
    /// <param name="budget">Null if none was given.</param>
    /// <param name="job">What needs them, as the start of a sentence.</param>
    /// <param name="otherwise">A remedy besides more memory.</param>
    /// <param name="notes">For a need that is too small to stop for.</param>
    public static void Require(double bytes, long? budget, string job, string otherwise, NoteList notes)
    {
        double megabytes = Math.Ceiling(bytes / Megabyte);
        long machine = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (bytes > machine)
        {
            throw InvalidInputException.Because(
                $"{job} needs {megabytes:F0} MB of memory, and this machine has {machine / Megabyte:F0} MB. {otherwise}"
            );
        }

        if (budget is not { } given || bytes <= given)
            return;
        if (bytes <= Trifle)
        {
            Tell(bytes, budget, job, notes);
            return;
        }

        string size = Invariant($"{megabytes:F0}MB");
        var remedy = new Remedy(RemedyKind.GiveMemory, $"Or raise the budget to {size}.", size);
        throw new InvalidInputException($"{job} {Shortfall(bytes, given)}. {otherwise}", remedy);
    }

    /// <summary>The same for a job that goes on whatever the budget is.</summary>
    public static void Tell(double bytes, long? budget, string job, NoteList notes)
    {
        if (budget is not { } given || bytes <= given)
            return;
        if (bytes <= Trifle)
            notes.Inform(NoteKind.Memory, $"{job} {Shortfall(bytes, given)}. It takes them.");
        else
            notes.Warn(NoteKind.Memory, $"{job.ToLowerInvariant()} {Shortfall(bytes, given)}. It takes them.");
    }

    private static string Shortfall(double bytes, long budget) =>
        Invariant(
            $"needs {Math.Ceiling(bytes / Megabyte):F0} MB of memory, and the budget is {budget / Megabyte:F0} MB"
        );
}
