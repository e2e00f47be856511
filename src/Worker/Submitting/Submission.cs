using System.Security.Cryptography;
using System.Text.Json;
using VppWorker.Contracts;
using VppWorker.Contracts.Messages;
using VppWorker.Contracts.Plans;
using VppWorker.Formats;
using VppWorker.Formats.Batches;
using VppWorker.Formats.Files;
using VppWorker.Formats.Trips;

namespace VppWorker.Worker.Submitting;

/// <summary>A trip file as batches. Their ids follow from their content, so that submitting a file again changes nothing.</summary>
internal sealed class Submission
{
    public const int DefaultBatchSize = 5000;

    private readonly TripTable table;
    private readonly List<TripRequest> trips = [];

    public Submission(TripTable table)
    {
        this.table = table;
        IReadOnlyList<TripRequest> read = table.Batch?.Trips ?? [.. table.Trips.Select(TripMapping.ToRequest)];
        // Row numbers repeat from file to file, and a known id would amend another file's trip.
        string prefix = table.GeneratedIds.Count > 0 ? HashOf(read, 8) : "";
        Rejected.AddRange(table.Rejected);
        HashSet<string> taken = [];
        foreach (TripRequest trip in read)
        {
            if (taken.Add(trip.TripId))
            {
                trips.Add(table.GeneratedIds.Contains(trip.TripId) ? trip with { TripId = $"{prefix}-{trip.TripId}" } : trip);
            }
            else
            {
                Rejected.Add(new(trip.TripId, RejectionCodes.DuplicateTrip,
                    "tripId is already taken by an earlier trip. Give each trip its own id."));
            }
        }
    }

    /// <summary>The rows that are not sent.</summary>
    public List<RejectedTripDocument> Rejected { get; } = [];

    public bool IsEmpty => trips.Count == 0 && table.Batch is not ({ Cancel.Count: > 0 } or { Reports.Count: > 0 } or { Replan: not null });

    public static byte[] Encode(TripBatch batch)
    {
        byte[] body = JsonSerializer.SerializeToUtf8Bytes(batch, ContractJson.Options);
        return BatchReader.Read(body) is BatchRefusal refusal
            ? throw new InputException($"batch {UserText.Quote(batch.BatchId)}: {refusal.Message}")
            : body;
    }

    /// <summary>Moves all times by the same amount, so that the first trip may leave at <paramref name="start"/>.</summary>
    public void ShiftTo(DateTimeOffset start)
    {
        if (start - trips.Min(trip => trip.EarliestDeparture) is not { } shift)
            return;
        for (int i = 0; i < trips.Count; i++)
        {
            trips[i] =
                trips[i] with { EarliestDeparture = trips[i].EarliestDeparture + shift, LatestArrival = trips[i].LatestArrival + shift };
        }
    }

    /// <summary>In order of departure, so that trips which could meet share a window.</summary>
    /// <param name="network">The network's name.</param>
    /// <param name="pool">The pool's name.</param>
    /// <param name="batchId">The id of the one batch, or the stem of the ids of several; null derives it.</param>
    /// <param name="size">Most trips in a batch.</param>
    public List<TripBatch> ToBatches(string network, string pool, string? batchId, int size)
    {
        var whole = new TripBatch
        {
            BatchId = "",
            Network = network,
            Pool = pool,
            SentAt = table.Batch?.SentAt,
            Trips = trips,
            Cancel = table.Batch?.Cancel ?? [],
            Reports = table.Batch?.Reports,
            NotDeparted = table.Batch is { NotDeparted: true, Cancel.Count: > 0 },
            Replan = table.Batch?.Replan,
            Requires = [.. (table.Batch?.Requires ?? []).Union(FeaturesUsed())],
        };
        batchId ??= $"submit-{HashOf(whole, 20)}";
        if (trips.Count <= size)
            return [whole with { BatchId = batchId }];

        List<TripRequest[]> parts = [.. trips.OrderBy(trip => trip.EarliestDeparture).Chunk(size)];
        return
        [
            .. parts.Select((part, i) => whole with
            {
                BatchId = $"{batchId}/{i + 1}-of-{parts.Count}",
                Trips = part,
                Cancel = i == 0 ? whole.Cancel : [],
                Reports = i == 0 ? whole.Reports : null,
                Replan = i == parts.Count - 1 ? whole.Replan : null,
            }),
        ];
    }

    /// <summary>An older worker would ignore these fields, and might send a driver past a limit or misplace a vehicle.</summary>
    private IEnumerable<string> FeaturesUsed()
    {
        if (trips.Exists(trip => trip.Driver is not null))
            yield return Features.DriverRules;
        if (trips.Exists(trip => trip.CanLead == false || trip.CanFollow == false))
            yield return Features.Roles;
        if (trips.Exists(trip => trip.FleetId is not null))
            yield return Features.Fleets;
        if (table.Batch is { Reports.Count: > 0 })
            yield return Features.Reports;
        if (table.Batch?.Reports?.Any(report => report is not { TripId.Length: > 0, Activity: null, Driver: null }) == true)
            yield return Features.Positions;
        if (trips.Exists(trip => trip.Sequence is not null || trip.LoadingSeconds is not null))
            yield return Features.Tours;
        if (trips.Exists(trip => trip.UnloadingSeconds is not null || trip.Driver?.ToAllowances() is not null))
            yield return Features.Timelines;
    }

    private static string HashOf<T>(T content, int digits) =>
        Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(content, ContractJson.Options)))[..digits];
}
