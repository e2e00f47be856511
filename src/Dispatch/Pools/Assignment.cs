using VppWorker.Dispatch.Requests;
using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Pools;

/// <summary>One revision of a trip's plan, with all that it takes to repair it or to plan the trip again.</summary>
internal sealed record Assignment
{
    /// <summary>The revision's number in the store, unique among all trips; 0 until it is stored.</summary>
    public long Id { get; init; }

    /// <summary>Money changes hands only among the trips of one plan.</summary>
    public required Guid PlanId { get; init; }

    public required int NetworkId { get; init; }

    public required PlanTerms Terms { get; init; }

    public required BatchStamp Batch { get; init; }

    /// <summary>
    /// The request, always with a deadline: planning it again must not make it later than it was first allowed to be. One that gives
    /// its driver's hours also has an earliest departure, since they hold for that time.
    /// </summary>
    public required Trip Request { get; init; }

    public required PlannedTrip Trip { get; init; }

    /// <summary>In driving order. One that lies in the past may name a trip that was cancelled later on its way.</summary>
    public IReadOnlyList<Platoon> Platoons { get; init; } = [];

    /// <summary>It has left its platoons, and the pool's next window plans it again.</summary>
    public bool Replanning { get; init; }

    /// <summary>The index of the last node that a report has shown it to have reached. Up to there it never gets other times.</summary>
    public int ReachedIndex { get; init; }

    /// <summary>The part of the trip's delays that it is asked to ease off by. The rest was reported.</summary>
    public IReadOnlyList<Delay> Easing { get; init; } = [];

    public string TripId => Trip.Id;

    public DateTimeOffset Departure => Trip.Departure.GetValueOrDefault();

    public DateTimeOffset Arrival => Trip.Arrival.GetValueOrDefault();

    /// <summary>The first time at which it could leave.</summary>
    public DateTimeOffset ReadyAt => Departure - Trip.Wait;

    /// <summary>How much later it arrives than it would alone.</summary>
    public TimeSpan Delay => Trip.Wait + (Arrival - Departure) - Trip.SoloDuration;

    public Role Role => Roles.Of(Request.CanLead, Request.CanFollow);

    /// <summary>Its driver's hours before departure: those carried on from the vehicle's earlier legs, or else the request's.</summary>
    public ClockReading Clock =>
        Trip.CarriedClock ?? new ClockReading(DriverClock.Of(Request.Driver), Request.EarliestDeparture ?? Departure);

    /// <summary>Its driver under the law's own limits, with no margin; null without driver rules.</summary>
    public Driver? Driver => DrivingLimits.Of(Terms.DriverRules) is { } limits ? new Driver(limits, Clock.Clock, Clock.Since) : null;

    /// <summary>Whether it leaves no sooner than this, and no report says otherwise.</summary>
    public bool IsAtOriginUntil(DateTimeOffset time) => Departure >= time && ReachedIndex == 0;

    /// <summary>Whether the other trip has the same route and times.</summary>
    public bool DrivesLike(PlannedTrip other) =>
        Trip.Departure == other.Departure
        && Trip.Arrival == other.Arrival
        && Trip.Nodes.SequenceEqual(other.Nodes)
        && Trip.Delays.SequenceEqual(other.Delays)
        && Trip.Waits.Count == other.Waits.Count
        && Trip.Waits.Zip(other.Waits, (own, its) => own.RouteIndex == its.RouteIndex && own.Duration == its.Duration).All(same => same);

    /// <summary>By how much an arrival would miss the deadline.</summary>
    public TimeSpan LatenessOf(DateTimeOffset arrival) =>
        Request.LatestArrival is { } deadline && arrival > deadline ? arrival - deadline : TimeSpan.Zero;

    /// <summary>The ids of all who share a platoon with it, each once.</summary>
    public IEnumerable<string> Partners() =>
        Platoons.SelectMany(platoon => platoon.Members).Select(member => member.TripId).Except([TripId]);
}
