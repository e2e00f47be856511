using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Repairs;
using VppWorker.Dispatch.Requests;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Planning;

/// <summary>What a window has to solve, going by one view of its pool. The pool may change during the solve.</summary>
internal sealed class WindowDraft
{
    /// <summary>A trip without a deadline looks for published trips to join for as long as so much driving takes.</summary>
    private static readonly TimeSpan LongestDrive = TimeSpan.FromDays(3);

    /// <summary>The first departure that the plan may have.</summary>
    public required DateTimeOffset NotBefore { get; init; }

    /// <summary>The window's versions that stand, by trip.</summary>
    public required Dictionary<string, TripVersion> Versions { get; init; }

    /// <summary>The trips that were marked for replanning. Whether or not it plans them, the window owes each a revision.</summary>
    public required List<Assignment> Marked { get; init; }

    /// <summary>Those to plan again: of the marked ones, and of the partners whom the window's amendments leave without a reason.</summary>
    public Dictionary<string, Assignment> Replans { get; } = [];

    /// <summary>The trips to solve, new ones and replans.</summary>
    public List<Trip> Trips { get; } = [];

    /// <summary>The assignments that those trips could meet. Those of the trips themselves are not among them.</summary>
    public List<Assignment> Published { get; } = [];

    /// <summary>The trips to solve that have an assignment, which stands unless the plan gives them another.</summary>
    public HashSet<string> Assigned { get; } = [];

    /// <param name="book">A working copy, to be thrown away.</param>
    /// <param name="content">The window.</param>
    /// <param name="excluded">What earlier rounds found cannot be planned.</param>
    /// <param name="options">The options in force.</param>
    /// <param name="now">The time of planning.</param>
    /// <param name="notBefore">The first departure that the plan may have.</param>
    public static async Task<WindowDraft> PrepareAsync(
        TripBook book, WindowContent content, Exclusions excluded, PlanningOptions options, DateTimeOffset now, DateTimeOffset notBefore)
    {
        var draft = new WindowDraft
        {
            NotBefore = notBefore,
            Marked = await book.LoadReplanningAsync(),
            Versions = await Requests.Versions.AdmitAsync(book, content.Versions, now),
        };
        foreach (TripVersion version in draft.Versions.Values.Where(version => !excluded.Versions.ContainsKey(version)))
        {
            draft.Trips.Add(version.Trip);
            if (book.AssignmentOf(version.TripId) is not null)
                draft.Assigned.Add(version.TripId);
        }

        // Withdrawing the amended trips shows which of their partners must be planned with them.
        var repair = new Repair(book, now, movableAfter: notBefore);
        await repair.WithdrawAsync(draft.Assigned, DateTimeOffset.MinValue);
        await repair.ReleaseAsync();
        draft.AddReplans(book, [.. book.Assignments.Where(trip => trip.Replanning && trip.Departure >= notBefore)], excluded);

        if (draft.Trips.Count > 0)
            await draft.FindPublishedAsync(book.Store, options);
        draft.KeepReplansInTurn();
        return draft;
    }

    /// <summary>The first time at which a trip may leave in this window's plan.</summary>
    public DateTimeOffset EarliestDepartureOf(Trip trip) => Times.Later(trip.EarliestDeparture ?? NotBefore, NotBefore);

    /// <summary>The breaks and rests, and one more rest for a driver who must take it first.</summary>
    private static TimeSpan WaitingOnLongestDrive(PlanningOptions options)
    {
        if (DrivingLimits.Of(options.DriverRules) is not { } limits)
            return TimeSpan.Zero;

        DriverClock rested = default;
        return TimeSpan.FromMilliseconds(limits.Rest + rested.LeastWaitingFor(Units.ToMilliseconds(LongestDrive), limits));
    }

    private void AddReplans(TripBook book, List<Assignment> movable, Exclusions excluded)
    {
        // A new trip could take a replanned one's place on their vehicle, so the replan waits for the next window.
        HashSet<string?> busyVehicles = [.. VehicleIds()];
        HashSet<string> deferred = [.. movable.Where(trip => busyVehicles.Contains(trip.Trip.VehicleId)).Select(trip => trip.TripId)];
        Marked.RemoveAll(trip => deferred.Contains(trip.TripId));
        foreach (Assignment trip in movable.Where(trip => !deferred.Contains(trip.TripId) && !excluded.Replans.Contains(trip.TripId)))
        {
            Replans.Add(trip.TripId, trip);
            Assigned.Add(trip.TripId);
            Trips.Add(book.RequestOf(trip));
        }
    }

    /// <summary>A trip that is planned again stays behind its vehicle's earlier trips, also those booked since it was sent.</summary>
    private void KeepReplansInTurn()
    {
        if (Replans.Count == 0)
            return;

        ILookup<string?, Assignment> byVehicle = Published.Concat(Replans.Values).ToLookup(trip => trip.Trip.VehicleId);
        for (int i = 0; i < Trips.Count; i++)
        {
            Trip trip = Trips[i];
            if (trip.VehicleId is null || !Replans.TryGetValue(trip.Id, out Assignment? own))
                continue;

            DateTimeOffset? vehicleFreeAt = byVehicle[trip.VehicleId]
                .Where(other => other.TripId != trip.Id && other.Arrival <= own.Departure)
                .Max(other => other.Trip.Arrival);
            if (vehicleFreeAt is not null)
                Trips[i] = trip with { Replanning = (trip.Replanning ?? new Replanning()) with { NotBefore = new[] { vehicleFreeAt, trip.Replanning?.NotBefore }.Max() } };
        }
    }

    private async Task FindPublishedAsync(IPoolStore pool, PlanningOptions options)
    {
        DateTimeOffset from = Trips.Min(EarliestDepartureOf);
        TimeSpan longestTrip = options.MaxDelay + LongestDrive + WaitingOnLongestDrive(options);
        DateTimeOffset until = Trips.Max(trip => trip.LatestArrival ?? EarliestDepartureOf(trip) + longestTrip);
        List<Assignment> found = await pool.FindPublishedAsync(from, until, VehicleIds());
        Published.AddRange(found.Where(trip => !Assigned.Contains(trip.TripId)));
    }

    private string[] VehicleIds() => [.. Trips.Select(trip => trip.VehicleId).OfType<string>().Distinct()];
}
