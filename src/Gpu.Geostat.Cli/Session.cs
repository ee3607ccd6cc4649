using System.Globalization;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.IO.Results;
using Gpu.Geostat.IO.Tables;

namespace Gpu.Geostat.Cli;

/// <summary>One run of a command: its option values, its back end, its outputs, and what it tells the user.</summary>
internal sealed class Session(ParseResult parsed, Verb verb) : IDisposable
{
    private readonly HashSet<string> _said = [], _paths = [];
    private readonly List<IDisposable> _owned = [];
    private readonly List<Action> _commits = [];
    private ComputeBackend? _backend;
    private PendingFile? _plot;

    public RunRecord Record { get; } = new RunRecord().Set("command", verb.Parents.FirstOrDefault() is { } parent and not RootCommand ? $"{parent.Name} {verb.Name}" : verb.Name);

    public string? Out => Common is null ? null : Get(Common.Out) is "-" ? null : Get(Common.Out);

    public long Seed => Get(Common!.Seed);

    public bool WantsPlot => Get(Common!.Plot) is not null;

    public string Device => Get(Common!.Device) ?? "auto";

    public int? Threads => Get(Common!.Threads);

    public int LocalRank { get; set; }

    public ComputeBackend Backend => _backend ??= Own(ComputeBackend.Open(Device, Threads, warning => Tell($"Warning: {warning}"), LocalRank));

    private CommonOptions? Common => verb.Common;

    private bool Quiet => Common is not null && Get(Common.Quiet);

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    public T? Get<T>(Argument<T> argument) => parsed.GetValue(argument);

    /// <summary>The items of an option that may be repeated, or hold a list with commas.</summary>
    public string[] List(Option<string[]> option) => [.. (Get(option) ?? []).SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries))];

    /// <summary>The numbers of a list option, or null if it was not given.</summary>
    public double[]? Numbers(Option<string[]> option) => List(option) is [_, ..] items ? Array.ConvertAll(items, item =>
        double.TryParse(item, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : throw new InvalidInputException($"{option.Name} takes numbers separated by commas, not '{item}'.")) : null;

    public static T Choice<T>(Symbol option, string text)
        where T : struct, Enum => Enum.GetValues<T>().Where(value => value.ToString().Equals(text.Replace("-", "", StringComparison.Ordinal), StringComparison.OrdinalIgnoreCase)).ToArray() is [var found]
        ? found : throw new InvalidInputException($"{option.Name} is '{text}'; the choices are: {string.Join(", ", Enum.GetNames<T>()).ToLowerInvariant()}.");

    public T? Choice<T>(Option<string?> option)
        where T : struct, Enum => Get(option) is { } text ? Choice<T>(option, text) : null;

    /// <summary>Prints notes and warnings, each once.</summary>
    public void Tell(params IEnumerable<string> notes)
    {
        foreach (string note in notes.Where(_said.Add))
        {
            if (note.StartsWith("Warning: ", StringComparison.Ordinal))
                Console.Error.WriteLine($"warning: {note["Warning: ".Length..]}");
            else if (!Quiet)
                Console.Error.WriteLine($"note: {note}");
        }
    }

    /// <summary>Runs work behind a progress bar, if there is a terminal to show one.</summary>
    public void WithProgress(string task, Action<IProgress<double>?> work)
    {
        if (Quiet || Console.IsErrorRedirected)
            work(null);
        else
            ProgressBar.Run(task, work);
    }

    /// <summary>Registers a file that is read, so that no output replaces it.</summary>
    public string Input(string path)
    {
        _paths.Add(Path.GetFullPath(path.Length == 0 ? "." : path));
        return path;
    }

    public string? Output(string? path) => path is null || _paths.Add(Path.GetFullPath(path.Length == 0 ? "." : path))
        ? path : throw new InvalidInputException($"'{path}' is already an input or another output of this command. Choose another name.");

    /// <summary>Opens the table of results, and the figure's file, before the work that fills them.</summary>
    public TableWriter OpenTable()
    {
        OpenPlot();
        RecordOptions();
        var table = Own(new TableWriter(Output(Out), Record));
        OnCommit(table.Commit);
        return table;
    }

    public ResultFile OpenResult(string? path, ResultLayout layout, Shard? shard = null, bool overwrite = false)
    {
        var file = Own(ResultFile.Create(Output(path), layout, shard, overwrite));
        OnCommit(file.Commit);
        return file;
    }

    public PendingFile OpenFile(string path)
    {
        var file = Own(new PendingFile(Output(path)!));
        OnCommit(file.Commit);
        return file;
    }

    public void OpenPlot()
    {
        if (_plot is null && Common is not null && Get(Common.Plot) is { } path)
            _plot = path.EndsWith(".png", StringComparison.OrdinalIgnoreCase) ? OpenFile(path) : throw new InvalidInputException($"Figures are PNG images, so name '{path}' .png.");
    }

    /// <summary>Records the options that were given, for the commands whose results follow from them directly.</summary>
    public void RecordOptions()
    {
        foreach (var given in parsed.CommandResult.Children.OfType<System.CommandLine.Parsing.OptionResult>().Where(o => !o.Implicit && o.Option.Name is not ("--out" or "--plot" or "--quiet" or "--threads")))
            Record.Set(given.Option.Name, given.Tokens.Count == 0 ? "true" : string.Join(',', given.Tokens.Select(token => token.Value)));
    }

    public void OnCommit(Action commit) => _commits.Add(commit);

    /// <summary>Draws the figure if one is wanted, and gives every output its name. The delegate keeps the graphics library unloaded otherwise.</summary>
    public void Finish(Action<Stream>? savePlot = null)
    {
        if (_plot is not null)
            (savePlot ?? throw new InvalidInputException($"geostat {verb.Name} draws no figure here. Drop --plot."))(_plot.Stream);
        _commits.ForEach(commit => commit());
    }

    public T Own<T>(T resource)
        where T : IDisposable
    {
        _owned.Add(resource);
        return resource;
    }

    public void Dispose() => _owned.ForEach(resource => resource.Dispose());
}
