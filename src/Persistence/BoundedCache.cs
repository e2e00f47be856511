using System.Diagnostics.CodeAnalysis;

namespace VppWorker.Persistence;

/// <summary>Keeps the most recently used values up to a total weight, and always the last one added, however heavy.</summary>
internal sealed class BoundedCache<TKey, TValue>(long capacity, Func<TValue, long> weigh)
    where TKey : notnull
{
    private readonly Dictionary<TKey, LinkedListNode<(TKey Key, TValue Value, long Weight)>> entries = [];
    private readonly LinkedList<(TKey Key, TValue Value, long Weight)> byLastUse = [];
    private readonly Lock gate = new();
    private long weight;

    public bool TryGet(TKey key, [MaybeNullWhen(false)] out TValue value)
    {
        lock (gate)
        {
            if (!entries.TryGetValue(key, out var entry))
            {
                value = default;
                return false;
            }

            byLastUse.Remove(entry);
            byLastUse.AddLast(entry);
            value = entry.Value.Value;
            return true;
        }
    }

    public void Add(TKey key, TValue value)
    {
        long added = weigh(value);
        lock (gate)
        {
            if (entries.ContainsKey(key))
                return;

            weight += added;
            while (weight > capacity && byLastUse.First is { } oldest)
            {
                byLastUse.RemoveFirst();
                entries.Remove(oldest.Value.Key);
                weight -= oldest.Value.Weight;
            }

            entries.Add(key, byLastUse.AddLast((key, value, added)));
        }
    }
}
