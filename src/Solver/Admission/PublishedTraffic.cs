using VppWorker.Solver.Model;
using VppWorker.Solver.Model.Forming;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Solver.Admission;

/// <summary>The published trips that can still be joined, and the convoys in which they have a seat for a new trip.</summary>
internal sealed class PublishedTraffic
{
    private readonly RoadNetwork network;
    private readonly Dictionary<string, Host> hosts = new(StringComparer.Ordinal);

    public PublishedTraffic(PlanningProblem problem)
    {
        network = problem.Network;
        if (problem.Options.RouteOnly)
            return;

        DateTimeOffset from = problem.NotBefore ?? DateTimeOffset.MinValue;
        foreach (PublishedTrip trip in problem.PublishedTrips.Where(trip => trip.Nodes.Count > 1 && trip.Arrival >= from))
            hosts.Add(trip.Id, new Host(Schedule.Of(network, trip), Roles.Of(trip.CanLead, trip.CanFollow), []));

        List<Convoy> convoys = [];
        foreach (Platoon platoon in problem.PublishedPlatoons)
        {
            foreach (PlatoonMember member in platoon.Members.Where(member => hosts.ContainsKey(member.TripId)))
                hosts[member.TripId].Platoons.Add(platoon);
            if (platoon.End >= from && platoon.Members.All(member => hosts.ContainsKey(member.TripId)))
                convoys.Add(ConvoyOf(platoon));
        }

        foreach ((string tripId, Host host) in hosts)
            convoys.AddRange(LoneStretchesOf(tripId, host));
        Convoys =
        [
            .. convoys.Where(convoy => convoy.Members.Count < problem.Options.SizeLimit && hosts[convoy.Leader].Role.CanLead())
                .SelectMany(PartsWithoutDelays)
                .OrderBy(convoy => convoy.Leader, StringComparer.Ordinal)
                .ThenBy(convoy => convoy.Members[0].RouteIndex),
        ];
    }

    public IReadOnlyList<Convoy> Convoys { get; } = [];

    public IReadOnlyDictionary<string, Host> Hosts => hosts;

    /// <summary>
    /// Marks the ends of each convoy and where it waits. Links must end there, so that a convoy drives a link whole and without a
    /// wait, or not at all.
    /// </summary>
    public bool[] NodesWhereSeatsChange()
    {
        bool[] marked = new bool[network.NodeCount];
        foreach (Convoy convoy in Convoys)
        {
            marked[network.Graph.Tail[convoy.Edges[0]]] = true;
            marked[network.Graph.Head[convoy.Edges[^1]]] = true;
            foreach (Wait wait in convoy.Schedule.Waits)
                marked[convoy.Schedule.NodeAt(wait.RouteIndex)] = true;
        }

        return marked;
    }

    private static IEnumerable<Convoy> LoneStretchesOf(string tripId, Host host)
    {
        host.Platoons.Sort((a, b) => a.IndexOn(tripId) - b.IndexOn(tripId));
        bool[] hasNoSeat = new bool[host.Schedule.Edges.Length];
        hasNoSeat.AsSpan().Fill(true);
        hasNoSeat.AsSpan(host.Schedule.WholeEdges).Clear();
        foreach (Platoon platoon in host.Platoons)
            hasNoSeat.AsSpan(platoon.EdgesOn(tripId)).Fill(true);
        return Runs.Unmarked(hasNoSeat).Select(alone =>
            new Convoy(host.Schedule, alone.End.Value - alone.Start.Value, [new PlatoonMember(tripId, alone.Start.Value)]));
    }

    /// <summary>A new trip is planned at the network's own speed, so it could not stay with a convoy that is delayed.</summary>
    private static IEnumerable<Convoy> PartsWithoutDelays(Convoy convoy)
    {
        if (convoy.Schedule.Delays.Count == 0)
            return [convoy];
        int first = convoy.Members[0].RouteIndex;
        bool[] isDelayed = new bool[convoy.EdgeCount];
        foreach (Delay delay in convoy.Schedule.Delays)
        {
            if (delay.RouteIndex >= first && delay.RouteIndex < first + convoy.EdgeCount)
                isDelayed[delay.RouteIndex - first] = true;
        }

        return Runs.Unmarked(isDelayed).Select(part => new Convoy(
            convoy.Schedule,
            part.End.Value - part.Start.Value,
            [.. convoy.Members.Select(member => member with { RouteIndex = member.RouteIndex + part.Start.Value })]));
    }

    private Convoy ConvoyOf(Platoon platoon)
    {
        var convoy = new Convoy(hosts[platoon.Members[0].TripId].Schedule, platoon.EdgeCount(), platoon.Members);
        if (!convoy.Edges.SequenceEqual(network.EdgesAlong(platoon.Nodes)))
            throw new ArgumentException($"A published platoon is not on the route of its leader '{convoy.Leader}'.", nameof(platoon));
        return convoy;
    }
}

/// <summary>A published trip that new trips may join, with its platoons in driving order.</summary>
internal sealed record Host(Schedule Schedule, Role Role, List<Platoon> Platoons);
