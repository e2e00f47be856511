using System.Text;

namespace VppWorker.Formats.Files;

/// <summary>
/// A file as text: by its byte-order mark, else in the encoding asked for, else UTF-16 or UTF-8 with Windows-1252 for the rest.
/// </summary>
internal sealed class InputText
{
    private readonly InputFile file;
    private readonly Encoding encoding;
    private readonly WindowsFallback fallback = new();

    public InputText(InputFile file, Encoding? asked = null)
    {
        this.file = file;
        encoding = asked ?? UnmarkedUtf16(file.Head) ?? Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, fallback);
        Head = Decode(new MemoryStream(file.Head)).ReadToEnd().TrimStart();
        fallback.WasUsed = false; // The head may end inside a character.
    }

    /// <summary>The start of the text, without leading white space.</summary>
    public string Head { get; }

    /// <summary>True for a workbook's sheet.</summary>
    public bool IsSheet => file.SheetValues is not null;

    /// <summary>True for a sheet whose numbers of days start in 1904.</summary>
    public bool CountsDaysFrom1904 => file.SheetValues is { CountsFrom1904: true };

    /// <summary>What was assumed in reading the text so far.</summary>
    /// <param name="subject">What the user calls the file, such as "the trip file".</param>
    /// <param name="encodingFlag">The flag that names its code page.</param>
    public IEnumerable<string> Notices(string subject, string encodingFlag)
    {
        foreach (string notice in file.Notices)
            yield return notice;
        if (fallback.WasUsed)
            yield return $"{subject} is not UTF-8 and was read as Windows-1252; if ids look wrong, pass {encodingFlag}.";
    }

    /// <summary>Finds an encoding by name or code page number; null if there is none.</summary>
    public static Encoding? FindEncoding(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return int.TryParse(name.AsSpan(name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? 2 : 0), out int page)
                ? Encoding.GetEncoding(page)
                : Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    public TextReader Open() => Decode(file.Open());

    /// <summary>The text as UTF-8 without a byte-order mark, as JSON readers want it.</summary>
    public Stream OpenUtf8()
    {
        (Encoding actual, int markLength) = file.Head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            _ => (encoding, 0),
        };
        Stream content = file.Open();
        content.ReadExactly(new byte[markLength]);
        return Encoding.CreateTranscodingStream(content, actual, Encoding.UTF8);
    }

    private static Encoding? UnmarkedUtf16(byte[] head) => head switch
    {
        [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    private StreamReader Decode(Stream content) => new(content, encoding, detectEncodingFromByteOrderMarks: true, 1 << 16);
}
