using VppWorker.Dispatch.Drafts;
using VppWorker.Dispatch.Intake;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Repairs;
using VppWorker.Dispatch.Requests;
using VppWorker.Dispatch.Reviews;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Planning;

/// <summary>Finds what a window has to solve.</summary>
/// <param name="book">A working copy, to be thrown away.</param>
/// <param name="network">The version to plan on.</param>
/// <param name="excluded">What earlier rounds found cannot be planned.</param>
/// <param name="rules">The settings in force.</param>
/// <param name="now">The time of planning.</param>
internal sealed class WindowDrafting(TripBook book, NetworkVersion network, Exclusions excluded, DispatchRules rules, DateTimeOffset now)
{
    /// <summary>A trip without a deadline looks for published trips to join for as long as so much driving takes.</summary>
    private static readonly TimeSpan LongestDrive = TimeSpan.FromDays(3);

    /// <summary>A window takes about this many published trips at most, and leaves the later ones to the next.</summary>
    private const int MostPublishedTrips = 10_000;

    /// <param name="content">The window.</param>
    /// <param name="notBefore">The first departure that the plan may have.</param>
    /// <param name="makingRoom">The published legs that are to make room for others of their vehicles.</param>
    public async Task<WindowDraft> DraftAsync(WindowContent content, DateTimeOffset notBefore, IReadOnlyCollection<string> makingRoom)
    {
        var draft = new WindowDraft { NotBefore = notBefore };
        if (content.Task.Kind == WindowKind.Review)
        {
            List<Assignment> inRange = await FindInRangeAsync(draft, content.Task, wantsThoseThatHold: true);
            await book.LoadAsync(inRange.Select(trip => trip.TripId));
            ReviewedTrips.AddTo(draft, inRange.ConvertAll(book.AsReported), await FindLeavingAsync(draft), rules.Options);
        }
        else
        {
            await AddChangesAsync(draft, content, makingRoom);
        }

        if (draft.Trips.Count > 0)
            await FindPublishedAsync(draft);
        return draft;
    }

    /// <summary>Its breaks and rests, for a driver who must rest first.</summary>
    private static TimeSpan WaitingOnLongestDrive(PlanningOptions options)
    {
        long driving = Units.ToMilliseconds(LongestDrive);
        var tired = DriverClock.Of(options.DriverRules, new ClockReading(SinceBreak: driving, SinceRest: driving, OnDuty: driving));
        return TimeSpan.FromMilliseconds(tired.LeastWaitingFor(driving));
    }

    private async Task AddChangesAsync(WindowDraft draft, WindowContent content, IReadOnlyCollection<string> makingRoom)
    {
        if (content.Task.Kind == WindowKind.Bookings)
            draft.Marked = (await book.LoadReplanningAsync()).ConvertAll(book.AsReported);
        await AddVersionsAsync(draft, content);

        bool isForNewNetwork = content.Task.Kind == WindowKind.NewNetwork;
        List<Assignment> offTheNetwork = isForNewNetwork ? await FindInRangeAsync(draft, content.Task, wantsThoseThatHold: false) : [];
        string[] moving = [.. offTheNetwork.Select(trip => trip.TripId).Union(makingRoom)];
        await book.LoadAsync(moving);
        foreach (Assignment trip in moving.Select(book.AssignmentOf).OfType<Assignment>().Select(book.AsReported))
        {
            if (IsMovable(trip, draft) && !draft.Assigned.Contains(trip.TripId))
                draft.AddMoved(trip, trip.ToMove(mayBeLate: isForNewNetwork));
        }

        // Withdrawing the trips that change shows which of their partners must be planned with them.
        var repair = new Repair(book, now, movableAfter: draft.NotBefore);
        await repair.WithdrawAsync(draft.Assigned, DateTimeOffset.MinValue);
        await repair.ReleaseAsync();
        foreach (Assignment trip in book.Assignments.Where(trip => trip.Replanning && IsMovable(trip, draft)).Select(book.AsReported))
        {
            draft.Replans.Add(trip.TripId, trip);
            draft.Assigned.Add(trip.TripId);
            draft.Trips.Add(trip.ToPlanAgain());
        }
    }

