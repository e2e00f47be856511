using VppWorker.Dispatch.Pools;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;

namespace VppWorker.Dispatch.Retiming;

/// <summary>
/// What can still be chosen of a trip's times, and within which bounds. The past is fixed, and so is all that happens before its driver
/// can be told. Times are Unix milliseconds.
/// </summary>
internal sealed class Leeway
{
    /// <summary>A vehicle may take so much longer on an edge, to let a partner close up.</summary>
    public const long MostEasing = 60_000;

    private readonly long[] drivingBefore;

    private Leeway(Assignment trip, Schedule schedule)
    {
        drivingBefore = new long[schedule.Edges.Length + 1];
        for (int index = 0; index < schedule.Edges.Length; index++)
        {
            TimeSpan driving = schedule.DrivingTimeOf(index..(index + 1)) - trip.Easing.On(index);
            drivingBefore[index + 1] = drivingBefore[index] + Units.ToMilliseconds(driving);
        }
    }

    /// <summary>The index of the node from which the times are chosen.</summary>
    public int First { get; private set; }

    /// <summary>From when the vehicle stands there.</summary>
    public long StandsSince { get; private set; }

    /// <summary>The driver's clock then.</summary>
    public DriverClock Clock { get; private set; }

    /// <summary>The first time at which it can leave that node.</summary>
    public long FirstLeaving { get; private set; }

    /// <summary>It has left that node or is about to. All that it can still do on the edge is to ease off.</summary>
    public bool HasLeft { get; private set; }

    /// <summary>It is given no new time before this.</summary>
    public long ToldBy { get; private init; }

    /// <summary>No wait for a partner may make it arrive later than this, whatever its deadline.</summary>
    public long LastArrival { get; init; } = long.MaxValue;

    /// <summary>Null if nothing is left to choose.</summary>
    /// <param name="vehicle">The trip.</param>
    /// <param name="fixedUntil">The index of a node up to which the trip stays as it is, whatever the time.</param>
    /// <param name="toldBy">When a driver has heard of a change that is made now.</param>
    /// <param name="otherLegs">The other trips of its vehicle. It moves no nearer to any of them.</param>
    public static Leeway? Of(Vehicle vehicle, int fixedUntil, DateTimeOffset toldBy, List<Assignment> otherLegs)
    {
        Assignment trip = vehicle.Trip;
        Schedule schedule = vehicle.Standing;
        long told = Units.CeilingMilliseconds(toldBy);
        int first = fixedUntil;
        while (first < schedule.Edges.Length && schedule.LeavingTimes[first] < told)
            first++;
        if (first >= schedule.Edges.Length)
            return null;

        bool hasNextLeg = otherLegs.Exists(leg => leg.Departure > trip.Departure);
        var leeway = new Leeway(trip, schedule) { ToldBy = told, LastArrival = hasNextLeg ? schedule.LeavingTimes[^1] : long.MaxValue };
        if (first == 0)
        {
            DateTimeOffset ready = otherLegs.Exists(leg => leg.Departure <= trip.Departure) ? trip.Departure : trip.ReadyAt;
            leeway.StandsSince = Units.CeilingMilliseconds(Times.Earlier(trip.Driver?.Since ?? ready, ready));
            leeway.Clock = trip.Driver?.Clock ?? default;
            leeway.FirstLeaving = Math.Min(schedule.LeavingTimes[0], Math.Max(told, Units.CeilingMilliseconds(ready)));
            return leeway;
        }

        leeway.HasLeft = schedule.LeavingTimes[first - 1] + leeway.DrivingOn(first - 1) >= told;
        leeway.First = leeway.HasLeft ? first - 1 : first;
        leeway.StandsSince = schedule.ReachesNode(leeway.First).ToUnixTimeMilliseconds();
        leeway.Clock = trip.Driver?.ClockAt(schedule, leeway.First) ?? default;
        leeway.FirstLeaving = leeway.HasLeft ? schedule.LeavingTimes[leeway.First] : Math.Max(told, leeway.StandsSince);
        return leeway;
    }

    /// <summary>The time on an edge with its reported delay, and without easing off.</summary>
    public long DrivingOn(int index) => drivingBefore[index + 1] - drivingBefore[index];

    public long DrivingBetween(int from, int to) => drivingBefore[to] - drivingBefore[from];

    public long DrivingFrom(int index) => drivingBefore[^1] - drivingBefore[index];

    /// <summary>Where a schedule of the trip eases off.</summary>
    public List<Delay> EasingIn(Schedule schedule) =>
    [
        .. Enumerable.Range(0, schedule.Edges.Length)
            .Select(index => new Delay(index, schedule.DrivingTimeOf(index..(index + 1)) - TimeSpan.FromMilliseconds(DrivingOn(index))))
            .Where(easing => easing.Duration > TimeSpan.Zero),
    ];
}
