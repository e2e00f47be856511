using System.Globalization;
using System.Text;
using System.Xml;
using ExcelNumberFormat;
using static System.FormattableString;

namespace VppWorker.Formats.Files.Workbooks;

/// <summary>Turns what a workbook stores in a cell into the text that a table would hold.</summary>
internal sealed class CellValues
{
    /// <summary>Stands for a formula without a value. It is a noncharacter, so no text of a user's is taken for it.</summary>
    public const string NotCalculated = "\uFDD0";

    /// <summary>The days from 30 December 1899 to 1 January 1904, where a Mac's workbooks may start to count.</summary>
    public const int DaysTo1904 = 1462;

    /// <summary>The last day that a spreadsheet can show is in the year 9999.</summary>
    private const double MostDays = 2_950_000;

    /// <summary>A spreadsheet takes no longer format.</summary>
    private const int MaxFormatChars = 255;

    private static readonly DateTime DayZero = new(1899, 12, 30);

    private readonly List<string> strings = [];
    private readonly List<NumberKind> styles = [];

    /// <summary>What a number is, which only its cell's format tells.</summary>
    private enum NumberKind
    {
        Plain,
        Date,
        Time,
        Duration,
    }

    public bool CountsFrom1904 { get; set; }

    /// <summary>True if the workbook asks to be calculated when it is opened, and no formula has shown a value yet.</summary>
    public bool AwaitsCalculation { get; set; }

    /// <summary>The moment of a spreadsheet's number of days. Days are fractions, so 06:00 may come as 05:59:59.999.</summary>
    public static DateTime MomentOf(double days) => DayZero.AddSeconds(Math.Round(days * 86_400));

    /// <summary>The text of a shared or inline string: all its runs, without the guide to their pronunciation.</summary>
    public static string ReadString(XmlReader xml)
    {
        var text = new StringBuilder();
        for (int depth = xml.Depth; xml.NextWithin(depth);)
        {
            if (xml.LocalName == "t")
                text.Append(xml.Text());
            else if (xml.LocalName == "rPh")
                xml.Text();
        }

        // A character that XML cannot hold is written like _x000D_.
        return XmlConvert.DecodeName(text.ToString());
    }

    public void ReadStrings(XmlReader xml)
    {
        while (xml.NextWithin(depth: 0))
        {
            if (xml.LocalName == "si")
                strings.Add(ReadString(xml));
        }
    }

    public void ReadStyles(XmlReader xml)
    {
        Dictionary<int, NumberKind> ownFormats = [];
        string list = "";
        while (xml.NextWithin(depth: 0))
        {
            list = xml.Depth == 1 ? xml.LocalName : list;
            int id = XmlConvert.ToInt32(xml.GetAttribute("numFmtId") ?? "0");
            if ((list, xml.LocalName) is ("numFmts", "numFmt"))
                ownFormats[id] = KindOf(xml.GetAttribute("formatCode") ?? "");
            else if ((list, xml.LocalName) is ("cellXfs", "xf"))
                styles.Add(ownFormats.GetValueOrDefault(id, KindOfBuiltIn(id)));
        }
    }

    /// <summary>The text of a cell that holds no error.</summary>
    /// <param name="type">Its attribute t.</param>
    /// <param name="style">Its attribute s.</param>
    /// <param name="value">What it stores, or null.</param>
    /// <param name="hasFormula">True if the value is a formula's last.</param>
    public string TextOf(string? type, int style, string? value, bool hasFormula)
    {
        // Programs that cannot calculate store nothing for a formula, or a zero. An empty text is a true result.
        if (hasFormula && (value is null || (value is "" && type != "str") || (value is "0" && type != "s" && AwaitsCalculation)))
            return NotCalculated;
        if (string.IsNullOrEmpty(value))
            return "";

        AwaitsCalculation &= !hasFormula;
        NumberKind kind = styles.ElementAtOrDefault(style);
        return type switch
        {
            "s" => strings.ElementAtOrDefault(XmlConvert.ToInt32(value)) ?? throw Workbook.Damaged(),
            "b" => Workbook.IsTrue(value) ? "true" : "false",
            "d" => TextOfIsoTime(value, kind),
            null or "n" when double.TryParse(value, CultureInfo.InvariantCulture, out double number) => TextOf(number, kind),
            _ => value,
        };
    }

    private static NumberKind KindOf(string code)
    {
        var format = new NumberFormat(code.Length <= MaxFormatChars ? code : "");
        if (format.IsTimeSpanFormat)
            return NumberKind.Duration;

        // The parser refuses a letter without quotes, as in yyyy-mm-ddThh:mm, which spreadsheets let pass.
        if (!format.IsDateTimeFormat && (format.IsValid || !code.Contains("yy", StringComparison.OrdinalIgnoreCase)))
            return NumberKind.Plain;
        return code.Contains('h', StringComparison.OrdinalIgnoreCase) ? NumberKind.Time : NumberKind.Date;
    }

    /// <summary>The formats that a workbook names only by number. Those from 27 to 36 and from 50 are East Asian and Thai.</summary>
    private static NumberKind KindOfBuiltIn(int id) => id switch
    {
        46 or 79 => NumberKind.Duration,
        (>= 18 and <= 22) or 32 or 33 or 45 or 47 or (>= 75 and <= 80) => NumberKind.Time,
        (>= 14 and <= 17) or (>= 27 and <= 36) or (>= 50 and <= 58) or (>= 71 and <= 81) => NumberKind.Date,
        _ => NumberKind.Plain,
    };

    private static string TextOfDuration(double days)
    {
        var span = TimeSpan.FromSeconds(Math.Round(Math.Abs(days) * 86_400));
        return Invariant($"{(days < 0 ? "-" : "")}{(long)span.TotalHours:00}:{span:mm\\:ss}");
    }

    private static string TextOfMoment(double days, NumberKind kind)
    {
        DateTime moment = MomentOf(days);
        bool isDateAlone = kind == NumberKind.Date && moment.TimeOfDay == TimeSpan.Zero;
        return moment.ToString(isDateAlone ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);
    }

    /// <summary>Strict Open XML stores dates as ISO 8601. One with a zone, or without a date, is fit for a table as it is.</summary>
    private static string TextOfIsoTime(string value, NumberKind kind)
    {
        if (value is not [_, _, _, _, '-', ..]
            || !DateTime.TryParse(value, CultureInfo.InvariantCulture, DateTimeStyles.RoundtripKind, out DateTime moment)
            || moment.Kind != DateTimeKind.Unspecified
            || (moment - DayZero).TotalDays is not (>= 0 and < MostDays and double days))
        {
            return value;
        }

        return kind == NumberKind.Duration || days < 1
            ? TextOfDuration(days)
            : TextOfMoment(days, value.Contains('T', StringComparison.Ordinal) ? kind : NumberKind.Date);
    }

    private string TextOf(double number, NumberKind kind)
    {
        if (kind == NumberKind.Plain || !(Math.Abs(number) < MostDays))
            return number.ToString(CultureInfo.InvariantCulture);

        // A time of day alone is the part of a day that has passed, up to 24:00.
        return kind == NumberKind.Duration || number <= 1
            ? TextOfDuration(number)
            : TextOfMoment(number + (CountsFrom1904 ? DaysTo1904 : 0), kind);
    }
}
