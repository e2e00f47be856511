using VppWorker.Contracts.Messages;
using VppWorker.Dispatch.Tests.Shared;
using VppWorker.Formats.Batches;
using VppWorker.Solver.Networks;

namespace VppWorker.Integration.Tests.Dispatching;

/// <summary>Small networks, and trips on them.</summary>
internal static class TestRoads
{
    /// <inheritdoc cref="TestNetworks.Start"/>
    public static DateTimeOffset Start => TestNetworks.Start;

    /// <inheritdoc cref="TestNetworks.Trunk"/>
    public static RoadNetwork Trunk => TestNetworks.Trunk;

    /// <inheritdoc cref="TestNetworks.Grid"/>
    public static RoadNetwork Grid => TestNetworks.Grid;

    /// <inheritdoc cref="TestNetworks.At"/>
    public static DateTimeOffset At(double minute) => TestNetworks.At(minute);

    /// <summary>Times are in minutes after 06:00. The default deadline leaves ample slack.</summary>
    public static TripRequest Trip(string id, string from, string to, double earliest, double? latest = 60) => new()
    {
        TripId = id,
        Origin = new Location { Node = from },
        Destination = new Location { Node = to },
        EarliestDeparture = At(earliest),
        LatestArrival = latest is null ? null : At(latest.Value),
    };

    public static TripBatch Batch(params TripRequest[] trips) =>
        new() { BatchId = Guid.NewGuid().ToString(), Network = "roads", Trips = trips };

    public static TripBatch Cancel(params string[] tripIds) => Batch() with { Cancel = tripIds };

    public static TripBatch ToBatch(this Message message) => new()
    {
        BatchId = message.BatchId,
        Network = "roads",
        SentAt = message.SentAt,
        Trips = [.. message.Trips.Select(booking => booking.Trip.ToRequest() with { NotDeparted = booking.NotDeparted })],
        Cancel = message.Cancellations,
        Reports = [.. message.Reports.Select(report =>
            new TripReport { TripId = report.TripId, Node = report.Place.Node, At = report.At })],
        Replan = message.Replan is { } range ? new ReplanRequest { From = range.From, To = range.To } : null,
    };
}
