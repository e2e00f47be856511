using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace VppWorker.Solver.Tables;

/// <summary>A read-only array, which may also lie in a file that is mapped into memory. The default is empty.</summary>
internal readonly struct Flat<T>
    where T : unmanaged
{
    /// <summary>The same items, where they are a whole array. Reading that is faster.</summary>
    private readonly T[]? array;

    public Flat(ReadOnlyMemory<T> memory)
    {
        Memory = memory;
        if (MemoryMarshal.TryGetArray(memory, out ArraySegment<T> segment) && segment.Count == segment.Array!.Length)
            array = segment.Array;
    }

    public ReadOnlyMemory<T> Memory { get; }

    public int Length => Memory.Length;

    public bool IsEmpty => Memory.IsEmpty;

    public ReadOnlySpan<T> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => array is not null ? array : SpanOf(Memory);
    }

    public T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => array is not null ? array[index] : SpanOf(Memory)[index];
    }

    public static implicit operator Flat<T>(T[] array) => new(array);

    public static implicit operator ReadOnlySpan<T>(Flat<T> flat) => flat.Span;

    public ReadOnlySpan<T>.Enumerator GetEnumerator() => Span.GetEnumerator();

    // Kept out of line, so that the loops over plain arrays stay small.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static ReadOnlySpan<T> SpanOf(ReadOnlyMemory<T> memory) => memory.Span;
}
