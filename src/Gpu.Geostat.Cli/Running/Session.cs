using Gpu.Geostat.Cli.Terminal;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Results;
using Gpu.Geostat.IO.Tables;
using Gpu.Geostat.Plots;

namespace Gpu.Geostat.Cli.Running;

/// <summary>One run of a command: its option values, its back end, its files, and what it tells the user.</summary>
internal sealed class Session : OptionValues, IDisposable
{
    private const string StandardOutput = "-";

    private readonly Verb _verb;
    private readonly Transcript? _transcript;
    private ComputeBackend? _backend;
    private PendingFile? _plot;
    private readonly Dictionary<Option, object> _read = [];

    public Session(ParseResult parsed, Verb verb, Transcript? transcript = null)
        : base(parsed)
    {
        _verb = verb;
        Record = new RunRecord().Set("command", verb.FullName());
        _transcript = transcript;
        IsQuiet = transcript?.IsQuiet ?? (verb.Common is not null && Get(verb.Common.Quiet));
        Messages = new Messages(IsQuiet) { Listener = transcript is null ? null : transcript.Messages.Add };
        Files = new RunFiles(transcript?.TablePath);
        if (verb.Common is not { } common)
            return;

        Out = Get(common.Out) == StandardOutput ? null : Get(common.Out);
        PlotPath = Get(common.Plot);
        Seed = Get(common.Seed) ?? 0;
        Device = Get(common.Device);
        Threads = Get(common.Threads);
        WarnOfThousands();
    }

    /// <summary>
    /// The record beside a table of results. Grids and stores get theirs from <see cref="ResultLayout"/>.
    /// </summary>
    public RunRecord Record { get; }

    public Messages Messages { get; }

    public bool IsQuiet { get; }

    public RunFiles Files { get; }

    public FigureUnits Units { get; } = new();

    /// <summary>The coordinate systems of the files that were read, which must agree.</summary>
    public InputSystems Systems { get; } = new();

    /// <summary>
    /// What the coordinates are, once an option or the samples have said that they are degrees. Later files follow it.
    /// </summary>
    public Surface Surface { get; set; }

    /// <summary>The main result's path; null is standard output.</summary>
    public string? Out { get; }

    public long Seed { get; }

    public bool WantsPlot => PlotPath is not null;

    /// <summary>The device that was asked for, if any.</summary>
    public string? Device { get; }

    public int? Threads { get; }

    /// <summary>This process's number among those on its node, which spreads them over the node's cards.</summary>
    public int LocalRank { get; set; }

    /// <summary>Opened at first use, so that wrong input is refused before any device is started.</summary>
    public ComputeBackend Backend =>
        _backend ??= ComputeBackend.Open(Device ?? "auto", Threads, Messages.Warn, LocalRank);

    private string? PlotPath { get; }

    public void Tell(IEnumerable<Note> notes) => Messages.Tell(notes);

    public void TellLegend(IEnumerable<string> classes)
    {
        IEnumerable<string> entries = classes.Select((name, code) => Invariant($"{code} {name}"));
        Messages.Inform($"The codes of the classes are: {string.Join(", ", entries)}.");
    }

    /// <summary>What an option's file holds, which is read only once, since it may be a pipe.</summary>
    public T Once<T>(Option option, Func<T> read)
        where T : class
    {
        if (!_read.ContainsKey(option))
            _read[option] = read();
        return (T)_read[option];
    }

    /// <summary>
    /// Takes note of an input's coordinate system, and refuses one that contradicts an earlier input's.
    /// </summary>
    public void AddSystem(string path, CoordinateSystem? system)
    {
        Systems.Add(path, system);
        Tell(Systems.TypedNotes);
        Units.System ??= system;
    }

    /// <summary>Opens the table of results, and the figure's file, before the work that fills them.</summary>
    public TableWriter OpenTable()
    {
        OpenPlot();
        RecordOptions();
        return Files.OpenTable(Out, Record);
    }

    /// <summary>Opens a further table, if its option was given.</summary>
    public TableWriter? OpenTable(Option<string?> option) =>
        Get(option) is { } path ? Files.OpenTable(path, Record) : null;

    public void OpenPlot()
    {
        if (_plot is not null || PlotPath is null || _transcript is not null)
            return;
        if (!PlotPath.EndsWith(".png", StringComparison.OrdinalIgnoreCase))
            throw new InvalidInputException($"Figures are PNG images, so name '{PlotPath}' .png.");
        _plot = Files.OpenFile(PlotPath);
    }

    /// <summary>
    /// Records the options that were given, for the commands whose results follow from them directly.
    /// </summary>
    public void RecordOptions()
    {
        foreach ((Option option, string text) in Typed)
        {
            if (_verb.Common?.AffectsResult(option) != false)
                Record.Set(option.Name, text);
        }
    }

    /// <summary>Writes a result that is text to standard output.</summary>
    public void Print(string text)
    {
        try
        {
            if (_transcript is null)
                Console.WriteLine(text);
            else
                _transcript.Printed = text;
        }
        catch (Exception error) when (error is IOException or ArgumentOutOfRangeException)
        {
            // The second is how .NET reports a limit on the size of a file.
            throw new IOException(
                "Cannot write standard output: its disk is full, or its file has reached a limit. Send it elsewhere.",
                error
            );
        }
    }

    /// <summary>Draws the figure if one is wanted, and gives every output its name.</summary>
    /// <param name="draw">A delegate, so that the graphics library stays unloaded unless it is called.</param>
    public void Finish(Func<Figure>? draw = null)
    {
        if (WantsPlot)
        {
            if (draw is null)
                throw new InvalidInputException($"geostat {_verb.Name} draws no figure here. Drop --plot.");
            Save(draw());
        }
        Files.Commit();
    }

    public void Dispose()
    {
        Files.Dispose();
        _backend?.Dispose();
    }

    private void Save(Figure figure)
    {
        OpenPlot();
        figure = figure.WithUnits(Units.Length, Units.Height, Units.OfValues);
        if (_transcript is null)
            figure.SavePng(_plot!.Stream);
        else
            _transcript.Figure = figure;
    }

    /// <summary>In much of the world, 1,500 is one and a half.</summary>
    private void WarnOfThousands()
    {
        foreach ((Option option, string text) in Typed)
        {
            if (option is Option<double?> size && text.Contains(','))
                Messages.Warn(Invariant($"{option.Name} {text} is taken as {Get(size)}. Decimals follow a point."));
        }
    }
}
