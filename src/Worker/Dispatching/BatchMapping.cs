using VppWorker.Contracts.Plans;
using VppWorker.Dispatch.Requests;
using VppWorker.Formats.Batches;
using VppWorker.Persistence.Pools;

namespace VppWorker.Worker.Dispatching;

/// <summary>Between a batch as a message and a batch as dispatch knows it.</summary>
internal static class BatchMapping
{
    public static ReadBatch Read(this StoredBatch stored) => BatchReader.Read(stored.Body) as ReadBatch
        ?? throw new InvalidDataException($"Batch '{stored.Stamp.BatchId}' was accepted, but can no longer be read.");

    public static Batch ToBatch(this StoredBatch stored) => stored.Read().ToBatch(stored.Stamp);

    public static Batch ToBatch(this ReadBatch read, BatchStamp stamp) => new(
        stamp,
        read.Batch.Network,
        [.. read.Batch.Trips.Select(request => new Booking(request.ToTrip(), request.NotDeparted))],
        read.Batch.Cancel,
        [.. read.Rejected.Select(trip => new Refusal(trip.TripId, trip.Code, trip.Message))]);

    public static RejectedTripDocument ToDocument(this Refusal refusal) => new(refusal.TripId, refusal.Code, refusal.Message);
}
