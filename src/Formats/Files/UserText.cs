using System.Globalization;
using System.Text;

namespace VppWorker.Formats.Files;

/// <summary>Users' text inside our messages.</summary>
internal static class UserText
{
    private const int QuotedChars = 60;

    /// <summary>A value in quotes, cut short if it is long.</summary>
    public static string Quote(ReadOnlySpan<char> value)
    {
        if (value.Length <= QuotedChars)
            return $"'{OneLine(value)}'";
        return $"'{OneLine(value[..(char.IsHighSurrogate(value[QuotedChars - 1]) ? QuotedChars - 1 : QuotedChars)])}...'";
    }

    /// <summary>The first twenty of some values, each in quotes.</summary>
    public static string QuoteSome(IEnumerable<string> values)
    {
        const int Most = 20;
        string[] first = [.. values.Take(Most + 1)];
        return string.Join(", ", first.Take(Most).Select(value => Quote(value))) + (first.Length > Most ? ", ..." : "");
    }

    /// <summary>The start of a parser's complaint, which may quote any amount of the input.</summary>
    public static string Excerpt(string complaint) => OneLine(complaint.AsSpan(0, Math.Min(200, complaint.Length)));

    /// <summary>Spells out the characters that would break a line, steer a terminal or turn the text round.</summary>
    public static string OneLine(ReadOnlySpan<char> text)
    {
        var line = new StringBuilder(text.Length);
        foreach (char c in text)
        {
            if (char.IsControl(c) || c is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069'))
                line.Append(CultureInfo.InvariantCulture, $"\\u{(int)c:x4}");
            else
                line.Append(c);
        }

        return line.ToString();
    }

    /// <summary>Why a text cannot serve as an id; null if it can.</summary>
    public static string? FaultOfId(ReadOnlySpan<char> id)
    {
        if (id.Length > FileLimits.IdChars)
            return $"has {id.Length} characters, over the limit of {FileLimits.IdChars}";
        foreach (char c in id)
        {
            if (char.IsControl(c))
                return "holds a line break or another control character";
        }

        return id.IsEmpty ? "is empty" : null;
    }

    /// <summary>A name that is only ever shown: on one line and of a bounded length. Null if nothing is left of it.</summary>
    public static string? Label(ReadOnlySpan<char> text)
    {
        var label = new StringBuilder();
        foreach (Rune rune in text.EnumerateRunes())
        {
            if (label.Length + rune.Utf16SequenceLength > FileLimits.IdChars)
                break;
            label.Append(Rune.IsControl(rune) || rune.Value is 0xFEFF or 0x200B ? " " : rune.ToString());
        }

        return label.ToString().Trim() is { Length: > 0 } kept ? kept : null;
    }

    /// <summary>Turns full-width letters and digits, typographic minus signs and fixed spaces into ASCII.</summary>
    public static char Plain(char c) => c switch
    {
        >= '\uFF01' and <= '\uFF5E' => (char)(c - 0xFEE0),
        '\u2212' or '\u2013' => '-',
        '\u00A0' or '\u2009' or '\u202F' or '\u3000' => ' ',
        _ => c,
    };

    public static string Plain(ReadOnlySpan<char> text)
    {
        char[] plain = text.ToArray();
        for (int i = 0; i < plain.Length; i++)
            plain[i] = Plain(plain[i]);
        return new string(plain);
    }

    /// <summary>A count with its noun, such as "1 trip" or "2,000 trips".</summary>
    public static string Count(long count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");
}
