using VppWorker.Dispatch.Requests;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Tests.Shared;

/// <summary>Seeded reports about trips that have yet to arrive: late starts, and vehicles that are late, early, on time or lost.</summary>
/// <param name="random">The source of chance.</param>
/// <param name="network">The roads.</param>
/// <param name="mostLate">The longest delay.</param>
internal sealed class RandomReports(Random random, RoadNetwork network, TimeSpan mostLate)
{
    public List<Report> Next(IEnumerable<SeenTrip> assigned, DateTimeOffset now, int count)
    {
        List<SeenTrip> trips = [.. assigned.Where(trip => trip.Arrival > now).OrderBy(trip => trip.TripId, StringComparer.Ordinal)];

        // Most trips have yet to leave, so every other time those on the road go first.
        bool favoursTheRoad = random.Next(2) == 0;
        IEnumerable<SeenTrip> shuffled = trips.OrderBy(trip => favoursTheRoad && trip.Departure >= now).ThenBy(_ => random.Next());
        return [.. shuffled.Take(count).Select(trip => Of(trip, now))];
    }

    private Report Of(SeenTrip trip, DateTimeOffset now)
    {
        TimeSpan late = TimeSpan.FromSeconds(random.Next((int)mostLate.TotalSeconds));
        if (random.Next(10) == 0)
            return new Report(trip.TripId, Place.AtNode("nowhere"), now);
        if (trip.Departure >= now || trip.Nodes.Count == 1)
            return new Report(trip.TripId, Place.AtNode(trip.Nodes[0]), trip.Departure + late);

        // The node ahead of it, or the one before or after that.
        int ahead = Enumerable.Range(1, trip.Nodes.Count - 1).First(index => trip.Reaches(index, network) > now);
        int reported = Math.Clamp(ahead + random.Next(-1, 2), 1, trip.Nodes.Count - 1);
        TimeSpan off = random.Next(5) == 0 ? -late / 20 : late;
        return new Report(trip.TripId, Place.AtNode(trip.Nodes[reported]), trip.Reaches(reported, network) + off);
    }
}
