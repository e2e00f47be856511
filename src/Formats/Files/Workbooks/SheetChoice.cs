namespace VppWorker.Formats.Files.Workbooks;

/// <summary>Finds the sheet that holds a table, among covers, notes and other tables.</summary>
internal static class SheetChoice
{
    /// <summary>Reads the sheet that is asked for, or else the first visible one in which the reader finds its table.</summary>
    /// <param name="book">The workbook.</param>
    /// <param name="asked">A sheet's name, or its number from 1; or null.</param>
    /// <param name="read">Reads a sheet, and passes on the notices about it.</param>
    public static T Read<T>(Workbook book, string? asked, Func<SheetTable, List<string>, T> read)
    {
        List<(Sheet Sheet, SheetTable Table)> filled =
        [
            .. (asked is null ? book.ShownSheets : [book.Find(asked)])
                .DistinctBy(sheet => sheet.Part)
                .Select(sheet => (Sheet: sheet, Table: new SheetTable(book, sheet)))
                .Where(sheet => sheet.Table.RowCount > 0),
        ];
        if (filled.Count == 0)
            throw new InputException(asked is null ? "the workbook is empty." : $"the sheet {UserText.Quote(asked)} is empty.");
        if (filled is [var only])
            return read(only.Table, [.. only.Table.Notices()]);

        List<(int Rows, string Message)> misses = [];
        foreach ((Sheet sheet, SheetTable table) in filled)
        {
            string name = UserText.Quote(sheet.Name);
            string others = Workbook.Names(filled.Select(other => other.Sheet).Where(other => other != sheet));
            try
            {
                return read(table, [.. table.Notices(), $"read the sheet {name} and not {others}; for trips, --sheet names another."]);
            }
            catch (InputException error)
            {
                if (!error.IsOtherTable)
                    throw new InputException($"sheet {name}: {error.Message}", error);
                misses.Add((table.RowCount, $"sheet {name}: {error.Message} The table is not in {others} either."));
            }
        }

        // The longest sheet is most likely the one that was meant.
        throw new InputException(misses.MaxBy(miss => miss.Rows).Message);
    }
}
