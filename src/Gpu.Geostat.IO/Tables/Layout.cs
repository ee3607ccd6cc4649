namespace Gpu.Geostat.IO.Tables;

/// <summary>Where a table starts among the first non-empty rows of its file.</summary>
internal sealed record Layout(string[]? Header, int FirstData, int Width)
{
    public static Layout? Of(string[][] rows, char delimiter)
    {
        CellKind[][] kinds = Array.ConvertAll(rows, row => Array.ConvertAll(row, cell => Cell.Parse(cell).Kind));
        int Numbers(int row) => kinds[row].Count(kind => kind >= CellKind.Whole);
        int Filled(int row) => Array.FindLastIndex(rows[row], cell => cell.Length > 0) + 1;
        int[] numeric = [.. Enumerable.Range(0, rows.Length).Where(r => Numbers(r) > 0 && !(TableBuilder.IsComment(rows[r][0]) && rows[r][0] is not ['#', >= '0' and <= '9', ..]))];
        if (numeric.Length == 0)
            return null;

        // The later half of the rows with numbers is surely data, and shows what data look like.
        int[] body = numeric[(numeric.Length / 2)..];
        int width = body.CountBy(r => rows[r].Length).MaxBy(group => (group.Value, group.Key)).Key;
        int[] numberColumns = [.. Enumerable.Range(0, width).Where(c => 2 * body.Count(r => kinds[r].ElementAtOrDefault(c) >= CellKind.Whole) > body.Length)];
        int Count(int row, Func<CellKind, bool> test) => numberColumns.Count(c => test(kinds[row].ElementAtOrDefault(c)));
        bool IsData(int row) => 2 * Count(row, kind => kind >= CellKind.Whole) >= numberColumns.Length && (delimiter != ' ' || rows[row].Length == width) && !rows[row].Any(ColumnNames.IsCoordinate);
        int firstClean = numeric.FirstOrDefault(r => IsData(r) && Count(r, kind => kind == CellKind.Text) == 0, body[0]);

        // A header names every column of numbers, except perhaps a row index. R leaves the index out altogether.
        string[] Names(int row)
        {
            string[] names = rows[row];
            if (TableBuilder.IsComment(names[0]) && names[0] != "#" | (delimiter == ' ' && names.Length > width))
                names = names[0].TrimStart('#', '%', '/').Trim() is var bare && bare.Length == 0 && delimiter == ' ' ? names[1..] : [bare, .. names[1..]];
            return delimiter != ',' && names.Length == width - 1 && width > 2 && body.Select(r => rows[r][0]).Distinct().Count() == body.Length && names.Any(ColumnNames.IsCoordinate)
                && body.All(r => kinds[r][0] is CellKind.Whole or CellKind.Text) ? ["", .. names] : names;
        }
        bool Covers(int row) => Names(row) is var names && numberColumns.Where(c => c > 0 || width == 1).All(c => names.ElementAtOrDefault(c) is { Length: > 0 })
            && (delimiter != ' ' || names.Length == width) && kinds[row].Contains(CellKind.Text) && !IsData(row);
        int[] candidates = [.. Enumerable.Range(0, firstClean).Where(Covers)];
        int header = Enumerable.Range(0, firstClean).Where(r => Names(r).Count(ColumnNames.IsCoordinate) > 1 && (delimiter != ' ' || !TableBuilder.IsComment(rows[r][0])) || candidates.Contains(r) && Names(r).Any(ColumnNames.IsCoordinate))
            .OrderBy(r => (candidates.Contains(r), !TableBuilder.IsComment(rows[r][0]))).LastOrDefault(-1);
        if (header < 0)
            header = candidates.OrderBy(r => (!TableBuilder.IsComment(rows[r][0]), !rows[r].Any(cell => cell is ['(' or '[' or '-' or '=', ..] or "m" or "deg" or "mm" or "%"))).LastOrDefault(-1);
        if (header < 0)
            return new(null, numeric.FirstOrDefault(IsData, firstClean), body.Max(Filled));
        return new(Names(header), header + 1, Names(header).Length);
    }
}
