using VppWorker.Dispatch.Requests;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Timing;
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
    /// The request, with both its times: planning it again must not make it later than it was first allowed to be, and its driver's
    /// hours hold for its earliest departure.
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

    /// <summary>What positions had shown when it got its times; null if nothing.</summary>
    public Past? Past { get; init; }

    /// <summary>It was cancelled on the road. This is what it drove, for the books. Subscribers hear only of the cancellation.</summary>
    public bool IsCancelled { get; init; }

    /// <summary>What differs from the revision before.</summary>
    public Changed Changes { get; init; }

    public string TripId => Trip.Id;

    /// <summary>Whether a position has shown it at its end. Its times are then final.</summary>
    public bool HasArrived => Past is { HasArrived: true };

    public DateTimeOffset Departure => Trip.Departure.GetValueOrDefault();

    public DateTimeOffset Arrival => Trip.Arrival.GetValueOrDefault();

    /// <summary>The first time at which it could leave.</summary>
    public DateTimeOffset ReadyAt => Departure - Trip.Wait;

    /// <summary>How much later it arrives than it would alone.</summary>
    public TimeSpan Delay => Trip.Wait + (Arrival - Departure) - Trip.SoloDuration;

    public double? CostPerKm => Terms.CostPerKm;

    public Role Role => Roles.Of(Request.CanLead, Request.CanFollow);

    /// <summary>The id of the node at which it starts.</summary>
    public string Origin => Trip.Nodes[new Skipped(Trip.SkippedAtStart, Trip.SkippedAtEnd).NearestTo(0, Trip.Nodes.Count - 1)];

    /// <summary>The id of the node at which it ends.</summary>
    public string Destination => Trip.Timeline[^1].To;

    /// <summary>What its times depend on.</summary>
    public Duty Duty => new(Request, Terms, Origin, Units.CeilingMilliseconds(NotBefore), Trip.Approach) { Past = Past };

    /// <summary>Release 1.1 did not always keep when a leg's vehicle is ready, so such a leg leaves no sooner than it was to.</summary>
    private DateTimeOffset NotBefore => Trip is { Approach: null, VehicleId: not null } ? Departure : ReadyAt;

    /// <summary>Whether it leaves no sooner than this, and no report says otherwise.</summary>
    public bool IsAtOriginUntil(DateTimeOffset time) => Departure >= time && ReachedIndex == 0 && Past is not { HasLeft: true };

    /// <summary>Whether it has left by then: as positions have shown, or else as it was told.</summary>
    public bool HasLeftBy(DateTimeOffset time) => Past?.HasLeft ?? Departure <= time;

    /// <summary>Whether the other trip has the same route and times.</summary>
    public bool DrivesLike(PlannedTrip other) =>
        Trip.Departure == other.Departure
        && Trip.Arrival == other.Arrival
        && Trip.Nodes.SequenceEqual(other.Nodes)
        && Trip.Delays.SequenceEqual(other.Delays)
        && Trip.Waits.Count == other.Waits.Count
        && Trip.Waits.Zip(other.Waits, (own, its) => own.RouteIndex == its.RouteIndex && own.Duration == its.Duration).All(same => same);

    /// <summary>
    /// Its platoons, with the times at which it drives them. Partners who send a feed are not all told of each small change, so a platoon
    /// itself keeps the times that it was formed with.
    /// </summary>
    public IEnumerable<Platoon> PlatoonsAtOwnTimes(RoadNetwork network)
    {
        var schedule = Schedule.Of(network, Trip);
        return Platoons.Select(platoon => PlatoonStretches.Along(schedule, platoon.EdgesOn(TripId), platoon.Members));
    }

    /// <summary>The ids of all who share a platoon with it, each once.</summary>
    public IEnumerable<string> Partners() =>
        Platoons.SelectMany(platoon => platoon.Members).Select(member => member.TripId).Except([TripId]);
}
