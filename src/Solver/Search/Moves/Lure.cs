using VppWorker.Solver.Search.Corridors;
using VppWorker.Solver.Search.Timetables;

namespace VppWorker.Solver.Search.Moves;

/// <summary>
/// Takes the chosen trips out and lures one to another road, even at a loss. The others follow where it pays, and then each chooses
/// again. This moves a whole platoon, which none of its members would do first, and finds partners who must both change their times.
/// </summary>
internal sealed class Lure(LaneState lane, Insertion insertion) : IMove
{
    private readonly Timetable timetable = lane.Timetable;
    private readonly int[] roadOf = lane.Problem.RoadOf;
    private readonly bool[] isLure = new bool[lane.Problem.Graph.EdgeCount];

    /// <summary>The steps of the lured trip's corridor, at false prices.</summary>
    private Step[] steps = [];

    public void Apply()
    {
        Span<int> trips = lane.Chosen;
        lane.Random.Shuffle(trips);
        if (trips.Length < 2 || lane.Corridors[trips[0]] is not { } corridor)
            return;
        if (steps.Length < corridor.Steps.Length)
            steps = new Step[2 * corridor.Steps.Length];
        corridor.Steps.CopyTo(steps, 0);
        if (lane.Random.Chance(0.5))
            LureAlong(timetable.Placements[trips[1]].Route, corridor);
        else
            LureToRandomStep(corridor);

        // A driver who would take the break before leaving may be met only by leaving at once and taking it later.
        bool leavesAtOnce = lane.Problem.Trips[trips[0]].Room.Start.HasLimits && lane.Random.Chance(0.5);
        double allowance = timetable.Cost + lane.DrawTolerance();
        lane.TakeOut();
        for (int placed = 0; placed < trips.Length; placed++)
        {
            int trip = trips[placed];
            long? added = placed == 0
                ? insertion.TryAtAnyCost(trip, corridor with { Steps = steps, LeavesAtOnce = leavesAtOnce })
                : insertion.Try(trip, lane.Corridors[trip], double.PositiveInfinity, temperature: 0);
            if (added is null)
            {
                lane.Undo(placed);
                return;
            }
        }

        insertion.Improve(trips[..^1]);
        if (timetable.Cost > allowance)
            lane.Undo(trips.Length);
    }

    /// <summary>Prices a partner's route as if the two would meet there, whatever the time.</summary>
    private void LureAlong(ReadOnlySpan<int> route, Corridor corridor)
    {
        foreach (int link in route)
            isLure[roadOf[link]] = true;
        foreach (ref Step step in steps.AsSpan(0, corridor.Steps.Length))
        {
            if (isLure[roadOf[step.Link]])
                step = step with { Excess = step.Excess - step.Saving, Saving = 0 };
        }

        foreach (int link in route)
            isLure[roadOf[link]] = false;
    }

    /// <summary>Makes one step so cheap that the best route must take it.</summary>
    private void LureToRandomStep(Corridor corridor)
    {
        ref Step step = ref steps[lane.Random.Below(corridor.Steps.Length)];
        step = step with { Excess = step.Excess - corridor.CheapestCost };
    }
}
