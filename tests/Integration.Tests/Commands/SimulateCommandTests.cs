using System.IO.Compression;
using System.Text;
using VppWorker.Contracts.Plans;
using VppWorker.Integration.Tests.Messages;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Commands;

public sealed class SimulateCommandTests : IDisposable
{
    private const string Simulate = "simulate --network edges.csv --trips trips.csv";

    private const string Delays = """
        {"lateStarts": [{"tripId": "nobody", "seconds": 60}],
         "slowRoads": [{"from": "A", "to": "P", "start": "2030-01-07T06:00:00Z", "end": "2030-01-07T07:00:00Z", "extraSeconds": 600}]}
        """;

    private readonly Scratch scratch = new();

    public SimulateCommandTests()
    {
        // Two trips meet at the stop P after an hour, and drive on together for two.
        scratch.Write("edges.csv", """
            from,to,length_m,duration_s,from_lon,from_lat,to_lon,to_lat,to_stop
            A,P,80000,3600,8,49.3,8,50,true
            B,P,80000,3600,9,50,8,50,true
            P,Z,160000,7200,8,50,8,51.4,false
            """);
        scratch.Write("trips.csv", "trip_id,from,to,departure\na,A,Z,2030-01-07T06:00:00Z\nb,B,Z,2030-01-07T06:00:00Z");
        scratch.Write("delays.json", Delays);
    }

    [Fact]
    public async Task With_reports_the_partner_waits_and_without_them_the_platoon_is_lost()
    {
        await using (var zipped = new GZipStream(File.Create(scratch.PathOf("delays.json.gz")), CompressionLevel.Fastest))
            zipped.Write(Encoding.UTF8.GetBytes(Delays));

        ProcessResult reported = (await scratch.RunAsync($"{Simulate} --delays delays.json.gz --map day.html")).EnsureSuccess();
        ProcessResult unchanged = (await scratch.RunAsync($"{Simulate} --delays delays.json --no-reports")).EnsureSuccess();

        PlanDocument driven = Scratch.Parse(reported.Output);
        Assert.Equal([new DelayDocument(0, 600)], driven.Trips[0].Delays);
        Assert.Equal((600, 464_000), (Assert.Single(driven.Trips[1].Waits).Seconds, driven.Cost));
        Assert.Empty(Schemas.FaultsOf(reported.Output, "plan.json"));
        Assert.True(File.Exists(scratch.PathOf("day.html")));
        Assert.Contains("Revisions 1.0 per driver", reported.Error, StringComparison.Ordinal);
        Assert.Contains("1 late start of no trip in the file", reported.Error, StringComparison.Ordinal);
        Assert.Contains("Planned   3.33% saved", unchanged.Error, StringComparison.Ordinal);
        Assert.Contains("Driven    0.00% saved", unchanged.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_trip_is_planned_no_sooner_than_it_is_booked_and_a_drawn_day_depends_on_the_seed_alone()
    {
        scratch.Write("trips.csv", """
            trip_id,from,to,departure,booked_at
            a,A,Z,2030-01-07T06:00:00Z,
            b,B,Z,2030-01-07T06:00:00Z,2030-01-07T09:00:00Z
            b,B,Z,2030-01-07T07:00:00Z,
            """);

        PlanDocument first = Scratch.Parse((await scratch.RunAsync($"{Simulate} --seed 5")).EnsureSuccess().Output);
        PlanDocument again = Scratch.Parse((await scratch.RunAsync($"{Simulate} --seed 5")).EnsureSuccess().Output);

        Assert.True(first.Trips[1].Departure > new DateTimeOffset(2030, 1, 7, 9, 1, 0, TimeSpan.Zero));
        Assert.Equal("duplicate_trip", Assert.Single(first.Rejected).Code);
        Assert.Contains(first.Trips, trip => trip.Delays.Count > 0);
        Assert.Equal(first.Trips.Select(trip => trip.Arrival), again.Trips.Select(trip => trip.Arrival));
    }

    [Fact]
    public async Task Human_drivers_are_measured_against_themselves_and_their_record_is_a_plan()
    {
        scratch.Write("trips.csv", "trip_id,from,to,departure\na,P,Z,2030-01-07T06:00:00Z\nb,P,Z,2030-01-07T06:00:00Z");

        ProcessResult result =
            await scratch.RunAsync($"{Simulate} --preset eu --drivers human --tachograph --delays delays.json --map day.html");

        PlanDocument driven = Scratch.Parse(result.EnsureSuccess().Output);
        Assert.Empty(Schemas.FaultsOf(result.Output, "plan.json"));
        Assert.Equal((304_000, 320_000), (driven.Cost, driven.SoloCost));
        Assert.Equal(["P", "Z"], Assert.Single(driven.Platoons).Nodes);
        Assert.All(
            driven.Trips, trip => Assert.Equal(7200 + trip.Delays[0].Seconds, (trip.Arrival - trip.Departure)!.Value.TotalSeconds, 3));
        Assert.True(File.Exists(scratch.PathOf("day.html")));
        Assert.Contains("Driven    5.00% saved (modelled)", result.Error, StringComparison.Ordinal);
        Assert.Contains("0 trips over a driver's limit (0 alone)", result.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--drivers robots", "--drivers must be exact or human")]
    [InlineData("--tachograph", "--tachograph needs --drivers human")]
    public async Task Flags_that_name_no_kind_of_driver_are_refused(string flags, string message)
    {
        ProcessResult result = await scratch.RunAsync($"{Simulate} {flags}");

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(message, result.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("""{"lateStarts": [{"tripId": "a", "seconds": -5}]}""", "lateStarts[0]: seconds must be")]
    [InlineData("""{"slowRoads": [{"from": "A", "to": "P", "extraSeconds": 5}]}""", "slowRoads[0]: start is missing")]
    [InlineData("""{"lateStarts": [], "slowRoad": [1]}""", "'slowRoad' is not known")]
    [InlineData("{\n\"lateStarts\": [", "line 2")]
    public async Task A_bad_delay_file_is_refused_with_the_place_and_the_cause(string delays, string message)
    {
        scratch.Write("delays.json", delays);

        ProcessResult result = await scratch.RunAsync($"{Simulate} --delays delays.json");

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains("delays.json", result.Error, StringComparison.Ordinal);
        Assert.Contains(message, result.Error, StringComparison.Ordinal);
    }

    public void Dispose() => scratch.Dispose();
}
