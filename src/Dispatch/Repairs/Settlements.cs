using VppWorker.Dispatch.Pools;
using VppWorker.Solver.Model;

namespace VppWorker.Dispatch.Repairs;

internal static class Settlements
{
    /// <summary>
    /// Works out new shares for some trips, in one settlement for each of their plans. It takes in everyone of that plan whom platoons
    /// tie to them, and changes nothing in the book.
    /// </summary>
    public static async Task<List<Settlement>> OfAsync(TripBook book, List<Assignment> unsettled, DateTimeOffset now)
    {
        await book.LoadPlansAsync(unsettled.Select(trip => trip.PlanId));
        HashSet<string> unsettledIds = [.. unsettled.Select(trip => trip.TripId)];
        List<Settlement> settlements = [];
        foreach (IGrouping<Guid, Assignment> plan in unsettled.GroupBy(trip => trip.PlanId))
        {
            IEnumerable<Assignment> trips = TiedWithinPlan(book, plan).OrderBy(trip => trip.TripId, StringComparer.Ordinal);
            settlements.Add(new Settlement(CostModel.Of(plan.First().Terms), [.. trips.Select(StakeOf)]));
        }

        return settlements;

        Stake StakeOf(Assignment trip) => Stake.Of(trip.Trip, book.ScheduleOf(trip), trip.Platoons, unsettledIds.Contains(trip.TripId)) with
        {
            HasArrived = trip.Arrival <= now,
        };
    }

    /// <summary>The plan is loaded whole, so a partner that is not loaded is of another.</summary>
    private static List<Assignment> TiedWithinPlan(TripBook book, IGrouping<Guid, Assignment> plan)
    {
        List<Assignment> tied = [.. plan];
        HashSet<string> reached = [.. plan.Select(trip => trip.TripId)];
        for (int next = 0; next < tied.Count; next++)
        {
            foreach (string partnerId in tied[next].Partners().Where(book.IsLoaded))
            {
                if (book.AssignmentOf(partnerId) is { } partner && partner.PlanId == plan.Key && reached.Add(partnerId))
                    tied.Add(partner);
            }
        }

        return tied;
    }
}
