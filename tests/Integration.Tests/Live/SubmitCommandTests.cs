using System.Text;
using VppWorker.Contracts.Messages;
using VppWorker.Formats.Batches;
using VppWorker.Formats.Trips;
using VppWorker.Integration.Tests.Services;
using VppWorker.Worker.Submitting;
using static VppWorker.Integration.Tests.Dispatching.TestRoads;

namespace VppWorker.Integration.Tests.Live;

public class SubmitCommandTests
{
    private const string Edges = """
        from,to,length_m,duration_s,from_lon,from_lat,to_lon,to_lat
        1,3,1000,60,10,50,10.01,50
        2,3,1000,60,10,50.01,10.01,50
        3,4,1000,60,10.01,50,10.02,50
        """;

    private const string Trips = """
        trip_id,origin_node,destination_node,earliest_departure
        a,1,4,2020-01-07T06:00:00Z
        b,2,4,2020-01-07T06:02:00Z
        c,4,1,2020-01-07T06:00:00Z
        d,1,4,soon
        """;

    [Fact]
    public async Task From_an_empty_database_to_assignments_and_a_cancellation_with_commands_alone()
    {
        await using Sandbox sandbox = await Sandbox.CreateBlankAsync();
        sandbox.Settings["Window:MaxSeconds"] = "0.2";
        EventCollector events = await sandbox.CollectEventsAsync();
        (string edges, string trips) = (sandbox.WriteFile("edges.csv", Edges), sandbox.WriteFile("trips.csv", Trips));
        Assert.Contains("run 'vpp migrate'", (await sandbox.RunAsync("plans")).Error);
        (await sandbox.RunAsync("migrate")).EnsureSuccess();
        Task<ChildProcess> worker = sandbox.StartWorkerAsync();
        (await sandbox.RunAsync("network", "import", edges, "--name", "fork")).EnsureSuccess();
        Assert.Matches(@"fork +1 +4 +3 ", (await sandbox.RunAsync("network", "list")).Output);
        await worker;

        ProcessResult outcome = (await sandbox.RunAsync("submit", trips, "--network", "fork", "--pool", "p", "--start", "now", "--wait"))
            .EnsureSuccess();

        Assert.Matches(
            @"^a: leaves 1 .*with b, saves 2.5%\nb: .*\nc: rejected, no_route: .*\nd: rejected, invalid: line 5.*\n$", outcome.Output);
        Assert.Contains("cost 3,900 against 4,000", outcome.Error);
        PlatoonAssignment first = (await events.WaitForAsync(EventTypes.PlatoonAssignment))[0].As<PlatoonAssignment>();
        Assert.InRange((first.Departure - first.OccurredAt)!.Value.TotalSeconds, 60, 190);

        (await sandbox.RunAsync("cancel", "b", "--network", "fork", "--pool", "p")).EnsureSuccess();
        Assert.Equal("b", Assert.Single(await events.WaitForAsync(EventTypes.TripCancelled))["tripId"]);

        ProcessResult[] mistakes = await Task.WhenAll(
            sandbox.RunAsync("submit", trips, "--network", "frok"),
            sandbox.RunAsync("cancel", "a", "--network", "fork", "--pol", "p"),
            sandbox.RunAsync("show", "latest"),
            sandbox.RunAsync("replay", "--batch", "none"),
            sandbox.RunAsync("replay"));
        Assert.All(mistakes, mistake => Assert.Equal((2, ""), (mistake.ExitCode, mistake.Output)));
    }

    [Fact]
    public void The_same_file_gives_the_same_batches_and_another_file_other_ids()
    {
        static List<TripBatch> BatchesOf(int lastMinute)
        {
            TripRequest[] rows =
                [Trip("1", "m0", "m6", lastMinute), Trip("2", "m0", "m6", 0), Trip("named", "m0", "m6", 1), Trip("named", "m0", "m6", 2)];
            var table = new TripTable(
                [.. rows.Select(TripMapping.ToTrip)], [], [])
            { HasTimes = true, GeneratedIds = new HashSet<string> { "1", "2" } };
            return new Submission(table).ToBatches("roads", "default", batchId: null, size: 2);
        }

        (List<TripBatch> first, List<TripBatch> again, List<TripBatch> other) = (BatchesOf(9), BatchesOf(9), BatchesOf(8));

        Assert.Equal(first.Select(batch => Encoding.UTF8.GetString(Submission.Encode(batch))),
            again.Select(batch => Encoding.UTF8.GetString(Submission.Encode(batch))));
        Assert.Matches(@"^(\w{8})-2 named \1-1$", string.Join(' ', first.SelectMany(batch => batch.Trips).Select(trip => trip.TripId)));
        Assert.Equal(4, first.Concat(other).DistinctBy(batch => batch.BatchId).Count());
        Assert.Equal(5, first.Concat(other).SelectMany(batch => batch.Trips).DistinctBy(trip => trip.TripId).Count());
    }
}
