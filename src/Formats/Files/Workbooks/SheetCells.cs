using System.Globalization;
using System.Xml;

namespace VppWorker.Formats.Files.Workbooks;

/// <summary>A cell's place, such as B7. Rows count from 1, as on the screen, and columns from 0.</summary>
internal readonly record struct CellAddress(int Row, int Column)
{
    // A sheet's own limits. A file that claims more is damaged, or made to keep a reader busy.
    private const int MaxRows = 1 << 20;
    private const int MaxColumns = 1 << 14;

    public static CellAddress Of(int row, int column) =>
        row is >= 1 and <= MaxRows && column is >= 0 and < MaxColumns ? new CellAddress(row, column) : throw Workbook.Damaged();

    public static CellAddress Parse(string text)
    {
        text = text.Replace("$", "", StringComparison.Ordinal).ToUpperInvariant();
        int letters = text.AsSpan().IndexOfAnyExceptInRange('A', 'Z');
        if (letters is < 1 or > 3)
            throw Workbook.Damaged();

        int column = text.Take(letters).Aggregate(0, (sum, letter) => (26 * sum) + (letter - 'A' + 1));
        return Of(int.Parse(text.AsSpan(letters), CultureInfo.InvariantCulture), column - 1);
    }

    public override string ToString()
    {
        string letters = "";
        for (int rest = Column + 1; rest > 0; rest = (rest - 1) / 26)
            letters = (char)('A' + ((rest - 1) % 26)) + letters;
        return FormattableString.Invariant($"{letters}{Row}");
    }
}

/// <summary>A cell that holds something.</summary>
/// <param name="At">Its place.</param>
/// <param name="Text">Its value as a table would have it; null for a formula's error, such as #REF!.</param>
/// <param name="IsHidden">True if its row is hidden, by hand or by a filter.</param>
internal readonly record struct Cell(CellAddress At, string? Text, bool IsHidden);

/// <summary>Walks the XML of a sheet.</summary>
internal static class SheetCells
{
    /// <summary>Hands over the cells row by row, and then the first and last cell of each range that is merged.</summary>
    public static void Read(XmlReader xml, CellValues values, Action<Cell> take, Action<CellAddress, CellAddress>? takeMerged = null)
    {
        // Rows and cells may leave out their places, and then follow the one before.
        int row = 0;
        int column = -1;
        bool isHidden = false;
        while (xml.NextWithin(depth: 0))
        {
            switch (xml.LocalName, xml.Depth)
            {
                case ("row", 2):
                    row = CellAddress.Of(xml.GetAttribute("r") is { } number ? XmlConvert.ToInt32(number) : row + 1, 0).Row;
                    column = -1;
                    isHidden = Workbook.IsTrue(xml.GetAttribute("hidden"));
                    break;
                case ("c", 3):
                    CellAddress at = xml.GetAttribute("r") is { } name ? CellAddress.Parse(name) : CellAddress.Of(row, column + 1);
                    (row, column) = at;
                    if (ReadCell(xml, values) is not "" and var text)
                        take(new Cell(at, text, isHidden));
                    break;
                case ("mergeCell", 2) when xml.GetAttribute("ref")?.Split(':') is [string first, string last]:
                    takeMerged?.Invoke(CellAddress.Parse(first), CellAddress.Parse(last));
                    break;
            }
        }
    }

    private static string? ReadCell(XmlReader xml, CellValues values)
    {
        string? type = xml.GetAttribute("t");
        int style = xml.GetAttribute("s") is { Length: > 0 } index ? XmlConvert.ToInt32(index) : 0;
        string? value = null;
        bool hasFormula = false;
        for (int depth = xml.Depth; xml.NextWithin(depth);)
        {
            hasFormula |= xml.LocalName == "f";
            if (xml.LocalName == "v")
                value = xml.Text();
            else if (xml.LocalName == "is")
                value = CellValues.ReadString(xml);
        }

        return type == "e" ? null : values.TextOf(type, style, value, hasFormula);
    }
}
