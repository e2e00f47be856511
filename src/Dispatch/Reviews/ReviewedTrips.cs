using VppWorker.Dispatch.Drafts;
using VppWorker.Dispatch.Pools;
using VppWorker.Solver;
using VppWorker.Solver.Model;

namespace VppWorker.Dispatch.Reviews;

/// <summary>Chooses the trips that a review plans again, and what it must gain to move one.</summary>
internal static class ReviewedTrips
{
    /// <summary>Moving a trip must gain this share of what a mean trip would save by following all the way.</summary>
    private const double ShareOfFullSaving = 0.01;

    /// <param name="draft">Takes the trips.</param>
    /// <param name="inRange">The trips that the review was asked for, and that can still be moved.</param>
    /// <param name="leaving">Trips that can no longer be. One that has spent road or time to meet others keeps them.</param>
    /// <param name="options">The options in force.</param>
    public static void AddTo(WindowDraft draft, List<Assignment> inRange, List<Assignment> leaving, PlanningOptions options)
    {
        HashSet<string> awaited =
            [.. leaving.Where(trip => trip.Trip.DetourCost + trip.Trip.TimeCost > 0).SelectMany(trip => trip.Partners())];
        List<Assignment> trips = inRange.FindAll(trip => !trip.Replanning && !awaited.Contains(trip.TripId));
        if (trips.Count == 0)
            return;

        foreach (Assignment trip in trips)
            draft.AddMoved(trip, trip.ToImprove());
        Cost meanSoloCost = Cost.Sum(trips, trip => Cost.FromFigure(trip.Trip.SoloCost)) / trips.Count;
        draft.Disturbance = ShareOfFullSaving * CostModel.Of(options).FollowerSaving * meanSoloCost;
    }
}
