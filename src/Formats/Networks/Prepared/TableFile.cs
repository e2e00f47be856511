using System.Runtime.CompilerServices;

namespace VppWorker.Formats.Networks.Prepared;

/// <summary>
/// The layout of a prepared network: a <see cref="Header"/>, an <see cref="Entry"/> for each table, the tables, and an XXH3 checksum of
/// all that. Numbers are little-endian. A reader passes over tables that it does not know, so adding one needs no new version.
/// </summary>
internal static class TableFile
{
    public const int Version = 1;

    /// <summary>Each table starts at a multiple of this.</summary>
    public const int Alignment = 64;

    public const int ChecksumBytes = sizeof(ulong);

    /// <summary>The line ending shows a transfer that has changed line endings.</summary>
    public static ReadOnlySpan<byte> Magic => "VPPNET\r\n"u8;

    public readonly record struct Header(ulong Magic, int Version, int TableCount, long FileBytes);

    public readonly record struct Entry(Name Name, long Offset, long Bytes);

    /// <summary>ASCII, filled up with zeros.</summary>
    [InlineArray(48)]
    public struct Name
    {
        private byte first;
    }
}
