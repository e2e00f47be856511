using VppWorker.Solver.Search.Moves;
using VppWorker.Solver.Search.Timetables;

namespace VppWorker.Solver.Search;

/// <summary>One strand of the search: it moves its own trips on its own copy of the timetable. One thread runs it at a time.</summary>
internal sealed class Lane
{
    private readonly SearchProblem problem;
    private readonly LaneState state;
    private readonly Companions companions;
    private readonly Shift shift;
    private readonly Insertion insertion;
    private readonly HubRebuild hubRebuild;
    private readonly Neighbourhood[] neighbourhoods;
    private int[] trips = [];

    public Lane(LaneState state)
    {
        problem = state.Problem;
        this.state = state;
        companions = new Companions(state);
        shift = new Shift(state);
        insertion = new Insertion(state);
        hubRebuild = new HubRebuild(state, shift, insertion);
        IEnumerable<Neighbourhood> ofTimes = problem.Options.RouteOnly ? [] : NeighbourhoodsOfTimes();
        IEnumerable<Neighbourhood> ofRoutes = problem.RoutesAreFixed ? [] : NeighbourhoodsOfRoutes();
        neighbourhoods = [.. ofTimes.Concat(ofRoutes).Where(neighbourhood => neighbourhood.Share > 0)];
    }

    public Timetable Timetable => state.Timetable;

    public IReadOnlyList<Neighbourhood> Neighbourhoods => neighbourhoods;

    public Lane Owning(int[] own)
    {
        trips = own;
        Timetable.DropVacantSlots();
        Array.Clear(state.IsOwn);
        foreach (int trip in own)
            state.IsOwn[trip] = true;
        return this;
    }

    /// <summary>Runs HT-AP on each group until an amount of work is done, and keeps its routes where they lower the cost.</summary>
    public void RouteThroughHubs(int[][] groups, long work, CancellationToken cancellation)
    {
        long end = Timetable.Work + work;
        foreach (int[] group in groups.TakeWhile(_ => Timetable.Work < end))
        {
            cancellation.ThrowIfCancellationRequested();
            state.Begin(group[0]);
            foreach (int trip in group)
                state.Choose(trip);
            hubRebuild.Apply();
        }
    }

    /// <summary>Gives each trip in turn the best times for its route.</summary>
    public void Schedule(CancellationToken cancellation)
    {
        foreach (int trip in trips)
        {
            cancellation.ThrowIfCancellationRequested();
            state.Begin(trip);
            if (problem.HasStages)
                insertion.Improve(trip, insertion.OwnRouteOf(trip));
            else
                shift.Apply();
        }
    }

    /// <summary>Runs the relaxation, improves its routes trip by trip now and then, and ends on the best of those.</summary>
    public void Relax(float stepSize, Budget budget, CancellationToken cancellation)
    {
        var relaxation = new LagrangianRelaxation(problem, state.Corridors, stepSize);
        Placement[] best = Placement.Many(trips.Length);
        Placement.Copy(Timetable.Placements, best);
        long bestCost = Timetable.Cost;
        int lastGain = 0;
        for (int round = 1; round <= budget.RelaxationRounds && round - lastGain <= budget.RelaxationPatience; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            relaxation.Round();
            if ((budget.RelaxationRounds - round) % problem.Parameters.RelaxationRoundsPerTrial > 0)
                continue;
            Timetable.Move(Array.FindAll(trips, trip => state.Accepts(trip, relaxation.Routes[trip].Route)), relaxation.Routes);
            insertion.Improve(trips);
            if (Timetable.Cost >= bestCost)
                continue;
            bestCost = Timetable.Cost;
            lastGain = round;
            Placement.Copy(Timetable.Placements, best);
        }

        Timetable.Move(trips, best);
    }

    /// <summary>
    /// Makes one round of moves, at a point of a cooling. Each neighbourhood gets its share of the work, however dear one move of it is.
    /// </summary>
    public void Anneal(Budget budget, double progress, CancellationToken cancellation)
    {
        state.Temperature = budget.TemperatureAt(progress);
        Timetable.Occupancies.Leniency = budget.LeniencyAt(progress);
        long end = Timetable.Work + budget.WorkPerLane;
        while (Timetable.Work < end)
        {
            cancellation.ThrowIfCancellationRequested();
            Neighbourhood next = neighbourhoods[0];
            foreach (Neighbourhood other in neighbourhoods)
                next = other.IsBehind(next) ? other : next;

            long workBefore = Timetable.Work;
            long costBefore = Timetable.Cost;
            Timetable.Work += problem.Parameters.WorkPerMove;
            next.Choose(trips[next.Attempts % trips.Length]);
            next.Move.Apply();
            next.Count(Timetable.Work - workBefore, Timetable.Cost - costBefore);
            if (trips.Length <= Audit.MaxTripsForEveryMove)
                Audit.Recompute(problem, Timetable);
        }
    }

    private Neighbourhood[] NeighbourhoodsOfTimes()
    {
        SearchParameters parameters = problem.Parameters;
        var retime = new Reinsert(state, insertion, keepsRoutes: true);
        return
        [
            new("shift_trip", parameters.Shares.ShiftTrip, state.Begin, shift),
            new("shift_platoons", parameters.Shares.ShiftPlatoons, WithPlatoons(parameters.MostPlatoonsShifted), shift),
            new("retime_trip", parameters.Shares.RetimeTrip, state.Begin, retime),
            new("retime_related", parameters.Shares.RetimeRelated, WithRelated(parameters.MostReinserted), retime),
        ];
    }

    private Neighbourhood[] NeighbourhoodsOfRoutes()
    {
        SearchParameters parameters = problem.Parameters;
        var reinsert = new Reinsert(state, insertion, keepsRoutes: false);
        double lureShare = problem.HasManyTrips ? parameters.Shares.LureAmongMany : parameters.Shares.LureAmongFew;
        return
        [
            new("reinsert_trip", parameters.Shares.ReinsertTrip, state.Begin, reinsert),
            new("reinsert_related", parameters.Shares.ReinsertRelated, WithRelated(parameters.MostReinserted), reinsert),
            new("reinsert_platoon", parameters.Shares.ReinsertPlatoon, WithPlatoons(1), reinsert),
            new("lure", lureShare, WithRelated(parameters.MostReinserted), new Lure(state, insertion)),
            new("hub", parameters.Shares.Hub, WithRelated(parameters.MostThroughHub), hubRebuild),
        ];
    }

    /// <summary>Chooses a trip with one platoon or more.</summary>
    private Action<int> WithPlatoons(int most) => trip => companions.ChooseWithPlatoons(trip, 1 + state.Random.Below(most));

    /// <summary>Chooses two related trips or more.</summary>
    private Action<int> WithRelated(int most) => trip => companions.ChooseWithRelated(trip, 2 + state.Random.Below(most - 1));
}
