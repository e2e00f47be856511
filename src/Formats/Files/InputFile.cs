using System.IO.Compression;
using VppWorker.Formats.Files.Workbooks;

namespace VppWorker.Formats.Files;

/// <summary>A user's file, gzipped or not, that can be read more than once even if it is a pipe. A workbook reads as CSV.</summary>
internal sealed class InputFile : IDisposable
{
    private const int HeadBytes = 4096;

    private readonly FileStream source;
    private readonly long maxBytes;
    private readonly CancellationToken cancellation;
    private readonly bool isGzipped;

    // Without this switch, a gzip file that was cut short reads as a shorter file.
    static InputFile() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    private InputFile(FileStream source, long maxBytes, CancellationToken cancellation)
    {
        this.source = source;
        this.maxBytes = maxBytes;
        this.cancellation = cancellation;
        isGzipped = source.ReadByte() == 0x1F && source.ReadByte() == 0x8B;
    }

    /// <summary>The first bytes, unzipped.</summary>
    public byte[] Head { get; private set; } = [];

    /// <summary>The file itself; null if it is gzipped.</summary>
    public FileStream? Unzipped => isGzipped ? null : source;

    /// <summary>How far it has been read, from 0 to 1.</summary>
    public double ShareRead => (double)source.Position / source.Length;

    /// <summary>What was assumed in opening the file.</summary>
    public IReadOnlyList<string> Notices { get; private init; } = [];

    /// <summary>How the workbook stores its cells, if this is one of its sheets.</summary>
    public CellValues? SheetValues { get; private init; }

    /// <summary>Opens a path, or standard input for "-", and puts the file's name before any complaint about it.</summary>
    public static T Read<T>(string path, long maxBytes, Func<InputFile, T> read, CancellationToken cancellation) =>
        Read(path, maxBytes, sheet: null, read, cancellation);

    /// <summary>The same, with the sheet to read if the file is a workbook.</summary>
    public static T Read<T>(string path, long maxBytes, string? sheet, Func<InputFile, T> read, CancellationToken cancellation)
    {
        try
        {
            using var file = new InputFile(OpenSeekable(path, maxBytes, cancellation), maxBytes, cancellation);
            file.ReadHead();
            if (!Workbook.MayBe(file.Head))
                return sheet is null ? read(file) : throw new InputException("--sheet is for an .xlsx workbook, and this is none.");

            return file.ReadSheet(sheet, read);
        }
        catch (Exception error) when (CauseOf(error) is { } cause)
        {
            throw new InputException($"{(path == "-" ? "standard input" : path)}: {cause}", error);
        }
    }

    /// <summary>The unzipped content from its start. An earlier stream must no longer be read.</summary>
    public Stream Open()
    {
        source.Position = 0;
        Stream content = isGzipped ? new GZipStream(source, CompressionMode.Decompress, leaveOpen: true) : source;
        return new BoundedStream(content, maxBytes, leaveOpen: !isGzipped, cancellation);
    }

    public void Dispose() => source.Dispose();

    private static string? CauseOf(Exception error) => error switch
    {
        InputException => error.Message,
        FileNotFoundException or DirectoryNotFoundException or PathTooLongException => "no such file.",
        UnauthorizedAccessException => "no permission to read it.",
        InvalidDataException => "the compressed data is damaged or cut short.",
        _ => null,
    };

    private static FileStream OpenSeekable(string path, long maxBytes, CancellationToken cancellation)
    {
        if (path.Length == 0 || Directory.Exists(path))
            throw new InputException("this is a folder; name a file.");

        // Sharing lets us read a file that a spreadsheet still has open.
        Stream stream = path == "-"
            ? Console.OpenStandardInput()
            : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16);
        if (stream is FileStream { CanSeek: true } file)
            return file;

        using var pipe = new BoundedStream(stream, maxBytes, leaveOpen: false, cancellation);
        return TemporaryFile(pipe.CopyTo);
    }

    /// <summary>A filled file that is deleted when it is closed.</summary>
    private static FileStream TemporaryFile(Action<Stream> fill)
    {
        var copy = new FileStream(
            Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 1 << 16, FileOptions.DeleteOnClose);
        try
        {
            fill(copy);
            copy.Position = 0;
            return copy;
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }

    private T ReadSheet<T>(string? sheet, Func<InputFile, T> read)
    {
        if (isGzipped)
            throw new InputException("this is a gzipped workbook or archive; unpack it with gunzip.");

        using var book = new Workbook(source, cancellation);
        return SheetChoice.Read(book, sheet, (table, notices) =>
        {
            FileStream text = TemporaryFile(table.Write);
            using var csv = new InputFile(text, maxBytes, cancellation) { Notices = notices, SheetValues = book.Values };
            csv.ReadHead();
            return read(csv);
        });
    }

    private void ReadHead()
    {
        if (source.Length > maxBytes)
            throw BoundedStream.TooLarge(maxBytes);

        using Stream content = Open();
        byte[] head = new byte[HeadBytes];
        Head = head[..content.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        if (Head.Length == 0)
            throw new InputException("the file is empty.");
        if (ForeignFormats.Advice(Head) is { } advice)
            throw new InputException(advice);
    }
}
