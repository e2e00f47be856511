using System.Text;
using RabbitMQ.Client;
using VppWorker.Contracts.Messages;
using VppWorker.Integration.Tests.Services;
using VppWorker.Worker.Messaging;

namespace VppWorker.Integration.Tests.Faults;

/// <summary>Holds what was sent against the database and the events. Nothing may be lost, planned twice or left stuck.</summary>
internal sealed class Audit(Sandbox sandbox, Ledger ledger, EventCollector events)
{
    /// <summary>Waits for the workers to finish, then asserts.</summary>
    public async Task VerifyAsync(Fleet fleet, TimeSpan patience)
    {
        string? unfinished = null;
        await Eventually.TrueAsync(
            async () =>
            {
                fleet.RequireRunning();
                await Task.Delay(500);
                return (unfinished = await FindUnfinishedAsync()) is null;
            },
            () => $"the workers to finish: {unfinished}. Logs:\n{fleet.Logs[Math.Max(0, fleet.Logs.Length - 20_000)..]}",
            patience);

        VerifyNoAttemptFailed(fleet);
        VerifyRepeats();
        ILookup<string, ReceivedEvent> byTrip = events.All.Where(e => e["tripId"] is not null).ToLookup(e => e["tripId"]!);
        Assert.Equal(ledger.Trips.Keys.Order(), byTrip.Select(trip => trip.Key).Order());
        Dictionary<string, (int, bool)> stored = (await sandbox.QueryAsync(
            "SELECT trip_id, revision, assignment_id IS NOT NULL FROM trips",
            row => (row.GetString(0), (row.GetInt32(1), row.GetBoolean(2))))).ToDictionary();
        Assert.All(ledger.Trips, trip => VerifyTrip(trip.Value, [.. byTrip[trip.Key]], stored.GetValueOrDefault(trip.Key)));
        VerifyPlatoons(byTrip);
        await VerifyPlannedOnceAsync(byTrip);
        await VerifyDeadLettersAsync();
    }

    /// <summary>The entries of a worker's JSON log that tell of an exception in a numbered attempt, at a message or a window.</summary>
    public static string[] FailedAttemptsIn(string log) =>
        [.. log.Split('\n').Where(line => HasField(line, "Exception") && HasField(line, "Attempt"))];

    /// <summary>It does not parse the line, which a kill may have cut short.</summary>
    private static bool HasField(string line, string name) => line.Contains($"\"{name}\":", StringComparison.Ordinal);

    private static int RevisionOf(ReceivedEvent received) => received.Json.GetProperty("revision").GetInt32();

    private static ReceivedEvent? Current(IEnumerable<ReceivedEvent> trip) =>
        trip.Where(e => e["revision"] is not null).MaxBy(RevisionOf);

    /// <summary>The faults are all outages and kills. An exception in planning is a bug, even if a later attempt gets past it.</summary>
    private static void VerifyNoAttemptFailed(Fleet fleet)
    {
        string[] failures = FailedAttemptsIn(fleet.Logs);
        Assert.True(failures.Length == 0, string.Join('\n', failures.Take(5)));
    }

    private static void VerifyTrip(Expectation expected, ReceivedEvent[] trip, (int Revision, bool IsAssigned) stored)
    {
        int[] revisions = [.. trip.Where(e => e["revision"] is not null).Select(RevisionOf).Order()];
        Assert.Equal(Enumerable.Range(1, stored.Revision), revisions);
        Assert.Equal(expected.Fate == Fate.Assigned, stored.IsAssigned);
        if (expected.Fate == Fate.Rejected)
        {
            Assert.Equal("unknown_node", Assert.Single(trip)["code"]);
            return;
        }

        ReceivedEvent current = Current(trip)!;
        Assert.Equal(expected.Fate == Fate.Assigned ? EventTypes.PlatoonAssignment : EventTypes.TripCancelled, current.RoutingKey);
        Assert.Equal(expected.BatchId, current["batchId"]);
        Assert.NotEqual(bool.TrueString, current["replanning"]);
        string?[] codes = [.. trip.Where(e => e.RoutingKey == EventTypes.TripRejected).Select(rejection => rejection["code"])];
        Assert.All(codes, code => Assert.True(code is "superseded" or "unknown_trip", code));
        if (expected is { Fate: Fate.Assigned, ReadyAt: { } readyAt } && !codes.Contains("unknown_trip"))
        {
            Assert.True(
                current.As<PlatoonAssignment>().Departure > readyAt.AddMinutes(-1),
                $"The late start of {current["tripId"]} is lost");
        }
    }

