using VppWorker.Formats.Files;

namespace VppWorker.Formats.Tables;

/// <summary>Finds a table's columns by the names that people give them, and remembers which were used.</summary>
/// <remarks>Spellings are given as one string, best first and separated by spaces, as in "from from_node source".</remarks>
internal sealed class NamedColumns
{
    private readonly CsvTable table;
    private readonly string[] keys;
    private readonly bool[] isUsed;

    public NamedColumns(CsvTable table)
    {
        this.table = table;
        keys = Array.ConvertAll(table.Header, HeaderName.Key);
        isUsed = new bool[keys.Length];
        table.IsUsed = column => isUsed[column];
    }

    /// <summary>Tells the header row from the rows round it.</summary>
    public static Func<string, bool> Recogniser(params string[] spellings)
    {
        HashSet<string> known = [.. string.Join(' ', spellings).Split(' ').Select(HeaderName.Key)];
        return header => known.Contains(HeaderName.Key(header));
    }

    public bool Has(string spellings) => spellings.Split(' ').Any(spelling => keys.Contains(HeaderName.Key(spelling)));

    /// <summary>The unused column of the best spelling that the header has, which then counts as used; -1 if there is none.</summary>
    public int Take(string spellings)
    {
        foreach (string spelling in spellings.Split(' '))
        {
            string key = HeaderName.Key(spelling);
            int column = Array.IndexOf(keys, key);
            if (column < 0 || isUsed[column])
                continue;
            if (Array.LastIndexOf(keys, key) != column)
                throw new InputException($"the header has the column {UserText.Quote(table.Header[column])} twice; remove one.");
            isUsed[column] = true;
            return column;
        }

        return -1;
    }

    /// <summary>The same for the column that a function picks by the keys of the unused ones, which are empty for the others.</summary>
    public int Take(Func<string[], int> pick)
    {
        int column = pick([.. keys.Select((key, index) => isUsed[index] ? "" : key)]);
        if (column >= 0)
            isUsed[column] = true;
        return column;
    }

    public void ReportTo(FieldTally fields)
    {
        for (int column = 0; column < keys.Length; column++)
        {
            if (keys[column].Length > 0)
                fields.Add(table.Header[column], isUsed[column]);
        }
    }
}
