using VppWorker.Solver.Model;

namespace VppWorker.Solver.Search.Timetables;

/// <summary>
/// Keeps a timetable's cost true to <see cref="SearchProblem.LeastRun"/>: a trip whose unbroken run in company is too short does not
/// count in the slots of that run. It goes no further, although that may in turn cut a partner's run short; the assembly of the plan does.
/// </summary>
internal sealed class ShortRuns(SearchProblem problem, Timetable timetable)
{
    /// <summary>For each trip, a mark for each link of its route.</summary>
    private readonly Mark[][] marks = [.. problem.Trips.Select(trip => new Mark[trip.HomeRoute.Length])];

    /// <summary>The trips that have gained or lost company somewhere since they were last judged.</summary>
    private readonly List<int> touched = [];

    /// <summary>Returns the change in cost, beyond that of the trip counting in all its slots.</summary>
    public long AfterAdding(int trip)
    {
        Placement placement = timetable.Placements[trip];
        if (marks[trip].Length < placement.Route.Length)
            marks[trip] = new Mark[2 * placement.Route.Length];
        Role role = problem.Trips[trip].Role;
        foreach (Entry entry in placement.Walk(problem.Duration))
        {
            ref Slot slot = ref timetable.SlotOf(trip, entry);
            SetPresent(ref slot, entry.Link, timetable.Occupancies.With(slot.Present, role), trip);
            marks[trip][entry.Index] = new Mark { HasCompany = OffersCompany(slot.Present, entry.Link) };
        }

        touched.Add(trip);
        return JudgeTouched();
    }

    /// <summary>Has the trip count in all its slots again, judges the others as if it were gone, and returns the change in cost.</summary>
    public long BeforeRemoving(int trip)
    {
        long change = 0;
        Role role = problem.Trips[trip].Role;
        foreach (Entry entry in timetable.Placements[trip].Walk(problem.Duration))
        {
            change += SetLeftOut(trip, entry, isLeftOut: false);
            ref Slot slot = ref timetable.SlotOf(trip, entry);
            SetPresent(ref slot, entry.Link, timetable.Occupancies.Without(slot.Present, role), trip);
        }

        return change + JudgeTouched();
    }

    private bool OffersCompany(int occupancy, int link) =>
        timetable.Occupancies.LineupOf(occupancy).Followers > 0 && problem.FollowerSaving[link] > 0;

    private void SetPresent(ref Slot slot, int link, int present, int movingTrip)
    {
        bool hasCompany = OffersCompany(present, link);
        bool hadCompany = OffersCompany(slot.Present, link);
        slot.Present = present;
        if (hasCompany == hadCompany)
            return;
        for (int rider = slot.FirstRider; rider >= 0; rider = timetable.RiderAt(rider).Next)
        {
            int trip = timetable.RiderAt(rider).Trip;
            if (trip == movingTrip)
                continue;
            marks[trip][timetable.RouteIndexOf(rider)].HasCompany = hasCompany;
            if (!touched.Contains(trip))
                touched.Add(trip);
        }
    }

    private long JudgeTouched()
    {
        long change = 0;
        foreach (int trip in touched)
            change += Judge(trip);
        touched.Clear();
        return change;
    }

    /// <summary>Leaves the trip out of the slots of its short runs, and counts it in all others.</summary>
    private long Judge(int trip)
    {
        Placement placement = timetable.Placements[trip];
        ReadOnlySpan<int> route = placement.Route;
        Mark[] own = marks[trip];
        long change = 0;
        int endOfRun = 0;
        bool isShort = false;
        foreach (Entry entry in placement.Walk(problem.Duration))
        {
            if (entry.Index >= endOfRun)
            {
                endOfRun = entry.Index;
                while (endOfRun < route.Length && own[endOfRun].HasCompany)
                    endOfRun++;
                isShort = endOfRun > entry.Index && problem.DurationOf(route[entry.Index..endOfRun]) < problem.LeastRun;
            }

            if (own[entry.Index].IsLeftOut != isShort)
                change += SetLeftOut(trip, entry, isShort);
        }

        timetable.Work += 1 + route.Length;
        return change;
    }

    private long SetLeftOut(int trip, Entry entry, bool isLeftOut)
    {
        ref Mark mark = ref marks[trip][entry.Index];
        if (mark.IsLeftOut == isLeftOut)
            return 0;
        mark.IsLeftOut = isLeftOut;

        Occupancies occupancies = timetable.Occupancies;
        Role role = problem.Trips[trip].Role;
        ref Slot slot = ref timetable.SlotOf(trip, entry);
        int occupancy = isLeftOut ? occupancies.Without(slot.Occupancy, role) : occupancies.With(slot.Occupancy, role);
        return timetable.Refill(ref slot, entry.Link, occupancy);
    }

    private struct Mark
    {
        public bool HasCompany;
        public bool IsLeftOut;
    }
}
