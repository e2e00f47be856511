using System.Globalization;
using System.Text.RegularExpressions;
using VppWorker.Formats.Files;

namespace VppWorker.Formats.Tables;

/// <summary>
/// Reads numbers with a decimal point or comma and grouped thousands. What 1,234 means is learnt from the file's other numbers.
/// </summary>
/// <param name="pointIsDecimal">True where that is known from the start, as in a file whose cells are separated by commas.</param>
internal sealed partial class NumberReader(bool pointIsDecimal)
{
    private const NumberStyles Style = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    private bool sawDecimalPoint;
    private bool sawDecimalComma;
    private bool sawUngroupedThousands;

    private bool PointIsDecimal => !sawDecimalComma && (pointIsDecimal || sawDecimalPoint || sawUngroupedThousands);

    /// <summary>Reads a value that is never in the thousands, such as degrees, so that a comma can only be the decimal mark.</summary>
    public static bool TryReadSmall(ReadOnlySpan<char> text, out double value) =>
        TryReadPlain(text, out value) || TryParse(UserText.Plain(text).Replace(',', '.').TrimEnd('°'), out value);

    /// <summary>Reads a number as programs write it: with a decimal point and no grouping.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value) =>
        TryReadPlain(text, out value) || (double.TryParse(text, Style, CultureInfo.InvariantCulture, out value) && double.IsFinite(value));

    /// <summary>Notes the decimal mark of a value, if the value shows it.</summary>
    public void Learn(string text, bool isSmall)
    {
        int mark = text.AsSpan().LastIndexOfAny('.', ',');
        sawUngroupedThousands |= mark < 0 && text.Length > 3 && !text.AsSpan().ContainsAnyExceptInRange('0', '9');
        if (mark < 0 || !char.IsAsciiDigit(text[^1]) || (!isSmall && MayBeGrouped(text)) || text.AsSpan().Count(text[mark]) > 1)
            return;
        sawDecimalPoint |= text[mark] == '.';
        sawDecimalComma |= text[mark] == ',';
    }

    /// <summary>Returns what is wrong with the text, or null if it is a number.</summary>
    public string? Read(ReadOnlySpan<char> text, out double value) =>
        (PointIsDecimal || !text.Contains('.')) && TryReadPlain(text, out value) ? null : ReadFormatted(UserText.Plain(text), out value);

    /// <summary>Up to 15 digits and a power of ten are both exact, so their quotient is the correctly rounded value.</summary>
    private static bool TryReadPlain(ReadOnlySpan<char> text, out double value)
    {
        bool isNegative = text is ['-', ..];
        long digits = 0, scale = 0;
        int count = 0;
        value = 0;
        for (int i = isNegative ? 1 : 0; i < text.Length; i++)
        {
            if (char.IsAsciiDigit(text[i]) && count < 15)
            {
                count++;
                digits = (digits * 10) + (text[i] - '0');
                scale *= 10;
            }
            else if (text[i] == '.' && scale == 0)
            {
                scale = 1;
            }
            else
            {
                return false;
            }
        }

        value = (double)(isNegative ? -digits : digits) / Math.Max(1, scale);
        return count > 0;
    }

    /// <summary>One mark with one to three digits before it and three after.</summary>
    private static bool MayBeGrouped(ReadOnlySpan<char> text)
    {
        text = text.TrimStart("+-");
        return text.Length is >= 5 and <= 7 && text[0] != '0' && text.IndexOfAnyExceptInRange('0', '9') == text.Length - 4
            && text[^4] is '.' or ',' && !text[^3..].ContainsAnyExceptInRange('0', '9');
    }

    [GeneratedRegex(
        @"^[+-]?[1-9][0-9]{0,2}(?<group>[.,' ’])[0-9]{3}(\k<group>[0-9]{3})*((?!\k<group>)[.,][0-9]+)?$", RegexOptions.ExplicitCapture)]
    private static partial Regex Grouped();

    private string? ReadFormatted(string text, out double value)
    {
        value = 0;
        bool isDecimal = false;
        if (MayBeGrouped(text))
        {
            bool isComma = text[^4] == ',';
            if (sawDecimalComma == sawDecimalPoint && (isComma || !PointIsDecimal))
                return $"could mean {text.Remove(text.Length - 4, 1)} or {text.Replace(',', '.')}0; write it as one of these";
            isDecimal = isComma ? sawDecimalComma : !sawDecimalComma;
        }

        if (!isDecimal && Grouped().Match(text) is { Success: true } grouped)
            text = text.Replace(grouped.Groups["group"].Value, "", StringComparison.Ordinal);
        return TryParse(text.Replace(',', '.'), out value) ? null : text.Length == 0 ? "is empty" : "is not a number";
    }
}
