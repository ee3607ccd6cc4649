using Gpu.Geostat.Cli.Running;
using Gpu.Geostat.Fields;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Results;
using Gpu.Geostat.Kriging;

namespace Gpu.Geostat.Cli.Inputs;

/// <summary>
/// The options of the commands that stream layers: which statistics, how much memory, and which share of a store.
/// </summary>
internal sealed class StreamInput(Verb verb, string where, string thresholdsAlso = "")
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
        $"Probabilities of exceeding these values, {where}.{thresholdsAlso}"
    );
    private readonly Option<bool> _float64 = verb.Flag(
        Topic.Storage,
        "--float64",
        "Write binary formats in float64, for values whose mean dwarfs their variation."
    );
    private readonly Option<string?> _memory = verb.Option<string?>(
        Topic.Storage,
        "--memory",
        "SIZE",
        $"The budget, such as 256MB or 4GB. Default: {DefaultMemory} for tiles, and what the samples need."
    );
    private readonly Option<string?> _shard = verb.Option<string?>(
        Topic.Storage,
        "--shard",
        "I/N",
        "Compute share I, from 0, of N of a .zarr store. Default: from mpirun, srun or a job array."
    );
    private readonly Option<bool> _overwrite = verb.Flag(
        Topic.Storage,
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

    /// <summary>
    /// Kriging options with the budget, if one is given, and with the neighborhoods of a store that is resumed.
    /// </summary>
    /// <param name="session">The run.</param>
    /// <param name="options">As they were given.</param>
    /// <param name="samples">The number of samples.</param>
    /// <param name="outputs">The paths that may be stores.</param>
    /// <param name="recordOf">The record of the run with some options.</param>
    public KrigingOptions Complete(
        Session session,
        KrigingOptions options,
        int samples,
        string?[] outputs,
        Func<KrigingOptions, RunRecord> recordOf
    )
    {
        if (!session.Get(_overwrite))
            options = EarlierNeighborhoods.Adopt(session, options, samples, outputs, recordOf);
        return WithMemory(session, options);
    }

    /// <summary>Kriging options with the budget, if one is given.</summary>
    public KrigingOptions WithMemory(Session session, KrigingOptions options) =>
        session.Has(_memory) ? options with { MemoryBytes = Memory(session) } : options;

    public void RefuseStatistics(Session session) =>
        session.Refuse(
            "concerns numbers, and these are classes. Drop it; each class gets its probability or its share",
            _quantiles,
            _thresholds
        );

    /// <summary>This process's share, which also decides its GPU.</summary>
    public Shard Share(Session session)
    {
        Shard shard = session.Get(_shard) is { } text ? Shard.Parse(text) : Shard.FromLauncher();
        if (IsFromLauncher(session, shard))
        {
            session.Messages.Inform(
                Invariant($"This process computes only share {shard.Index}/{shard.Count}, which it takes from the ")
                    + "variables of mpirun, srun or a Slurm job array. If it has an output of its own, give "
                    + "--shard 0/1."
            );
        }

        if (shard.Count > 1 && session.WantsPlot)
        {
            throw new InvalidInputException(
                "Several processes cannot share a figure. Drop --plot, or give --shard 0/1 for a run of its own."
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
        if (shard.Count > 1)
            session.Files.AfterCommit(() => TellIfIncomplete(session, path!, shard));
        return file;
    }

    private bool IsFromLauncher(Session session, Shard shard) => shard.Count > 1 && !session.Has(_shard);

    /// <summary>
    /// Whoever gave the share expects this. Whoever did not may be waiting for processes that will never come.
    /// </summary>
    private void TellIfIncomplete(Session session, string path, Shard shard)
    {
        var store = ZarrStore.Open(path);
        long chunks = store.ChunksPerLayer * store.Layers;
        long done = store.FinishedChunks().Sum();
        if (done == chunks)
            return;

        string state = Invariant(
            $"share {shard.Index}/{shard.Count} is done, and {path} is incomplete, with {done} of {chunks} chunks."
        );
        if (IsFromLauncher(session, shard))
        {
            session.Messages.Warn(
                $"{state} Unless other processes write the same store, run this again with --shard 0/1 to finish it."
            );
        }
        else
        {
            session.Messages.Inform($"The {state}");
        }
    }
}
