using VppWorker.Solver.Search.Corridors;

namespace VppWorker.Solver.Search.Moves;

/// <summary>Takes the chosen trips out, and puts them back one by one in random order.</summary>
/// <param name="lane">The lane.</param>
/// <param name="insertion">Puts a trip back.</param>
/// <param name="keepsRoutes">True chooses only new times and waits, which is several times faster.</param>
internal sealed class Reinsert(LaneState lane, Insertion insertion, bool keepsRoutes) : IMove
{
    private readonly Corridor?[] corridors = new Corridor?[LaneState.MostChosen];

    public void Apply()
    {
        Span<int> trips = lane.Chosen;
        lane.Random.Shuffle(trips);
        for (int i = 0; i < trips.Length; i++)
            corridors[i] = keepsRoutes ? insertion.OwnRouteOf(trips[i]) : lane.Corridors[trips[i]];

        double temperature = trips.Length == 1 ? lane.Temperature : lane.Temperature * lane.Problem.Parameters.HeatInGroups;

        // What the trips may add in all, less the least that those still out will add.
        double allowance = lane.TakeOut() + (trips.Length == 1 ? Insertion.Reach * lane.Temperature : lane.DrawTolerance());
        for (int i = 0; i < trips.Length; i++)
            allowance -= LeastCostOf(i);
        for (int placed = 0; placed < trips.Length; placed++)
        {
            allowance += LeastCostOf(placed);
            if (insertion.Try(trips[placed], corridors[placed], allowance, temperature) is not { } added)
            {
                lane.Undo(placed);
                return;
            }

            allowance -= added;
        }

        if (allowance < 0)
            lane.Undo(trips.Length);
    }

    private double LeastCostOf(int index)
    {
        SearchTrip trip = lane.Problem.Trips[lane.Chosen[index]];
        return corridors[index]?.LeastCost + (trip.HomeCost - trip.HomeRouteCost) ?? 0;
    }
}
