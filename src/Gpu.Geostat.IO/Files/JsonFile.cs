using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Gpu.Geostat.IO.Files;

/// <summary>What the JSON formats share.</summary>
internal static partial class JsonFile
{
    /// <summary>Room for a line of comment before the first brace.</summary>
    private const int CharactersToJudge = 256;

    /// <summary>A document is read as one string, which cannot be much longer.</summary>
    private const int MostBytes = 1000 << 20;

    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    /// <summary>The same bytes on every system, with plus signs and quotes in model text left readable.</summary>
    private static readonly JsonSerializerOptions Readable = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    private static readonly JsonSerializerOptions OnOneLine = new(Readable) { WriteIndented = false };

    /// <summary>Whether a stream starts with an object, perhaps after a comment.</summary>
    public static bool Recognizes(Stream stream)
    {
        ReadOnlySpan<char> text = InputFile.PeekText(stream, CharactersToJudge).TrimStart();
        return text is ['{', ..] || (text is ['/', '/', ..] && text.Contains("\n{", StringComparison.Ordinal));
    }

    /// <summary>
    /// Reads a document, and turns any surprise in its structure into an error that says what <paramref name="kind"/>
    /// of file was expected.
    /// </summary>
    public static T Read<T>(Stream stream, string name, string kind, Func<JsonElement, T> read)
    {
        if (stream.Length > MostBytes)
        {
            throw InvalidInputException.Because(
                $"{name} is larger than the limit for JSON, {MostBytes >> 20} MB. For so many features, use a "
                    + $"GeoPackage."
            );
        }

        try
        {
            using StreamReader reader = InputFile.OpenText(stream);
            using var document = JsonDocument.Parse(WithoutNaN(reader.ReadToEnd()), Lenient);
            return read(document.RootElement);
        }
        catch (Exception error) when (IsSurprise(error))
        {
            throw new InvalidInputException(
                $"{name} is not {kind}: {ForeignError.Reason(error)} Correct it, or make it again.",
                error
            );
        }
    }

    /// <summary>A member of an object; null if it is missing or null.</summary>
    public static JsonElement? Optional(this JsonElement json, string name)
    {
        if (json.ValueKind != JsonValueKind.Object)
            throw new JsonException($"there is {WordsFor(json.ValueKind)} where an object with '{name}' should be.");
        return json.TryGetProperty(name, out JsonElement value) && value.ValueKind != JsonValueKind.Null ? value : null;
    }

    /// <summary>The same, for a member that must be of one kind if it is there.</summary>
    public static JsonElement? Optional(this JsonElement json, string name, JsonValueKind kind)
    {
        JsonElement? member = json.Optional(name);
        bool isTruthValue = kind == JsonValueKind.True && member?.ValueKind == JsonValueKind.False;
        if (member is { } found && found.ValueKind != kind && !isTruthValue)
        {
            throw new JsonException(
                $"its key '{name}' is {WordsFor(found.ValueKind)}, and should be {WordsFor(kind)}."
            );
        }

        return member;
    }

    public static JsonElement Required(this JsonElement json, string name, JsonValueKind kind) =>
        json.Optional(name, kind) ?? throw new JsonException($"it lacks the key '{name}'.");

    public static string Text(this JsonElement json, string name) =>
        json.Required(name, JsonValueKind.String).GetString()!;

    public static double Number(this JsonElement json, string name) =>
        Finite(json.Required(name, JsonValueKind.Number), name);

    public static double[] Numbers(this JsonElement json, string name) =>
        [.. json.Items(name, JsonValueKind.Number).Select(item => Finite(item, name))];

    /// <summary>A list that must have a length.</summary>
    public static double[] Numbers(this JsonElement json, string name, int length)
    {
        double[] numbers = json.Numbers(name);
        if (numbers.Length != length)
        {
            throw new JsonException(
                Invariant($"its list '{name}' has {numbers.Length} numbers, and should have {length}.")
            );
        }
        return numbers;
    }

