using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Solver.Model;

/// <summary>
/// What a vehicle does, one entry after another and across its legs, with its driver's clock after each. Only an entry that is called a
/// break or a rest counts as one. A timeline never changes: each step returns a longer one. Times are Unix milliseconds.
/// </summary>
internal sealed class Timeline
{
    private readonly Timeline? before;
    private readonly TimelineEntry? last;

    /// <summary>A timeline with no entry yet.</summary>
    public Timeline(Progress start, string place)
    {
        End = start;
        Place = place;
    }

    private Timeline(Timeline? before, TimelineEntry? last, Progress end, string place)
        : this(end, place)
    {
        this.before = before;
        this.last = last;
        Count = before is null ? 0 : before.Count + 1;
    }

    public Progress End { get; }

    /// <summary>The id of the node at which it ends.</summary>
    public string Place { get; }

    public int Count { get; }

    /// <summary>That of a trip of which only the route's times are known. A wait that does not say when counts as driving.</summary>
    public static List<TimelineEntry> OfWaits(
        IReadOnlyList<string> nodes, Skipped skipped, DateTimeOffset departure, DateTimeOffset arrival, IEnumerable<Wait> waits)
    {
        List<TimelineEntry> entries = [];
        string place = PlaceAt(0);
        foreach (Wait wait in waits)
        {
            if (wait.Start is not { } start)
                continue;
            string stop = PlaceAt(wait.RouteIndex);
            entries.Add(new TimelineEntry(DriverActivity.Drive, departure, start, place, stop));
            entries.Add(new TimelineEntry(ActivityOf(wait.Reason), start, start + wait.Duration, stop, stop));
            (departure, place) = (start + wait.Duration, stop);
        }

        return [.. entries, new TimelineEntry(DriverActivity.Drive, departure, arrival, place, PlaceAt(nodes.Count - 1))];

        string PlaceAt(int index) => nodes.ElementAtOrDefault(skipped.NearestTo(index, nodes.Count - 1)) ?? "";
    }

    /// <summary>The entries that follow the first so many.</summary>
    public TimelineEntry[] EntriesAfter(int count)
    {
        var entries = new TimelineEntry[Count - count];
        for (Timeline step = this; step.Count > count; step = step.before!)
            entries[step.Count - count - 1] = step.last!;
        return entries;
    }

    public Timeline Then(TimelineEntry entry)
    {
        long start = entry.Start.ToUnixTimeMilliseconds();
        return new Timeline(this, entry, Do(End with { Time = start }, entry.Activity, Units.CeilingMilliseconds(entry.End)), entry.To);
    }

    public Timeline Then(IEnumerable<TimelineEntry> entries) => entries.Aggregate(this, (timeline, entry) => timeline.Then(entry));

    public Timeline Then(DriverActivity activity, long time, string? to = null) =>
        Then(new TimelineEntry(activity, Units.TimeAt(End.Time), Units.TimeAt(End.Time + time), Place, to ?? Place));

    /// <summary>Drives on along the route. If it is driving already, that entry gets longer.</summary>
    public Timeline Drive(long time, string to) => last is { Activity: DriverActivity.Drive } && time > 0
        ? new Timeline(before, last with { End = Units.TimeAt(End.Time + time), To = to }, End.Drive(time), to)
        : Then(DriverActivity.Drive, time, to);

    /// <summary>Stands for a break or a rest, and then for some more time that is neither.</summary>
    public Timeline Stand(long forTheLaw, long idle)
    {
        DriverActivity activity = End.Clock.IsRest(forTheLaw) ? DriverActivity.Rest : DriverActivity.Break;
        Timeline timeline = forTheLaw > 0 ? Then(activity, forTheLaw) : this;
        return idle > 0 ? timeline.Then(DriverActivity.Wait, idle) : timeline;
    }

    /// <summary>Stands for want of anything to do. That counts for the driver as far as it can without spending an allowance.</summary>
    public Timeline StandUntil(long time)
    {
        long forTheLaw = FreeTimeThatCounts(time);
        return Stand(forTheLaw, time - End.Time - forTheLaw);
    }

    /// <summary>The part of <see cref="StandUntil"/> that is a break or a rest.</summary>
    public long FreeTimeThatCounts(long until) => End.Clock.SpendingNoMoreThan(End.Clock).PartThatCounts(until - End.Time);

    /// <summary>Loads or unloads, with the breaks and rests that this needs.</summary>
    public Timeline Work(long time) =>
        End.PiecesOf(time).Aggregate(this, (before, piece) => before.Stand(piece.Wait, idle: 0).Then(DriverActivity.Work, piece.Work));

    /// <summary>The same entries, with an end that is known better than they tell.</summary>
    public Timeline At(Progress end, string place) => new(before, last, end, place);

    /// <summary>The timeline with what a trip states of its driver at some time. All that follows is counted on top.</summary>
    public Timeline Restated(Trip trip, DriverRules rules, long time) => Restated(clock => clock.Under(rules).Restated(trip), time);

    /// <summary>The timeline with another clock at some time. All that follows is counted on top.</summary>
    public Timeline Restated(Func<DriverClock, DriverClock> restate, long time)
    {
        if (End.Time <= time || before is null)
        {
            Progress stated = End with { Time = Math.Min(time, End.Time), Clock = restate(End.Clock) };
            return At(stated.Idle(End.Time - stated.Time), Place);
        }

        if (before.End.Time >= time)
            return before.Restated(restate, time).Then(last!);

        Progress then = Do(before.End, last!.Activity, time);
        return new Timeline(before, last, Do(then with { Clock = restate(then.Clock) }, last.Activity, End.Time), Place);
    }

    private static DriverActivity ActivityOf(WaitReason reason) => reason switch
    {
        WaitReason.Break => DriverActivity.Break,
        WaitReason.Rest => DriverActivity.Rest,
        _ => DriverActivity.Wait,
    };

    private static Progress Do(Progress from, DriverActivity activity, long until) => activity switch
    {
        DriverActivity.Drive or DriverActivity.EmptyRun => from.Drive(until - from.Time),
        DriverActivity.Work => from.Work(until - from.Time),
        DriverActivity.Break or DriverActivity.Rest => from.Wait(until - from.Time),
        _ => from.Idle(until - from.Time),
    };
}
