using System.Diagnostics.CodeAnalysis;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Timing;
using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Simulation;

/// <summary>
/// A simulated vehicle. It follows the last assignment that it was given as well as the day lets it, and records what it did.
/// </summary>
internal sealed class Truck
{
    private static readonly TimeSpan LongestHold = TimeSpan.FromMinutes(1);

    private readonly RoadNetwork network;
    private readonly List<Wait> waits = [];
    private readonly List<Delay> delays = [];
    private readonly List<Delay> easing = [];
    private DateTimeOffset departure;

    /// <summary>The timeline of its vehicle's earlier legs, and its approach after them.</summary>
    private (Timeline Before, Approach Approach)? tour;

    /// <summary>The extra time that the day has given the edge that it is on.</summary>
    private TimeSpan extra;

    /// <summary>When it reaches its next node if it does not ease off.</summary>
    private DateTimeOffset soonest;

    /// <summary>When it does if it eases off as far as it may.</summary>
    private DateTimeOffset latest;

    /// <summary>Until when it holds back at its next node for a partner.</summary>
    private DateTimeOffset heldUntil;

    public Truck(Assignment first, RoadNetwork network, DateTimeOffset readyAt)
    {
        this.network = network;
        First = first;
        Assignment = first;
        Plan = Schedule.Of(network, first.Trip);
        ReadyAt = readyAt;
        GetReady();
    }

    public Assignment First { get; }

    public Assignment Assignment { get; private set; }

    public Schedule Plan { get; private set; }

    public int Revisions { get; private set; } = 1;

    public DateTimeOffset ReadyAt { get; }

    /// <summary>The index of the node that it is at or driving to.</summary>
    public int Index { get; private set; }

    public bool HasArrived { get; private set; }

    /// <summary>When it leaves that node, or arrives if it is the last.</summary>
    public DateTimeOffset Due => Times.Later(DueAlone, heldUntil);

    /// <summary>What it drove, once it has arrived.</summary>
    public TripTimes Driven => new(Assignment, Duty, Plan with { Departure = departure, Waits = waits, Delays = delays }, easing);

    /// <summary>Its vehicle's timeline up to the end of this trip, once it has arrived.</summary>
    public Timeline Timeline => field ??= Duty.TimelineOf(Driven.Schedule, easing, tour?.Before).Timeline;

    /// <summary>With its true late start, and the approach that its vehicle really had.</summary>
    private Duty Duty { get; set; }

    private bool MayStand => Index == 0 || (Index < Plan.Edges.Length && network.IsStop(Plan.NodeAt(Index)));

    private DateTimeOffset Reaches => Times.Later(soonest, Times.Earlier(Plan.ReachesNode(Index), latest));

    private DateTimeOffset DueAlone
    {
        get
        {
            if (Index == 0)
                return soonest;
            bool waits = Plan.Waits.Any(wait => wait.RouteIndex == Index);
            return waits ? Times.Later(Reaches + Assignment.Trip.NeededAt(Index), Plan.LeavesNode(Index)) : Reaches;
        }
    }

    public void Follow(Assignment assignment, DateTimeOffset now)
    {
        bool isStillThere = !HasArrived && Due >= now;
        Assignment = assignment;
        Plan = Schedule.Of(network, assignment.Trip);
        Revisions++;
        if (Index == 0 && !HasArrived)
            GetReady();

        // Whatever it is told now, it cannot have left sooner than now.
        if (isStillThere && Due < now)
            heldUntil = now;
    }

    /// <summary>Its vehicle comes from this other trip, which has arrived.</summary>
    public void ComeFrom(Truck previous, EmptyRuns emptyRuns)
    {
        tour = (previous.Timeline, emptyRuns.To(Duty, Assignment.Destination, previous.Timeline));
        GetReady();
    }

    /// <summary>Holds back for a partner that is due at the same node a little later, if a minute is enough.</summary>
    public bool TryHoldUntil(DateTimeOffset time)
    {
        if (time <= Due || time > (MayStand ? DueAlone : soonest) + LongestHold)
            return false;
        heldUntil = time;
        return true;
    }

    /// <summary>Enters its next edge when it is due, or arrives. Returns what it reports, if it finds that it is behind its plan.</summary>
    public Report? DriveOn(IDayDelays day)
    {
        DateTimeOffset leaves = Due;
        if (Index == 0)
            departure = leaves;
        else
            RecordEdge(reached: MayStand ? Reaches : leaves, leaves);
        HasArrived = Index == Plan.Edges.Length;
        if (HasArrived)
            return null;

        IReadOnlyList<string> nodes = Assignment.Trip.Nodes;
        TimeSpan usual = (Plan with { Delays = [] }).DrivingTimeOf(Index..(Index + 1));
        extra = day.ExtraOn(nodes[Index], nodes[Index + 1], usual, leaves);
        soonest = leaves + usual + extra;
        latest = leaves.AddMilliseconds(Easing.Longest(Units.ToMilliseconds(usual)));
        Index++;
        return soonest > Plan.ReachesNode(Index) ? new Report(Assignment.TripId, Place.AtNode(nodes[Index]), soonest) : null;
    }

    /// <summary>It leaves as told, or else as soon as it is ready and has had the whole break or rest that it was to take first.</summary>
    [MemberNotNull(nameof(Duty))]
    private void GetReady()
    {
        Trip request = Assignment.Request with { Replanning = (Assignment.Request.Replanning ?? new()) with { NotBefore = null } };
        if (ReadyAt > Times.UpToMillisecond(request.EarliestDeparture.GetValueOrDefault()))
            request = request.NotLeavingBefore(ReadyAt);
        Duty = new Duty(request, Assignment.Terms, Assignment.Origin, Units.CeilingMilliseconds(Assignment.ReadyAt), tour?.Approach);

        soonest = Times.Later(Units.TimeAt(Duty.Earliest), Plan.Departure);
        DateTimeOffset toldSince = Units.TimeAt(Assignment.Duty.Start.Standing.Time);
        TimeSpan needed = Plan.Departure - toldSince - Assignment.Trip.SpareBetween(toldSince, Plan.Departure);
        if (!Duty.DriverAt(Plan with { Departure = soonest }, Plan.Edges.Length).IsLawful)
            soonest = Times.Later(soonest, Units.TimeAt(Duty.Start.Standing.Time) + needed);
    }

    private void RecordEdge(DateTimeOffset reached, DateTimeOffset leaves)
    {
        TimeSpan eased = reached - soonest;
        if (eased > TimeSpan.Zero)
            easing.Add(new Delay(Index - 1, eased));
        if (extra + eased > TimeSpan.Zero)
            delays.Add(new Delay(Index - 1, extra + eased));
        if (leaves > reached)
            waits.Add(new Wait(Index, leaves - reached));
    }
}
