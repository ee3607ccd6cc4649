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

    /// <summary>Whether a stream starts with an object, perhaps after a comment.</summary>
    public static bool Recognizes(Stream stream)
    {
        var start = new char[CharactersToJudge];
        using (StreamReader reader = InputFile.OpenText(stream))
            reader.ReadBlock(start);
        stream.Position = 0;

        ReadOnlySpan<char> text = start.AsSpan().TrimStart();
        return text is ['{', ..] || (text is ['/', '/', ..] && text.Contains("\n{", StringComparison.Ordinal));
    }

    /// <summary>
    /// Reads a document, and turns any surprise in its structure into an error that says what <paramref name="kind"/>
    /// of file was expected.
    /// </summary>
    public static T Read<T>(Stream stream, string name, string kind, Func<JsonElement, T> read)
    {
        try
        {
            using StreamReader reader = InputFile.OpenText(stream);
            using var document = JsonDocument.Parse(WithoutNaN(reader.ReadToEnd()), Lenient);
            return read(document.RootElement);
        }
        catch (Exception error) when (IsSurprise(error))
        {
            throw new InvalidInputException($"{name} is not {kind}: {error.Message}", error);
        }
    }

    /// <summary>A member of an object; null if it is missing or null.</summary>
    public static JsonElement? Optional(this JsonElement json, string name) =>
        json.TryGetProperty(name, out JsonElement value) && value.ValueKind != JsonValueKind.Null ? value : null;

    public static void RequireVersion(JsonElement json, int known, string name)
    {
        int version = json.GetProperty("format_version").GetInt32();
        if (version > known)
        {
            throw InvalidInputException.Because(
                $"{name} has format version {version}, but this release reads up to {known}. Upgrade geostat."
            );
        }
    }

    public static string TextOf(JsonObject json) => json.ToJsonString(Readable);

    public static JsonArray ArrayOf(IEnumerable<double> numbers) =>
        [.. numbers.Select(number => JsonValue.Create(number))];

    public static JsonArray ArrayOf(IEnumerable<string> texts) => [.. texts.Select(text => JsonValue.Create(text))];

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
    [GeneratedRegex(@"""(?:[^""\\]|\\.)*""|(?<nan>-?NaN)")]
    private static partial Regex StringOrNaN();
}
