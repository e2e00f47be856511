using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Reports;
using VppWorker.Dispatch.Retiming;
using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Simulation;

/// <summary>
/// A simulated vehicle. It follows the last assignment that it was given as well as the day lets it, and records what it did.
/// </summary>
internal sealed class Truck
{
    private static readonly TimeSpan MostEasing = TimeSpan.FromMilliseconds(Leeway.MostEasing);

    private readonly RoadNetwork network;
    private readonly List<Wait> waits = [];
    private readonly List<Delay> delays = [];
    private readonly List<Delay> easing = [];
    private DateTimeOffset departure;

    /// <summary>The extra time that the day has given the edge that it is on.</summary>
    private TimeSpan extra;

    /// <summary>When it reaches its next node if it does not ease off.</summary>
    private DateTimeOffset soonest;

    /// <summary>Until when it holds back at its next node for a partner.</summary>
    private DateTimeOffset heldUntil;

    public Truck(Assignment first, RoadNetwork network, DateTimeOffset readyAt)
    {
        this.network = network;
        First = first;
        Assignment = first;
        Plan = Schedule.Of(network, first.Trip);
        ReadyAt = readyAt;
        soonest = readyAt;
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

    public IReadOnlyList<Delay> Easing => easing;

    /// <summary>What it drove, once it has arrived.</summary>
    public Schedule Driven => Plan with { Departure = departure, Waits = waits, Delays = delays };

    private bool MayStand => Index == 0 || (Index < Plan.Edges.Length && network.IsStop(Plan.NodeAt(Index)));

    private DateTimeOffset Reaches => Times.Later(soonest, Times.Earlier(Plan.ReachesNode(Index), soonest + MostEasing));

    private DateTimeOffset DueAlone
    {
        get
        {
            if (Index == 0)
                return Times.Later(soonest, Plan.Departure);
            if (Plan.Waits.FirstOrDefault(wait => wait.RouteIndex == Index) is not { } wait)
                return Reaches;
            TimeSpan needed = wait.Duration - SpareWaits.SpareOf(wait.Duration, wait.Reason, Assignment.Driver);
            return Times.Later(Reaches + needed, Plan.LeavesNode(Index));
        }
    }

    public void Follow(Assignment assignment, DateTimeOffset now)
    {
        bool isStillThere = !HasArrived && Due >= now;
        Assignment = assignment;
        Plan = Schedule.Of(network, assignment.Trip);
        Revisions++;

        // Whatever it is told now, it cannot have left sooner than now.
        if (isStillThere && Due < now)
            heldUntil = now;
    }

    /// <summary>Its vehicle is not free until then.</summary>
    public void StartNoSoonerThan(DateTimeOffset time) => soonest = Times.Later(soonest, time);

    /// <summary>Holds back for a partner that is due at the same node a little later, if a minute is enough.</summary>
    public bool TryHoldUntil(DateTimeOffset time)
    {
        if (time <= Due || time > (MayStand ? DueAlone : soonest) + MostEasing)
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
        Index++;
        return soonest > Plan.ReachesNode(Index) ? new Report(Assignment.TripId, Place.AtNode(nodes[Index]), soonest) : null;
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
