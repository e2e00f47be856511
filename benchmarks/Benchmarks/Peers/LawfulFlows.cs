using VppWorker.Benchmarks.Cases;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;

namespace VppWorker.Benchmarks.Peers;

/// <summary>
/// Builds the flows of trips that may wait at stops, pay for their time and keep drivers' hours. A state is a node, a moment and the
/// driver's clock, so every path is lawful. Waits go in steps of the greatest common divisor of all times, and nothing is rounded.
/// </summary>
internal sealed class LawfulFlows
{
    private readonly RoadNetwork network;
    private readonly Graph graph;
    private readonly CostModel costs;
    private readonly DriverRules rules;
    private readonly long step;
    private readonly PathSearch timeTo;
    private readonly PathSearch leastCostTo;

    public LawfulFlows(Case problem, Job[] jobs)
    {
        network = problem.Network;
        graph = network.Graph;
        costs = CostModel.Of(problem.Options);
        rules = problem.Options.DriverRules;
        DriverClock onDuty = DriverClock.Of(rules, reading: default).Drive(1);
        List<long> waitsThatCount = [];
        while (onDuty.NextWaitThatCounts(waitsThatCount.LastOrDefault()) is { } wait)
            waitsThatCount.Add(wait);

        // Where waiting at the origin is dearer or cheaper than on the way, an optimum may also be pushed against a deadline.
        step = Corridors.CommonStep([.. graph.Duration, .. waitsThatCount, .. jobs.Select(job => job.Latest - job.Earliest)], jobs);
        timeTo = new PathSearch(graph.ByDuration.Reversed);
        leastCostTo = new PathSearch(Weighted([.. Enumerable.Range(0, graph.EdgeCount).Select(edge => (long)LeastCostOf(edge))]).Reversed);
    }

    /// <summary>Every move that could be part of a way no dearer than driving alone; null if there are too many.</summary>
    public TripFlow? Of(Job job, long mostMoves)
    {
        long[] timeLeft = timeTo.GrowFrom(job.Leg.Destination).Distance;
        long[] costLeft = leastCostTo.GrowFrom(job.Leg.Destination).Distance;
        double alone = graph.CostOf(job.SoloRoute) + job.SoloTimeCost + 1;
        var start = new State(job.Leg.Origin, job.Earliest, job.Clock, Phase.AtOrigin);
        Dictionary<State, int> numbers = new() { [start] = TripFlow.Origin };
        HashSet<State> settled = [];
        List<Move> moves = [];

        // Dijkstra's search under the most hopeful costs: all driving is in a platoon.
        var queue = new PriorityQueue<State, double>([(start, 0)]);
        while (queue.TryDequeue(out State state, out double spent))
        {
            if (!settled.Add(state))
                continue;
            long lastMoment = job.Latest - timeLeft[state.Node];
            foreach ((State reached, Slot? slot, double timeCost) in MovesFrom(state, lastMoment))
            {
                double hoped = spent + (slot is null ? timeCost : LeastCostOf(slot.Value.Edge));
                if (reached.Time + timeLeft[reached.Node] > job.Latest || hoped + costLeft[reached.Node] > alone)
                    continue;
                int to = TripFlow.Destination;
                if (reached.Node != job.Leg.Destination)
                {
                    State next = reached with { Clock = WhatMatters(reached.Clock, job.Latest - reached.Time) };
                    numbers.TryAdd(next, numbers.Count + 1);
                    to = numbers[next];
                    queue.Enqueue(next, hoped);
                }

                moves.Add(new Move(numbers[state], to, slot, timeCost));
            }

            if (moves.Count > mostMoves)
                return null;
        }

        return new TripFlow(graph, job, moves, numbers.Count + 1);
    }

    private Graph Weighted(long[] weights) => new(graph.NodeCount, graph.Tail, graph.Head, weights, graph.Duration, graph.ClosedToPlatoons);

    private double LeastCostOf(int edge) => ((1 - costs.PairSaving) * graph.Cost[edge]) + (costs.PerSecond * graph.Duration[edge]);

    private IEnumerable<(State To, Slot? Slot, double TimeCost)> MovesFrom(State state, long lastMoment)
    {
        if (state.Phase is Phase.AtOrigin or Phase.AtStop)
        {
            // A wait is one move, since the clock counts it as a whole.
            double price = state.Phase == Phase.AtOrigin ? costs.PerSecondAtOrigin : costs.PerSecond;
            for (long wait = 0; state.Time + wait <= lastMoment; wait += step)
                yield return (new State(state.Node, state.Time + wait, state.Clock.Wait(wait), Phase.Leaving), null, price * wait);

            yield break;
        }

        // Once the clock is of no concern, waiting step by step takes far fewer moves.
        if (state.Phase == Phase.Idling)
            yield return (state with { Time = state.Time + step }, null, costs.PerSecond * step);
        foreach (Arc arc in graph.ArcsFrom(state.Node).ToArray())
        {
            long driving = graph.Duration[arc.Edge];
            DriverClock clock = state.Clock.Drive(driving);
            if (!clock.IsLawful)
                continue;
            long arrival = state.Time + driving;
            Phase phase = Phase.Leaving;
            if (network.IsStop(arc.Head))
                phase = state.Clock.HasLimits ? Phase.AtStop : Phase.Idling;
            yield return (new State(arc.Head, arrival, clock, phase), new Slot(arc.Edge, state.Time), costs.PerSecond * driving);
        }
    }

    /// <summary>Forgets each count that cannot reach its limit in the time that is left, so that more states are the same.</summary>
    private DriverClock WhatMatters(DriverClock clock, long timeLeft)
    {
        if (clock.DrivingLeft >= timeLeft)
            return default;

        ClockReading reading = clock.Read();
        if (IsLawful(new ClockReading(reading.SinceBreak + timeLeft, SinceRest: 0, OnDuty: 0)))
            reading = reading with { SinceBreak = 0, Worked = 0, HasFirstPart = false };
        if (IsLawful(new ClockReading(SinceBreak: 0, reading.SinceRest + timeLeft, OnDuty: 0)))
            reading = reading with { SinceRest = 0 };
        if (IsLawful(new ClockReading(SinceBreak: 0, SinceRest: 0, reading.OnDuty + timeLeft)))
            reading = reading with { OnDuty = Math.Min(reading.OnDuty, 1) };
        return DriverClock.Of(rules, reading);

        bool IsLawful(ClockReading counts) => DriverClock.Of(rules, counts).IsLawful;
    }

    private enum Phase
    {
        /// <summary>It chooses how long to wait before it leaves.</summary>
        AtOrigin,

        /// <summary>It chooses how long to wait here.</summary>
        AtStop,

        /// <summary>It drives on, or waits one step more.</summary>
        Idling,

        /// <summary>It drives on.</summary>
        Leaving,
    }

    private readonly record struct State(int Node, long Time, DriverClock Clock, Phase Phase);
}