    private async Task AddVersionsAsync(WindowDraft draft, WindowContent content)
    {
        draft.Versions = await Versions.AdmitAsync(book, content.Versions, now);
        foreach (TripVersion version in draft.Versions.Values.Where(version => !excluded.Versions.ContainsKey(version)))
        {
            Assignment? assignment = book.AssignmentOf(version.TripId);
            if (assignment?.IsAmendedUnderWayBy(version, now) == true)
                continue;
            if (assignment is not null && assignment.IsRepeatedBy(version, now) && await HoldsAsync(assignment))
            {
                draft.Repeats.Add(version.TripId);
                continue;
            }

            draft.Trips.Add(version.Trip);
            if (assignment is not null)
                draft.Assigned.Add(version.TripId);
        }
    }

    private bool IsMovable(Assignment trip, WindowDraft draft) =>
        trip.IsAtOriginUntil(draft.NotBefore) && !excluded.Replans.ContainsKey(trip.TripId);

    /// <summary>The movable trips of a task, in order of departure. The more they are, the later the plan's first departure.</summary>
    private async Task<List<Assignment>> FindInRangeAsync(WindowDraft draft, WindowTask task, bool wantsThoseThatHold)
    {
        DateTimeOffset from = Times.Later(draft.NotBefore, task.Range.From ?? draft.NotBefore);
        List<Assignment> published = await book.Store.FindPublishedAsync(from, task.Range.To ?? DateTimeOffset.MaxValue, []);
        HashSet<string> shorter = wantsThoseThatHold ? [] : await FindWithBetterWayAsync(published.Where(trip => IsMovable(trip, draft)));
        List<Assignment> found = [];
        foreach (Assignment trip in published.OrderBy(trip => trip.Departure).ThenBy(trip => trip.TripId, StringComparer.Ordinal))
        {
            if (!task.Range.Holds(trip.Departure) || !IsMovable(trip, draft))
                continue;
            if ((!shorter.Contains(trip.TripId) && await HoldsAsync(trip)) != wantsThoseThatHold)
                continue;
            if (found.Count >= MostPublishedTrips && trip.Departure > found[^1].Departure)
            {
                draft.Rest = task with { Range = task.Range with { From = trip.Departure } };
                break;
            }

            found.Add(trip);
        }

        draft.NotBefore = Times.Later(draft.NotBefore, now + rules.Notice + rules.Allowance(found.Count, network.Roads));
        return found.FindAll(trip => IsMovable(trip, draft));
    }

    private async Task<HashSet<string>> FindWithBetterWayAsync(IEnumerable<Assignment> trips)
    {
        List<(Trip, RoadNetwork)> onOthers = [];
        foreach (Assignment trip in trips.Where(trip => trip.NetworkId != network.Id))
            onOthers.Add((trip.Request, await book.LoadNetworkAsync(trip)));
        return NetworkChange.WithBetterWay(onOthers, network.Roads, rules);
    }

    /// <summary>The trips that are on the road, or will be before the plan could tell them anything.</summary>
    private Task<List<Assignment>> FindLeavingAsync(WindowDraft draft) => book.Store.FindPublishedAsync(now, draft.NotBefore, []);

    private async Task<bool> HoldsAsync(Assignment trip) =>
        trip.NetworkId == network.Id || NetworkChange.Holds(trip, await book.LoadNetworkAsync(trip), network.Roads);

    private async Task FindPublishedAsync(WindowDraft draft)
    {
        DateTimeOffset from = draft.Trips.Min(draft.EarliestDepartureOf);
        TimeSpan longestTrip = rules.Options.MaxDelay + LongestDrive + WaitingOnLongestDrive(rules.Options);
        DateTimeOffset until = draft.Trips.Max(trip => trip.LatestArrival ?? draft.EarliestDepartureOf(trip) + longestTrip);
        List<Assignment> around = await book.Store.FindPublishedAsync(from, until, []);
        List<Assignment> legs = await VehicleLegs.FindAsync(book.Store, draft.Trips.Select(trip => trip.VehicleId), draft.NotBefore);
        draft.Published.AddRange(around.UnionBy(legs, trip => trip.TripId).Where(trip => !draft.Assigned.Contains(trip.TripId)));
        foreach (Assignment trip in draft.Published.Where(trip => trip.NetworkId != network.Id))
        {
            if (await HoldsAsync(trip))
                draft.CarriedOver.Add(trip.Id);
        }
    }
}
