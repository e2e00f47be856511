using System.IO.Compression;

namespace VppWorker.Formats.Batches;

/// <summary>A body in gzip, known by its first bytes, with which no JSON starts.</summary>
internal static class Zipped
{
    public static bool Is(ReadOnlySpan<byte> body) => body is [0x1F, 0x8B, ..];

    /// <summary>Stops just past <paramref name="limit"/> bytes, so that a small body cannot fill the memory.</summary>
    /// <exception cref="FormatException">The body is damaged.</exception>
    public static ReadOnlyMemory<byte> Unzip(ReadOnlyMemory<byte> body, int limit)
    {
        using var zipped = new GZipStream(new MemoryStream(body.ToArray()), CompressionMode.Decompress);
        using var plain = new MemoryStream();
        byte[] block = new byte[64 * 1024];
        try
        {
            int count;
            do
            {
                count = zipped.Read(block);
                plain.Write(block, 0, count);
            }
            while (count > 0 && plain.Length <= limit);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw new FormatException("The body starts as gzip does, but cannot be unzipped.");
        }

        return plain.GetBuffer().AsMemory(0, (int)plain.Length);
    }
}