    private static void VerifyPlatoons(ILookup<string, ReceivedEvent> byTrip)
    {
        var seats = byTrip.Select(Current).Where(e => e?.RoutingKey == EventTypes.PlatoonAssignment).Select(e => e!.As<PlatoonAssignment>())
            .SelectMany(assignment => assignment.Platoons, (assignment, platoon) => (assignment.Pool, assignment.TripId, Platoon: platoon));
        Assert.All(seats.GroupBy(seat => (seat.Pool, seat.Platoon.PlatoonId)), platoon => Assert.All(platoon, seat =>
            Assert.Equal(
                platoon.OrderBy(other => other.Platoon.Position).Select(other => other.TripId),
                seat.Platoon.Members.Select(m => m.TripId))));
    }

    private void VerifyRepeats() => Assert.All(
        events.Deliveries.GroupBy(e => e["eventId"]),
        copies => Assert.All(copies.Skip(1), copy => Assert.Equal(copies.First().Body, copy.Body)));

    // A trip gets another plan only when it was told that it would, or from a window that amends it or one of its partners.
    private async Task VerifyPlannedOnceAsync(ILookup<string, ReceivedEvent> byTrip)
    {
        Assert.Equal(
            ledger.Batches.Sum(batch => batch.Trips.Count),
            await sandbox.ScalarAsync<long>("SELECT sum(cardinality(trip_ids)) FROM window_entries"));
        HashSet<string> amending = [.. await sandbox.QueryAsync<string>(
            "SELECT p.id::text FROM plans p JOIN window_entries USING (window_id) JOIN batches b ON b.id = batch WHERE batch_id = ANY($1)",
            [ledger.AmendingBatchIds.ToArray()])];
        Assert.All(byTrip, trip =>
        {
            ReceivedEvent[] assignments = [.. trip.Where(e => e.RoutingKey == EventTypes.PlatoonAssignment).OrderBy(RevisionOf)];
            Assert.DoesNotContain(assignments.Zip(assignments.Skip(1)), step =>
                step.First["planId"] != step.Second["planId"] && step.First["replanning"] != bool.TrueString
                    && !amending.Contains(step.Second["planId"]!));
        });
    }

    private async Task VerifyDeadLettersAsync()
    {
        List<BasicGetResult> kept =
            await sandbox.Broker.TakeAsync(BrokerClient.RequestErrors, await sandbox.Broker.CountAsync(BrokerClient.RequestErrors));
        Assert.Equal(ledger.Poison.Order(), kept.Select(message => Encoding.UTF8.GetString(message.Body.Span)).Distinct().Order());
        Assert.InRange(events.OfType(EventTypes.BatchRejected).Count, ledger.Poison.Count, int.MaxValue);
        Assert.Equal(0, await sandbox.Broker.CountAsync(Queues.ErrorQueueOf(Queues.PlanWindows)));
    }

    // In the order in which work flows, so that nothing slips between two looks.
    private async Task<string?> FindUnfinishedAsync()
    {
        if (await sandbox.Broker.CountAsync(BrokerClient.Requests) is > 0 and var waiting)
            return $"{waiting} requests wait";
        if (await sandbox.Broker.CountAsync(BrokerClient.RequestErrors) < ledger.Poison.Count)
            return "poison is missing from the error queue";
        if (await sandbox.ScalarAsync<long>("SELECT count(*) FROM batches") is var stored && stored != ledger.Batches.Count)
            return $"{stored} of {ledger.Batches.Count} batches are stored";
        if (await sandbox.ScalarAsync<long>("SELECT count(*) FROM windows WHERE planned_at IS NULL") is > 0 and var windows)
            return $"{windows} windows are not planned";
        if (await sandbox.ScalarAsync<long>("SELECT count(*) FROM outbox WHERE sent_at IS NULL") is > 0 and var unsent)
            return $"{unsent} messages are in the outbox";

        List<string> written =
            await sandbox.QueryAsync<string>("SELECT message_id::text FROM outbox WHERE destination = $1", Topology.Events);
        int missing = written.Except(events.Deliveries.Select(e => e["eventId"])).Count();
        return missing > 0 ? $"{missing} events are marked sent and have not come" : null;
    }
}
