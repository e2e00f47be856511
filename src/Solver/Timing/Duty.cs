using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Solver.Timing;

/// <summary>All that one trip's times depend on, whatever its route and its company. Times are Unix milliseconds.</summary>
internal sealed record Duty
{
    /// <summary>From the approach until the vehicle has only to wait: so, its late start.</summary>
    private readonly Timeline untilReady;

    /// <param name="request">The trip.</param>
    /// <param name="terms">What it is timed and priced by.</param>
    /// <param name="origin">The id of the node at which it starts.</param>
    /// <param name="notBefore">It leaves no sooner. A request without an earliest departure asks for this one.</param>
    /// <param name="approach">Null if its vehicle has no leg before it.</param>
    public Duty(Trip request, PlanTerms terms, string origin, long notBefore, Approach? approach = null)
    {
        Request = request;
        Terms = terms;
        Origin = origin;
        Prices = CostModel.Of(terms);
        Asked = request.EarliestDeparture is { } asked ? Units.CeilingMilliseconds(asked) : notBefore;
        Approach = approach ?? Approach.First(request, terms.DriverRules, Units.TimeAt(Asked));

        long since = Approach.Since.ToUnixTimeMilliseconds();
        long lateStart = request.Replanning?.NotBefore is { } reported ? Units.CeilingMilliseconds(reported) : long.MinValue;
        untilReady = WithLateStart(new Timeline(Ready, origin), Math.Max(since, Asked), lateStart);
        Start = new Start(untilReady.End with { Cost = 0, Overrun = 0 }, Math.Max(Math.Max(since, Asked), Math.Max(lateStart, notBefore)));
    }

    public Trip Request { get; }

    public PlanTerms Terms { get; }

    public string Origin { get; }

    public CostModel Prices { get; }

    public Approach Approach { get; }

    /// <summary>The earliest departure that it asked for. Its time has a price from then on, even if it cannot leave so soon.</summary>
    public long Asked { get; }

    public Start Start { get; init; }

    public long Earliest => Start.Earliest;

    /// <summary>Null until positions have shown more than the plan says.</summary>
    public Past? Past { get; init; }

    /// <summary>The driver at the end of the past, or else ready at the origin.</summary>
    public Progress Known =>
        Past is null ? Start.Standing : new(Past.Until.ToUnixTimeMilliseconds(), Past.Clock, Prices) { HasLeft = Past.HasLeft };

    public long Deadline => Request.LatestArrival?.ToUnixTimeMilliseconds() ?? Units.EndOfTime;

    /// <summary>The share of its driving time that it keeps in hand before a deadline. One that the planner gave it bears none.</summary>
    public double DeadlineMargin => Request is { LatestArrival: null } or { Replanning.DeadlineIsImplied: true } ? 0 : Terms.TimeMargin;

    public long Unloading => Units.ToMilliseconds(Request.Unloading);

    /// <summary>The driver at the end of the approach. Each <see cref="Progress"/> of the trip goes on from this one.</summary>
    private Progress Ready => new(Approach.Since.ToUnixTimeMilliseconds(), Approach.Clock, Prices);

    /// <summary>The same trip after another approach, or after none.</summary>
    public Duty After(Approach? approach, long notBefore) => new(Request, Terms, Origin, notBefore, approach);

    /// <summary>The same trip with another deadline, destination or roles.</summary>
    public Duty Amended(Trip request) => new(request, Terms, Origin, Earliest, Approach) { Past = Past };

    public LoneDriver Alone(Line line, Start start) => new(line, start, Unloading, Terms.TimeMargin);

    /// <summary>
    /// The margin for a safe reach of the next stop. It holds once the road has delayed a vehicle: until then the plan stands, to which
    /// the margin adds no break.
    /// </summary>
    public double ReachMarginOn(Schedule schedule, IReadOnlyList<Delay> easing) =>
        schedule.Delays.Any(delay => delay.Duration > easing.On(delay.RouteIndex)) ? Terms.TimeMargin : 0;

    /// <summary>
    /// The driver on reaching a node of a schedule, before any wait there; or at the end of the past, if that is later. Each wait that is
    /// not past counts for all that it can.
    /// </summary>
    public Progress DriverAt(Schedule schedule, int index)
    {
        Progress progress = Known;
        long past = Past is null ? long.MinValue : progress.Time;
        for (int edge = 0; edge < index; edge++)
        {
            long from = Math.Max(past, schedule.LeavingTimes[edge]);
            long reaches = schedule.ReachingTime(edge + 1);
            if (reaches > past)
                progress = progress.WaitUntil(from).Drive(reaches - from);
        }

        return progress with { Time = index == 0 ? progress.Time : Math.Max(past, schedule.ReachingTime(index)) };
    }

