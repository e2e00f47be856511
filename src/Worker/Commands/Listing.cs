using System.Globalization;
using System.Text.Json;
using VppWorker.Contracts;
using VppWorker.Formats.Files;

namespace VppWorker.Worker.Commands;

/// <summary>A command's result on standard output, for people or as JSON.</summary>
internal static class Listing
{
    private static readonly JsonSerializerOptions Indented = new(ContractJson.Options) { WriteIndented = true };

    public static void WriteLines(IEnumerable<string> lines) => OutputFile.Write("-", stream =>
    {
        using var text = new StreamWriter(stream, leaveOpen: true);
        foreach (string line in lines)
            text.WriteLine(UserText.OneLine(line));
    });

    public static void WriteJson<T>(IReadOnlyList<T> items) => OutputFile.Write("-", stream =>
    {
        JsonSerializer.Serialize(stream, items, Indented);
        stream.WriteByte((byte)'\n');
    });

    /// <summary>A cell is text, a number, or null for an empty one.</summary>
    public static void WriteCsv<T>(IReadOnlyList<T> items, params (string Header, Func<T, object?> Cell)[] columns) =>
        OutputFile.Write("-", stream =>
        {
            using var text = new StreamWriter(stream, leaveOpen: true);
            text.WriteLine(string.Join(',', columns.Select(column => column.Header)));
            foreach (T item in items)
                text.WriteLine(string.Join(',', columns.Select(column => CsvCell(column.Cell(item)))));
        });

    public static void WriteTable<T>(IReadOnlyList<T> items, params (string Header, Func<T, FormattableString> Cell)[] columns)
    {
        List<string[]> rows =
        [
            [.. columns.Select(column => column.Header)],
            .. items.Select(
                item => columns.Select(column => UserText.OneLine(column.Cell(item).ToString(CultureInfo.InvariantCulture))).ToArray()),
        ];
        int[] widths = [.. columns.Select((_, i) => rows.Max(row => row[i].Length))];
        WriteLines(rows.Select(row => string.Join("  ", row.Select((cell, i) => cell.PadRight(widths[i]))).TrimEnd()));
    }

    /// <summary>A spreadsheet runs text that starts like a formula, even in quotes. An apostrophe before it keeps it text.</summary>
    private static string CsvCell(object? value)
    {
        if (value is not string text)
            return Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";

        bool looksLikeFormula = text.TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r' or '\n', ..];
        string mark = looksLikeFormula ? "'" : "";
        return $"\"{mark}{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }
}
