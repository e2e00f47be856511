using VppWorker.Dispatch.Pools;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;

namespace VppWorker.Dispatch.Forecasts;

/// <summary>
/// The forecasts of some trips, made together. Partners who are less than a minute apart close up by themselves, and then go on at the
/// pace of the slowest. Times are Unix milliseconds.
/// </summary>
internal sealed class JointForecast
{
    /// <summary>Partners who are no further apart than this see each other.</summary>
    public const long InSight = 60_000;

    /// <summary>A vehicle that is overdue for less is taken to be just leaving.</summary>
    public const long Patience = 120_000;

    private const long LookAhead = 3 * 3_600_000;

    /// <summary>Of the time until a meeting, a gap of this share may yet close by itself, and can still be closed by easing off.</summary>
    private const double ShareLeftToChance = 0.05;

    /// <summary>What is added to that where a vehicle is overdue, and so has no times to go by.</summary>
    private const double ShareLeftWhileOverdue = 0.2;

    /// <summary>Two vehicles that drive together are measured as no further apart.</summary>
    private const long Coupled = 12_000;

    /// <summary>Those who wait for the rest of a platoon, by its leader and the index of their edge in the leader's route.</summary>
    private readonly Dictionary<PlatoonMember, List<Forecast>> gatherings = [];

    /// <summary>Each forecast by the time at which it ends its next edge. One with a gathering ends the wait for that.</summary>
    private readonly PriorityQueue<(Forecast Trip, Gathering? Timeout), (long Time, long Order)> queue = new();
    private long queued;

    private JointForecast(OrderedDictionary<string, Forecast> trips, long now)
    {
        Trips = trips;
        Now = now;
        IsExact = !trips.Values.Any(trip => trip.IsMeasured);
    }

    public long Now { get; }

    /// <summary>No new meeting is planned for later than this. On a feed, the road would undo it before it is due.</summary>
    public long Horizon => IsExact ? Units.EndOfTime : Now + LookAhead;

    /// <summary>In order of id.</summary>
    public OrderedDictionary<string, Forecast> Trips { get; }

    /// <summary>True where nobody sends coordinates. Vehicles are then together only at the very same times.</summary>
    public bool IsExact { get; }

    /// <param name="book">The pool.</param>
    /// <param name="trips">The trips, each with the times that its driver has or is about to get.</param>
    /// <param name="now">The time.</param>
    /// <param name="toldBy">When a driver has heard of a change that is made now.</param>
    public static async Task<JointForecast> OfAsync(TripBook book, List<TripTimes> trips, DateTimeOffset now, DateTimeOffset toldBy)
    {
        await book.Tracks.LoadAsync(trips.Select(times => times.Trip.TripId), now);
        (long time, long told) = (now.ToUnixTimeMilliseconds(), Units.CeilingMilliseconds(toldBy));
        IEnumerable<Forecast> forecasts = trips.OrderBy(times => times.Trip.TripId, StringComparer.Ordinal)
            .Select(times => new Forecast(times, book.Tracks[times.Trip], book.Tracks.Roads, time, told));
        var joint = new JointForecast(new(forecasts.Select(trip => KeyValuePair.Create(trip.TripId, trip))), time);
        joint.Drive();
        return joint;
    }

    /// <summary>Whether two vehicles are together on an edge, as far as positions have shown or the times say.</summary>
    public bool AreTogether(OnEdge one, OnEdge other)
    {
        long atEntry = Math.Abs(one.Entry - other.Entry);
        long atExit = Math.Abs(one.Exit - other.Exit);
        if (IsExact)
            return atEntry == 0 && atExit == 0;
        if (!one.IsShown || !other.IsShown)
            return atExit <= InSight;

        // An edge counts whole or not at all: it does if they can have closed up by its middle.
        return atExit <= Coupled && atEntry <= Coupled + ((1 - Easing.LeastSpeed) / 2 * (one.Exit - one.Entry));
    }

    /// <summary>How far apart two vehicles may be forecast for some time, and still be let try to meet.</summary>
    public long LeewayAt(long time) => IsExact ? 0 : InSight + (long)(ShareLeftToChance * Math.Max(0, time - Now));

