using Gpu.Geostat.IO.Files;

namespace Gpu.Geostat.IO.Tables;

/// <summary>A line of a file, with its number from 1.</summary>
internal sealed record TextLine(int Number, string Text)
{
    /// <summary>
    /// The first lines that are not blank, by which a file is judged. The stream is left at its start.
    /// </summary>
    public static List<TextLine> FirstOf(Stream stream, string name)
    {
        List<TextLine> start = [];
        using (StreamReader text = InputFile.OpenText(stream))
        {
            var lines = new LineReader(text, name);
            long characters = 0;
            while (start.Count < TableBuilder.RowsToJudge && characters < LineReader.LongestLine)
            {
                if (!lines.Read(out ReadOnlySpan<char> line))
                    break;
                characters += line.Length;
                if (!line.IsWhiteSpace())
                    start.Add(new TextLine(lines.Number, line.Trim(' ').ToString()));
            }
        }
        stream.Position = 0;
        return start;
    }
}
