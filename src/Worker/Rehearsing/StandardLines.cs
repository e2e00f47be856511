using System.Buffers;
using Microsoft.Win32.SafeHandles;
using VppWorker.Formats.Batches;

namespace VppWorker.Worker.Rehearsing;

/// <summary>Standard input and output, as lines of bytes.</summary>
internal sealed class StandardLines : IDisposable
{
    private const int BlockBytes = 64 * 1024;

    private readonly Stream input = Console.OpenStandardInput();
    private readonly Stream output = OpenOutput();
    private readonly ArrayBufferWriter<byte> line = new();
    private readonly ArrayBufferWriter<byte> unwritten = new();
    private readonly byte[] block = new byte[BlockBytes];
    private ReadOnlyMemory<byte> unread;

    /// <summary>
    /// The next line, which holds until the next call; null at the end. Of one that is longer than a message may be, only so much is kept.
    /// </summary>
    public async Task<ReadOnlyMemory<byte>?> ReadAsync(CancellationToken cancellation)
    {
        line.ResetWrittenCount();
        while (true)
        {
            int end = unread.Span.IndexOf((byte)'\n');
            int room = BatchLimits.MaxBytes + 1 - line.WrittenCount;
            line.Write(unread.Span[..Math.Min(room, end < 0 ? unread.Length : end)]);
            if (end >= 0)
            {
                unread = unread[(end + 1)..];
                return line.WrittenMemory;
            }

            // A read of standard input cannot be cancelled, so it is left behind.
            int count = await Task.Run(() => input.Read(block), cancellation).WaitAsync(cancellation);
            unread = block.AsMemory(0, count);
            if (count == 0 && line.WrittenCount == 0)
                return null;
            if (count == 0)
                return line.WrittenMemory;
        }
    }

    public void Write(byte[] json)
    {
        unwritten.Write(json);
        unwritten.Write("\n"u8);
        if (unwritten.WrittenCount >= BlockBytes)
            Flush();
    }

    public void Flush()
    {
        try
        {
            output.Write(unwritten.WrittenSpan);
            unwritten.ResetWrittenCount();
        }
        catch (IOException error)
        {
            throw new IOException("Standard output takes no more events, so the rest of the input was not read.", error);
        }
    }

    public void Dispose()
    {
        input.Dispose();
        output.Dispose();
    }

    /// <summary>The console's stream hides that a pipe's reader has gone, and an endless feed would then run for nobody.</summary>
    private static Stream OpenOutput()
    {
        if (OperatingSystem.IsWindows() || !Console.IsOutputRedirected)
            return Console.OpenStandardOutput();

        var direct = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        if (!direct.CanSeek)
            return direct;
        direct.Dispose();
        return Console.OpenStandardOutput();
    }
}
