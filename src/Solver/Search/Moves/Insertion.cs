using VppWorker.Solver.Search.Chains;
using VppWorker.Solver.Search.Corridors;

namespace VppWorker.Solver.Search.Moves;

/// <summary>Puts a trip that is out on its cheapest chain of other trips' slots.</summary>
internal sealed class Insertion(LaneState lane)
{
    /// <summary>How many temperatures dearer than the alternative a placement may be and still be drawn.</summary>
    public const double Reach = 2;

    private readonly SearchProblem problem = lane.Problem;
    private readonly Placement found = new();
    private readonly Placement before = new();
    private readonly IChainSearch chains = lane.Problem.HasStages
        ? new StagedChainSearch(lane.Problem, lane.Timetable, lane.Random)
        : new ChainSearch(lane.Problem, lane.Timetable, lane.Random);

    /// <summary>The corridor of the route that a trip drives, or drove before it was taken out.</summary>
    public Corridor? OwnRouteOf(int trip) => Corridor.Along(problem, trip, lane.Timetable.Placements[trip].Route);

    /// <summary>
    /// Returns what the trip adds; null, with the trip still out, if it cannot add less than the limit. Without a corridor, it goes back
    /// to where it was.
    /// </summary>
    public long? Try(int trip, Corridor? corridor, double limit, double temperature)
    {
        if (corridor is not { } choice)
            return lane.Timetable.Add(trip, lane.Timetable.Placements[trip]);

        // The margin covers the rounding of single precision, so that a placement as good as the limit is still found.
        long homeCost = problem.Trips[trip].HomeCost;
        double worthTrying = Math.Min(limit, homeCost + (Reach * temperature)) + 1 + (1e-6 * homeCost);
        if (Find(trip, choice, worthTrying, temperature) is not { } predicted)
            return null;
        long added = lane.Timetable.Add(trip, found);

        // The chain search knows when the trip's own run is too short, but not when a partner's is.
        if (problem.LeastRun == 0)
            Audit.AtMost(predicted, added, homeCost);
        return added;
    }

    /// <summary>
    /// Puts the trip on the best placement in a corridor, whose prices need not be the true ones, whatever it really adds.
    /// </summary>
    public long? TryAtAnyCost(int trip, Corridor? corridor)
    {
        if (corridor is not { } choice || Find(trip, choice, double.PositiveInfinity, temperature: 0) is null)
            return null;
        return lane.Timetable.Add(trip, found);
    }

    /// <summary>Lets each of some trips that are in take a better placement, if it has one.</summary>
    public void Improve(ReadOnlySpan<int> trips)
    {
        foreach (int trip in trips)
            Improve(trip, lane.Corridors[trip]);
    }

    public void Improve(int trip, Corridor? corridor)
    {
        Placement placement = lane.Timetable.Placements[trip];
        if (problem.HasStages)
            placement = before.Set(placement);
        long addedBefore = -lane.Timetable.Remove(trip);
        long? added = Try(trip, corridor, addedBefore, temperature: 0);
        if (added is null)
            lane.Timetable.Add(trip, placement);
        else if (problem.HasStages && added >= addedBefore)
            lane.Timetable.Move(trip, placement);
    }

    private double? Find(int trip, Corridor corridor, double limit, double temperature)
    {
        double? adds = chains.Find(problem.Trips[trip], corridor, limit, temperature, found);
        if (adds is null || !lane.Accepts(trip, found.Route))
            return null;
        return !problem.HasStages || problem.AllowsTimes(trip, found) ? adds : null;
    }
}
