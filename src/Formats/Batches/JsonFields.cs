using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace VppWorker.Formats.Batches;

/// <summary>
/// Reads single values. A fault is noted rather than thrown, because a batch may hold thousands; the first one is kept.
/// An absent field and a null are the same.
/// </summary>
internal sealed class JsonFields(Func<string, DateTimeOffset>? readOtherTime)
{
    private const int ShownBytes = 60;
    private static readonly DateTimeOffset FirstTime = new(1900, 1, 1, 0, 0, 0, TimeSpan.Zero), LastTime = FirstTime.AddYears(7100);
    private static readonly string[] OtherIsoForms =
    [
        "yyyy-MM-dd HH:mm:ss.FFFFFFFzzz", "yyyy-MM-dd HH:mm:ss.FFFFFFFzz", "yyyy-MM-dd HH:mmzzz", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFzzz",
        "yyyyMMdd'T'HHmmsszzz",
    ];

    private string? fault;

    public static bool IsAbsent(JsonElement value) => value.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null;

    /// <summary>The start of a value as it was written. Escapes stay escapes, so any message or database can hold it.</summary>
    public static string Shown(JsonElement value)
    {
        ReadOnlySpan<byte> raw = JsonMarshal.GetRawUtf8Value(value);
        return raw.Length <= ShownBytes ? Encoding.UTF8.GetString(raw) : Encoding.UTF8.GetString(raw[..ShownBytes]).TrimEnd('\uFFFD') + "…";
    }

    public void Fail(string message) => fault ??= message;

    /// <summary>The first fault since the last call, if any.</summary>
    public string? TakeFault() => Interlocked.Exchange(ref fault, null);

    public string? RequiredId(JsonElement value, string field) =>
        IsAbsent(value) ? Failed<string>($"{field} is missing.") : Id(value, field);

    public string? Id(JsonElement value, string field)
    {
        if (IsAbsent(value))
            return null;
        if (value.ValueKind is not (JsonValueKind.String or JsonValueKind.Number))
            return Failed<string>($"{field} must be a string or a number, not {Shown(value)}.");

        return (value.ValueKind == JsonValueKind.Number ? value.GetRawText() : Text(value)) switch
        {
            null => Failed<string>($"{field} {Shown(value)} holds half a surrogate pair, which is not text."),
            { Length: > BatchLimits.MaxIdLength } id =>
                Failed<string>($"{field} {Shown(value)} has {id.Length} characters; the limit is {BatchLimits.MaxIdLength}."),
            var id when string.IsNullOrWhiteSpace(id) => Failed<string>($"{field} is empty."),
            var id when id.Contains('\0') => Failed<string>($"{field} {Shown(value)} holds a NUL character. Remove it."),
            var id => id,
        };
    }

    /// <summary>An optional id, where a blank one, as forms and spreadsheets leave it, means none.</summary>
    public string? OptionalId(JsonElement value, string field) => IsBlank(value) ? null : Id(value, field);

    public double? Degrees(JsonElement value, string place, string field)
    {
        if (IsBlank(value))
            return null;
        return NumberIn(value) ?? Failed<double?>($"{place}.{field} must be a number of degrees, not {Shown(value)}.");
    }

    public double? DriverSeconds(JsonElement value, string field)
    {
        if (IsBlank(value))
            return null;
        return NumberIn(value) is >= 0 and <= BatchLimits.MaxDriverSeconds and double seconds
            ? seconds
            : Failed<double?>($"{field} must be a number of seconds from 0 to {BatchLimits.MaxDriverSeconds}, not {Shown(value)}.");
    }

    public int? WholeNumber(JsonElement value, string field)
    {
        if (IsBlank(value))
            return null;
        return NumberIn(value) is >= int.MinValue and <= int.MaxValue and double number && double.IsInteger(number)
            ? (int)number
            : Failed<int?>($"{field} must be a whole number, not {Shown(value)}.");
    }

    public int? Count(JsonElement value, string field, int most)
    {
        int? count = WholeNumber(value, field);
        return count < 0 || count > most ? Failed<int?>($"{field} must be from 0 to {most}, not {Shown(value)}.") : count;
    }

    public bool Flag(JsonElement value, string field) => OptionalFlag(value, field) ?? false;

    public bool? OptionalFlag(JsonElement value, string field) => value.ValueKind switch
    {
        JsonValueKind.True => true,
        JsonValueKind.False => false,
        JsonValueKind.Null or JsonValueKind.Undefined => null,
        _ => Failed<bool?>($"{field} must be true or false, not {Shown(value)}."),
    };

    public DateTimeOffset RequiredTime(JsonElement value, string field) =>
        Time(value, field) ?? Failed<DateTimeOffset>($"{field} is missing.");

    public DateTimeOffset? Time(JsonElement value, string field)
    {
        if (IsBlank(value))
            return null;
        try
        {
            if ((value.ValueKind == JsonValueKind.String ? ParseTime(value) : null) is not { } time)
            {
                return Failed<DateTimeOffset?>(
                    $"{field} {Shown(value)} is not an ISO 8601 time with a zone. Write it like 2030-01-07T06:00:00Z.");
            }

            return time >= FirstTime && time < LastTime
                ? time.ToUniversalTime()
                : Failed<DateTimeOffset?>(
                    $"{field} {Shown(value)} is not between the years {FirstTime.Year} and {LastTime.Year}. "
                    + "Leave it out if there is none.");
        }
        catch (FormatException error)
        {
            return Failed<DateTimeOffset?>($"{field} {Shown(value)}: {error.Message}");
        }
    }

    private DateTimeOffset? ParseTime(JsonElement value)
    {
        // The parser would read a time without a zone in the machine's own, so the zone is looked for first.
        ReadOnlySpan<byte> raw = JsonMarshal.GetRawUtf8Value(value);
        bool isPlainWithZone = raw.Length > 17 && !raw.Contains((byte)'\\') && raw[12..].ContainsAny("Z+-"u8);
        if (isPlainWithZone && value.TryGetDateTimeOffset(out DateTimeOffset time))
            return time;
        if (Text(value)?.Trim() is not { } text)
            return null;
        string zoned = text.ToUpperInvariant().Replace("Z", "+00:00", StringComparison.Ordinal);
        return DateTimeOffset.TryParseExact(zoned, OtherIsoForms, CultureInfo.InvariantCulture, DateTimeStyles.None, out time)
            ? time
            : readOtherTime?.Invoke(text);
    }

    /// <summary>A finite number, also one in quotes; otherwise null.</summary>
    private static double? NumberIn(JsonElement value)
    {
        double number = double.NaN;
        bool isNumber = value.ValueKind switch
        {
            JsonValueKind.Number => value.TryGetDouble(out number),
            JsonValueKind.String => double.TryParse(Text(value), NumberStyles.Float, CultureInfo.InvariantCulture, out number),
            _ => false,
        };
        return isNumber && double.IsFinite(number) ? number : null;
    }

    public static bool IsBlank(JsonElement value) =>
        IsAbsent(value) || (value.ValueKind == JsonValueKind.String && JsonMarshal.GetRawUtf8Value(value)[1..^1].Trim((byte)' ').IsEmpty);

    public static string? Text(JsonElement value) =>
        JsonMarshal.GetRawUtf8Value(value).Contains((byte)'\\') ? Unescaped(value.GetString) : value.GetString();

    /// <summary>Null where an escape stands for half a surrogate pair.</summary>
    private static string? Unescaped(Func<string?> read)
    {
        try
        {
            return read();
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }

    private T? Failed<T>(string message)
    {
        Fail(message);
        return default;
    }
}
