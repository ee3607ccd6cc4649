namespace Gpu.Geostat.IO.Tables;

/// <summary>What a row below the header is.</summary>
internal enum RowKind
{
    Data,

    /// <summary>Data, unless the <c>#</c> that it starts with comments it out.</summary>
    Marked,

    /// <summary>Several texts and no number: a note, or the header of another table.</summary>
    Text,

    /// <summary>A total, a line of units or a sentence, of which the user is told.</summary>
    Remark,

    /// <summary>An empty row, a comment, the header again, or a note beside the table.</summary>
    Nothing,
}

/// <summary>Tells rows of data from the others.</summary>
/// <param name="columns">The columns, with the rows so far.</param>
/// <param name="main">Those of the main table, which alone say what a row is.</param>
/// <param name="isSpaced">Whether white space separates the cells.</param>
/// <param name="hasHeader">Whether the columns' names are a row of the file.</param>
internal sealed class RowJudge(Column[] columns, ColumnRun main, bool isSpaced, bool hasHeader)
{
    private static readonly string[] TotalLabels = ["total", "totals", "sum", "grand total", "mean", "average"];

    private Column FirstColumn => columns[main.Start];

    /// <summary><paramref name="isFirst"/> says that no data have come yet.</summary>
    public RowKind KindOf(Row row, bool isFirst)
    {
        ReadOnlySpan<char> first = row[main.Start];
        if (Cell.Parse(first).IsNumber || Row.StandsForValue(first))
            return RowKind.Data;

        // Cells beyond the last column are the main table's, unless another stands there.
        int end = main.End == columns.Length ? row.FilledCells() : row.FilledCells(main.End);
        bool HasNumbers() => Content.Of(row, 0, row.Count).Numbers > 0;
        if (end <= main.Start)
            return HasNumbers() ? RowKind.Data : RowKind.Nothing;

        var content = Content.Of(row, main.Start, end);
        if (Row.IsComment(first))
            return MayBeLabelledData(row, content) ? RowKind.Marked : RowKind.Nothing;
        if (RepeatsHeader(row, end))
            return RowKind.Nothing;
        if (TotalLabels.Contains(first.TrimEnd(':').ToString().ToLowerInvariant()) || IsRemark(content, isFirst))
            return RowKind.Remark;

        bool isText = content is { Numbers: 0, Texts: > 0 } && main.Length > 1 && !isFirst && !HasNumbers();
        return isText ? RowKind.Text : RowKind.Data;
    }

    /// <summary>
    /// Whether a row that starts as a comment does may be data under a label such as <c>#12</c> or <c>#A7</c>.
    /// <see cref="MarkedRows"/> decides, once the whole column is known.
    /// </summary>
    private bool MayBeLabelledData(Row row, Content content)
    {
        ReadOnlySpan<char> first = row[main.Start];
        if (first is not ['#', not ' ', ..] || !MarkedRows.MayHoldLabels(FirstColumn))
            return false;
        if (isSpaced)
        {
            return content.Filled == main.Length
                && (Row.IsNumberedLabel(first) || (content.Numbers > 1 && content.Texts == 1));
        }

        // A sentence may have commas and numbers too, but no label has a colon.
        bool isSentence = first.Contains(':') || (FirstColumn.HasNumbers && first.Contains(' '));
        bool hasAllCells = row.Count >= main.End && content.Numbers > 0;
        return !isSentence && content.Filled <= main.Length && (hasAllCells || content.Numbers > 1);
    }

    private bool RepeatsHeader(Row row, int end) =>
        hasHeader
        && end <= columns.Length
        && Enumerable
            .Range(main.Start, end - main.Start)
            .All(column => row[column].SequenceEqual(columns[column].Name));

    /// <summary>
    /// A line of units or dashes under the header, a text on a line of its own, or between spaces a sentence.
    /// </summary>
    private bool IsRemark(Content content, bool isFirst)
    {
        if (content.Texts == 0 || columns.Length == 1)
            return false;
        bool isOnlyText = content.Numbers == 0 && (isFirst || content.Filled == 1);
        bool isSentence =
            isSpaced && content.Filled != main.Length && FirstColumn.HasNumbers && content.Texts > content.Numbers;
        return isOnlyText || isSentence;
    }

    /// <summary>
    /// How many cells a row has up to its last filled one, and how many of them are numbers and text.
    /// </summary>
    private readonly record struct Content(int Filled, int Numbers, int Texts)
    {
        public static Content Of(Row row, int first, int end)
        {
            int numbers = 0;
            int texts = 0;
            for (int column = first; column < end; column++)
            {
                Cell cell = Cell.Parse(row[column]);
                if (cell.IsNumber)
                    numbers++;
                else if (cell.IsText)
                    texts++;
            }
            return new Content(end - first, numbers, texts);
        }
    }
}