    /// <summary>Whether they are, or it is too early to say that they will not be.</summary>
    public bool MayBeTogether(OnEdge one, OnEdge other)
    {
        if (IsExact || (one.IsShown && other.IsShown))
            return AreTogether(one, other);

        long entry = Math.Min(one.Entry, other.Entry);
        double unknown = one.Trip.IsOverdue || other.Trip.IsOverdue ? Patience + (ShareLeftWhileOverdue * Math.Max(0, entry - Now)) : 0;
        return Math.Abs(one.Exit - other.Exit) <= LeewayAt(entry) + unknown;
    }

    /// <summary>The members of a platoon on the edge that is so many after its first. One that is not forecast is left out.</summary>
    public IEnumerable<(Forecast Trip, int Index)> MembersOf(Platoon platoon, int edge)
    {
        foreach (PlatoonMember member in platoon.Members)
        {
            // A platoon of the past may name a trip that has since been sent again.
            if (Trips.TryGetValue(member.TripId, out Forecast? trip) && trip.Trip.Platoons.Any(platoon.IsSameAs))
                yield return (trip, member.RouteIndex + edge);
        }
    }

    private void Drive()
    {
        foreach (Forecast trip in Trips.Values)
            ShareTraffic(trip);
        foreach (Forecast trip in Trips.Values)
            DriveOn(trip);
        while (queue.TryDequeue(out (Forecast Trip, Gathering? Timeout) next, out (long Time, long) due))
        {
            if (next.Timeout is not { } gathering)
                Gather(next.Trip, due.Time);
            else if (gatherings.GetValueOrDefault(gathering.Key) == gathering.Members)
                Release(gathering.Key);
        }
    }

    /// <summary>Partners in one jam must be forecast at one speed, or the noise of their positions would part them.</summary>
    private void ShareTraffic(Forecast trip)
    {
        if (trip.Track is not { OnEdge: { Network: > 0 } pace })
            return;
        IEnumerable<(Forecast Trip, int Index)> inIt = PlatoonAhead(trip) is { } platoon
            ? MembersOf(platoon, trip.Next - platoon.IndexOn(trip.TripId))
            : [(trip, trip.Next)];
        foreach ((Forecast member, int index) in inIt)
            member.See(index, pace);
    }

    /// <summary>Drives a vehicle up to the next edge on which it has partners.</summary>
    private void DriveOn(Forecast trip)
    {
        while (trip.Next < trip.EdgeCount && (IsExact || PlatoonAhead(trip) is null))
            trip.DriveUntil(trip.Time);
        if (trip.Next < trip.EdgeCount)
            queue.Enqueue((trip, null), (trip.OwnExit(), queued++));
    }

    private void Gather(Forecast trip, long exit)
    {
        Platoon platoon = PlatoonAhead(trip)!;
        int edge = trip.Next - platoon.IndexOn(trip.TripId);
        PlatoonMember key = platoon.Members[0] with { RouteIndex = platoon.Members[0].RouteIndex + edge };
        if (!gatherings.TryGetValue(key, out List<Forecast>? members))
        {
            gatherings.Add(key, members = []);
            queue.Enqueue((trip, new Gathering(key, members)), (exit + InSight, long.MaxValue));
        }

        members.Add(trip);
        if (members.Count >= MembersOf(platoon, edge).Count(member => member.Trip.Next <= member.Index))
            Release(key);
    }

    private void Release(PlatoonMember key)
    {
        gatherings.Remove(key, out List<Forecast>? members);
        long exit = members!.Max(member => member.OwnExit());
        foreach (Forecast member in members!)
        {
            member.DriveUntil(exit);
            DriveOn(member);
        }
    }

    private static Platoon? PlatoonAhead(Forecast trip)
    {
        foreach (Platoon platoon in trip.Trip.Platoons)
        {
            Range edges = platoon.EdgesOn(trip.TripId);
            if (trip.Next < edges.End.Value)
                return trip.Next >= edges.Start.Value ? platoon : null;
        }

        return null;
    }

    private sealed record Gathering(PlatoonMember Key, List<Forecast> Members);
}

/// <summary>A vehicle on the edge at an index of its route, with its times there.</summary>
internal readonly record struct OnEdge(Forecast Trip, int Index, long Entry, long Exit)
{
    /// <summary>Whether coordinates have shown these times.</summary>
    public bool IsShown => Trip.IsMeasured && Index < Trip.Driven;

    public static OnEdge Of(Forecast trip, int index) => new(trip, index, trip.Entry(index), trip.Exit(index));
}
