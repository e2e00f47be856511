using System.IO.Compression;
using System.Text;

namespace VppWorker.Formats.Tests.Files;

/// <summary>Makes .xlsx files from the XML of their sheets.</summary>
internal static class Workbooks
{
    // Styles that a cell may name.
    public const int Date = 1;
    public const int DateAndTime = 2;
    public const int TimeOfDay = 3;
    public const int Duration = 4;
    public const int GermanDateAndTime = 5;
    public const int NumberWithUnit = 6;

    private const string OwnFormats = """
        <numFmts><numFmt numFmtId='164' formatCode='dd\.mm\.yyyy\ hh:mm;@'/><numFmt numFmtId='165' formatCode='0.0 "h"'/></numFmts>
        """;

    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static string Text(string text) => $"<c t='inlineStr'><is><t>{text}</t></is></c>";

    public static string Number(double value, int style = 0) => FormattableString.Invariant($"<c s='{style}'><v>{value}</v></c>");

    public static string Row(int number, params string[] cells) => $"<row r='{number}'>{string.Concat(cells)}</row>";

    public static string TextRow(int number, string cells) => Row(number, [.. cells.Split(',').Select(Text)]);

    public static byte[] Of(params (string Name, string Rows)[] sheets) =>
        Zip([.. sheets.Select(sheet => (sheet.Name, Encoding.UTF8.GetBytes(sheet.Rows)))]);

    /// <summary>One sheet, with further XML in the workbook, after the rows or among the shared strings.</summary>
    public static byte[] With(string rows, string inBook = "", string afterRows = "", string strings = "", bool isStrict = false) =>
        Zip([("Trips", Encoding.UTF8.GetBytes(rows))], inBook, afterRows, strings, isStrict);

    public static byte[] Zip(params (string Name, byte[] Rows)[] sheets) => Zip(sheets, "", "", "", isStrict: false);

    private static byte[] Zip((string Name, byte[] Rows)[] sheets, string inBook, string afterRows, string strings, bool isStrict)
    {
        string main = isStrict ? "http://purl.oclc.org/ooxml/spreadsheetml/main" : Main;
        string relations = isStrict ? "http://purl.oclc.org/ooxml/officeDocument/relationships" : Relations;
        var file = new MemoryStream();
        using (var archive = new ZipArchive(file, ZipArchiveMode.Create))
        {
            IEnumerable<int> numbers = Enumerable.Range(1, sheets.Length);
            string list = string.Concat(numbers.Select(n => $"<sheet name='{sheets[n - 1].Name}' sheetId='{n}' r:id='r{n}'/>"));
            string links = string.Concat(numbers.Select(n => $"<Relationship Id='r{n}' Target='worksheets/sheet{n}.xml'/>"));
            string styles = string.Concat(new[] { 0, 14, 22, 20, 46, 164, 165 }.Select(format => $"<xf numFmtId='{format}'/>"));
            Add(archive, "xl/workbook.xml", $"<workbook xmlns='{main}' xmlns:r='{relations}'>{inBook}<sheets>{list}</sheets></workbook>");
            Add(
                archive,
                "xl/_rels/workbook.xml.rels",
                $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>{links}</Relationships>");
            Add(archive, "xl/styles.xml", $"<styleSheet xmlns='{main}'>{OwnFormats}<cellXfs>{styles}</cellXfs></styleSheet>");
            Add(archive, "xl/sharedStrings.xml", $"<sst xmlns='{main}'>{strings}</sst>");
            string sheetStart = $"<worksheet xmlns='{main}'><sheetData>";
            foreach (int n in numbers)
                Add(archive, $"xl/worksheets/sheet{n}.xml", sheetStart, sheets[n - 1].Rows, $"</sheetData>{afterRows}</worksheet>");
        }

        return file.ToArray();
    }

    private static void Add(ZipArchive archive, string path, string start, byte[]? middle = null, string end = "")
    {
        ZipArchiveEntry entry = archive.CreateEntry(path, CompressionLevel.Fastest);
        entry.LastWriteTime = new DateTimeOffset(2030, 1, 7, 0, 0, 0, TimeSpan.Zero);
        using Stream part = entry.Open();
        part.Write(Encoding.UTF8.GetBytes(start));
        part.Write(middle);
        part.Write(Encoding.UTF8.GetBytes(end));
    }
}
