using System.Buffers;
using System.IO.MemoryMappedFiles;

namespace VppWorker.Formats.Networks.Prepared;

/// <summary>
/// A part of a mapped file. The mapping ends when the collector finds no table of it in use, so nobody has to know who last needs a
/// network. A span does not count as a use: whoever reads one must hold the network.
/// </summary>
internal sealed unsafe class MappedTable<T>(MemoryMappedViewAccessor view, long offset, int length) : MemoryManager<T>
    where T : unmanaged
{
    private readonly T* first = (T*)((byte*)view.SafeMemoryMappedViewHandle.DangerousGetHandle() + view.PointerOffset + offset);

    public override Span<T> GetSpan() => new(first, length);

    public override MemoryHandle Pin(int elementIndex = 0) => new(first + elementIndex, pinnable: this);

    public override void Unpin() => GC.KeepAlive(view);

    protected override void Dispose(bool disposing)
    {
        // The tables share the view, so none of them ends it.
    }
}
