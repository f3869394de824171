using System.Globalization;
using System.IO.Compression;
using System.IO.Hashing;
using System.Text;
using ExcelDataReader;
using SplitLsq.Input;

namespace SplitLsq.Formulas.Data;

/// <summary>Reads a sheet of an .xlsx file as rows of text, so that it is then understood as any other table is.</summary>
internal static class Workbook
{
    // Two cells far apart make a sheet of any size in a few bytes.
    private const int MostRows = 1 << 20, MostCells = 1 << 24, MostFilledCells = 1 << 22;
    private const int LongestCell = 1000;

    public static bool Holds(ReadOnlySpan<byte> bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..];

    /// <summary>The rows that are not empty, with their numbers in the sheet.</summary>
    public static List<TableRow> Read(ArraySegment<byte> bytes, TableOptions options, TableFindings findings)
    {
        // The library asks for Windows-1252 even where it has no use for it.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        MemoryStream Open() => new(bytes.Array!, bytes.Offset, bytes.Count, writable: false);
        try
        {
            RequireSmallWorkbook(Open(), findings);
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(Open());
            FindSheet(reader, options.Sheet, findings);
            return Rows(reader, options.DecimalMark ?? '.', findings);
        }
        catch (Exception failure) when (failure is not (InputException or OutOfMemoryException))
        {
            // A damaged part may fail in the zip, the XML or the library, in any way.
            string cause = Names.Printable(failure.Message, 120).TrimEnd('.');
            throw findings.Error($"the workbook is damaged ({cause}). Save it again, or as CSV.");
        }
    }

    // The sizes that an archive declares are not relied on.
    private static void RequireSmallWorkbook(Stream stream, TableFindings findings)
    {
        using var zip = new ZipArchive(stream);
        if (!zip.Entries.Any(entry => entry.FullName.EndsWith("workbook.xml", StringComparison.OrdinalIgnoreCase)))
            throw findings.Error("this is a zip archive, but no .xlsx workbook. Save the table as .xlsx or CSV.");
        var buffer = new byte[1 << 16];
        long total = 0;
        foreach (var entry in zip.Entries)
        {
            using var part = entry.Open();
            var sum = new Crc32();
            while (part.Read(buffer) is > 0 and int read)
            {
                sum.Append(buffer.AsSpan(0, read));
                total += read;
                if (total > TableReader.MaxBytes)
                    throw findings.Error($"unpacked, it is larger than the limit of {TableReader.MaxBytes >> 20} MB. Save it as CSV.");
            }

            if (sum.GetCurrentHashAsUInt32() != entry.Crc32)
                throw new InvalidDataException("a checksum is wrong");
        }
    }

    private static void FindSheet(IExcelDataReader reader, TableColumn? wanted, TableFindings findings)
    {
        List<string> names = [];
        for (bool more = reader.ResultsCount > 0; more; more = reader.NextResult())
        {
            names.Add(reader.Name ?? "");
            bool found = wanted is null ? reader.VisibleState is null or "visible"
                : wanted.Number == names.Count || names[^1].Trim().Equals(wanted.Header?.Trim(), StringComparison.OrdinalIgnoreCase);
            if (!found)
                continue;
            if (reader.ResultsCount > 1)
                findings.Notes.Add($"sheet {Names.Quote(names[^1])} of {reader.ResultsCount}");
            return;
        }

        string name = wanted?.Header ?? NumberText.Show(wanted?.Number ?? 1);
        throw findings.Error($"the workbook has no sheet {Names.Quote(name)}. {Names.Suggest(name, names)}");
    }

    private static List<TableRow> Rows(IExcelDataReader reader, char mark, TableFindings findings)
    {
        InputException TooLarge() => findings.Error(
            $"the sheet spans {reader.RowCount} rows and {reader.FieldCount} columns, which is too much. Copy the table to a new file.");
        if (reader.RowCount > MostRows || (long)reader.RowCount * reader.FieldCount > MostCells)
            throw TooLarge();
        List<TableRow> rows = [];
        var cells = new string[reader.FieldCount];
        for (int line = 1; line <= MostRows && reader.Read(); line++)
        {
            for (int column = 0; column < cells.Length; column++)
                cells[column] = Text(reader.GetValue(column), mark);
            if (cells.Any(cell => cell.Length > 0))
                rows.Add(new TableRow(line, [.. cells]));
            if ((long)rows.Count * cells.Length > MostFilledCells)
                throw TooLarge();
        }

        return rows;
    }

    private static string Text(object? value, char mark) => value switch
    {
        null => "",
        double number => Text(number).Replace('.', mark),
        TimeSpan span => Text(span),

        // A time of day is stored as a date at the very start of the calendar.
        DateTime { Year: 1899 or 1900 } time => Text(time - new DateTime(1899, 12, 31)),
        DateTime { TimeOfDay.Ticks: 0 } date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        DateTime date => date.ToString("yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) is { } text ? text[..Math.Min(text.Length, LongestCell)].Trim() : "",
    };

    // A fourth decimal keeps 1.125 from passing for a thousand and more.
    private static string Text(double number) =>
        number.ToString("R", CultureInfo.InvariantCulture) is var text && text is [.., '.', _, _, _] ? text + "0" : text;

    private static string Text(TimeSpan span)
    {
        span = TimeSpan.FromMilliseconds(Math.Round(span.TotalMilliseconds));
        string sign = span < TimeSpan.Zero ? "-" : "", fraction = span.Milliseconds == 0 ? "" : $".{Math.Abs(span.Milliseconds):000}";
        return FormattableString.Invariant($"{sign}{Math.Abs((long)span.TotalHours)}:{span:mm\\:ss}{fraction}");
    }
}
