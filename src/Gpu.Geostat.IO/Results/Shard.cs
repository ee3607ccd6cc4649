using System.Globalization;
using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Results;

/// <summary>One process's share of a run that several compute together.</summary>
public sealed record Shard
{
    private const string SlurmLocalRank = "SLURM_LOCALID";

    /// <summary>Open MPI, MPICH, and a step of a Slurm job.</summary>
    private static readonly Launcher[] Launchers =
    [
        new("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_LOCAL_RANK"),
        new("PMI_RANK", "PMI_SIZE", "MPI_LOCALRANKID"),
        new("SLURM_PROCID", "SLURM_STEP_NUM_TASKS", SlurmLocalRank),
    ];

    /// <summary>Share <paramref name="index"/>, counted from 0, of <paramref name="count"/>.</summary>
    public Shard(int index, int count)
    {
        if (index < 0 || index >= count)
        {
            throw InvalidInputException.Because(
                $"There is no shard {index} of {count}. Give I/N with I from 0 to N - 1."
            );
        }

        Index = index;
        Count = count;
    }

    /// <summary>Which share, from 0.</summary>
    public int Index { get; }

    /// <summary>How many there are.</summary>
    public int Count { get; }

    /// <summary>The process's number among those on its machine, by which it picks a GPU.</summary>
    public int LocalRank { get; init; }

    /// <summary>All of a run.</summary>
    internal static Shard Whole { get; } = new(index: 0, count: 1);

    /// <summary>Reads <c>I/N</c>.</summary>
    public static Shard Parse(string text)
    {
        if (Array.ConvertAll(text.Split('/'), NumberIn) is [{ } index, { } count])
            return new Shard(index, count);
        throw new InvalidInputException($"'{text}' is not a shard. Write it like 0/8, counting from 0.");
    }

    /// <summary>
    /// The share that mpirun, srun or a Slurm job array gave this process; all of the run without a launcher. Ranks
    /// within an array task divide its share.
    /// </summary>
    public static Shard FromLauncher(Func<string, string?>? environment = null)
    {
        environment ??= Environment.GetEnvironmentVariable;
        int? Variable(string? name) => name is null ? null : NumberIn(environment(name));

        Launcher? launcher = Array.Find(Launchers, names =>
            Variable(names.Rank) is not null && Variable(names.Size) is not null
        );
        int rank = Variable(launcher?.Rank) ?? 0;
        int ranks = Variable(launcher?.Size) ?? 1;
        int localRank = Variable(launcher?.LocalRank) ?? Variable(SlurmLocalRank) ?? 0;
        (int task, int tasks) = ArrayTask(Variable);
        return new Shard(task * ranks + rank, tasks * ranks) { LocalRank = localRank };
    }

    /// <summary>
    /// This task of a Slurm job array, counted from 0, and the number of tasks; the only one of 1 outside an array.
    /// </summary>
    private static (int Task, int Tasks) ArrayTask(Func<string, int?> variable)
    {
        if (variable("SLURM_ARRAY_TASK_ID") is not { } id || variable("SLURM_ARRAY_TASK_COUNT") is not { } tasks)
            return (0, 1);
        int first = variable("SLURM_ARRAY_TASK_MIN") ?? 0;
        int step = Math.Max(1, variable("SLURM_ARRAY_TASK_STEP") ?? 1);
        if (variable("SLURM_ARRAY_TASK_MAX") is { } last && last != first + (tasks - 1) * step)
        {
            throw new InvalidInputException(
                "The job array's task numbers are not evenly spaced, so they do not divide the work.",
                Remedies.GiveShard
            );
        }

        return ((id - first) / step, tasks);
    }

    private static int? NumberIn(string? text) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int value) ? value : null;

    /// <summary>
    /// The variables in which a launcher gives a process its rank, the number of ranks, and its rank on its machine.
    /// </summary>
    private sealed record Launcher(string Rank, string Size, string LocalRank);
}
