namespace VppWorker.Formats.Files;

/// <summary>Text as a cell of a comma-separated table.</summary>
internal static class CsvCell
{
    private const string NeedsApostrophe = "=+-@'";

    public static string Of(string text) =>
        text.AsSpan().ContainsAny(",\"\r\n") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;

    /// <summary>A cell that no spreadsheet runs as a formula. <see cref="FromLiteral"/> gives the text back.</summary>
    public static string LiteralOf(string text) => Of(text is [var first, ..] && NeedsApostrophe.Contains(first) ? $"'{text}" : text);

    public static ReadOnlySpan<char> FromLiteral(ReadOnlySpan<char> cell) =>
        cell is ['\'', var first, ..] && NeedsApostrophe.Contains(first) ? cell[1..] : cell;
}
