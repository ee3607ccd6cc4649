using System.Globalization;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Gpu.Geostat.Copulas;
using Gpu.Geostat.Covariance;
using Gpu.Geostat.Geometry;
using Gpu.Geostat.Kriging;
using Gpu.Geostat.Prediction;

namespace Gpu.Geostat.IO.Files;

/// <summary>How a result was made: the version, and everything that decides its values.</summary>
public sealed class RunRecord
{
    internal const string VariablesName = "variables";
    internal const string LegendName = "legend";

    private const string SystemName = "crs";

    private const int FormatVersion = 1;

    /// <summary>Commas part the names of layers, so this stands for one within a name.</summary>
    private const string EscapedComma = "%2C";

    /// <summary>96 bits of the hash, which no two data sets share by chance.</summary>
    private const int FingerprintBytes = 12;

    private readonly JsonObject _parameters;

    /// <summary>A record of this version, with no parameters yet.</summary>
    public RunRecord()
        : this(ThisVersion(), []) { }

    private RunRecord(string version, JsonObject parameters)
    {
        Version = version;
        _parameters = parameters;
    }

    /// <summary>The release that made the result.</summary>
    public string Version { get; }

    /// <summary>The names of the parameters.</summary>
    public IEnumerable<string> Names => _parameters.Select(parameter => parameter.Key);

    /// <summary>The coordinate system of the result, if it has one.</summary>
    internal CoordinateSystem? System => CoordinateSystem.OfText(this[SystemName]);

    /// <summary>The names of the result's statistics; null if its layers are realizations.</summary>
    internal string[]? Statistics =>
        this["layers"]?.Split(',').Select(name => name.Replace(EscapedComma, ",", StringComparison.Ordinal)).ToArray();

    /// <summary>The names of the variables of a joint model; null if there is none.</summary>
    internal string[]? Variables => Texts(VariablesName);

    /// <summary>The names of the codes of classes; null if the result has none.</summary>
    internal string[]? Legend => Texts(LegendName);

    /// <summary>
    /// The covariance of the realizations, unless a marginal or a block lies between the model and their values.
    /// </summary>
    internal CovarianceModel? CovarianceOfValues
    {
        get
        {
            bool describesValues =
                Statistics is null
                && this["marginal"] is null
                && this["custom_correlation"] is null
                && this["block"] is null;
            return describesValues && this["model"] is { } text ? CovarianceModel.Parse(text) : null;
        }
    }

    /// <summary>A parameter as text, or null if there is none.</summary>
    public string? this[string name] =>
        _parameters[name] switch
        {
            null => null,
            JsonValue single => single.ToString(),
            JsonNode list => JsonFile.LineOf(list),
        };

    /// <summary>The record beside a result file, or null if it has none.</summary>
    public static RunRecord? Beside(string resultPath)
    {
        string path = PathBeside(resultPath);
        if (!File.Exists(path))
            return null;
        using Stream stream = InputFile.Open(path);
        return JsonFile.Read(stream, path, "a run record", json => From(json, path));
    }

