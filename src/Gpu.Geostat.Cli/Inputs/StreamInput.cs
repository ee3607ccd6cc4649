using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Fields;
using Gpu.Geostat.IO.Results;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>
/// The options of the commands that stream layers: which statistics, how much memory, and which share of a store.
/// </summary>
internal sealed class StreamInput(Verb verb, string where)
{
    private const string DefaultMemory = "512MB";

    /// <summary>The first letters of the units, each 1024 times the one before.</summary>
    private const string Units = "BKMGT";

    private const double LeastMemory = 1 << 20;

    /// <summary>Far beyond any machine, and safely within a long.</summary>
    private const double MemoryLimit = 1e17;

    private readonly Option<string[]> _quantiles = verb.Option<string[]>(
        "--quantiles",
        "P[,P...]",
        $"Quantiles {where}, such as 0.05,0.5,0.95."
    );
    private readonly Option<string[]> _thresholds = verb.Option<string[]>(
        "--thresholds",
        "T[,T...]",
        $"Probabilities of exceeding these values, {where}."
    );
    private readonly Option<bool> _float64 = verb.Flag(
        "--float64",
        "Write binary formats in float64, for values whose mean dwarfs their variation."
    );
    private readonly Option<string?> _memory = verb.Option<string?>(
        "--memory",
        "SIZE",
        $"The budget for tiles, such as 256MB or 4GB. Default: {DefaultMemory}."
    );
    private readonly Option<string?> _shard = verb.Option<string?>(
        "--shard",
        "I/N",
        "Compute share I, from 0, of N of a .zarr store. Default: from mpirun, srun or a job array."
    );
    private readonly Option<bool> _overwrite = verb.Flag(
        "--overwrite",
        "Replace a .zarr store of geostat's instead of resuming it."
    );

    public SummaryStatistics Statistics(Session session)
    {
        double[] quantiles = session.Numbers(_quantiles) ?? [];
        double[] thresholds = session.Numbers(_thresholds) ?? [];
        return new SummaryStatistics { Quantiles = [.. quantiles.Distinct()], Thresholds = [.. thresholds.Distinct()] };
    }

    /// <summary>The budget in bytes. A number without a unit is megabytes.</summary>
    public long Memory(Session session)
    {
        string given = session.Get(_memory) ?? DefaultMemory;
        string text = given.Trim().ToUpperInvariant();
        string digits = text.TrimEnd('K', 'M', 'G', 'T', 'I', 'B', ' ');
        char unit = text[digits.Length..].Trim().FirstOrDefault('M');

        bool isNumber = OptionValues.TryParseNumber(digits, out double size);
        double bytes = size * Math.Pow(1024, Units.IndexOf(unit));
        if (!isNumber || bytes is not (>= LeastMemory and < MemoryLimit))
            throw new InvalidInputException($"--memory is '{given}'. Give at least 1MB, written like 256MB or 4GB.");
        return (long)bytes;
    }

    /// <summary>This process's share, which also decides its GPU.</summary>
    public Shard Share(Session session)
    {
        Shard shard = session.Get(_shard) is { } text ? Shard.Parse(text) : Shard.FromLauncher();
        if (shard.Count > 1 && session.WantsPlot)
        {
            throw new InvalidInputException(
                "Several processes cannot share a figure. Drop --plot, and draw it in a run of its own."
            );
        }

        session.LocalRank = shard.LocalRank;
        return shard;
    }

    public ResultFile Open(Session session, string? path, ResultLayout layout, Shard shard)
    {
        ResultFile file = session.Files.OpenResult(
            path,
            layout with
            {
                IsFloat64 = session.Get(_float64),
            },
            shard,
            session.Get(_overwrite)
        );
        session.Tell(file.TypedNotes);
        return file;
    }
}
