using System.Text.RegularExpressions;
using VppWorker.Formats.Batches;
using VppWorker.Formats.Files;
using VppWorker.Formats.Tables;

namespace VppWorker.Formats.Trips;

/// <summary>A column of time at work. Its header gives the unit; a cell may have its own, as in 2:30 or 90 min.</summary>
internal sealed partial class DriverColumn
{
    private const double Minute = 60;
    private const double Hour = 3600;
    private const int MaxChars = 40;

    private readonly CsvTable table;
    private readonly NumberReader numbers;
    private readonly double? secondsOfUnit;
    private double mostSeconds;

    /// <param name="table">The table.</param>
    /// <param name="index">The column.</param>
    /// <param name="isMapped">True if the user named it for a field that is in seconds.</param>
    public DriverColumn(CsvTable table, int index, bool isMapped)
    {
        this.table = table;
        Index = index;
        string header = table.Header[index];
        secondsOfUnit = isMapped ? UnitAmongWords(header) ?? 1 : UnitInKey(HeaderName.Key(header));

        // Nobody loads for 1.800 seconds, so such a point may well group thousands, even between commas.
        string[] cells = [.. table.Sample.Select(row => row.ElementAtOrDefault(index) ?? "")];
        bool mayBeGrouped = secondsOfUnit == 1 && cells.Any(cell => cell is [.., '.', _, _, _] and { Length: <= 6 });
        numbers = new NumberReader(pointIsDecimal: table.Separator == ',' && !mayBeGrouped);
        foreach (string cell in cells)
            numbers.Learn(cell, isSmall: false);
        HasUnit = secondsOfUnit is not null || cells.Any(cell => ReadSpelled(cell) is not null);
    }

    public int Index { get; }

    /// <summary>False if neither the header nor the cells say whether 2 is two seconds or two hours.</summary>
    public bool HasUnit { get; }

    /// <summary>After all rows were read: a notice if seconds look like hours or minutes.</summary>
    public string? Doubt => secondsOfUnit == 1 && mostSeconds is > 0 and <= 90
        ? $"no value of {UserText.Quote(table.Header[Index])} is over 90 seconds; if they are hours or minutes, end its name in _h or _min."
        : null;

    /// <summary>Returns what is wrong with the current row's cell, or null. An empty one has no seconds.</summary>
    public string? Read(out double? seconds)
    {
        seconds = null;
        ReadOnlySpan<char> cell = table.Row[Index];
        if (Cells.IsBlank(cell))
            return null;

        string? fault = secondsOfUnit == Hour && NumberReader.TryReadSmall(cell, out double number) ? null : numbers.Read(cell, out number);
        if (fault is null && secondsOfUnit is null && number != 0)
            return "has no unit; write it like 2:30 or 150 min";

        seconds = fault is null ? number * secondsOfUnit.GetValueOrDefault() : ReadSpelled(cell.ToString());
        mostSeconds = Math.Max(mostSeconds, seconds ?? 0);
        return seconds switch
        {
            null => fault,
            < 0 => "is negative",
            > BatchLimits.MaxDriverSeconds => "is more than a week; check its unit",
            _ => null,
        };
    }

    private static double? UnitInKey(string key) => key switch
    {
        _ when Has(key, "minutes", "mins", "min") => Minute,
        _ when Has(key, "hours", "hrs", "hr", "h") => Hour,
        _ when Has(key, "seconds", "sec", "s") => 1,
        _ => null,
    };

    private static bool Has(string key, string word, params string[] abbreviations) =>
        key.Contains(word, StringComparison.Ordinal) || abbreviations.Any(end => key.EndsWith(end, StringComparison.Ordinal));

    private static double? UnitAmongWords(string header)
    {
        string[] words = [.. Word().Matches(header).Select(word => word.Value.ToLowerInvariant())];
        if (words.Any(word => word is "min" or "mins" or "minutes" or "minuten"))
            return Minute;
        return words.Any(word => word is "h" or "hr" or "hrs" or "hours" or "std" or "stunden") ? Hour : null;
    }

    private static double? ReadSpelled(string cell)
    {
        if (cell.Length > MaxChars || !cell.Any(char.IsAsciiDigit) || Spelled().Match(cell) is not { Success: true } match)
            return null;
        return (Hour * Part("hours")) + (Minute * Part("minutes")) + Part("seconds");

        double Part(string name) => NumberReader.TryReadSmall(match.Groups[name].ValueSpan, out double value) ? value : 0;
    }

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+")]
    private static partial Regex Word();

    // 2:30, 2:30:00, 2h30, or any of 2 h 30 min 10 s, also as ISO 8601 writes it.
    [GeneratedRegex(
        """
        ^( (?<hours>[0-9]+)[:h](?<minutes>[0-5][0-9])(:(?<seconds>[0-5][0-9]))?(\ ?h)?
         | (PT)? ((?<hours>[0-9]+([.,][0-9]+)?)\ *(hours?|hrs?|h)\ *)?
                 ((?<minutes>[0-9]+([.,][0-9]+)?)\ *(minutes?|mins?|m)\ *)?
                 ((?<seconds>[0-9]+(\.[0-9]{1,2})?)\ *(seconds?|secs?|s))? )$
        """,
        RegexOptions.ExplicitCapture | RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Spelled();
}
