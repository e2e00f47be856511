using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Simulation.Humans;

/// <summary>A driver who does as his last assignment says, as far as his truck and his habits let him.</summary>
internal sealed class GuidedRun(Trip trip, Orders first, Driver driver, Mishaps mishaps, IDayDelays delays)
    : Run(trip, first.Course, driver, mishaps, delays)
{
    /// <summary>Nobody eases off to less than this share of the network's speed.</summary>
    public const double Slowest = 0.9;

    /// <summary>What a driver adds to his own pace in order to meet others.</summary>
    public const double Hurry = 0.02;

    /// <summary>How long a driver waits for a partner who stands at the same place.</summary>
    private const double Patience = 3 * Seconds.Minute;

    /// <summary>A driver paces himself by the first node that is at least so far ahead, or else by his next stop.</summary>
    private const double LookAhead = Seconds.Minute;

    private bool mayPassUpBreak = mishaps.PassesUpBreak;
    private int? passedUp;

    /// <summary>When he should leave the place where he stands.</summary>
    private double told;

    /// <summary>Its own index less that in its orders. They differ where an assignment has it come another way than it did.</summary>
    private int offset;

    public Orders Orders { get; private set; } = first;

    /// <summary>All guided runs, by trip id.</summary>
    public required IReadOnlyDictionary<string, GuidedRun> Others { get; init; }

    public int Revisions { get; private set; }

    /// <summary>The revisions that gave it another route, or other stops ahead.</summary>
    public int NewOrders { get; private set; }

    /// <summary>Whether it was ever told a route that it could no longer take.</summary>
    public bool HasStrayed { get; private set; }

    public ToldPlatoon? Platoon => Orders.PlatoonOn(Index - offset);

    /// <summary>How far it is past a node of its orders' route, in the network's driving time.</summary>
    public double Past(int index) => Progress - Course.DrivingTo(Math.Clamp(index + offset, 0, Course.Edges.Length));

    public void Follow(Orders next, double now)
    {
        Revisions++;
        if (IndexIn(next.Course) is not { } index)
        {
            HasStrayed = true;
            return;
        }

        Course course = Departed is null ? next.Course : Course.GoingOnAs(Index, next.Course, index);
        HashSet<int> changedStops = [.. Orders.Stops.Select(stop => stop + offset)];
        (Orders, offset) = (next, Index - index);
        changedStops.SymmetricExceptWith(next.Stops.Select(stop => stop + offset));
        NewOrders += !course.Nodes.SequenceEqual(Course.Nodes) || changedStops.Any(stop => stop > Index) ? 1 : 0;
        Take(course);

        (double wasTold, double? wasLeaving) = (told, Leaving);
        Leaving = null;
        bool isOverstaying = ParkedSince < wasTold && wasTold < now && now < wasLeaving;

        // A revision that only says that he is overstaying does not make him do so twice.
        if (isOverstaying && wasLeaving < LeavesAt && told < now + (2 * Seconds.Minute))
            Leaving = wasLeaving;
    }

    public override double Speed(double now)
    {
        int target = Index - offset + 1;
        if (target > Orders.AloneFrom)
            return Driver.Habits.Pace;

        while (target < Orders.AloneFrom && -Past(target) < LookAhead && Orders.WaitAt(target) is null)
            target++;
        double wanted = -Past(target) / Math.Max(Orders.DueAt(target) - now, 1e-3);
        return Math.Min(Math.Max(wanted, Slowest), Driver.Habits.Pace + Hurry);
    }

    protected override double EndOfStay(double since)
    {
        if ((Departed is null ? Orders.AtOrigin : Orders.WaitAt(Index - offset)) is not { } wait)
            return since + CoffeeHere;
        if (mayPassUpBreak && wait.Reason == WaitReason.Break && Departed is not null && CoffeeHere == 0 && NeededWait(since, 0) == 0)
            (mayPassUpBreak, passedUp) = (false, Index);
        if (passedUp == Index)
            return since;

        double least = LeastOf(wait.Reason, wait.Length);
        if (Departed is null)
            least = Math.Max(least, PauseAfterApproach());
        told = Math.Max(wait.End, since + least);
        return Math.Max(since + CoffeeHere, told + (least > 0 ? Driver.Habits.Overstay : 0));
    }

    protected override bool MayLeave(double now)
    {
        if (now < LeavesAt)
            return false;

        IEnumerable<GuidedRun> beside = (Platoon?.Members ?? [])
            .Select(member => Others[member.TripId])
            .Where(other => other.ParkedSince is not null && other.Course.Nodes[other.Index] == Course.Nodes[Index]);
        return now >= Math.Max(LeavesAt, Ready) + Patience || beside.All(other => now >= other.LeavesAt);
    }

    /// <summary>Where it is on another route: the passage of its node or its edge that is nearest to its index. Null if none.</summary>
    private int? IndexIn(Course other)
    {
        if (Departed is null)
            return 0;

        int[] passages = [.. Enumerable.Range(0, other.Nodes.Count).Where(IsHere)];
        return passages.Length == 0 ? null : passages.MinBy(index => Math.Abs(Index - index));

        bool IsHere(int index) => other.Nodes[index] == Course.Nodes[Index]
            && (ParkedSince is not null || Arrived is not null || other.Nodes.ElementAtOrDefault(index + 1) == Course.Nodes[Index + 1]);
    }

    /// <summary>However late he comes, a driver takes the whole of a break or a rest.</summary>
    private double LeastOf(WaitReason? reason, double length) => Math.Min(length, reason switch
    {
        WaitReason.Break => Driver.Law.Break,
        WaitReason.Rest => Driver.Law.Rest,
        _ => 0,
    });

    /// <summary>After an earlier leg, a break or a rest at the origin may begin before the trip could leave.</summary>
    private double PauseAfterApproach() => Orders.Approach.LastOrDefault(entry => entry.Activity != DriverActivity.Wait) switch
    {
        { Activity: DriverActivity.Break } entry when IsEarly(entry) => LeastOf(WaitReason.Break, (entry.End - entry.Start).TotalSeconds),
        { Activity: DriverActivity.Rest } entry when IsEarly(entry) => LeastOf(WaitReason.Rest, (entry.End - entry.Start).TotalSeconds),
        _ => 0,
    };

    private bool IsEarly(TimelineEntry entry) => entry.Start < Trip.EarliestDeparture;
}
