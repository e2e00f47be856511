using VppWorker.Contracts;
using VppWorker.Contracts.Plans;
using VppWorker.Formats.Files;
using VppWorker.Formats.Plans;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Trips;

namespace VppWorker.Formats.Trips;

/// <summary>What it takes to plan a trip file directly, without a worker.</summary>
internal static class OfflineTrips
{
    /// <summary>
    /// Settles the trips of a timed file that have no departure. In a batch, or a table with deadlines only, they may leave now. In a table
    /// whose other rows have one, the cell was most likely forgotten, and the row is rejected.
    /// </summary>
    public static TripTable WithDepartures(this TripTable table, DateTimeOffset now)
    {
        int missing = table.Trips.Count(trip => trip.EarliestDeparture is null);
        if (!table.HasTimes || missing == 0)
            return table;
        if (table.Batch is not null || !table.HasDepartures)
        {
            DateTimeOffset start = table.Batch?.SentAt ?? DateTimeOffset.FromUnixTimeSeconds(now.ToUnixTimeSeconds());
            string when = table.Batch?.SentAt is null ? "now" : "at sentAt";
            string notice = $"{UserText.Count(missing, "trip")} without a departure may leave {when}, {start.UtcDateTime:s}Z.";
            return table with
            {
                Trips = [.. table.Trips.Select(trip => trip with { EarliestDeparture = trip.EarliestDeparture ?? start })],
                Notices = [.. table.Notices, notice],
            };
        }

        return table.Rejecting(trip => trip.EarliestDeparture is null
            ? $"{TripHeaders.Departure} is empty, though other rows have one; fill it in, or pass --route-only"
            : null);
    }

    /// <summary>Puts each trip's line before the planner's reason for rejecting it.</summary>
    public static IReadOnlyList<RejectedTripDocument> WithLines(this TripTable table, IReadOnlyList<RejectedTripDocument> rejected)
    {
        if (rejected.Count == 0 || table.Lines.Count == 0)
            return rejected;

        ILookup<string, int> lines = table.Trips.Zip(table.Lines).ToLookup(row => row.First.Id, row => row.Second, StringComparer.Ordinal);
        return [.. rejected.Select(trip => trip with { Message = $"{Describe([.. lines[trip.TripId].Take(6)])}: {trip.Message}" })];

        static string Describe(int[] lines) =>
            lines.Length == 1 ? $"line {lines[0]}" : $"lines {string.Join(", ", lines.Take(5))}{(lines.Length > 5 ? ", ..." : "")}";
    }

    /// <summary>Keeps the first trip of each id and rejects the others, which a pool would take for amendments.</summary>
    public static TripTable WithoutRepeats(this TripTable table, List<RejectedTripDocument> rejected)
    {
        foreach (Trip repeat in table.Trips.GroupBy(trip => trip.Id).SelectMany(trips => trips.Skip(1)))
        {
            string message = $"tripId: '{repeat.Id}' is already taken by an earlier trip. Give each trip its own id.";
            rejected.Add(new RejectedTripDocument(repeat.Id, RejectionCodes.DuplicateTrip, message));
        }

        return table with { Trips = [.. table.Trips.DistinctBy(trip => trip.Id)], Lines = [] };
    }

    /// <summary>Where the options do not fit the trips or the network.</summary>
    public static IEnumerable<string> WarningsFor(this TripTable table, PlanOptions options, RoadNetwork network)
    {
        if (options.HasDriverRules() && network.StopCount == 0)
            yield return "warning: the network has no stops, so no driver can take a break on the way; --stops FILE adds some.";
        if (!options.HasDriverRules() && table.Trips.Any(trip => trip.Driver is not null || trip.Allowances is not null))
            yield return "notice: the drivers' hours in the file have no effect without --driver-rules or --preset.";
    }
}
