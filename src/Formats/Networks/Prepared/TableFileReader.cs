using System.IO.Hashing;
using System.IO.MemoryMappedFiles;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using VppWorker.Solver.Tables;
using static System.FormattableString;
using static VppWorker.Formats.Networks.Prepared.TableFile;

namespace VppWorker.Formats.Networks.Prepared;

/// <summary>Checks a <see cref="TableFile"/> and maps it into memory. The file may be closed afterwards, but not changed.</summary>
internal sealed class TableFileReader : ITableReader
{
    private const string Remedy = "copy it again, or make it anew with: vpp network convert";

    private readonly Dictionary<string, Entry> entries = new(StringComparer.Ordinal);
    private readonly MemoryMappedViewAccessor view;
    private readonly long fileBytes;

    /// <exception cref="InputException">The file is cut short, damaged or of a later version.</exception>
    public TableFileReader(FileStream file, CancellationToken cancellation)
    {
        Header header = HeaderOf(file);
        RequireChecksum(file, cancellation);
        fileBytes = file.Length;
        file.Position = Unsafe.SizeOf<Header>();
        for (int table = 0; table < header.TableCount; table++)
        {
            Entry entry = Next<Entry>(file);
            Name name = entry.Name;
            if (entry.Offset < 0 || entry.Bytes < 0 || entry.Bytes > file.Length - entry.Offset)
                throw Damaged("a table lies outside it");
            entries[Encoding.ASCII.GetString(name).TrimEnd('\0')] = entry;
        }

        using var map = MemoryMappedFile.CreateFromFile(
            file, mapName: null, capacity: 0, MemoryMappedFileAccess.Read, HandleInheritability.None, leaveOpen: true);
        view = map.CreateViewAccessor(offset: 0, size: 0, MemoryMappedFileAccess.Read);
    }

    /// <summary>The whole file, in parts of a few megabytes.</summary>
    public IEnumerable<ReadOnlyMemory<byte>> Parts()
    {
        const int PartBytes = 4 << 20;
        for (long offset = 0; offset < fileBytes; offset += PartBytes)
            yield return new MappedTable<byte>(view, offset, (int)Math.Min(PartBytes, fileBytes - offset)).Memory;
    }

    public bool Has(string name) => entries.ContainsKey(name);

    public Flat<T> Read<T>(string name)
        where T : unmanaged => entries.TryGetValue(name, out Entry entry)
        ? new Flat<T>(new MappedTable<T>(view, entry.Offset, checked((int)(entry.Bytes / Unsafe.SizeOf<T>()))).Memory)
        : throw Damaged($"it lacks the table '{name}'");

    private static Header HeaderOf(FileStream file)
    {
        if (file.Length < Unsafe.SizeOf<Header>())
            throw new InputException($"this prepared network is cut short within its header; {Remedy}");

        file.Position = 0;
        Header header = Next<Header>(file);
        if (header.Version > TableFile.Version)
        {
            throw new InputException(
                Invariant($"this prepared network has format {header.Version}, and this release reads up to {TableFile.Version}; ")
                + "use a later release, or make it anew with: vpp network convert");
        }

        if (file.Length < header.FileBytes)
        {
            throw new InputException(
                Invariant($"this prepared network is cut short at {file.Length:N0} of {header.FileBytes:N0} bytes; {Remedy}"));
        }

        return header;
    }

    /// <summary>It reads the file rather than its mapping, so that only the pages that a plan needs come to count as its memory.</summary>
    private static void RequireChecksum(FileStream file, CancellationToken cancellation)
    {
        var checksum = new XxHash3();
        byte[] buffer = new byte[1 << 18];
        file.Position = 0;
        for (long left = file.Length - ChecksumBytes; left > 0; left -= buffer.Length)
        {
            cancellation.ThrowIfCancellationRequested();
            Span<byte> part = buffer.AsSpan(0, (int)Math.Min(left, buffer.Length));
            file.ReadExactly(part);
            checksum.Append(part);
        }

        if (Next<ulong>(file) != checksum.GetCurrentHashAsUInt64())
            throw Damaged("its checksum does not match");
    }

    private static T Next<T>(FileStream file)
        where T : unmanaged
    {
        T value = default;
        file.ReadExactly(MemoryMarshal.AsBytes(new Span<T>(ref value)));
        return value;
    }

    private static InputException Damaged(string sign) => new($"this prepared network is damaged: {sign}; {Remedy}");
}
