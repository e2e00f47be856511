using System.Text.RegularExpressions;
using static System.FormattableString;

namespace VppWorker.Formats.Trips;

/// <summary>Spreadsheets and databases keep a time of day on their day zero, such as 30 December 1899, and some export it so.</summary>
internal static partial class DayZero
{
    /// <summary>A cell without such a date. Beside a real date, 1 January 1970 and 12/30/99 count as one too.</summary>
    public static string Without(string cell, bool hasDate)
    {
        if (!Year().IsMatch(cell) || cell.Length >= 100 || TimeText.Split(cell) is not { Clock: { } clock } parts)
            return cell;

        DateText date = DateText.Read(parts.Date);
        bool isDayZero = (date.DayFirst ?? date.MonthFirst) switch
        {
            { Year: 1899 or 1900 or 1904 } => true,
            { Year: 1970, DayOfYear: 1 } or { Year: 1999, Month: 12, Day: >= 30 } => hasDate,

            // Excel's day zero is 0 January 1900.
            null => parts.Date.Contains("1900", StringComparison.Ordinal),
            _ => false,
        };
        return isDayZero ? Invariant($"{clock:hh\\:mm\\:ss} {parts.Zone}").TrimEnd() : cell;
    }

    [GeneratedRegex("19(0[04]|70)|99")]
    private static partial Regex Year();
}
