using Sylvan.Data.Csv;
using VppWorker.Formats.Files;

namespace VppWorker.Formats.Tables;

/// <summary>The rows of delimited text, with trimmed cells and the line on which each row starts.</summary>
internal sealed class CsvRows : IDisposable
{
    private readonly CsvDataReader reader;
    private int nextLine = 1;
    private bool hasQuotes;

    public CsvRows(TextReader text, char separator)
    {
        var options = new CsvDataReaderOptions
        {
            Delimiter = separator,
            HasHeaders = false,
            CsvStyle = CsvStyle.Lax,
            Comment = '\uFFFF', // A noncharacter: by default, a row whose id starts with # would vanish as a comment.
            BufferSize = 1 << 15,
            MaxBufferSize = FileLimits.RowChars,
        };
        try
        {
            reader = CsvDataReader.Create(text, options);
        }
        catch (Exception error) when (error is CsvRecordTooLargeException or CsvFormatException)
        {
            throw Unreadable(error);
        }
    }

    public int Line { get; private set; }

    public int Count { get; private set; }

    /// <summary>Empty for a column that the row, or the table, does not have.</summary>
    public ReadOnlySpan<char> this[int column]
    {
        get
        {
            ReadOnlySpan<char> cell = column >= 0 && column < Count ? reader.GetFieldSpan(column) : [];
            return cell.IsEmpty || (!hasQuotes && cell[0] is > ' ' and < '\x7F' && cell[^1] is > ' ' and < '\x7F') ? cell : Cleaned(cell);
        }
    }

    public bool MoveNext()
    {
        try
        {
            if (!reader.Read())
                return false;
        }
        catch (Exception error) when (error is CsvRecordTooLargeException or CsvFormatException)
        {
            throw Unreadable(error);
        }

        ReadOnlySpan<char> raw = reader.GetRawRecordSpan();
        Line = nextLine;
        Count = reader.RowFieldCount;
        hasQuotes = raw.Contains('"');
        nextLine += hasQuotes ? 1 + raw.TrimEnd("\r\n").Count('\n') : 1;
        return true;
    }

    /// <summary>True if a cell runs over several lines without being quoted as CSV requires.</summary>
    public bool HasOpenQuote()
    {
        for (int column = 0; nextLine > Line + 1 && column < Count; column++)
        {
            string cell = reader.GetFieldSpan(column).ToString(), quoted = $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
            if (cell.Contains('\n', StringComparison.Ordinal) && !reader.GetRawRecordSpan().Contains(quoted, StringComparison.Ordinal))
                return true;
        }

        return false;
    }

    public string[] ToArray()
    {
        string[] cells = new string[Count];
        for (int column = 0; column < cells.Length; column++)
            cells[column] = this[column].ToString();
        return cells;
    }

    public void Dispose() => reader.Dispose();

    private ReadOnlySpan<char> Cleaned(ReadOnlySpan<char> cell)
    {
        // The parser unescapes every cell into the same scratch buffer, and callers hold several cells at once.
        if (hasQuotes && !cell.Overlaps(reader.GetRawRecordSpan()))
            cell = cell.ToString();

        // A space after the separator hides the quotes from the parser.
        ReadOnlySpan<char> trimmed = cell.Trim().Trim("\uFEFF\u200B").Trim();
        return cell[0] == ' ' && trimmed is ['"', .. var quoted, '"'] ? quoted.Trim() : trimmed;
    }

    private InputException Unreadable(Exception error) => new(
        error is CsvRecordTooLargeException
            ? $"line {nextLine}: the row is over the limit of {UserText.Count(FileLimits.RowChars, "character")}; is a quote left open?"
            : $"line {nextLine}: a quote is left open.",
        error);
}