    /// <summary>The timeline of a schedule, from the approach to the end of unloading, and how much of the margin it keeps.</summary>
    /// <param name="schedule">The trip's route and times.</param>
    /// <param name="easing">The part of its delays that is chosen.</param>
    /// <param name="before">The timeline of the vehicle's earlier legs, which it then goes on from.</param>
    public (Timeline Timeline, Margin Kept) TimelineOf(Schedule schedule, IReadOnlyList<Delay> easing, Timeline? before = null)
    {
        Timeline timeline = Past is null ? Until(schedule.LeavingTimes[0], before) : AfterPast(Past, before);
        RouteAhead? ahead = Past is { HasLeft: true } ? RouteAhead.AfterPast(this, schedule, easing)
            : ReachMarginOn(schedule, easing) > 0 ? RouteAhead.Whole(this, schedule, easing, new Start(timeline.End, timeline.End.Time))
            : null;
        Stint[] stints = ahead?.Stints ?? (Past is { HasLeft: true } ? [default] : schedule.StintsSince(timeline.End.Time));
        var room = new Room(timeline.End, stints, Unloading, Terms.TimeMargin);
        Margin kept = room.KeptFrom(timeline.End, stints, Terms.TimeMargin);
        KeepOnlyNeededWaits(stints, room, timeline.FreeTimeThatCounts(Math.Min(Earliest, schedule.LeavingTimes[0])));

        // Stints also end at stops that are passed, which a timeline does not show.
        int next = 0;
        IEnumerable<int> stops = schedule.Waits.Select(wait => wait.RouteIndex).Where(index => index > (ahead?.First ?? 0));
        foreach (int end in Past is { HasArrived: true } ? [] : stops.Append(schedule.Edges.Length))
        {
            timeline = timeline.Stand(stints[next].Wait, stints[next].Idle);
            timeline = timeline.Drive(schedule.ReachingTime(end) - timeline.End.Time, schedule.PlaceAt(end));
            next = Array.FindIndex(stints, next + 1, stint => stint.Wait + stint.Idle > 0);
        }

        return (timeline.Work(Unloading), kept);
    }

    /// <summary>A vehicle's timeline, with the one that the trip has been given after it.</summary>
    public Timeline Continue(Timeline? before, IReadOnlyList<TimelineEntry> entries)
    {
        if (Past is not null)
        {
            IEnumerable<TimelineEntry> ahead = entries.Where(entry => entry.End > Past.Until)
                .Select(entry => entry.Start < Past.Until ? entry with { Start = Past.Until } : entry);
            return AfterPast(Past, before).Then(ahead);
        }

        int count = Approach.CountIn(entries, Approach.Since);
        return (before ?? new Timeline(Ready, Origin)).Then(entries.Take(count)).At(Ready, Origin).Then(entries.Skip(count));
    }

    /// <summary>The timeline up to the last wait at the origin. It is cut short for a vehicle that has left sooner than it could.</summary>
    public Timeline Until(long departure, Timeline? before)
    {
        DateTimeOffset left = Units.TimeAt(departure);
        Timeline timeline = before ?? new Timeline(Start.Standing, Origin);
        foreach (TimelineEntry entry in Approach.Entries.Concat(untilReady.EntriesAfter(0)).TakeWhile(entry => entry.Start < left))
            timeline = timeline.Then(entry.End > left ? entry with { End = left } : entry);
        return timeline.At(Start.Standing with { Time = Math.Min(departure, Start.Standing.Time) }, Origin);
    }

    /// <summary>How much of some stints' waiting the law needs, without a margin.</summary>
    public long NeededOf(Stint[] stints)
    {
        Stint[] needed = [.. stints];
        KeepOnlyNeededWaits(needed, new Room(Start.Standing, stints, Unloading, margin: 0), leastAtOrigin: 0);
        return needed.Skip(1).Sum(stint => stint.Wait);
    }

    private Timeline AfterPast(Past past, Timeline? before)
    {
        Timeline timeline = (before ?? new Timeline(Known, Origin)).Then(past.Entries);
        return timeline.At(Known, timeline.Place);
    }

    /// <summary>
    /// A late start is work, as far as the law lets the driver work. One that no driver could work through is time off instead.
    /// </summary>
    private static Timeline WithLateStart(Timeline ready, long from, long until)
    {
        DriverClock rested = ready.End.Clock.Rested;
        if (until <= from || until - from > rested.WorkLeft || rested.IsRest(until - from))
            return ready;

        Timeline waited = ready.StandUntil(from);
        long work = Math.Min(until - from, waited.End.Clock.WorkLeft);
        if (work == 0)
            return ready;

        Timeline worked = waited.Then(DriverActivity.Work, work);
        return worked.At(worked.End with { Clock = worked.End.Clock.AfterUnsureWork() }, worked.Place);
    }

    /// <summary>Cuts each wait to the least that the driver needs of it, and makes the rest of it idle.</summary>
    /// <param name="stints">The way.</param>
    /// <param name="room">What must stay true of it.</param>
    /// <param name="leastAtOrigin">What the wait before the earliest departure counts for in any case, for the sake of later legs.</param>
    private static void KeepOnlyNeededWaits(Stint[] stints, Room room, long leastAtOrigin)
    {
        // Short waits go first, so that of two that would each do, the driver is told to take the longer as the break.
        IEnumerable<int> waits = Enumerable.Range(0, stints.Length).Where(index => stints[index].Wait > 0);
        foreach (int index in waits.OrderBy(index => stints[index].Wait))
        {
            Stint whole = stints[index];
            DriverClock clock = room.Start.Along(stints.AsSpan(..index)).Clock;
            // A driver who is over one limit anyway still needs the breaks that keep the others.
            long least = Math.Max(index == 0 ? leastAtOrigin : 0, room.IsLawful ? 0 : clock.PartThatCounts(whole.Wait));
            for (long? needed = least; needed <= whole.Wait; needed = clock.NextWaitThatCounts(needed.Value))
            {
                stints[index] = whole with { Wait = needed.Value, Idle = whole.Wait - needed.Value };
                if (room.Allows(stints))
                    break;
            }
        }
    }
}