    /// <summary>A list that is not empty, and in which each number is above the one before.</summary>
    public static double[] Ascending(this JsonElement json, string name)
    {
        double[] numbers = json.Numbers(name);
        if (numbers.Length == 0 || numbers.Zip(numbers.Skip(1)).Any(pair => pair.First >= pair.Second))
            throw new JsonException($"its list '{name}' is empty, or does not ascend.");
        return numbers;
    }

    public static string[] Texts(this JsonElement json, string name) =>
        [.. json.Items(name, JsonValueKind.String).Select(item => item.GetString()!)];

    /// <summary>The items of a list, which must all be of one kind.</summary>
    public static IEnumerable<JsonElement> Items(this JsonElement json, string name, JsonValueKind kind)
    {
        foreach (JsonElement item in json.Required(name, JsonValueKind.Array).EnumerateArray())
        {
            if (item.ValueKind != kind)
            {
                throw new JsonException(
                    $"its list '{name}' holds {WordsFor(item.ValueKind)} where {WordsFor(kind)} should be."
                );
            }

            yield return item;
        }
    }

    /// <summary>
    /// A copy that outlives its document. It is read in full now, while a fault in it is still the file's.
    /// </summary>
    public static JsonNode? NodeOf(JsonElement json)
    {
        JsonNode? node = JsonNode.Parse(json.GetRawText(), documentOptions: Lenient);
        node?.ToJsonString();
        return node;
    }

    public static void RequireVersion(JsonElement json, int known, string name)
    {
        double version = json.Number("format_version");
        if (version > known)
        {
            throw InvalidInputException.Because(
                $"{name} has format version {version}, but this release reads up to {known}. Upgrade geostat."
            );
        }
    }

    public static string LineOf(JsonNode json) => json.ToJsonString(OnOneLine);

    public static string TextOf(JsonObject json) => json.ToJsonString(Readable);

    /// <summary>
    /// The same with escapes for all other letters, for Python's zarr, which reads nothing but ASCII.
    /// </summary>
    public static string AsciiTextOf(JsonObject json)
    {
        static string Escaped(char letter) => char.IsAscii(letter) ? $"{letter}" : Invariant($"\\u{(int)letter:x4}");

        return string.Concat(TextOf(json).Select(Escaped));
    }

    public static JsonArray ArrayOf(IEnumerable<double> numbers) =>
        [.. numbers.Select(number => JsonValue.Create(number))];

    public static JsonArray ArrayOf(IEnumerable<string> texts) => [.. texts.Select(text => JsonValue.Create(text))];

    private static double Finite(JsonElement number, string name)
    {
        if (!number.TryGetDouble(out double value) || !double.IsFinite(value))
            throw new JsonException($"its key '{name}' holds a number that is too large.");
        return value;
    }

    private static string WordsFor(JsonValueKind kind) =>
        kind switch
        {
            JsonValueKind.Object => "an object",
            JsonValueKind.Array => "a list",
            JsonValueKind.String => "a text",
            JsonValueKind.Number => "a number",
            JsonValueKind.Null => "null",
            _ => "true or false",
        };

    private static bool IsSurprise(Exception error) =>
        error
            is JsonException
                or InvalidOperationException
                or KeyNotFoundException
                or FormatException
                or IndexOutOfRangeException
                or ArgumentException;

    /// <summary>Python and GDAL write a missing number as a bare NaN, which JSON forbids.</summary>
    private static string WithoutNaN(string json)
    {
        if (!json.Contains("NaN", StringComparison.Ordinal))
            return json;
        return StringOrNaN().Replace(json, match => match.Groups["nan"].Success ? "null" : match.Value);
    }

    /// <summary>Strings are matched too, so that a NaN inside one stays.</summary>
    [GeneratedRegex(@"""(?>[^""\\]+|\\.)*""?|(?<nan>-?NaN)")]
    private static partial Regex StringOrNaN();
}
