using VppWorker.Formats.Networks.Rules;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Networks.Turns;

/// <summary>What a map says of its edges and a network does not keep, such as their class.</summary>
internal sealed class EdgeKinds
{
    private readonly List<int> tails = [];
    private readonly List<int> heads = [];
    private readonly List<Passage> passages = [];

    public bool IsEmpty => passages.Count == 0;

    public void Add(int from, int to, Passage passage)
    {
        tails.Add(from);
        heads.Add(to);
        passages.Add(passage);
    }

    /// <summary>For each edge of the network, its kind; null where none is known.</summary>
    public Passage?[] ByEdge(RoadNetwork network)
    {
        var kinds = new Passage?[network.EdgeCount];
        for (int i = 0; i < passages.Count; i++)
        {
            if (network.TryFindEdge(tails[i], heads[i], out int edge))
                kinds[edge] ??= passages[i];
        }

        return kinds;
    }
}
