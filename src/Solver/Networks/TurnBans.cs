using System.Collections;
using VppWorker.Solver.Tables;

namespace VppWorker.Solver.Networks;

/// <summary>
/// Tells, edge by edge, whether a route drives a forbidden sequence of edges. A state stands for the longest end of the route so far that
/// begins some ban. It names the first such ban and the length of that end, so the sorted bans are all that has to be looked at.
/// </summary>
internal sealed class TurnBans
{
    /// <summary>The state in which no ban has begun.</summary>
    public const int Free = 0;

    /// <summary>In place of a state: the last edge completed a ban.</summary>
    public const int Broken = -1;

    private readonly Jagged<int> bans;
    private readonly BitArray beginsBan;
    private readonly int longest = 1;

    /// <param name="bans">Each as its edges, in lexical order.</param>
    /// <param name="edgeCount">Of the network.</param>
    public TurnBans(Jagged<int> bans, int edgeCount)
    {
        this.bans = bans;
        beginsBan = new BitArray(edgeCount);
        for (int ban = 0; ban < bans.Count; ban++)
        {
            beginsBan[bans[ban][0]] = true;
            longest = Math.Max(longest, bans[ban].Length);
        }
    }

    public int After(int state, int edge)
    {
        if (state == Free)
            return beginsBan[edge] ? StateOf([edge]) : Free;

        (int ban, int length) = Math.DivRem(state, longest);
        Span<int> route = length < 16 ? stackalloc int[length + 1] : new int[length + 1];
        bans[ban][..length].CopyTo(route);
        route[^1] = edge;
        int next = Free;
        for (int first = length; first >= 0 && next != Broken; first--)
        {
            if (beginsBan[route[first]] && StateOf(route[first..]) is not Free and int longer)
                next = longer;
        }

        return next;
    }

    /// <summary><see cref="Broken"/> if the edges are a ban, and <see cref="Free"/> if they begin none.</summary>
    private int StateOf(ReadOnlySpan<int> edges)
    {
        int low = 0;
        int high = bans.Count;
        while (low < high)
        {
            int middle = low + ((high - low) / 2);
            if (bans[middle].SequenceCompareTo(edges) < 0)
                low = middle + 1;
            else
                high = middle;
        }

        if (low == bans.Count || !bans[low].StartsWith(edges))
            return Free;
        return bans[low].Length == edges.Length ? Broken : checked((low * longest) + edges.Length);
    }
}
