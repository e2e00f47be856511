using System.Text;

namespace VppWorker.Formats.Files.Workbooks;

/// <summary>Turns a sheet into CSV, a row a line, so that every table reader takes workbooks too.</summary>
internal sealed class SheetTable
{
    private readonly Workbook book;
    private readonly Sheet sheet;

    /// <summary>For the first cell of each merged range that spans rows, its last row.</summary>
    private readonly Dictionary<CellAddress, int> lastRowOfMerged = [];

    /// <summary>By column, the text of the merged cell that began there last, and its last row.</summary>
    private readonly Dictionary<int, (string Text, int LastRow)> mergedAbove = [];
    private readonly List<int> hiddenRows = [];
    private readonly List<CellAddress> errors = [];
    private int width;
    private int lastRow;
    private int linesWritten;
    private long charsWritten;

    /// <summary>Looks through the sheet once, since its merged ranges are listed after its cells.</summary>
    public SheetTable(Workbook book, Sheet sheet)
    {
        this.book = book;
        this.sheet = sheet;
        book.Read(sheet.Part, xml => SheetCells.Read(xml, book.Values, Survey, (first, last) => lastRowOfMerged[first] = last.Row));
    }

    /// <summary>The rows that hold anything.</summary>
    public int RowCount { get; private set; }

    /// <summary>What a look at the sheet would not lead one to expect.</summary>
    public IEnumerable<string> Notices()
    {
        if (hiddenRows is [int row, ..])
        {
            yield return FormattableString.Invariant($"the sheet has {UserText.Count(hiddenRows.Count, "row")} hidden or filtered out, ")
                + FormattableString.Invariant($"such as line {row}: read like the others. To leave rows out, delete them.");
        }

        if (errors is [CellAddress cell, ..])
            yield return $"the sheet has {UserText.Count(errors.Count, "cell")} with a formula's error, such as '{cell}': read as empty.";
    }

    /// <summary>Writes UTF-8 with a byte-order mark.</summary>
    public void Write(Stream target)
    {
        using var text = new StreamWriter(target, Encoding.UTF8, 1 << 16, leaveOpen: true);
        string?[] cells = new string?[width];
        int row = 0;
        book.Read(sheet.Part, xml => SheetCells.Read(xml, book.Values, cell =>
        {
            if (cell.Text is null)
                return;
            if (cell.At.Row != row && row > 0)
                WriteRow(text, row, cells);
            row = cell.At.Row;
            cells[cell.At.Column] = cell.Text;
        }));
        if (row > 0)
            WriteRow(text, row, cells);
    }

    private void Survey(Cell cell)
    {
        if (cell.Text is null)
        {
            errors.Add(cell.At);
            return;
        }

        width = Math.Max(width, cell.At.Column + 1);
        if (cell.At.Row == lastRow)
            return;
        lastRow = cell.At.Row > lastRow ? cell.At.Row : throw Workbook.Damaged();
        RowCount++;
        if (cell.IsHidden)
            hiddenRows.Add(lastRow);
    }

    /// <summary>Only a row with a cell of its own gets here, so a record that is merged over two whole rows stays one.</summary>
    private void WriteRow(StreamWriter text, int row, string?[] cells)
    {
        for (; linesWritten < row - 1; linesWritten++)
            text.Write(",\n");
        linesWritten++;
        for (int column = 0; column < width; column++)
        {
            string cell = cells[column] ?? "";
            if (lastRowOfMerged.TryGetValue(new CellAddress(row, column), out int last))
                mergedAbove[column] = (cell, last);
            else if (mergedAbove.TryGetValue(column, out (string Text, int LastRow) merged) && row <= merged.LastRow)
                cell = merged.Text;

            // Cells may share one long string, so the text can be far larger than the workbook.
            cell = CsvCell.Of(cell.ReplaceLineEndings(" "));
            charsWritten += cell.Length + 1;
            if (charsWritten > FileLimits.WorkbookBytes)
                throw Workbook.TooLarge();
            text.Write(cell);
            text.Write(column + 1 < width ? ',' : '\n');
        }

        Array.Clear(cells);
    }
}
