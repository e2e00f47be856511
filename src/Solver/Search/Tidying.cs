using VppWorker.Solver.Model;
using VppWorker.Solver.Search.Moves;
using VppWorker.Solver.Search.Timetables;

namespace VppWorker.Solver.Search;

/// <summary>Makes sure that nobody waits or detours for nothing. It never raises the cost.</summary>
internal sealed class Tidying
{
    private const int MaxPasses = 20;

    private readonly SearchProblem problem;
    private readonly LaneState state;
    private readonly Timetable timetable;
    private readonly Shift shift;
    private readonly Insertion insertion;
    private readonly bool[] isTidy;
    private readonly Placement before = new();

    private Tidying(SearchProblem problem, Placement[] placements)
    {
        this.problem = problem;
        state = new LaneState(problem, corridors: [], placements, new SplitMix(0));
        timetable = state.Timetable;
        shift = new Shift(state);
        insertion = new Insertion(state);
        isTidy = new bool[problem.Trips.Length];
        Array.Fill(state.IsOwn, true);
    }

    /// <summary>Starts from a fresh timetable, since a step that was interrupted leaves those of the lanes in any state.</summary>
    public static Timetable Run(SearchProblem problem, Placement[] placements)
    {
        var tidying = new Tidying(problem, placements);
        for (int pass = 0; pass < MaxPasses; pass++)
        {
            foreach (int trip in problem.AllTrips.Where(trip => !tidying.isTidy[trip]))
                tidying.Tidy(trip);
        }

        Audit.Recompute(problem, tidying.timetable);
        return tidying.timetable;
    }

    private void Tidy(int trip)
    {
        Placement placement = timetable.Placements[trip];
        isTidy[trip] = true;

        // With stages a retiming is dear, and a trip that drives as it would alone has nothing to shed.
        if (problem.HasStages && placement.Matches(problem.Trips[trip].Home))
            return;

        before.Set(placement);
        if (problem.Graph.CostOf(placement.Route) > problem.Trips[trip].HomeRouteCost || (problem.HasStages && !IsOnHomeRoute(trip)))
            TryHomeRoute(trip);
        Retime(trip);
        if (!before.Matches(placement))
        {
            ReopenCompany(before);
            ReopenCompany(placement);
        }

        isTidy[trip] = true;
        if (problem.HasStages)
            ShortenSharedWaits(trip);
    }

    private bool IsOnHomeRoute(int trip) => timetable.Placements[trip].Route.SequenceEqual(problem.Trips[trip].HomeRoute);

    private void Retime(int trip)
    {
        state.Begin(trip);
        if (problem.HasStages)
            insertion.Improve(trip, insertion.OwnRouteOf(trip));
        else
            shift.Apply();
    }

    private void TryHomeRoute(int trip)
    {
        long cost = timetable.Cost;
        state.Begin(trip);
        state.TakeOut();
        timetable.Add(trip, problem.Trips[trip].Home);
        Retime(trip);
        if (timetable.Cost > cost)
            state.Undo(placed: 1);
    }

    /// <summary>
    /// Where a platoon waits as a whole, no member gains by leaving sooner. So each stage is shifted with all that are tied to it.
    /// </summary>
    private void ShortenSharedWaits(int trip)
    {
        Placement placement = timetable.Placements[trip];
        for (int first = 0; first < placement.Route.Length; first = placement.StageAround(first).End.Value)
        {
            ShiftWithAllTied(trip, first, toArrival: true);
            ShiftWithAllTied(trip, first, toArrival: false);
        }
    }

    private void ShiftWithAllTied(int trip, int index, bool toArrival)
    {
        state.Begin(trip, PartOf(trip, index));
        for (int member = 0; member < state.Chosen.Length; member++)
        {
            // Mostly one of them cannot go sooner, and is what the others wait for.
            Range part = state.Parts[member];
            if (Leeway.Of(problem, state.Chosen[member], timetable.Placements[state.Chosen[member]], part).Least == 0)
                return;
            foreach (Entry entry in timetable.Placements[state.Chosen[member]].Walk(problem.Duration))
            {
                if (entry.Index < part.Start.Value || entry.Index >= part.End.Value)
                    continue;
                int rider = timetable.SlotOf(state.Chosen[member], entry).FirstRider;
                for (; rider >= 0; rider = timetable.RiderAt(rider).Next)
                    state.Choose(timetable.RiderAt(rider).Trip, PartOf(timetable.RiderAt(rider).Trip, timetable.RouteIndexOf(rider)));
            }

            // So many seldom all wait, and the search would take long on dense traffic.
            if (state.Chosen.Length == LaneState.MostChosen)
                return;
        }

        long cost = timetable.Cost;
        shift.Apply();
        foreach (int moved in timetable.Cost < cost ? state.Chosen : [])
            isTidy[moved] = false;

        Range PartOf(int trip, int index)
        {
            Range stage = timetable.Placements[trip].StageAround(index);
            return toArrival ? stage.Start..timetable.Placements[trip].Route.Length : stage;
        }
    }

    /// <summary>
    /// Those in the slots that a trip has left or entered may have lost their reason to be there: they now add no follower.
    /// </summary>
    private void ReopenCompany(Placement placement)
    {
        Occupancies occupancies = timetable.Occupancies;
        foreach (Entry entry in placement.Walk(problem.Duration))
        {
            if (timetable.SlotsOn(entry.Link).From(entry.Time) is not [var slot, ..] || slot.Time != entry.Time)
                continue;
            for (int rider = slot.FirstRider; rider >= 0; rider = timetable.RiderAt(rider).Next)
            {
                int trip = timetable.RiderAt(rider).Trip;
                Role role = problem.Trips[trip].Role;
                int present = problem.LeastRun > 0 ? slot.Present : slot.Occupancy;
                if (occupancies.Change(occupancies.Without(present, role), present).Lineup.Followers == 0)
                    isTidy[trip] = false;
            }
        }
    }
}
