using VppWorker.Solver.Search.Corridors;
using VppWorker.Solver.Search.Timetables;

namespace VppWorker.Solver.Search.Moves;

/// <summary>Chooses a trip together with related ones.</summary>
internal sealed class Companions(LaneState lane)
{
    private readonly SearchProblem problem = lane.Problem;
    private readonly Timetable timetable = lane.Timetable;
    private readonly SplitMix random = lane.Random;

    /// <summary>How much of each trip's route is chosen, around the link on which it was found.</summary>
    private Extent extent;

    private enum Extent
    {
        WholeRoute,
        Stage,
        StageAndAllAfter,
    }

    /// <summary>Chooses a trip and, one platoon after another, those who drive with the chosen.</summary>
    public void ChooseWithPlatoons(int trip, int platoons)
    {
        extent = problem.HasStages ? (Extent)random.Below(3) : Extent.WholeRoute;
        int index = extent == Extent.WholeRoute ? 0 : random.Below(timetable.Placements[trip].Route.Length);
        lane.Begin(trip, PartOf(trip, index));
        for (int added = 0; added < platoons; added++)
            AddPlatoon(LaneState.MostChosen);
    }

    /// <summary>Chooses a trip and, up to a number if it can, partners and trips that could become partners.</summary>
    public void ChooseWithRelated(int trip, int most)
    {
        extent = Extent.WholeRoute;
        lane.Begin(trip);
        for (int attempt = 0; attempt < 2 * most && lane.Chosen.Length < most; attempt++)
        {
            if (random.Chance(problem.Parameters.PartnerChance))
                AddPlatoon(most);
            else
                AddNeighbours(most);
        }
    }

    private Range PartOf(int trip, int index)
    {
        Placement placement = timetable.Placements[trip];
        return extent switch
        {
            Extent.Stage => placement.StageAround(index),
            Extent.StageAndAllAfter => placement.StageAround(index).Start..placement.Route.Length,
            _ => 0..placement.Route.Length,
        };
    }

    /// <summary>Adds those who drive with one of the chosen on some link of its part.</summary>
    private void AddPlatoon(int most)
    {
        int member = random.Below(lane.Chosen.Length);
        Placement placement = timetable.Placements[lane.Chosen[member]];
        if (placement.Route.IsEmpty)
            return;
        Range part = lane.Parts[member];
        int index = part.Start.Value + random.Below(part.End.Value - part.Start.Value);
        var entry = new Entry(placement.Route[index], index, problem.TimeAt(placement, index));
        AddRiders(timetable.SlotOf(lane.Chosen[member], entry), most);
    }

    /// <summary>Adds trips that one of the chosen could meet somewhere in its corridor.</summary>
    private void AddNeighbours(int most)
    {
        const int Tries = 6;
        int before = lane.Chosen.Length;
        for (int attempt = 0; attempt < Tries && lane.Chosen.Length == before; attempt++)
        {
            int trip = lane.Chosen[random.Below(lane.Chosen.Length)];
            if (lane.Corridors[trip] is not { } corridor)
                continue;

            // The window on the link, widened by half each way, since the other trip can move too.
            (int link, long lastEntry) = DrawLink(trip, corridor);
            long slack = corridor.Junctions[0].LastTime;
            ref readonly SlotRow row = ref timetable.SlotsOn(link);
            int first = row.IndexOf(lastEntry - slack - (slack / 2));
            int end = row.IndexOf(lastEntry + (slack / 2) + 1);
            if (first < end)
                AddRiders(row.All[first + random.Below(end - first)], most);
        }
    }

    /// <summary>A link of the trip's route or of its corridor, and the last time at which the trip could enter it.</summary>
    private (int Link, long LastEntry) DrawLink(int trip, Corridor corridor)
    {
        ReadOnlySpan<int> route = timetable.Placements[trip].Route;
        int index = random.Below(route.Length);
        if (random.Chance(0.5))
            return (route[index], problem.Trips[trip].Latest - problem.DurationOf(route[index..]));
        Step step = corridor.Steps[random.Below(corridor.Steps.Length)];
        return (step.Link, problem.Trips[trip].Earliest + corridor.Junctions[step.Tail].LastTime);
    }

    /// <summary>Adds a random sample of a slot's riders, until so many trips are chosen.</summary>
    private void AddRiders(in Slot slot, int most)
    {
        int wanted = most - lane.Chosen.Length;
        int left = Math.Min(slot.Count, 8 * LaneState.MostChosen);
        timetable.Work += 3 + left;
        for (int rider = slot.FirstRider; left > 0 && wanted > 0; rider = timetable.RiderAt(rider).Next)
        {
            int trip = timetable.RiderAt(rider).Trip;
            if (random.Below(left) < wanted && lane.MayChoose(trip))
            {
                lane.Choose(trip, PartOf(trip, timetable.RouteIndexOf(rider)));
                wanted--;
            }

            left--;
        }
    }
}
