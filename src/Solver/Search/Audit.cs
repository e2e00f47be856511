using System.Diagnostics;
using VppWorker.Solver.Model;
using VppWorker.Solver.Search.Timetables;

namespace VppWorker.Solver.Search;

/// <summary>Checks that only debug builds run.</summary>
internal static class Audit
{
    /// <summary>
    /// Pricing from nothing takes time in proportion to all routes, so above this many trips it is done once a round, not once a move.
    /// </summary>
    public const int MaxTripsForEveryMove = 12;

    [Conditional("DEBUG")]
    public static void Predicted(long predicted, long actual, long tolerance = 0)
    {
        if (Math.Abs(predicted - actual) > tolerance)
            throw new UnreachableException($"A move predicted a change of {predicted}, but it was {actual}.");
    }

    /// <summary>For a prediction in single precision, which may also overlook platoons met by chance.</summary>
    [Conditional("DEBUG")]
    public static void AtMost(double predicted, long actual, long scale)
    {
        if (actual > predicted + (1e-4 * scale) + 2)
            throw new UnreachableException($"A move predicted a change of at most {predicted}, but it was {actual}.");
    }

    /// <summary>Prices all placements from nothing, and checks that each trip may drive its own.</summary>
    [Conditional("DEBUG")]
    public static void Recompute(SearchProblem problem, Timetable timetable)
    {
        long cost = 0;
        foreach (int trip in problem.AllTrips)
        {
            Placement placement = timetable.Placements[trip];
            if (!problem.Allows(trip, placement.Route) || !problem.AllowsTimes(trip, placement))
                throw new UnreachableException($"A move took trip {trip} outside its limits.");
            cost += problem.Graph.CostOf(placement.Route) + problem.WaitingCostOf(problem.Trips[trip], placement);
        }

        Dictionary<(int Link, long Time), Lineup> lineups = LineupsOf(problem, timetable, leftOut: []);
        if (problem.LeastRun > 0)
            lineups = LineupsOf(problem, timetable, InShortRuns(problem, timetable, lineups));
        Predicted(timetable.TrueCost, cost - lineups.Sum(slot => problem.SavingOn(slot.Key.Link, slot.Value)));
    }

    private static Dictionary<(int Link, long Time), Lineup> LineupsOf(
        SearchProblem problem, Timetable timetable, HashSet<(int Trip, int Index)> leftOut)
    {
        Dictionary<(int Link, long Time), RoleCounts> vehicles = [];
        foreach (int trip in problem.AllTrips)
        {
            foreach ((int link, int index, long time) in timetable.Placements[trip].Walk(problem.Duration))
            {
                int road = problem.RoadOf[link];
                if (leftOut.Count == 0 || !leftOut.Contains((trip, index)))
                    vehicles[(road, time)] = vehicles.GetValueOrDefault((road, time)).Plus(problem.Trips[trip].Role);
            }
        }

        ILookup<(int, long), long> seats = problem.Published.ToLookup(each => (each.Link, each.Time), each => (long)each.Seats);
        return vehicles.ToDictionary(
            slot => slot.Key,
            slot => problem.Costs.BestLineup(slot.Value, int.CreateSaturating(seats[slot.Key].Sum()), problem.Options.SizeLimit));
    }

    private static HashSet<(int Trip, int Index)> InShortRuns(
        SearchProblem problem, Timetable timetable, Dictionary<(int Link, long Time), Lineup> lineups)
    {
        HashSet<(int Trip, int Index)> found = [];
        foreach (int trip in problem.AllTrips)
        {
            Placement placement = timetable.Placements[trip];
            bool[] isAlone = new bool[placement.Route.Length];
            foreach ((int link, int index, long time) in placement.Walk(problem.Duration))
                isAlone[index] = lineups[(problem.RoadOf[link], time)].Followers == 0 || problem.FollowerSaving[link] == 0;
            foreach (Range run in Runs.Unmarked(isAlone).Where(run => problem.DurationOf(placement.Route[run]) < problem.LeastRun))
                found.UnionWith(Enumerable.Range(run.Start.Value, run.End.Value - run.Start.Value).Select(index => (trip, index)));
        }

        return found;
    }
}
