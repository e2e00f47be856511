using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;

namespace VppWorker.Benchmarks.Peers;

/// <summary>An edge entered at one moment: where trips are together.</summary>
internal readonly record struct Slot(int Edge, long Time);

/// <summary>A flow variable: one trip's move between two of its states, which are a node at a moment.</summary>
internal readonly record struct Move(int From, int To, Slot Slot);

/// <summary>One trip's copy of the network. All moments at its origin are one state, and so are all at its destination.</summary>
internal sealed class TripFlow
{
    public const int Origin = 0, Destination = 1;

    private readonly Graph graph;
    private readonly long soloCost;
    private readonly int stateCount;

    public TripFlow(Graph graph, Corridors corridors, Job job, List<Opening> openings)
    {
        (this.graph, soloCost) = (graph, graph.CostOf(job.SoloRoute));
        Dictionary<(int Node, long Time), int> states = [];
        foreach ((int edge, long first, long last) in openings)
        {
            // Nobody drives on from the destination, or back to the origin: waiting there is free.
            (int tail, int head) = (graph.Tail[edge], graph.Head[edge]);
            for (long time = first; time <= last && tail != job.Leg.Destination && head != job.Leg.Origin; time += corridors.Step)
                Moves.Add(new Move(StateOf(tail, time), StateOf(head, time + corridors.Duration[edge]), new Slot(edge, time)));
        }

        stateCount = states.Count + 2;

        int StateOf(int node, long time) =>
            node == job.Leg.Origin ? Origin
            : node == job.Leg.Destination ? Destination
            : states.TryAdd((node, time), states.Count + 2) ? states.Count + 1 : states[(node, time)];
    }

    public List<Move> Moves { get; } = [];

    /// <summary>
    /// Drops the moves that no optimum makes. A trip can follow only where another can be, and never adds more than its solo cost. Each
    /// move dropped may be another trip's last chance to follow there, so this repeats while it pays.
    /// </summary>
    public static void Prune(List<TripFlow> flows, double eta)
    {
        for (int before = int.MaxValue, after; (after = flows.Sum(flow => flow.Moves.Count)) < 0.98 * before; before = after)
        {
            Dictionary<Slot, int> users = flows.SelectMany(flow => flow.Moves).CountBy(move => move.Slot).ToDictionary();
            flows.ForEach(flow => flow.Prune(users, eta));
        }
    }

    private void Prune(Dictionary<Slot, int> users, double eta)
    {
        Move[] moves = [.. Moves];
        long[] least = Array.ConvertAll(moves, move =>
            (long)(graph.Cost[move.Slot.Edge] * (users[move.Slot] > 1 && !graph.ClosedToPlatoons[move.Slot.Edge] ? eta : 1)));
        var states = new Graph(stateCount, [.. moves.Select(move => move.From)], [.. moves.Select(move => move.To)], least, least, []);
        long[] before = new PathSearch(states).GrowFrom(Origin).Distance;
        long[] after = new PathSearch(states.Reversed).GrowFrom(Destination).Distance;
        Moves.Clear();
        Moves.AddRange(moves.Where((move, index) => before[move.From] + least[index] + after[move.To] <= soloCost));
    }
}
