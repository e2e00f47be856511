using VppWorker.Solver.Search.Timetables;

namespace VppWorker.Solver.Search;

/// <summary>
/// Gives one timetable the parts in which another is better. A small problem falls into many parts that do not touch, and one run of
/// the search seldom gets them all right at once.
/// </summary>
internal static class Crossover
{
    /// <param name="problem">The problem.</param>
    /// <param name="own">The timetable to change.</param>
    /// <param name="other">The one to take parts from.</param>
    /// <param name="bonus">What it is worth, beyond the cost, for a trip to have the other's placement.</param>
    public static void TakeBetterParts(SearchProblem problem, Timetable own, Timetable other, Func<int, long>? bonus = null)
    {
        bool[] differs = Array.ConvertAll(problem.AllTrips, trip => !own.Placements[trip].Matches(other.Placements[trip]));
        var parts = new DisjointSets(differs.Length);
        foreach (int trip in problem.AllTrips)
        {
            if (!differs[trip])
                continue;
            UniteWithCompany(own, trip);
            UniteWithCompany(other, trip);
        }

        var before = new Placement[differs.Length];
        foreach (List<int> part in parts.Sets())
        {
            long cost = own.Cost;
            int[] trips = [.. part.Where(trip => differs[trip])];
            foreach (int trip in trips)
                before[trip] = new Placement().Set(own.Placements[trip]);
            own.Move(trips, other.Placements);
            if (own.Cost >= cost + (bonus is null ? 0 : trips.Sum(bonus)))
                own.Move(trips, before);
        }

        own.DropVacantSlots();

        void UniteWithCompany(Timetable timetable, int trip)
        {
            foreach (Entry entry in timetable.Placements[trip].Walk(problem.Duration))
            {
                Rider rider = timetable.RiderAt(timetable.SlotOf(trip, entry).FirstRider);
                while (!differs[rider.Trip])
                    rider = timetable.RiderAt(rider.Next);
                parts.Unite(trip, rider.Trip);
            }
        }
    }
}
