using VppWorker.Contracts.Messages;
using VppWorker.Contracts.Plans;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Formats;
using VppWorker.Formats.Batches;
using VppWorker.Formats.Files;
using VppWorker.Persistence;
using VppWorker.Persistence.History;
using VppWorker.Persistence.Pools;
using VppWorker.Worker.Commands;
using VppWorker.Worker.Dispatching;
using static System.FormattableString;

namespace VppWorker.Worker.Submitting;

/// <summary>What became of submitted batches. It is read from the database, because a repeated batch causes no events.</summary>
internal sealed record SubmissionOutcome(List<TripState> Trips, List<RejectedTripDocument> Rejected, HashSet<long> Batches)
{
    private const int PartnersNamed = 5;
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(10);

    private IEnumerable<Assignment> Assignments =>
        Trips.Select(trip => trip.Assignment).OfType<Assignment>().Where(trip => Batches.Contains(trip.Batch.Id));

    public static async Task<SubmissionOutcome> AwaitAsync(
        Database database, List<TripBatch> sent, DateTimeOffset sentAt, CancellationToken cancellation)
    {
        string[] ids = [.. sent.Select(batch => batch.BatchId)];
        await UntilPlannedAsync(database, ids, sentAt, cancellation);

        List<(Pool Pool, StoredBatch Batch)> stored = await database.FindBatchesAsync(
            new BatchFilter(ids, null, null, null, null), cancellation);
        foreach (TripBatch batch in sent)
        {
            ReadBatch accepted = stored.First(row => row.Batch.Stamp.BatchId == batch.BatchId).Batch.Read();
            if (!accepted.HasSameContentAs((ReadBatch)BatchReader.Read(Submission.Encode(batch))))
            {
                throw new InputException(
                    $"batch {UserText.Quote(batch.BatchId)} was accepted before with other content; give it a new --batch-id.");
            }
        }

        long[] rows = [.. stored.Select(row => row.Batch.Stamp.Id)];
        await using PoolTransaction view = await PoolStore.Uncached(database).SnapshotAsync(stored[0].Pool, cancellation);
        string[] tripIds = [.. sent.SelectMany(batch => batch.Trips.Select(trip => trip.TripId).Concat(batch.Cancel))];
        List<Refusal> refusals = await view.RejectionsAsync(rows);
        return new SubmissionOutcome(await view.FindTripsAsync(tripIds), refusals.ConvertAll(BatchMapping.ToDocument), [.. rows]);
    }

    /// <summary>Ends once a worker has taken the batches in, and planned their windows.</summary>
    public static async Task UntilPlannedAsync(Database database, string[] batchIds, DateTimeOffset sentAt, CancellationToken cancellation)
    {
        for (int looks = 1; !await IsDoneAsync(database, batchIds, sentAt, explain: looks == (int)(Silence / Pause), cancellation); looks++)
            await Task.Delay(Pause, cancellation);
    }

    /// <summary>One line a trip, the planned ones first and in order of departure.</summary>
    public IEnumerable<string> Lines() =>
    [
        .. Assignments.OrderBy(trip => trip.Departure).ThenBy(trip => trip.TripId, StringComparer.Ordinal).Select(Describe),
        .. Trips.Where(trip => trip.Cancelled)
            .Select(trip => $"{trip.TripId}: cancelled{(trip.Seen ? "" : ", but no such trip was known in this pool")}"),
        .. Trips.Where(trip => trip.Assignment is { } later && !Batches.Contains(later.Batch.Id)
            && !Rejected.Exists(other => other.TripId == trip.TripId))
            .Select(trip => $"{trip.TripId}: amended by batch {trip.Assignment!.Batch.BatchId}"),
        .. Rejected.Select(Describe),
    ];

    public IEnumerable<string> Summary(int unsent)
    {
        List<Assignment> trips = [.. Assignments];
        double cost = trips.Sum(trip => trip.Trip.Cost);
        double solo = trips.Sum(trip => trip.Trip.SoloCost);
        yield return Invariant(
            $"Planned {UserText.Count(trips.Count, "trip")}, {trips.Count(trip => trip.Platoons.Count > 0):N0} of them in platoons; ")
            + Invariant($"{Rejected.Count + unsent:N0} rejected");
        if (solo > 0)
        {
            yield return Invariant(
                $"  Saving  {100 * (1 - (cost / solo)):0.00}% (modelled): cost {cost:N0} against {solo:N0} driving alone");
        }

        List<MoneySaving> money = [.. trips.Select(MoneySavedBy).OfType<MoneySaving>()];
        if (money.Count > 0)
        {
            yield return Invariant($"  Money   {money.Sum(saved => saved.Net):N2} net: {money.Sum(saved => saved.Fuel):N2} in fuel, ")
                + Invariant($"less {money.Sum(saved => saved.Time):N2} for time");
        }

        if (PlanSummary.Holds([.. trips.Select(trip => (trip.Trip.Held.TotalSeconds, trip.Trip.HoldCost))]) is { } holds)
            yield return $"  Held    {holds}";
        foreach (Guid planId in trips.Select(trip => trip.PlanId).Distinct().Order())
            yield return $"  Plan    {planId}";
    }

    public static string Describe(RejectedTripDocument trip) => $"{trip.TripId}: rejected, {trip.Code}: {trip.Message}";

    private static MoneySaving? MoneySavedBy(Assignment trip) =>
        MoneySaving.Of(trip.Trip.SoloCost - trip.Trip.Cost, trip.Trip.TimeCost, trip.CostPerKm);

    private static string Describe(Assignment trip)
    {
        string[] partners = [.. trip.Partners()];
        string others = partners.Length > PartnersNamed ? $" and {partners.Length - PartnersNamed} more" : "";
        string company = partners.Length == 0 ? "alone" : $"with {string.Join(", ", partners.Take(PartnersNamed))}{others}";
        double saving = trip.Trip.SoloCost > 0 ? 100 * (1 - (trip.Trip.Share / trip.Trip.SoloCost)) : 0;
        string saves = partners.Length > 0 ? Invariant($", saves {saving:0.0}%") : "";
        string stops = trip.Trip.Waits.Count > 0 ? $" after {UserText.Count(trip.Trip.Waits.Count, "stop")}" : "";
        return Invariant($"{trip.TripId}: leaves {trip.Trip.Nodes[0]} {trip.Departure.UtcDateTime:s}Z, reaches {trip.Trip.Nodes[^1]} ")
            + Invariant($"{trip.Arrival.UtcDateTime:s}Z{stops}, {company}{saves}");
    }

    private static async Task<bool> IsDoneAsync(
        Database database, string[] ids, DateTimeOffset sentAt, bool explain, CancellationToken cancellation)
    {
        int stored = 0;
        int unplanned = 0;
        try
        {
            (stored, unplanned) = await database.ProgressAsync(ids, cancellation);
            if (stored < ids.Length && await database.RefusalsAsync(ids, sentAt, cancellation) is [var reason, ..])
                throw new InvalidOperationException($"the worker refused a batch: {reason}");
        }
        catch (Exception error) when (SchemaFaults.NeedsMigration(error))
        {
            // No worker has migrated the database yet.
        }

        bool isDone = stored == ids.Length && unplanned == 0;
        if (explain && !isDone)
            Terminal.WriteLine(stored < ids.Length ? "No worker has taken the trips yet. Is one running?" : "Waiting for the window.");
        return isDone;
    }
}
