using System.Globalization;

namespace VppWorker.Formats;

/// <summary>How every output spells a moment: in UTC with milliseconds, as in 2030-01-07T06:00:00.000Z.</summary>
internal static class UtcText
{
    public const string Format = "yyyy-MM-dd'T'HH:mm:ss.fff'Z'";

    public static string Of(DateTimeOffset time) => time.UtcDateTime.ToString(Format, CultureInfo.InvariantCulture);
}
