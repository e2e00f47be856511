using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Tests.Shared;

/// <summary>What the clients have told a pool.</summary>
internal sealed class Sent
{
    private readonly Dictionary<(string BatchId, string TripId), Trip> requests = [];
    private readonly List<(string TripId, string? Node, DateTimeOffset At)> reports = [];
    private readonly HashSet<string> notDeparted = [];

    public bool HasNewsFromTheRoad => reports.Count + notDeparted.Count > 0;

    public void Add(Message message)
    {
        foreach (Trip trip in message.Trips.Select(booking => booking.Trip))
            requests.TryAdd((message.BatchId, trip.Id), trip);
        reports.AddRange(message.Reports.Select(report => (report.TripId, report.Place.Node, report.At)));
        notDeparted.UnionWith(message.Trips.Where(booking => booking.NotDeparted).Select(booking => booking.Trip.Id));
    }

    /// <summary>One that asked for no earliest departure has the start of its first timeline.</summary>
    public Trip? RequestOf(SeenTrip trip)
    {
        if (!requests.TryGetValue((trip.BatchId, trip.TripId), out Trip? request))
            return null;
        request = request with { EarliestDeparture = request.EarliestDeparture ?? trip.Timeline[0].Start };
        requests[(trip.BatchId, trip.TripId)] = request;
        return request;
    }

    /// <summary>Whether it has reported, or has said that it had not left.</summary>
    public bool HasNewsOf(string tripId) => notDeparted.Contains(tripId) || reports.Exists(report => report.TripId == tripId);

    /// <summary>The farthest index of its route at which it has been, or has said when it will be.</summary>
    public int FarthestReported(SeenTrip trip) => trip.Nodes.Index()
        .LastOrDefault(node => reports.Exists(report => report.TripId == trip.TripId && report.Node == node.Item)).Index;

    /// <summary>The latest time before which it has said that it cannot leave.</summary>
    public DateTimeOffset LateStartOf(SeenTrip trip) => reports
        .Where(report => report.TripId == trip.TripId && report.Node == trip.Nodes[0] && report.At <= trip.Departure)
        .Select(report => report.At)
        .DefaultIfEmpty()
        .Max();
}
