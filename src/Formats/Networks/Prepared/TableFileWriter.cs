using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using VppWorker.Solver.Tables;
using static VppWorker.Formats.Networks.Prepared.TableFile;

namespace VppWorker.Formats.Networks.Prepared;

/// <summary>Collects tables without copying them, and then writes them as a <see cref="TableFile"/>.</summary>
internal sealed class TableFileWriter(Stream stream, CancellationToken cancellation) : ITableWriter
{
    private const int ItemsAtOnce = 1 << 16;

    private readonly List<(string Name, long Bytes, Action Put)> tables = [];
    private readonly XxHash3 checksum = new();
    private long position;

    public void Write<T>(string name, Flat<T> items)
        where T : unmanaged => tables.Add((name, (long)items.Length * Unsafe.SizeOf<T>(), () => Put(items.Span)));

    public void Finish()
    {
        var entries = new Entry[tables.Count];
        long end = Unsafe.SizeOf<Header>() + (entries.Length * Unsafe.SizeOf<Entry>());
        for (int i = 0; i < entries.Length; i++)
        {
            Name name = default;
            Encoding.ASCII.GetBytes(tables[i].Name, name);
            entries[i] = new Entry(name, Offset: (end + Alignment - 1) / Alignment * Alignment, tables[i].Bytes);
            end = entries[i].Offset + entries[i].Bytes;
        }

        Put([new Header(BinaryPrimitives.ReadUInt64LittleEndian(Magic), TableFile.Version, entries.Length, end + ChecksumBytes)]);
        Put<Entry>(entries);
        for (int i = 0; i < entries.Length; i++)
        {
            Put<byte>(new byte[entries[i].Offset - position]);
            tables[i].Put();
        }

        Put([checksum.GetCurrentHashAsUInt64()]);
    }

    private void Put<T>(ReadOnlySpan<T> items)
        where T : unmanaged
    {
        while (!items.IsEmpty)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = Math.Min(ItemsAtOnce, items.Length);
            ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(items[..count]);
            checksum.Append(bytes);
            stream.Write(bytes);
            position += bytes.Length;
            items = items[count..];
        }
    }
}
