using VppWorker.Formats.Files;
using static System.FormattableString;

namespace VppWorker.Formats.Trips;

/// <summary>
/// The time windows of one table. "2030-01-07 08:00-10:00" is also a time in Hawaii, so the table's other cells must show which is meant.
/// </summary>
internal sealed class TableWindows
{
    /// <summary>The offsets of cells that can be no window, such as 2030-01-07 09:00-05:00.</summary>
    private readonly HashSet<TimeSpan> offsetsShown = [];

    /// <summary>True once a cell such as 14:00-16:00 could be no offset.</summary>
    private bool sawWindow;
    private int count;

    /// <summary>Call it on all times before reading any. Returns the text with the cell's date.</summary>
    public string Learn(string cell)
    {
        if (WindowText.Read(cell) is not { } window)
            return cell;

        if (window.Offset is not { } offset)
            sawWindow = true;
        else if (!window.IsPlausible)
            offsetsShown.Add(offset);
        return window.Opens.Date;
    }

    /// <summary>Gives the end of a window that counts, and any other cell as it is. Returns what is wrong with the cell, or null.</summary>
    /// <param name="cell">The cell.</param>
    /// <param name="isDeadline">True for the window's end, and false for its start.</param>
    /// <param name="time">One time, with its date if the cell has one.</param>
    /// <param name="daysLater">1 for the end of a window that runs past midnight.</param>
    public string? Narrow(string cell, bool isDeadline, out string time, out int daysLater)
    {
        time = cell;
        daysLater = 0;
        if (WindowText.Read(cell) is not { } window)
            return null;

        (TimeText opens, TimeText closes, TimeSpan? offset) = window;
        if (offset is { } west)
        {
            // Summer time moves an offset by an hour. A time of day alone seldom has an offset at all.
            bool offsetIsShown = offsetsShown.Any(shown => (shown - west).Duration() <= TimeSpan.FromHours(1));
            if (opens.Date.Length > 0 ? offsetIsShown == sawWindow : offsetsShown.Contains(west))
            {
                return Invariant($"could be a window, or a time at UTC-{west:hh\\:mm}; ")
                    + Invariant($"write {opens.Clock:hh\\:mm} to {closes.Clock:hh\\:mm}, or {opens.Clock:hh\\:mm\\:ss}-{west:hh\\:mm}");
            }

            if (opens.Date.Length > 0 && offsetIsShown)
                return null;
        }

        if (!window.IsPlausible)
            return "is a window that ends before it starts; write its times from 00:00 to 24:00, or give both their dates";

        count++;
        TimeText end = isDeadline ? closes : opens;
        TimeSpan clock = end.Clock.GetValueOrDefault();
        string date = end.Date.Length > 0 ? end.Date : opens.Date;
        time = Invariant($"{date} {(int)clock.TotalHours:00}:{clock:mm\\:ss} {(end.Zone.Length > 0 ? end.Zone : closes.Zone)}").Trim();
        daysLater = isDeadline && window.ClosesNextDay ? 1 : 0;
        return null;
    }

    public IEnumerable<string> Notices()
    {
        if (count > 0)
            yield return $"{UserText.Count(count, "time window")}: a departure is its window's start, and a deadline its end.";
    }
}
