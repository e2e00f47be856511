using VppWorker.Solver.Search.Corridors;
using VppWorker.Solver.Search.Timetables;

namespace VppWorker.Solver.Search.Moves;

/// <summary>
/// Routes the chosen trips anew by HT-AP, which finds roads that none of them would take alone. The trips then leave so as to meet on
/// those roads, and each may still improve on its part, since HT-AP knows nothing of the other traffic.
/// </summary>
internal sealed class HubRebuild(LaneState lane, Shift shift, Insertion insertion) : IMove
{
    private readonly SearchProblem problem = lane.Problem;
    private readonly Timetable timetable = lane.Timetable;
    private readonly CorridorUnion union = new(lane);
    private readonly Placement placement = new();

    public void Apply()
    {
        Span<int> trips = lane.Chosen;
        if (trips.Length < 2 || union.RouteThroughHub() is not { } routes)
            return;
        for (int i = 0; i < routes.Length; i++)
        {
            if (!lane.Accepts(trips[i], routes[i]))
                routes[i] = problem.Trips[trips[i]].HomeRoute;
        }

        double allowance = timetable.Cost + lane.DrawTolerance();
        lane.TakeOut();
        if (problem.HasStages)
            PutInByChains(trips, routes);
        else
            PutInToMeet(trips, routes);
        insertion.Improve(trips);
        if (timetable.Cost > allowance)
            lane.Undo(trips.Length);
    }

    /// <summary>Lets the chain search find each route its breaks. A trip whose route has no lawful times goes home.</summary>
    private void PutInByChains(Span<int> trips, int[][] routes)
    {
        for (int i = 0; i < trips.Length; i++)
        {
            if (insertion.TryAtAnyCost(trips[i], Corridor.Along(problem, trips[i], routes[i])) is null)
                timetable.Add(trips[i], problem.Trips[trips[i]].Home);
        }
    }

    /// <summary>
    /// Times the trips to enter the link that most of them use together, as near as their windows allow, and then shifts them.
    /// </summary>
    private void PutInToMeet(Span<int> trips, int[][] routes)
    {
        int common = MostUsedLink(routes);
        Span<long> timeToCommon = stackalloc long[trips.Length];
        long meeting = long.MinValue;
        for (int i = 0; i < trips.Length; i++)
        {
            timeToCommon[i] = problem.DurationOf(routes[i].AsSpan(0, Math.Max(0, Array.IndexOf(routes[i], common))));
            meeting = Math.Max(meeting, problem.Trips[trips[i]].Earliest + timeToCommon[i]);
        }

        for (int i = 0; i < trips.Length; i++)
        {
            long lastDeparture = problem.Trips[trips[i]].Latest - problem.DurationOf(routes[i]);
            timetable.Add(trips[i], placement.Set(routes[i], Math.Min(meeting - timeToCommon[i], lastDeparture)));
        }

        lane.ChooseWholeRoutes();
        shift.Apply();
    }

    /// <summary>Of the first route's links, the first that most of the routes use.</summary>
    private static int MostUsedLink(int[][] routes)
    {
        int common = -1;
        int mostUsers = 0;
        foreach (int link in routes[0])
        {
            int users = 0;
            foreach (int[] route in routes)
                users += route.AsSpan().Contains(link) ? 1 : 0;
            if (users <= mostUsers)
                continue;
            common = link;
            mostUsers = users;
        }

        return common;
    }
}
