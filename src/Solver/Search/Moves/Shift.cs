using System.Runtime.CompilerServices;
using VppWorker.Solver.Model;
using VppWorker.Solver.Search.Timetables;

namespace VppWorker.Solver.Search.Moves;

/// <summary>
/// Moves the chosen parts of one trip, or of several that drive together, by one offset in time, so that they meet others or wait less.
/// At temperature 0 it takes the best offset, and of equals the earliest.
/// </summary>
internal sealed class Shift(LaneState lane) : IMove
{
    private readonly SearchProblem problem = lane.Problem;
    private readonly Timetable timetable = lane.Timetable;
    private readonly Occupancies occupancies = lane.Timetable.Occupancies;
    private readonly OffsetGains gains = new();
    private readonly ShrinkingStops stops = new(lane.Problem.LeastStop);
    private readonly Placement[] shifted = Placement.Many(LaneState.MostChosen);
    private readonly Placement[] before = Placement.Many(LaneState.MostChosen);

    /// <summary>For each link, the last of the chosen trips' visits to it; 0 if there is none.</summary>
    private readonly int[] lastVisit = new int[lane.Problem.Graph.EdgeCount];

    /// <summary>Counted from 1. Visit 0 stays empty and stands for none.</summary>
    private Visit[] visits = new Visit[64];
    private int visitCount;

    private Span<Visit> Visits => visits.AsSpan(1, visitCount);

    public void Apply()
    {
        Leeway leeway = Leeway.Unbounded;
        stops.Clear();
        for (int i = 0; i < lane.Chosen.Length; i++)
        {
            int trip = lane.Chosen[i];
            leeway = leeway.SharedWith(Leeway.Of(problem, trip, timetable.Placements[trip], lane.Parts[i]));
            stops.Add(timetable.Placements[trip], lane.Parts[i]);
            timetable.Work += 1 + (timetable.Placements[trip].Route.Length / 4);
        }

        if (leeway.Least >= leeway.Most)
            return;

        visitCount = 0;
        for (int i = 0; i < lane.Chosen.Length; i++)
            AddVisits(lane.Chosen[i], lane.Parts[i]);
        leeway = Narrowed(leeway);
        Price(leeway);
        foreach (ref Visit visit in Visits)
            lastVisit[visit.Link] = 0;

        (long offset, long gain) = Draw(leeway.Price);
        if (offset != 0)
            MoveBy(offset, predictedChange: gains[0].Gain - gain);
    }

    private void AddVisits(int trip, Range part)
    {
        Placement placement = timetable.Placements[trip];
        if (visitCount + placement.Route.Length >= visits.Length)
            Array.Resize(ref visits, 2 * (visitCount + placement.Route.Length));
        Role role = problem.Trips[trip].Role;
        foreach (Entry entry in placement.Walk(problem.Duration))
        {
            if (entry.Index < part.Start.Value || entry.Index >= part.End.Value)
                continue;
            int road = problem.RoadOf[entry.Link];
            int visit = FindVisit(road, entry.Time);
            if (visit == 0)
            {
                visitCount++;
                visit = visitCount;
                int slotIndex = timetable.SlotIndexOf(trip, entry);
                visits[visit] = new Visit(road, entry.Time, slotIndex, Occupancies.Empty, Earlier: lastVisit[road]);
                lastVisit[road] = visit;
            }

            visits[visit].Group = occupancies.With(visits[visit].Group, role);
        }
    }

    /// <summary>Very wide windows are searched a piece at a time. Otherwise each move would look at every other trip.</summary>
    private Leeway Narrowed(Leeway leeway)
    {
        const int SlotsEachWay = 200;
        foreach (ref readonly Visit visit in Visits)
        {
            ref readonly SlotRow row = ref timetable.SlotsOn(visit.Link);
            if (row.All.Length <= 2 * SlotsEachWay)
                continue;
            int own = visit.SlotIndex;
            if (own >= SlotsEachWay)
                leeway = leeway with { Least = Math.Max(leeway.Least, row.All[own - SlotsEachWay].Time - visit.Time) };
            if (own + SlotsEachWay < row.All.Length)
                leeway = leeway with { Most = Math.Min(leeway.Most, row.All[own + SlotsEachWay].Time - visit.Time) };
        }

        return leeway;
    }

