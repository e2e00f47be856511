namespace VppWorker.Solver.Networks;

/// <summary>An edge that a trip drives in part, at its beginning or its end.</summary>
internal readonly record struct EdgePart(int Edge, Skipped Skipped);

/// <summary>The junctions and links of a <see cref="LinkGraph"/>, before they are weighed.</summary>
internal sealed class LinkLayout
{
    /// <summary>In place of a junction's node: it is a trip's end in mid-edge.</summary>
    public const int MidEdge = -1;

    /// <summary>For each junction, the network's node.</summary>
    public List<int> Node { get; } = [];

    public List<int> Tail { get; } = [];

    public List<int> Head { get; } = [];

    /// <summary>For each link, what it drives: the number of a chain, or the complement (~) of an index into <see cref="Parts"/>.</summary>
    public List<int> Stretch { get; } = [];

    public List<EdgePart> Parts { get; } = [];

    /// <summary>Each chain as one link.</summary>
    public static LinkLayout Of(RoadChains chains)
    {
        var layout = new LinkLayout();
        layout.Node.AddRange(chains.Node);
        layout.Tail.AddRange(chains.Tail);
        layout.Head.AddRange(chains.Head);
        layout.Stretch.AddRange(Enumerable.Range(0, chains.Tail.Length));
        return layout;
    }

    public int AddJunction(int node)
    {
        Node.Add(node);
        return Node.Count - 1;
    }

    /// <summary>Returns the part's number as a stretch.</summary>
    public int AddPart(EdgePart part)
    {
        Parts.Add(part);
        return ~(Parts.Count - 1);
    }

    public void AddLink(int tail, int head, int stretch)
    {
        Tail.Add(tail);
        Head.Add(head);
        Stretch.Add(stretch);
    }
}
