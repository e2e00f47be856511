using System.Text.Json;
using VppWorker.Contracts.Plans;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Commands;

/// <summary>Kinds of input that routing tools tend to get wrong, from the file to the plan.</summary>
public sealed class AwkwardInputTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public async Task Each_trip_on_a_map_gets_its_own_outcome_and_the_converted_map_gives_the_same_plan()
    {
        // The yard 8-9 touches no other road.
        scratch.Write("map.osm", """
            <osm>
            <node id="1" lon="16.30" lat="48.2"/><node id="2" lon="16.32" lat="48.2"/><node id="3" lon="16.34" lat="48.2"/>
            <node id="8" lon="16.30" lat="48.2008"/><node id="9" lon="16.30" lat="48.2020"/>
            <way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="secondary"/></way>
            <way id="2"><nd ref="2"/><nd ref="3"/><tag k="highway" v="trunk"/></way>
            <way id="3"><nd ref="8"/><nd ref="9"/><tag k="highway" v="service"/></way>
            </osm>
            """);
        scratch.Write("trips.csv", """
            trip_id,origin_lon,origin_lat,destination_lon,destination_lat,earliest_departure,latest_arrival
            by-yard,16.30,48.2007,16.34,48.2,2030-10-27T02:15:00+01:00,
            stays,16.32,48.2,16.32,48.2,2030-10-27T01:00:00Z,
            lat-first,48.2,16.30,48.2,16.34,2030-10-27T01:00:00Z,
            zero,16.30,48.2,0,0,2030-10-27T01:00:00Z,
            metres,596000,5339000,599000,5339000,2030-10-27T01:00:00Z,
            hurried,16.30,48.2,16.34,48.2,2030-10-27T01:00:00Z,2030-10-27T01:01:00Z
            reversed,16.30,48.2,16.34,48.2,2030-10-27T01:00:00Z,2030-10-27T00:00:00Z
            """);

        PlanDocument plan = await scratch.PlanAsync("--network map.osm --trips trips.csv");
        (await scratch.RunAsync("network convert map.osm --out edges.csv.gz")).EnsureSuccess();
        PlanDocument converted = await scratch.PlanAsync("--network edges.csv.gz --trips trips.csv");

        Dictionary<string, RejectedTripDocument> rejected = plan.Rejected.ToDictionary(trip => trip.TripId);
        Assert.Equal(["1", "2", "3"], plan.Trips[0].Nodes);
        Assert.Equal(78, plan.Trips[0].OriginSnapMetres!.Value, 1.0);
        Assert.Equal(new DateTimeOffset(2030, 10, 27, 1, 15, 0, TimeSpan.Zero), plan.Trips[0].Departure);
        Assert.Equal(("stays", 0), (plan.Trips[1].TripId, plan.Trips[1].Cost));
        Assert.Equal(
            ["off_network", "off_network", "deadline_unreachable", "invalid"],
            new[] { "lat-first", "zero", "hurried", "reversed" }.Select(id => rejected[id].Code));
        Assert.Contains("swapped", rejected["lat-first"].Message);
        Assert.Contains("projected", rejected["metres"].Message);
        Assert.Equal(JsonSerializer.Serialize(plan.Trips), JsonSerializer.Serialize(converted.Trips));
    }

    [Theory]
    [InlineData("auto", 0, 9850)]
    [InlineData("solo", 0, 10500)]
    [InlineData("dual-ap", 0, 9850)]
    [InlineData("ap", 2, 0)]
    [InlineData("hub-ap", 2, 0)]
    [InlineData("ht-ap-ocg", 2, 0)]
    public async Task A_one_way_line_across_the_antimeridian_is_planned_or_the_method_says_why_not(
        string algorithm, int exitCode, double cost)
    {
        scratch.Write("edges.csv", """
            from,to,length_m,duration_s,from_lon,from_lat,to_lon,to_lat
            p,q,1500,90,179.96,66.1,179.99,66.1
            q,r,1000,60,179.99,66.1,-179.99,66.1
            r,s,1000,60,-179.99,66.1,-179.97,66.1
            s,t,500,30,-179.97,66.1,-179.96,66.1
            """);
        scratch.Write("trips.csv", "origin_node,destination_node\np,t\np,t\np,q\nr,s");

        ProcessResult result = await scratch.RunAsync($"plan --network edges.csv --trips trips.csv --algorithm {algorithm}");

        Assert.Equal(exitCode, result.ExitCode);
        if (exitCode == 0)
            Assert.Equal(cost, Scratch.Parse(result.Output).Cost);
        else
            Assert.Contains(algorithm == "ap" ? "destination" : "hub", result.Error.TrimEnd().Split('\n')[^1]);
    }

    public void Dispose() => scratch.Dispose();
}
