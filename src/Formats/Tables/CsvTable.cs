using VppWorker.Formats.Files;
using VppWorker.Formats.Files.Workbooks;

namespace VppWorker.Formats.Tables;

/// <summary>A table as people save it. Finds the separator and the header, and passes over titles, comments and empty rows.</summary>
internal sealed class CsvTable : IDisposable
{
    private const string Separators = ",;\t|";
    private const int SampleChars = 1 << 15;
    private const int SampleRows = 120;

    private readonly bool isSheet;

    /// <param name="text">The file.</param>
    /// <param name="isKnownHeader">The header is the first row with the most cells that pass this.</param>
    public CsvTable(InputText text, Func<string, bool> isKnownHeader)
    {
        isSheet = text.IsSheet;
        string head = ReadHead(text);
        int mostKnown = -1;
        int mostWords = -1;
        int headerRow = 0;
        List<string[]> sample = [];
        foreach (char candidate in Separators)
        {
            if (candidate != ',' && !head.Contains(candidate, StringComparison.Ordinal))
                continue;

            List<string[]> rows = Parse(head, candidate);
            for (int row = 0; row < rows.Count; row++)
            {
                // Among rows without any known header, the one with the most words is the one to show in the complaint.
                int known = rows[row].Count(isKnownHeader);
                int words = rows[row].Count(cell => cell.Length > 0 && !char.IsDigit(cell[^1]));
                if (known <= mostKnown && (mostKnown > 0 || words <= mostWords))
                    continue;

                mostKnown = known;
                mostWords = words;
                headerRow = row;
                Separator = candidate;
                sample = rows;
            }
        }

        if (mostKnown < 0 || head.AsSpan().Trim().IsEmpty)
            throw Lacking("the file is empty.");
        Header = sample[headerRow];
        Sample = sample[(headerRow + 1)..];
        Row = new CsvRows(text.Open(), Separator);
        for (int row = 0; row <= headerRow; row++)
            Row.MoveNext();
    }

    public char Separator { get; } = ',';

    public string[] Header { get; }

    /// <summary>The first rows under the header, from which to learn how numbers are written.</summary>
    public IReadOnlyList<string[]> Sample { get; }

    public CsvRows Row { get; }

    /// <summary>Says which columns the reader uses. A fault in another costs no row.</summary>
    public Predicate<int> IsUsed { get; set; } = _ => true;

    /// <summary>Set when the row lacks a formula's value, or has more cells than the header, so that they may be misplaced.</summary>
    public string? RowFault
    {
        get
        {
            for (int column = 0; isSheet && column < Header.Length; column++)
            {
                if (Row[column] is CellValues.NotCalculated && IsUsed(column))
                    return $"{UserText.OneLine(Header[column])} is a formula without a value; recalculate the workbook, and save it";
            }

            for (int column = Header.Length; column < Row.Count; column++)
            {
                if (Row[column].IsEmpty)
                    continue;
                return $"the row has {Row.Count} cells but the header has {Header.Length}; put quotes round values that hold '{Separator}'";
            }

            return null;
        }
    }

    public bool MoveNext()
    {
        while (Row.MoveNext())
        {
            // A quote left open turns the rows after it into one cell, and they would be lost without a word.
            if (Row.HasOpenQuote())
                throw new InputException($"line {Row.Line}: a quote is left open, so the lines after it read as one cell.");
            if (!IsFiller())
                return true;
        }

        return false;
    }

    /// <summary>Names a cell of the current row and what is wrong with it, as in "length_m '-5' is negative".</summary>
    public string DescribeCell(int column, string fault) =>
        $"{UserText.OneLine(Header[column])} {(Row[column].IsEmpty ? "" : UserText.Quote(Row[column]) + " ")}{fault}";

    /// <summary>The complaint that this is not the table asked for, since it lacks a column or has no rows.</summary>
    public static InputException Lacking(string message) => new(message) { IsOtherTable = true };

    /// <summary>The header, for a message that says a column is missing.</summary>
    public string DescribeHeader() => UserText.QuoteSome(Header.Where(name => name.Length > 0));

    public void Dispose() => Row.Dispose();

    private static string ReadHead(InputText text)
    {
        using TextReader reader = text.Open();
        char[] head = new char[SampleChars];
        return new string(head, 0, reader.ReadBlock(head));
    }

    private static List<string[]> Parse(string head, char separator)
    {
        var sample = new List<string[]>();
        try
        {
            using var rows = new CsvRows(new StringReader(head), separator);
            while (sample.Count < SampleRows && rows.MoveNext())
                sample.Add(rows.ToArray());
        }
        catch (InputException)
        {
            // The head may end inside a quote. A real fault is reported when its row is read.
        }

        return sample;
    }

    /// <summary>An empty row, a comment, or the header again, as in files that were joined.</summary>
    private bool IsFiller()
    {
        if (Row.Count < Header.Length && (Row[0] is ['#', ' ', ..] || (Row.Count == 1 && Row[0] is ['#', ..] or "```")))
            return true;

        bool isEmpty = true, isHeader = true;
        for (int column = 0; column < Row.Count && (isEmpty || isHeader); column++)
        {
            ReadOnlySpan<char> cell = Row[column];
            isEmpty &= cell is [] or ['\x1A'];
            isHeader &= column < Header.Length ? cell.SequenceEqual(Header[column]) : cell.IsEmpty;
        }

        return isEmpty || (isHeader && Row.Count > 1);
    }
}