    /// <summary>For each offset, what the chosen trips would save there over meeting nobody else. The first is 0.</summary>
    private void Price(Leeway leeway)
    {
        gains.Clear();
        gains.Add(0, 0);

        // Where two windows overlap, an end of one lies in the other. So trips that meet nobody wait at an end, to be found.
        long cheaperEnd = leeway.Price < 0 ? leeway.Most : leeway.Least;
        gains.Add(lane.Temperature > 0 ? lane.Random.Either(leeway.Least, leeway.Most) : cheaperEnd, 0);

        // A wait that cannot go altogether may still shrink to the least stop.
        if (problem.LeastStop > 0)
            gains.Add(leeway.Price < 0 ? Math.Min(leeway.Most, stops.Most) : Math.Max(leeway.Least, stops.Least), 0);

        bool countsRuns = problem.LeastRun > 0;
        int seen = 0;
        foreach (ref readonly Visit visit in Visits)
        {
            bool hasOtherVisits = visit.Earlier > 0 || visits[lastVisit[visit.Link]].Earlier > 0;
            ReadOnlySpan<Slot> row = timetable.SlotsOn(visit.Link).All;
            int first = visit.SlotIndex;
            while (first > 0 && row[first - 1].Time >= visit.Time + leeway.Least)
                first--;
            foreach (ref readonly Slot slot in row[first..])
            {
                long offset = slot.Time - visit.Time;
                if (offset > leeway.Most)
                    break;
                seen++;

                // Those of the chosen who are in the slot now will have moved on too.
                int staying = countsRuns ? slot.Present : slot.Occupancy;
                if (offset == 0 || hasOtherVisits)
                    staying = occupancies.WithoutGroup(staying, visits[FindVisit(visit.Link, slot.Time)].Group);
                long gain = timetable.SavingOn(visit.Link, occupancies.GainOfJoining(visit.Group, staying));
                if (gain != 0)
                    gains.Add(offset, gain);
            }
        }

        timetable.Work += visitCount + (seen / 3) + gains.Count;
    }

    /// <summary>Draws an offset with probability ∝ exp(gain / temperature), where the gain is net of the price of waiting.</summary>
    private (long Offset, long Gain) Draw(double price)
    {
        const double HopelessTemperatures = 8;
        (long Offset, long Gain) best = gains[0];
        for (int i = 1; i < gains.Count; i++)
        {
            (long offset, long gain) = NetAt(i);
            if ((gain > best.Gain || (gain == best.Gain && offset < best.Offset)) && stops.Allow(offset))
                best = (offset, gain);
        }

        double floor = best.Gain - (HopelessTemperatures * lane.Temperature);
        double highest = double.MinValue;
        for (int i = 0; i < gains.Count; i++)
        {
            (long offset, long gain) = NetAt(i);
            if (gain <= floor || !stops.Allow(offset))
                continue;
            double drawn = gain + (lane.Temperature * lane.Random.Gumbel());
            if (drawn <= highest)
                continue;
            best = (offset, gain);
            highest = drawn;
        }

        return best;

        (long Offset, long Gain) NetAt(int index) => (gains[index].Offset, gains[index].Gain - (long)(price * gains[index].Offset));
    }

    private void MoveBy(long offset, long predictedChange)
    {
        Span<int> trips = lane.Chosen;
        for (int i = 0; i < trips.Length; i++)
        {
            shifted[i].Set(timetable.Placements[trips[i]]).Shift(lane.Parts[i], offset);
            if (problem.HasStages && !problem.AllowsTimes(trips[i], shifted[i]))
                return;
        }

        long costBefore = timetable.Cost;
        for (int i = 0; i < trips.Length; i++)
        {
            before[i].Set(timetable.Placements[trips[i]]);
            timetable.Move(trips[i], shifted[i]);
        }

        long change = timetable.Cost - costBefore;

        // The price of each trip's waits is rounded by itself, and so is each slot's leniency.
        long rounding = problem.HasStages ? 1 + (2 * trips.Length) : 0;
        if (occupancies.Leniency > 0)
            rounding += 2 + (2 * visitCount);

        // The gains take no account of runs that are too short.
        if (problem.LeastRun == 0)
            Audit.Predicted(predictedChange, change, rounding);
        if (change <= Math.Max(0, predictedChange) + rounding)
            return;
        for (int i = 0; i < trips.Length; i++)
            timetable.Move(trips[i], before[i]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FindVisit(int link, long time)
    {
        int visit = lastVisit[link];
        while (visit > 0 && visits[visit].Time != time)
            visit = visits[visit].Earlier;
        return visit;
    }

    /// <summary>
    /// A slot with the chosen trips that are in it, as a number of <see cref="Occupancies"/>, and the link's visit before.
    /// </summary>
    private record struct Visit(int Link, long Time, int SlotIndex, int Group, int Earlier);
}
