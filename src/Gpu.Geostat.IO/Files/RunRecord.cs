using System.Reflection;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Gpu.Geostat.Geometry;

namespace Gpu.Geostat.IO.Files;

/// <summary>How a result was made: the version, and everything that decides its values.</summary>
public sealed class RunRecord
{
    private const int FormatVersion = 1;

    private readonly JsonObject _parameters;

    /// <summary>A record of this version, with no parameters yet.</summary>
    public RunRecord()
        : this(typeof(RunRecord).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0], [])
    {
    }

    private RunRecord(string version, JsonObject parameters) => (Version, _parameters) = (version, parameters);

    /// <summary>The release that made the result.</summary>
    public string Version { get; }

    /// <summary>The names of the parameters.</summary>
    public IEnumerable<string> Names => _parameters.Select(parameter => parameter.Key);

    internal static JsonSerializerOptions Json { get; } = new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>A parameter as text, or null if there is none.</summary>
    public string? this[string name] => _parameters[name] is { } value ? value is JsonValue ? value.ToString() : value.ToJsonString() : null;

    /// <summary>The record beside a result file, or null if it has none.</summary>
    public static RunRecord? Beside(string resultPath)
    {
        if (!File.Exists(PathBeside(resultPath)))
            return null;
        using var stream = InputFile.Open(PathBeside(resultPath));
        return InputFile.ReadJson(stream, PathBeside(resultPath), "a run record", json => From(json, PathBeside(resultPath)));
    }

    /// <summary>A short hash of lists of numbers, by which a record tells data apart without holding them.</summary>
    public static string Fingerprint(params IEnumerable<IReadOnlyList<double>> lists)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var list in lists)
        {
            hash.AppendData(BitConverter.GetBytes(list.Count));
            hash.AppendData(MemoryMarshal.AsBytes<double>(list as double[] ?? [.. list]));
        }
        return "sha256:" + Convert.ToHexStringLower(hash.GetHashAndReset().AsSpan(0, 12));
    }

    /// <summary>Sets a parameter, unless the value is null.</summary>
    public RunRecord Set(string name, JsonNode? value)
    {
        if (value is not null)
            _parameters[name] = value;
        return this;
    }

    /// <summary>Records a grid's shape, cell and origin, or a fingerprint of points.</summary>
    public RunRecord Set(Locations targets) => targets is Grid grid
        ? Set("grid", string.Join('x', grid.Shape)).Set("cell", ArrayOf(grid.Cell)).Set("origin", ArrayOf(grid.Origin))
        : Set("points", Fingerprint(Enumerable.Range(0, targets.Dimension).Select(((PointSet)targets).Axis)));

    /// <summary>The record as a file beside a result, to be committed with it.</summary>
    public PendingFile WriteBeside(string resultPath) => new PendingFile(PathBeside(resultPath)).With(ToJson().ToJsonString(Json) + "\n");

    internal static JsonArray ArrayOf(IEnumerable<double> values) => [.. values.Select(v => JsonValue.Create(v))];

    internal static void RequireVersion(JsonElement json, int known, string name)
    {
        if (json.GetProperty("format_version").GetInt32() is var version && version > known)
            throw new InvalidInputException(Invariant($"{name} has format version {version}, but this release reads up to {known}. Upgrade geostat."));
    }

    internal static RunRecord From(JsonElement json, string name)
    {
        RequireVersion(json, FormatVersion, name);
        return new(json.GetProperty("geostat_version").GetString()!, JsonNode.Parse(json.GetProperty("parameters").GetRawText())!.AsObject());
    }

    internal RunRecord Copy() => new(Version, _parameters.DeepClone().AsObject());

    internal JsonObject ToJson() => new() { ["format_version"] = FormatVersion, ["geostat_version"] = Version, ["parameters"] = _parameters.DeepClone() };

    /// <summary>The parameters in which a stored record differs from this one, in words.</summary>
    internal string[] DifferencesFrom(RunRecord stored) =>
        [.. Names.Union(stored.Names).Where(name => this[name] != stored[name]).Select(name => $"{name} was {stored[name] ?? "not set"} and is now {this[name] ?? "not set"}")];

    private static string PathBeside(string resultPath) => resultPath + ".run.json";
}
