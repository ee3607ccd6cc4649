using System.Globalization;
using ExcelDataReader;

namespace Gpu.Geostat.IO.Tables;

/// <summary>Excel workbooks.</summary>
internal static class Workbook
{
    public static bool Recognizes(ReadOnlySpan<byte> start) => start is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static Table Read(Stream stream, string name, TableOptions options)
    {
        try
        {
            using var book = ExcelReaderFactory.CreateReader(stream, new() { LeaveOpen = true });
            List<(string Name, bool HasNumbers)> sheets = [];
            do
                sheets.Add((book.Name, Rows(book).Take(TableBuilder.RowsToJudge).Count(row => row.ToArray().Any(cell => Cell.Parse(cell).IsNumber)) > 1));
            while (book.NextResult());
            int chosen = options.Sheet is null ? Math.Max(0, sheets.FindIndex(s => s.HasNumbers)) : sheets.FindIndex(s => s.Name.Equals(options.Sheet, StringComparison.OrdinalIgnoreCase));
            if (chosen < 0)
                throw new InvalidInputException($"{name} has no sheet '{options.Sheet}'. Its sheets are: {string.Join(", ", sheets.Select(s => s.Name))}.");

            book.Reset();
            for (int sheet = 0; sheet < chosen; sheet++)
                book.NextResult();
            var table = TableBuilder.Build(name, options, '\t', Rows(book));
            if (options.Sheet is null && sheets.Count > 1)
                table.Note($"Read the sheet '{sheets[chosen].Name}' of {name}; --sheet chooses another.");
            return table;
        }
        catch (Exception error) when (error is ExcelDataReader.Exceptions.ExcelReaderException or InvalidDataException or System.Xml.XmlException)
        {
            throw new InvalidInputException($"{name} cannot be read as a workbook: {error.Message} Save it as .xlsx or CSV.", error);
        }
    }

    /// <summary>Numbers get an exponent, so that they are never taken for ones with thousands marks.</summary>
    internal static string Unambiguous(double number) => number.ToString(double.IsInteger(number) ? "R" : "E16", CultureInfo.InvariantCulture);

    internal static string TextOf(object? cell) => cell is double number ? Unambiguous(number) : Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "";

    private static IEnumerable<Row> Rows(IExcelDataReader sheet)
    {
        for (int number = 1; sheet.Read(); number++)
        {
            yield return Row.Of(number, Enumerable.Range(0, sheet.FieldCount).Select(column => TextOf(sheet.GetValue(column))));
        }
    }
}
