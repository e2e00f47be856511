using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using ExcelDataReader;

namespace VppWorker.Formats.Files;

/// <summary>Turns one sheet of an .xlsx workbook into CSV, a row a line, so that every table reader takes workbooks too.</summary>
internal static class Workbook
{
    // A sheet's own limits. A file that claims more is damaged, or made to keep a reader busy.
    private const int MaxRows = 1 << 20;
    private const int MaxColumns = 1 << 14;

    public static bool MayBe(ReadOnlySpan<byte> head) => head is [(byte)'P', (byte)'K', 3, 4, ..];

    /// <summary>Writes the sheet, and returns notices of what was passed over.</summary>
    /// <param name="source">The workbook.</param>
    /// <param name="sheet">A sheet's name, or its number from 1; null takes the first that is visible and not empty.</param>
    /// <param name="target">Takes the CSV, as UTF-8 with a byte-order mark.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public static List<string> WriteAsCsv(Stream source, string? sheet, Stream target, CancellationToken cancellation)
    {
        try
        {
            List<string> notices = [];
            using (var archive = new ZipArchive(source, ZipArchiveMode.Read, leaveOpen: true))
            {
                RequireWorkbookWithinLimit(archive);
                if (FindErrorCells(archive, cancellation) is [string first, ..] errors)
                {
                    notices.Add($"the workbook has {UserText.Count(errors.Count, "cell")} with a formula's error, such as {first}; "
                        + "in the sheet that is read, they count as empty.");
                }
            }

            source.Position = 0;
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using IExcelDataReader book = ExcelReaderFactory.CreateOpenXmlReader(source, new ExcelReaderConfiguration { LeaveOpen = true });
            List<Sheet> sheets = ListSheets(book);
            Sheet chosen = Choose(sheets, sheet);
            book.Reset();
            for (int index = 0; index < chosen.Index; index++)
                book.NextResult();
            WriteRows(book, target, cancellation);

            Sheet[] others = [.. sheets.Where(other => other != chosen && other.IsShown)];
            if (sheet is null && others.Length > 0)
                notices.Add($"read the sheet {UserText.Quote(chosen.Name)} and not {Names(others)}; for trips, --sheet names another.");
            return notices;
        }
        catch (Exception error) when (error is not (InputException or OperationCanceledException))
        {
            // The library throws whatever a damaged part happens to cause.
            throw new InputException("the workbook is damaged or cut short; open it and save the sheet as CSV.", error);
        }
    }

    /// <summary>Going by the sizes that the archive declares is enough, since no part is unzipped past its own.</summary>
    private static void RequireWorkbookWithinLimit(ZipArchive archive)
    {
        if (!archive.Entries.Any(part => part.Name.Equals("workbook.xml", StringComparison.OrdinalIgnoreCase)))
            throw new InputException("this is a zip archive but no .xlsx workbook; unpack it, or save the sheet as CSV.");
        if (archive.Entries.Sum(part => (double)part.Length) > FileLimits.WorkbookBytes)
            throw TooLarge();
    }

    /// <summary>The library gives a cell such as #REF! as an empty one, and a deadline would be lost without a word.</summary>
    private static List<string> FindErrorCells(ZipArchive archive, CancellationToken cancellation)
    {
        List<string> cells = [];
        foreach (ZipArchiveEntry part in archive.Entries)
        {
            if (!part.FullName.Contains("worksheets/sheet", StringComparison.Ordinal))
                continue;

            using Stream content = part.Open();
            using var xml = XmlReader.Create(content, new XmlReaderSettings { CheckCharacters = false });
            while (xml.Read())
            {
                cancellation.ThrowIfCancellationRequested();
                if (xml is { NodeType: XmlNodeType.Element, LocalName: "c" } && xml.GetAttribute("t") == "e")
                    cells.Add(UserText.Quote(xml.GetAttribute("r")));
            }
        }

        return cells;
    }

    private static InputException TooLarge() =>
        new($"unzipped, the workbook is over the limit of {FileLimits.Describe(FileLimits.WorkbookBytes)}; save the sheet as CSV.");

    private static List<Sheet> ListSheets(IExcelDataReader book)
    {
        List<Sheet> sheets = [];
        do
        {
            bool isHidden = book.VisibleState is "hidden" or "veryhidden";
            sheets.Add(new Sheet(sheets.Count, book.Name ?? "", IsShown: !isHidden && book.FieldCount > 0));
        }
        while (book.NextResult());
        return sheets;
    }

    private static Sheet Choose(List<Sheet> sheets, string? asked)
    {
        if (asked is null)
            return sheets.Find(sheet => sheet.IsShown) ?? throw new InputException("the workbook is empty.");

        return sheets.Find(sheet => sheet.Name.Trim().Equals(asked.Trim(), StringComparison.OrdinalIgnoreCase))
            ?? sheets.Find(sheet => (sheet.Index + 1).ToString(CultureInfo.InvariantCulture) == asked)
            ?? throw new InputException($"--sheet {UserText.Quote(asked)} names no sheet; the workbook has {Names(sheets)}.");
    }

    private static string Names(IEnumerable<Sheet> sheets) => UserText.QuoteSome(sheets.Select(sheet => sheet.Name));

    private static void WriteRows(IExcelDataReader book, Stream target, CancellationToken cancellation)
    {
        if (book.RowCount > MaxRows || book.FieldCount > MaxColumns)
            throw new InputException("the workbook is damaged: it names a cell outside any sheet.");

        using var text = new StreamWriter(target, Encoding.UTF8, 1 << 16, leaveOpen: true);
        long written = 0;
        while (book.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            for (int column = 0; column < book.FieldCount; column++)
            {
                string cell = CsvCell.Of(TextOf(book, column).ReplaceLineEndings(" "));
                written += cell.Length + 1;
                if (written > FileLimits.WorkbookBytes)
                    throw TooLarge();
                text.Write(cell);
                text.Write(column + 1 < book.FieldCount ? ',' : '\n');
            }
        }
    }

    private static string TextOf(IExcelDataReader book, int column) => book.GetValue(column) switch
    {
        null => "",
        DateTime time => TextOf(time, book.GetNumberFormatString(column) ?? ""),
        TimeSpan span => TextOf(TimeSpan.FromSeconds(Math.Round(span.TotalSeconds))),
        bool truth => truth ? "true" : "false",
        var other => Convert.ToString(other, CultureInfo.InvariantCulture) ?? "",
    };

    private static string TextOf(TimeSpan span) =>
        FormattableString.Invariant($"{(span < TimeSpan.Zero ? "-" : "")}{(long)span.Duration().TotalHours}:{span:mm\\:ss}");

    /// <summary>A time is kept as a fraction of a day, so 06:00 may come as 05:59:59.999; a time of day alone falls before 1905.</summary>
    private static string TextOf(DateTime time, string cellFormat)
    {
        time = time.Date.AddSeconds(Math.Round(time.TimeOfDay.TotalSeconds));
        bool isDateAlone = time.TimeOfDay == TimeSpan.Zero && !cellFormat.Contains('h', StringComparison.OrdinalIgnoreCase);
        string format = isDateAlone ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss";
        return time.ToString(time.Year < 1905 ? "HH:mm:ss" : format, CultureInfo.InvariantCulture);
    }

    private sealed record Sheet(int Index, string Name, bool IsShown);
}
