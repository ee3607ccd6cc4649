using System.IO.Compression;
using ExcelDataReader;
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
            RequireInProportion(stream, name);
            using IExcelDataReader book = ExcelReaderFactory.CreateReader(
                stream,
                new ExcelReaderConfiguration { LeaveOpen = true }
            );
            return ReadSheet(book, name, options, stream.Length);
        }
        catch (Exception error) when (error is not (InvalidInputException or OutOfMemoryException))
        {
            // On a damaged file the reader throws whatever its failing line does.
            throw new InvalidInputException(
                $"{name} cannot be read as a workbook: {ForeignError.Reason(error)} Save it as .xlsx or CSV.",
                error
            );
        }
    }

    /// <summary>The archive lists the size of each part, and no part unpacks to more.</summary>
    private static void RequireInProportion(Stream stream, string name)
    {
        // Sheets pack to a tenth or a twentieth. The slack is for formatted empty rows, which pack far better.
        const double AlwaysAllowed = 64 << 20;
        const double TightestRatio = 100;
        if (InputFile.Peek(stream, 1) is not [(byte)'P'])
            return;
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true))
        {
            if (archive.Entries.Any(entry => entry.Name.EndsWith(".shp", StringComparison.OrdinalIgnoreCase)))
            {
                throw new InvalidInputException(
                    $"{name} is an archive of a shapefile. Unpack it, and give the .shp file."
                );
            }

            double bytes = archive.Entries.Sum(entry => (double)entry.Length);
            if (bytes > Math.Max(AlwaysAllowed, TightestRatio * stream.Length))
            {
                throw InvalidInputException.Because(
                    $"{name} would unpack to {bytes / stream.Length:N0} times its size; the limit is "
                        + $"{TightestRatio}. Save the table as CSV."
                );
            }
        }
        stream.Position = 0;
    }

    private static Table ReadSheet(IExcelDataReader book, string name, TableOptions options, long fileLength)
    {
        List<Sheet> sheets = ListSheets(book);
        int chosen = Choose(sheets, options.Sheet, name);

        // The reader only moves forward.
        book.Reset();
        for (int skipped = 0; skipped < chosen; skipped++)
            book.NextResult();
        // One stray cell in the far corner makes a sheet of billions. A filled cell takes a byte of the file at least.
        TableBuilder.RequireInProportion((long)book.FieldCount * book.RowCount, filledCells: fileLength, name);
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
            int rowsWithNumbers = Rows(book).Take(TableBuilder.RowsToJudge).Where(HasNumber).Take(2).Count();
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
