using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Solver.Tests.Checking;

/// <summary>What matters of a way so far.</summary>
/// <param name="Recent">Its last few nodes, joined by line breaks. Empty at an origin in mid-edge.</param>
/// <param name="Pattern">The kinds of road driven, with repeats left out: L for local ones and O for others.</param>
/// <param name="HasArrived">Whether it has reached the destination.</param>
internal sealed record Trail(string Recent, string Pattern, bool HasArrived)
{
    public string[] Nodes => Recent.Length == 0 ? [] : Recent.Split('\n');
}

/// <summary>
/// The ways that one trip may take: no forbidden turn, no turning back but at a stop, and local roads only at its ends. A coordinate must
/// lie on a straight edge, away from its nodes.
/// </summary>
internal sealed class TripRoads
{
    private readonly Roads roads;
    private readonly Trip trip;
    private readonly bool mayTurnBack;

    /// <summary>Whether it may leave its origin, and reach its destination, by way of local roads.</summary>
    private readonly bool leavesLocally = true;
    private readonly bool arrivesLocally = true;

    public TripRoads(Roads roads, Trip trip)
    {
        this.roads = roads;
        this.trip = trip;
        mayTurnBack = !roads.HasRules && trip.Origin.Node is not null && trip.Destination.Node is not null;
        bool goesNowhere = trip.Origin.Node is not null && trip.Origin.Node == trip.Destination.Node;
        Start = new Trail(trip.Origin.Node ?? "", "", HasArrived: goesNowhere);

        // An end that also lies on another road uses local ones only if there is no route otherwise.
        bool mustLeaveLocally = trip.Origin.Node is not { } origin || roads.From(origin).All(way => way.Road.IsLocal);
        bool mustArriveLocally = trip.Destination.Node is not { } destination || roads.Into(destination).All(road => road.IsLocal);
        for (int choice = 0; choice < 4 && roads.HasRules; choice++)
        {
            leavesLocally = mustLeaveLocally || choice >= 2;
            arrivesLocally = mustArriveLocally || choice % 2 == 1;
            if (HasRoute())
                break;
        }
    }

    public Trail Start { get; }

    public static Road PartOf(Road road, double skippedAtStart, double skippedAtEnd)
    {
        return road with { LengthMetres = Part(road.LengthMetres), DurationSeconds = Part(road.DurationSeconds), Cost = Part(road.Cost) };

        double Part(double whole)
        {
            double thousandths = Math.Round(1000 * whole);
            return Math.Max(0, thousandths - Math.Round(thousandths * skippedAtStart) - Math.Round(thousandths * skippedAtEnd)) / 1000;
        }
    }

    public bool IsAtStop(Trail trail) => trail.Nodes is [.., string node] && roads.IsStop(node);

    public bool HasRoute()
    {
        HashSet<Trail> seen = [Start];
        var pending = new Stack<Trail>(seen);
        while (pending.TryPop(out Trail? trail))
        {
            if (trail.HasArrived)
                return true;
            foreach (Trail next in From(trail).Select(step => step.Next).Where(seen.Add))
                pending.Push(next);
        }

        return false;
    }

    /// <summary>Each road that may follow, as far as it is driven.</summary>
    public IEnumerable<(Trail Next, Road Road)> From(Trail trail)
    {
        IEnumerable<(string Tail, string Head, Road Road, double Skipped)> onward = trail.Nodes is [.., string node]
            ? roads.From(node).Select(way => (node, way.Head, way.Road, 0.0))
            : roads.Through(trip.Origin.Coordinate.GetValueOrDefault());
        foreach ((string tail, string head, Road road, double skipped) in onward)
        {
            if (After(trail.Nodes.Length == 0 ? trail with { Recent = tail } : trail, head, road) is not { } next)
                continue;
            yield return (next, PartOf(road, skipped, 0));
            if (ShareOfDestination(tail, head) is { } share && share >= skipped && MayEnd(next))
                yield return (next with { HasArrived = true }, PartOf(road, skipped, Math.Round(1 - share, 6)));
        }
    }

    /// <summary>Checks a route's ends and turns, and returns what it drives of each road.</summary>
    public Road[] Check(IReadOnlyList<string> nodes)
    {
        Road[] driven = [.. roads.Along(nodes)];
        Trail trail = Start with { Recent = nodes[0] };
        foreach ((int index, Road road) in driven.Index())
        {
            trail = After(trail, nodes[index + 1], road)
                ?? throw new InvalidOperationException($"{trip.Id} may not drive {string.Join(' ', nodes.Take(index + 2))}.");
        }

        Assert.True(MayEnd(trail), $"{trip.Id} needs no local road at its end.");
        (double atStart, double atEnd) = SkippedOn(nodes);
        return [.. driven.Select((road, index) => PartOf(road, index == 0 ? atStart : 0, index == driven.Length - 1 ? atEnd : 0))];
    }

    public Road[] Check(PlannedTrip planned)
    {
        Assert.Equal(SkippedOn(planned.Nodes), (planned.SkippedAtStart, planned.SkippedAtEnd));
        return Check(planned.Nodes);
    }

    private (double AtStart, double AtEnd) SkippedOn(IReadOnlyList<string> nodes)
    {
        Assert.Equal(trip.Origin.Node ?? nodes[0], nodes[0]);
        Assert.Equal(trip.Destination.Node ?? nodes[^1], nodes[^1]);
        double? atStart = trip.Origin.Coordinate is { } origin ? roads.ShareOf(origin, nodes[0], nodes[1]) : 0;
        double? atEnd = trip.Destination.Coordinate is { } destination ? 1 - roads.ShareOf(destination, nodes[^2], nodes[^1]) : 0;
        Assert.True(atStart is not null && atEnd is not null, $"{trip.Id} starts or ends on another road.");
        return (atStart.Value, Math.Round(atEnd.Value, 6));
    }

    private double? ShareOfDestination(string tail, string head)
    {
        if (trip.Destination.Coordinate is { } point)
            return roads.ShareOf(point, tail, head);
        return head == trip.Destination.Node ? 1 : null;
    }

    private bool MayEnd(Trail trail) => arrivesLocally || !trail.Pattern.EndsWith("OL", StringComparison.Ordinal);

    private Trail? After(Trail trail, string head, Road road)
    {
        if (mayTurnBack)
            return new Trail(head, "", HasArrived: false);

        string[] nodes = [.. trail.Nodes, head];
        string pattern = trail.Pattern.Length == 0 && !leavesLocally ? "O" : trail.Pattern;
        char kind = road.IsLocal ? 'L' : 'O';
        pattern = pattern.EndsWith(kind) ? pattern : pattern + kind;
        bool turnsBack = nodes.Length > 2 && nodes[^3] == head && !roads.IsStop(nodes[^2]);
        if (turnsBack || pattern.Contains("OLO", StringComparison.Ordinal) || roads.EndsWithForbiddenTurn(nodes))
            return null;
        return new Trail(string.Join('\n', nodes.TakeLast(roads.LongestTurn - 1)), pattern == "LO" ? "O" : pattern, HasArrived: false);
    }
}
