using System.Runtime.InteropServices;

namespace VppWorker.Solver.Search;

/// <summary>SplitMix64. <see cref="Random"/> does not promise the same numbers on later runtimes, and replays need them.</summary>
[StructLayout(LayoutKind.Explicit)]
internal sealed class SplitMix(long seed)
{
    /// <summary>
    /// Set back, so that the generators of two lanes never share a cache line, which each would keep taking from the other.
    /// </summary>
    [FieldOffset(128)]
    private ulong state = unchecked((ulong)seed);

    public ulong Next()
    {
        unchecked
        {
            state += 0x9E3779B97F4A7C15;
            ulong z = state;
            z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
            z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
            return z ^ (z >> 31);
        }
    }

    public SplitMix Fork() => new(unchecked((long)Next()));

    public int Below(int limit) => (int)Math.BigMul(Next(), (ulong)limit, out _);

    public long Either(long one, long other) => Chance(0.5) ? one : other;

    /// <summary>Uniform, above 0 and below 1.</summary>
    public double Unit() => ((Next() >> 12) + 0.5) / (1L << 52);

    public bool Chance(double probability) => Unit() < probability;

    /// <summary>Exponential with mean 1.</summary>
    public double Exponential() => -PortableMath.Log(Unit());

    /// <summary>Adding T times this to each of several gains, and taking the largest, draws one with probability ∝ exp(gain / T).</summary>
    public double Gumbel() => -PortableMath.Log(Exponential());

    public void Shuffle(Span<int> items)
    {
        for (int i = items.Length - 1; i > 0; i--)
        {
            int other = Below(i + 1);
            (items[i], items[other]) = (items[other], items[i]);
        }
    }
}
