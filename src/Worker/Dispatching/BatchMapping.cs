using VppWorker.Contracts.Messages;
using VppWorker.Contracts.Plans;
using VppWorker.Dispatch.Requests;
using VppWorker.Formats.Batches;
using VppWorker.Persistence.Pools;

namespace VppWorker.Worker.Dispatching;

/// <summary>Between a batch as a message and a batch as dispatch knows it.</summary>
internal static class BatchMapping
{
    /// <summary>Release 1 ignored misspelt fields, so it accepted batches and trips that would be refused now.</summary>
    private static readonly BatchReadOptions AsReleaseOne = new() { FindsSlips = false };

    public static ReadBatch Read(this StoredBatch stored) =>
        BatchReader.Read(stored.Body) as ReadBatch ?? stored.ReadAsReleaseOne();

    public static Batch ToBatch(this StoredBatch stored) => stored.Read().ToBatch(stored.Stamp);

    /// <summary>The batch, with at least those of its trips that a window is known to hold.</summary>
    public static Batch ToBatch(this StoredBatch stored, string[] acceptedTripIds)
    {
        ReadBatch read = stored.Read();
        bool lacksSome = read.Rejected.Count > 0 && acceptedTripIds.Except(read.Batch.Trips.Select(trip => trip.TripId)).Any();
        return (lacksSome ? stored.ReadAsReleaseOne() : read).ToBatch(stored.Stamp);
    }

    public static Batch ToBatch(this ReadBatch read, BatchStamp stamp) => new(
        stamp,
        read.Batch.Network,
        [.. read.Batch.Trips.Select(request => new Booking(request.ToTrip(), request.NotDeparted))],
        read.Batch.Cancel,
        [.. read.Rejected.Select(trip => new Refusal(trip.TripId, trip.Code, trip.Message))])
    {
        Reports = [.. read.Batch.Reports?.Select(ToReport) ?? []],
        NotDeparted = read.Batch.NotDeparted,
        Replan = read.Batch.Replan is { } replan ? new DepartureRange(replan.From, replan.To) : null,
    };

    public static RejectedTripDocument ToDocument(this Refusal refusal) => new(refusal.TripId, refusal.Code, refusal.Message);

    private static Report ToReport(TripReport report) => new(report.TripId, report.ToPlace(), report.At)
    {
        VehicleId = report.VehicleId,
        Activity = report.Activity is null ? null : Enum.Parse<TachographActivity>(report.Activity, ignoreCase: true),
        Driver = report.Driver?.ToState() is null ? null : HoursOf(report.Driver),
        Allowances = report.Driver?.ToAllowances(),
    };

    private static TachographHours HoursOf(DriverHours hours) =>
        new(Seconds(hours.DrivenSinceBreakSeconds), Seconds(hours.DrivenSinceRestSeconds), Seconds(hours.OnDutySeconds));

    private static TimeSpan? Seconds(double? seconds) => seconds is null ? null : TimeSpan.FromSeconds(seconds.Value);

    private static ReadBatch ReadAsReleaseOne(this StoredBatch stored) => BatchReader.Read(stored.Body, AsReleaseOne) as ReadBatch
        ?? throw new InvalidDataException($"Batch '{stored.Stamp.BatchId}' was accepted, but can no longer be read.");
}
