using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.IO.Tables;

/// <summary>
/// Finds the main table of a sheet that has notes or further tables beside it, beyond an empty column. The header is
/// searched in the main one alone. The others stay as further columns, with the names that they have in its row.
/// </summary>
internal static class SideBySide
{
    /// <summary>Null if there is only one block, or none has a header.</summary>
    public static TableStart? Find(string[][] rows, char delimiter)
    {
        if (delimiter == Row.WhiteSpace)
            return null;
        List<Range> blocks = BlocksOf(rows);
        if (blocks.Count < 2)
            return null;

        int width = rows.Max(row => row.Length);
        List<Candidate> candidates = [];
        foreach (Range block in blocks)
        {
            string[][] own = Array.ConvertAll(rows, row => CellsOf(row, block));
            if (HeaderSearch.Find(own, delimiter) is { Header: { } names } start)
            {
                int numbers = own.Sum(row => row.Count(cell => Cell.Parse(cell).IsNumber));
                candidates.Add(new Candidate(block, names, HeaderRow: start.FirstData - 1, numbers));
            }
        }
        if (Main(candidates) is not { } main)
            return null;

        // A number in the header's row belongs to a table that starts elsewhere.
        string[] header = CellsOf(rows[main.HeaderRow], 0..width);
        foreach (Range block in blocks.Where(block => header[block].Any(cell => Cell.Parse(cell).IsNumber)))
            header.AsSpan(block).Fill("");
        main.Names.AsSpan(0, Math.Min(main.Names.Length, header[main.Block].Length)).CopyTo(header.AsSpan(main.Block));
        return new TableStart(header, main.HeaderRow + 1, width)
        {
            Blocks = [main.Block, .. blocks.Except([main.Block])],
        };
    }

    /// <summary>The first with coordinates; or else the first that is more than a label and a few numbers.</summary>
    private static Candidate? Main(List<Candidate> candidates)
    {
        const int FewNumbers = 5;
        return candidates.Find(each => each.Names.Count(ColumnNames.IsCoordinate) > 1)
            ?? candidates.Find(each => each.Names.Length > 1 && each.Numbers > FewNumbers)
            ?? candidates.MaxBy(each => each.Numbers);
    }

    /// <summary>The runs of columns between empty ones. A title on a row of its own may stand in any column.</summary>
    private static List<Range> BlocksOf(string[][] rows)
    {
        // With more, it is one wide table with many gaps.
        const int MostBlocks = 16;
        var isUsed = new bool[rows.Max(row => row.Length) + 1];
        foreach (string[] row in rows)
        {
            int[] filled = Arrays.IndicesWhere(row.Length, column => row[column].Length > 0);
            bool isTitle = filled is [var only] && Cell.Parse(row[only]).IsText;
            foreach (int column in isTitle ? [] : filled)
                isUsed[column] = true;
        }

        List<Range> blocks = [];
        for (
            int start = Array.IndexOf(isUsed, true);
            start >= 0;
            start = Array.IndexOf(isUsed, true, blocks[^1].End.Value)
        )
            blocks.Add(start..Array.IndexOf(isUsed, false, start));
        return blocks.Count > MostBlocks ? [] : blocks;
    }

    private static string[] CellsOf(string[] row, Range block) =>
        Arrays.From(block.End.Value - block.Start.Value, index =>
            row.ElementAtOrDefault(block.Start.Value + index) ?? ""
        );

    private sealed record Candidate(Range Block, string[] Names, int HeaderRow, int Numbers);
}
