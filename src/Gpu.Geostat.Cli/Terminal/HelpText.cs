namespace Gpu.Geostat.Cli.Terminal;

/// <summary>Lays out the sections of a help page. Lines are wrapped on a terminal, and stay whole in a pipe.</summary>
internal sealed class HelpText(TextWriter output)
{
    private const string Indent = "  ";

    /// <summary>Meanings start in this column. A longer term has its meaning on the next line.</summary>
    private const int MeaningColumn = 30;

    /// <summary>A terminal that claims fewer columns than this does not know its size.</summary>
    private const int NarrowestTerminal = 50;

    private readonly int _width =
        Console.IsOutputRedirected || Console.WindowWidth < NarrowestTerminal ? int.MaxValue : Console.WindowWidth - 1;

    public void Paragraph(string heading, string text)
    {
        output.WriteLine($"{heading}:");
        WriteWrapped(Indent, text);
        output.WriteLine();
    }

    /// <summary>A line that is never wrapped, so that it can be copied.</summary>
    public void Line(string heading, string text)
    {
        output.WriteLine($"{heading}:");
        output.WriteLine(Indent + text);
        output.WriteLine();
    }

    /// <summary>An empty list has no section.</summary>
    public void List(string heading, (string Term, string Meaning)[] rows)
    {
        if (rows.Length == 0)
            return;
        int longestLead = rows.Max(row => row.Term.Length) + 2 * Indent.Length;
        int column = Math.Min(MeaningColumn, longestLead);

        output.WriteLine($"{heading}:");
        foreach ((string term, string meaning) in rows)
        {
            string lead = Indent + term + Indent;
            if (lead.Length > column && _width < int.MaxValue)
            {
                output.WriteLine(lead.TrimEnd());
                lead = "";
            }
            WriteWrapped(lead.PadRight(column), meaning);
        }
        output.WriteLine();
    }

    /// <summary>Further lines are indented as far as the first one's lead reaches.</summary>
    private void WriteWrapped(string lead, string text)
    {
        string line = lead;
        foreach (string word in text.Split(' '))
        {
            if (line.Length > lead.Length && line.Length + word.Length > _width)
            {
                output.WriteLine(line.TrimEnd());
                line = new string(' ', lead.Length);
            }
            line += word + " ";
        }
        output.WriteLine(line.TrimEnd());
    }
}
