using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;

namespace VppWorker.Dispatch.Simulation.Humans;

/// <summary>A wait as a driver is told it.</summary>
internal sealed record ToldWait(WaitReason? Reason, double Length, double End);

/// <summary>A platoon as one of its members is told it.</summary>
internal sealed record ToldPlatoon(string Id, int RouteIndex, IReadOnlyList<PlatoonMember> Members);

/// <summary>One revision of an assignment. It reads only what the event carries: route, times, platoons and timeline.</summary>
internal sealed class Orders
{
    private readonly Dictionary<int, ToldWait> waits;
    private readonly ToldPlatoon?[] platoons;
    private readonly double[] due;

    public Orders(PlannedTrip trip, IReadOnlyList<Platoon> itsPlatoons, RoadNetwork network, Course? known)
    {
        Trip = trip;
        var skipped = new Skipped(trip.SkippedAtStart, trip.SkippedAtEnd);
        Course = known?.Skipped == skipped && known.Nodes.SequenceEqual(trip.Nodes) ? known : new Course(network, trip.Nodes, skipped);
        Departure = Seconds.Of(trip.Departure.GetValueOrDefault());
        waits = trip.Waits.ToDictionary(
            wait => wait.RouteIndex,
            wait => new ToldWait(wait.Reason, wait.Duration.TotalSeconds, Seconds.Of(wait.End.GetValueOrDefault())));

        due = new double[trip.Nodes.Count];
        foreach (Delay delay in trip.Delays)
            due[delay.RouteIndex + 1] += delay.Duration.TotalSeconds;
        due[0] = Departure;
        for (int index = 0; index < Course.Edges.Length; index++)
            due[index + 1] += due[index] + (WaitAt(index)?.Length ?? 0) + Course.DrivingTo(index + 1) - Course.DrivingTo(index);

        platoons = new ToldPlatoon?[trip.Nodes.Count];
        foreach (Platoon platoon in itsPlatoons)
        {
            int first = platoon.Members.First(member => member.TripId == trip.Id).RouteIndex;
            AloneFrom = first + platoon.Nodes.Count - 1;
            platoons.AsSpan(first..AloneFrom).Fill(new ToldPlatoon(platoon.Id, first, platoon.Members));
        }
    }

    public PlannedTrip Trip { get; }

    public Course Course { get; }

    public double Departure { get; }

    /// <summary>The index at which its last platoon ends.</summary>
    public int AloneFrom { get; }

    public IEnumerable<int> Stops => waits.Keys;

    public ToldWait AtOrigin => new(Trip.WaitReason, Trip.Wait.TotalSeconds, Departure);

    /// <summary>What comes between the previous leg and the departure.</summary>
    public IEnumerable<TimelineEntry> Approach => Trip.Timeline.TakeWhile(entry => entry.Activity != DriverActivity.Drive);

    public ToldWait? WaitAt(int index) => waits.GetValueOrDefault(index);

    public ToldPlatoon? PlatoonOn(int index) => platoons[index];

    /// <summary>When the vehicle is to reach a node.</summary>
    public double DueAt(int index) => due[index];
}
