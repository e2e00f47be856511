namespace VppWorker.Solver.Networks;

/// <summary>
/// Tells, edge by edge, whether a route drives a forbidden sequence of edges (Aho and Corasick's automaton). A state stands for the
/// longest end of the route so far that begins some ban.
/// </summary>
internal sealed class TurnBans
{
    /// <summary>The state in which no ban has begun.</summary>
    public const int Free = 0;

    /// <summary>In place of a state: the last edge completed a ban.</summary>
    public const int Broken = -1;

    private readonly Dictionary<long, int> longer = [];
    private readonly HashSet<int> firstEdges = [];

    /// <summary>By state, the state of the longest shorter end that also begins a ban.</summary>
    private readonly List<int> shorter = [Free];
    private readonly List<bool> isBroken = [false];

    public TurnBans(IReadOnlyList<int[]> bans)
    {
        // All bans grow by one edge at a time, so that the shorter states are complete when a longer one needs them.
        int[] stateOf = new int[bans.Count];
        List<int> growing = [.. Enumerable.Range(0, bans.Count)];
        for (int length = 1; growing.Count > 0; length++)
        {
            foreach (int ban in growing)
            {
                stateOf[ban] = Grow(stateOf[ban], bans[ban][length - 1]);
                isBroken[stateOf[ban]] |= bans[ban].Length == length;
            }

            growing.RemoveAll(ban => bans[ban].Length == length);
        }
    }

    public int After(int state, int edge)
    {
        if (state == Free && !firstEdges.Contains(edge))
            return Free;
        int next = LongestEnd(state, edge);
        return isBroken[next] ? Broken : next;
    }

    private static long KeyOf(int state, int edge) => ((long)state << 32) + edge;

    private int Grow(int state, int edge)
    {
        if (longer.TryGetValue(KeyOf(state, edge), out int known))
            return known;
        if (state == Free)
            firstEdges.Add(edge);
        int end = state == Free ? Free : LongestEnd(shorter[state], edge);
        longer.Add(KeyOf(state, edge), shorter.Count);
        shorter.Add(end);
        isBroken.Add(isBroken[end]);
        return shorter.Count - 1;
    }

    private int LongestEnd(int state, int edge)
    {
        while (true)
        {
            if (longer.TryGetValue(KeyOf(state, edge), out int next))
                return next;
            if (state == Free)
                return Free;
            state = shorter[state];
        }
    }
}
