using System.Xml;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using Gpu.Geostat.Diagnostics;
using Gpu.Geostat.IO.Files;
using Gpu.Geostat.Numerics;

namespace Gpu.Geostat.IO.Tables;

/// <summary>Excel workbooks.</summary>
internal static class Workbook
{
    /// <summary>An .xlsx file is a ZIP archive, and an .xls file an OLE compound document.</summary>
    public static bool Recognizes(Stream stream) =>
        InputFile.Peek(stream, 4) is [0x50, 0x4B, 3, 4] or [0xD0, 0xCF, 0x11, 0xE0];

    public static Table Read(Stream stream, string name, TableOptions options)
    {
        try
        {
            using IExcelDataReader book = ExcelReaderFactory.CreateReader(
                stream,
                new ExcelReaderConfiguration { LeaveOpen = true }
            );
            return ReadSheet(book, name, options);
        }
        catch (Exception error) when (error is ExcelReaderException or InvalidDataException or XmlException)
        {
            throw new InvalidInputException(
                $"{name} cannot be read as a workbook: {error.Message} Save it as .xlsx or CSV.",
                error
            );
        }
    }

    private static Table ReadSheet(IExcelDataReader book, string name, TableOptions options)
    {
        List<Sheet> sheets = ListSheets(book);
        int chosen = Choose(sheets, options.Sheet, name);

        // The reader only moves forward.
        book.Reset();
        for (int skipped = 0; skipped < chosen; skipped++)
            book.NextResult();
        Table table = TableBuilder.Build(name, options, Row.TypedCells, Rows(book));
        if (options.Sheet is null && sheets.Count > 1)
        {
            table.NoteList.Inform(
                NoteKind.TableLayout,
                $"Read the sheet '{sheets[chosen].Name}' of {name};",
                Remedies.ChooseSheet
            );
        }

        return table;
    }

    private static List<Sheet> ListSheets(IExcelDataReader book)
    {
        static bool HasNumber(Row row) => row.ToArray().Any(cell => Cell.Parse(cell).IsNumber);

        List<Sheet> sheets = [];
        do
        {
            // A cover sheet may have one row with a date or a version.
            int rowsWithNumbers = Rows(book).Take(TableBuilder.RowsToJudge).Count(HasNumber);
            sheets.Add(new Sheet(book.Name, HasData: rowsWithNumbers > 1));
        } while (book.NextResult());
        return sheets;
    }

    /// <summary>The sheet that is asked for, or else the first with data.</summary>
    private static int Choose(List<Sheet> sheets, string? wanted, string name)
    {
        if (wanted is null)
            return Math.Max(0, sheets.FindIndex(sheet => sheet.HasData));
        int found = sheets.FindIndex(sheet => sheet.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase));
        if (found < 0)
        {
            throw new InvalidInputException(
                $"{name} has no sheet '{wanted}'. "
                    + $"Its sheets are: {string.Join(", ", sheets.Select(sheet => sheet.Name))}."
            );
        }

        return found;
    }

    private static IEnumerable<Row> Rows(IExcelDataReader sheet)
    {
        for (int number = 1; sheet.Read(); number++)
            yield return Row.Of(number, Arrays.From(sheet.FieldCount, column => Cell.TextOf(sheet.GetValue(column))));
    }

    private sealed record Sheet(string Name, bool HasData);
}
