using System.Globalization;

namespace Gpu.Geostat.IO.Results;

/// <summary>One process's share of a run that several compute together.</summary>
public sealed record Shard
{
    /// <summary>The variables that give a rank, a size and a rank on the machine: Open MPI's, MPICH's, and those of a Slurm job step.</summary>
    private static readonly (string Rank, string Size, string Local)[] Launchers =
    [
        ("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_LOCAL_RANK"),
        ("PMI_RANK", "PMI_SIZE", "MPI_LOCALRANKID"),
        ("SLURM_PROCID", "SLURM_STEP_NUM_TASKS", "SLURM_LOCALID"),
    ];

    /// <summary>Share <paramref name="index"/>, counted from 0, of <paramref name="count"/>.</summary>
    public Shard(int index, int count) => (Index, Count) = index >= 0 && index < count ? (index, count)
        : throw new InvalidInputException(Invariant($"There is no shard {index} of {count}. Give I/N with I from 0 to N - 1."));

    /// <summary>Which share, from 0.</summary>
    public int Index { get; }

    /// <summary>How many there are.</summary>
    public int Count { get; }

    /// <summary>The process's number among those on its machine, by which it picks a GPU.</summary>
    public int LocalRank { get; init; }

    /// <summary>Reads <c>I/N</c>.</summary>
    public static Shard Parse(string text) => text.Split('/') is [var index, var count] && Number(index) is { } i && Number(count) is { } n
        ? new(i, n) : throw new InvalidInputException($"'{text}' is not a shard. Write it like 0/8, counting from 0.");

    /// <summary>The share that mpirun, srun or a Slurm job array gave this process; all of the run without a launcher. Ranks within an array task divide its share.</summary>
    public static Shard FromLauncher(Func<string, string?>? environment = null)
    {
        int? Get(string name) => Number((environment ?? Environment.GetEnvironmentVariable)(name));
        var launcher = Launchers.FirstOrDefault(names => Get(names.Rank) is not null && Get(names.Size) is not null);
        var (rank, size) = launcher.Rank is null ? (0, 1) : (Get(launcher.Rank)!.Value, Get(launcher.Size)!.Value);
        int local = (launcher.Local is null ? null : Get(launcher.Local)) ?? Get("SLURM_LOCALID") ?? 0;
        if (Get("SLURM_ARRAY_TASK_ID") is not { } task || Get("SLURM_ARRAY_TASK_COUNT") is not { } tasks)
            return new(rank, size) { LocalRank = local };

        int first = Get("SLURM_ARRAY_TASK_MIN") ?? 0, step = Math.Max(1, Get("SLURM_ARRAY_TASK_STEP") ?? 1);
        if (Get("SLURM_ARRAY_TASK_MAX") is { } last && last != first + (tasks - 1) * step)
            throw new InvalidInputException("The job array's task numbers are not evenly spaced, so they do not divide the work. Use a range such as 0-7, or give --shard I/N.");
        return new((task - first) / step * size + rank, tasks * size) { LocalRank = local };
    }

    private static int? Number(string? text) => int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int value) ? value : null;
}
