using VppWorker.Dispatch.Requests;
using VppWorker.Dispatch.Tests.Shared;
using VppWorker.Solver.Trips;
using static VppWorker.Dispatch.Tests.Shared.TestNetworks;

namespace VppWorker.Dispatch.Tests;

/// <summary>Short ways to write what a client sends.</summary>
internal static class Messages
{
    /// <summary>Times are in minutes after 06:00. The default deadline leaves ample slack.</summary>
    public static Trip Trip(string id, string from, string to, double earliest, double? latest = 60) =>
        new(id, Place.AtNode(from), Place.AtNode(to))
        {
            EarliestDeparture = At(earliest),
            LatestArrival = latest is null ? null : At(latest.Value),
        };

    public static Message Batch(params Trip[] trips) => new([.. trips.Select(trip => new Booking(trip))], []);

    public static Message NotDeparted(Trip trip) => new([new Booking(trip, NotDeparted: true)], []);

    public static Message Cancel(params string[] tripIds) => new([], tripIds);

    public static Message Reported(string tripId, string node, double minute) =>
        new([], []) { Reports = [new Report(tripId, Place.AtNode(node), At(minute))] };

    public static Message Replan(DateTimeOffset? from = null, DateTimeOffset? to = null) =>
        new([], []) { Replan = new DepartureRange(from, to) };
}