    /// <summary>A short hash of lists of numbers, by which a record tells data apart without holding them.</summary>
    public static string Fingerprint(params IEnumerable<IReadOnlyList<double>> lists)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (IReadOnlyList<double> list in lists)
        {
            double[] numbers = list as double[] ?? [.. list];
            Append(hash, numbers.Length, MemoryMarshal.AsBytes(numbers.AsSpan()));
        }
        return TextOf(hash);
    }

    /// <summary>Sets a parameter, unless the value is null.</summary>
    public RunRecord Set(string name, JsonNode? value)
    {
        if (value is not null)
            _parameters[name] = value;
        return this;
    }

    /// <summary>Records a grid's shape, cell and origin, or a fingerprint of points.</summary>
    public RunRecord Set(Locations targets) => RunIdentity.AddTargets(this, targets);

    /// <summary>Records a fingerprint of the samples' coordinates and values.</summary>
    public RunRecord SetSamples(SampleSet samples) => RunIdentity.AddSamples(this, samples);

    /// <summary>Records a model, and the trend that it is kriged with.</summary>
    public RunRecord SetModel(FieldModel model, Trend? krigingTrend = null) =>
        RunIdentity.AddModel(this, model, krigingTrend);

    /// <summary>Records a predictor's samples, model and options.</summary>
    public RunRecord SetPredictor(Predictor predictor) =>
        RunIdentity.AddPredictor(SetSamples(predictor.Samples), predictor);

    /// <summary>Records a joint predictor's samples, model and options.</summary>
    public RunRecord SetPredictor(JointPredictor predictor) => SetAll(JointIdentity.Of(predictor, targets: null));

    /// <summary>Records a facies predictor's samples, model and options.</summary>
    public RunRecord SetPredictor(FaciesPredictor predictor) => SetAll(JointIdentity.Of(predictor, targets: null));

    /// <summary>Records a coordinate system, unless it is null. A table with this record is read back in it.</summary>
    public RunRecord SetSystem(CoordinateSystem? system) => Set(SystemName, system?.ToString());

    /// <summary>The record as a file beside a result, to be committed with it.</summary>
    public PendingFile WriteBeside(string resultPath) =>
        new PendingFile(PathBeside(resultPath)).Prepared(file => file.Stream.Write(Encoding.UTF8.GetBytes(ToText())));

    internal static RunRecord From(JsonElement json, string name)
    {
        JsonFile.RequireVersion(json, FormatVersion, name);
        string version = json.Text("geostat_version");

        // Of two members with one name, the later counts.
        JsonObject parameters = [];
        foreach (JsonProperty parameter in json.Required("parameters", JsonValueKind.Object).EnumerateObject())
            parameters[parameter.Name] = JsonFile.NodeOf(parameter.Value);
        return new RunRecord(version, parameters);
    }

    /// <summary>A parameter that is a list of numbers; null if there is none.</summary>
    internal double[]? Numbers(string name)
    {
        if (_parameters[name] is not { } node)
            return null;
        if (node is not JsonArray list || list.Any(item => item?.GetValueKind() != JsonValueKind.Number))
        {
            throw new InvalidInputException(
                $"'{name}' in a run record is not a list of numbers. Correct the record, or remove it."
            );
        }

        return [.. list.Select(item => double.Parse(item!.ToJsonString(), CultureInfo.InvariantCulture))];
    }

    internal RunRecord SetStatistics(IEnumerable<string> names) =>
        Set(
            "layers",
            string.Join(',', names.Select(name => name.Replace(",", EscapedComma, StringComparison.Ordinal)))
        );

    /// <summary>A short hash of lists of bytes.</summary>
    internal static string Fingerprint(byte[][] lists)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (byte[] list in lists)
            Append(hash, list.Length, list);
        return TextOf(hash);
    }

    internal RunRecord Copy() => new(Version, _parameters.DeepClone().AsObject());

    internal string ToText() => JsonFile.TextOf(ToJson()) + "\n";

    internal JsonObject ToJson() =>
        new()
        {
            ["format_version"] = FormatVersion,
            ["geostat_version"] = Version,
            ["parameters"] = _parameters.DeepClone(),
        };

    /// <summary>The parameters in which a stored record differs from this one, in words.</summary>
    internal string[] DifferencesFrom(RunRecord stored)
    {
        const string Absent = "not set";
        IEnumerable<string> differing = Names.Union(stored.Names).Where(name => !AgreesOn(name, stored));
        return [.. differing.Select(name => $"{name} was {stored[name] ?? Absent} and is now {this[name] ?? Absent}")];
    }

    /// <summary>The package's version, without the commit that the build appends after a plus sign.</summary>
    private static string ThisVersion()
    {
        AssemblyInformationalVersionAttribute attribute =
            typeof(RunRecord).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!;
        return attribute.InformationalVersion.Split('+')[0];
    }

    /// <summary>With its length in front, no list can pass numbers to the next unnoticed.</summary>
    private static void Append(IncrementalHash hash, int length, ReadOnlySpan<byte> bytes)
    {
        hash.AppendData(BitConverter.GetBytes(length));
        hash.AppendData(bytes);
    }

    private static string TextOf(IncrementalHash hash) =>
        "sha256:" + Convert.ToHexStringLower(hash.GetHashAndReset().AsSpan(0, FingerprintBytes));

    /// <summary>All of another record's parameters but its command.</summary>
    private RunRecord SetAll(RunRecord other)
    {
        foreach ((string name, JsonNode? value) in other._parameters.Where(parameter => parameter.Key != "command"))
            Set(name, value?.DeepClone());
        return this;
    }

    /// <summary>A parameter that is a list of texts; null if there is none.</summary>
    private string[]? Texts(string name)
    {
        if (_parameters[name] is not { } node)
            return null;
        if (node is not JsonArray { Count: > 0 } list || list.Any(item => item?.GetValueKind() != JsonValueKind.String))
        {
            throw new InvalidInputException(
                $"'{name}' in a run record is not a list of names. Correct the record, or remove it."
            );
        }
        return [.. list.Select(item => item!.GetValue<string>())];
    }

    private static string PathBeside(string resultPath) => resultPath + SideFiles.RunRecordSuffix;

    /// <summary>
    /// No value depends on the coordinate system, and a release may word it otherwise, or find one where an earlier
    /// release found none. So only two that contradict each other differ.
    /// </summary>
    private bool AgreesOn(string name, RunRecord stored)
    {
        if (name != SystemName)
            return this[name] == stored[name];
        return System is not { } system || stored.System?.AgreesWith(system) != false;
    }
}
