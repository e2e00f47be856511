using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;

namespace VppWorker.Benchmarks.Peers;

/// <summary>An edge entered at one moment: where trips are together.</summary>
internal readonly record struct Slot(int Edge, long Time);

/// <summary>A flow variable: one trip's move between two of its states. One without a slot is a wait.</summary>
internal readonly record struct Move(int From, int To, Slot? Slot, double TimeCost = 0);

/// <summary>One trip's copy of the network, as moves between numbered states. Each path through it is a way to drive the trip.</summary>
internal sealed class TripFlow(Graph graph, Job job, List<Move> moves, int stateCount)
{
    public const int Origin = 0;
    public const int Destination = 1;

    public Job Job => job;

    public List<Move> Moves => moves;

    /// <summary>For a trip that waits only at its origin, and for free. A state is a node at a moment, and each end is one state.</summary>
    public static TripFlow WithoutStops(Graph graph, Corridors corridors, Job job, List<Opening> openings)
    {
        Dictionary<(int Node, long Time), int> states = [];
        List<Move> moves = [];
        foreach ((int edge, long first, long last) in openings)
        {
            // Nobody drives on from the destination, or back to the origin: waiting there is free.
            int tail = graph.Tail[edge];
            int head = graph.Head[edge];
            if (tail == job.Leg.Destination || head == job.Leg.Origin)
                continue;
            for (long time = first; time <= last; time += corridors.Step)
                moves.Add(new Move(StateOf(tail, time), StateOf(head, time + corridors.Duration[edge]), new Slot(edge, time)));
        }

        return new TripFlow(graph, job, moves, states.Count + 2);

        int StateOf(int node, long time)
        {
            if (node == job.Leg.Origin)
                return Origin;
            if (node == job.Leg.Destination)
                return Destination;
            states.TryAdd((node, time), states.Count + 2);
            return states[(node, time)];
        }
    }

    /// <summary>
    /// Drops the moves that no optimum makes. A trip can save only where another can be, and never adds more than it costs alone. Each
    /// move dropped may be another trip's last chance to save there, so this repeats while it pays.
    /// </summary>
    /// <param name="flows">All the trips.</param>
    /// <param name="mostSaved">The most that one more vehicle can add to the saving on an edge, as a share of its cost.</param>
    public static void Prune(List<TripFlow> flows, double mostSaved)
    {
        int before = int.MaxValue;
        int after = flows.Sum(flow => flow.Moves.Count);
        while (after < 0.98 * before)
        {
            Dictionary<Slot, int> users = flows.SelectMany(flow => flow.Slots()).CountBy(slot => slot).ToDictionary();
            flows.ForEach(flow => flow.Prune(users, mostSaved));
            before = after;
            after = flows.Sum(flow => flow.Moves.Count);
        }
    }

    private IEnumerable<Slot> Slots() => moves.Where(move => move.Slot is not null).Select(move => move.Slot!.Value).Distinct();

    private void Prune(Dictionary<Slot, int> users, double mostSaved)
    {
        Move[] all = [.. moves];
        long[] least = Array.ConvertAll(all, LeastCost);
        int[] tails = Array.ConvertAll(all, move => move.From);
        int[] heads = Array.ConvertAll(all, move => move.To);
        var states = new Graph(stateCount, tails, heads, least, least, closedToPlatoons: default);
        long[] before = new PathSearch(states).GrowFrom(Origin).Distance;
        long[] after = new PathSearch(states.Reversed).GrowFrom(Destination).Distance;
        double alone = graph.CostOf(job.SoloRoute) + job.SoloTimeCost + 1;
        moves.Clear();
        moves.AddRange(all.Where((move, index) => before[move.From] + least[index] + after[move.To] <= alone));

        long LeastCost(Move move)
        {
            if (move.Slot is not { } slot)
                return (long)move.TimeCost;
            bool canSave = users[slot] > 1 && !graph.ClosedToPlatoons[slot.Edge];
            return (long)(move.TimeCost + (graph.Cost[slot.Edge] * (canSave ? 1 - mostSaved : 1)));
        }
    }
}
