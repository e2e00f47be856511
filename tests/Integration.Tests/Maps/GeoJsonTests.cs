using System.Text.Json.Nodes;
using VppWorker.Formats.Maps;
using VppWorker.Integration.Tests.Services;
using VppWorker.Solver.Networks;

namespace VppWorker.Integration.Tests.Maps;

/// <summary>Reads the file back with GDAL's <c>ogrinfo</c>, whose driver QGIS uses too.</summary>
public sealed class GeoJsonTests : IDisposable
{
    private readonly string path = Path.Combine(Path.GetTempPath(), $"vpp-{Guid.NewGuid():N}.geojson");

    public void Dispose() => File.Delete(path);

    [Fact]
    public async Task Trips_and_platoons_make_one_layer_of_lines_with_typed_fields()
    {
        string layer = await DescribeAsync(HandPlan.Convoy());

        Assert.All(
            [
                "Geometry: Line String", "Feature Count: 6", "WGS 84", "Extent: (9.000000, 49.900000) - (9.400000, 50.100000)",
                "tripId: String", "departure: DateTime", "size: Integer", "members (StringList) = (3:a,b,c)",
                "vehicleId (String) = truck-7",
                "LINESTRING (9.2 50.0,9.3 50.0,9.4 50.1)",
            ],
            expected => Assert.Contains(expected, layer));
    }

    [Fact]
    public async Task Waits_are_points_and_trips_add_them_up()
    {
        string layer = await DescribeAsync(HandPlan.WithStops());

        Assert.All(
            [
                "Feature Count: 8", "kind (String) = wait", "reason (String) = rest", "POINT (9.2 50.0)", "restSeconds (Integer) = 39600",
                "breakSeconds (Integer) = 2700", "fleetId (String) = North", "moneyNet (Real) = 1234.25",
            ],
            expected => Assert.Contains(expected, layer));
    }

    [Fact]
    public async Task A_planar_network_is_not_taken_for_degrees()
    {
        string layer = await DescribeAsync(HandPlan.Convoy(CoordinateSystem.Planar, 500_000, 10_000));

        Assert.Contains("ENGCRS[\"Planar network\"", layer);
        Assert.Contains("LINESTRING (510000 50,520000 50)", layer);
    }

    [Fact]
    public async Task A_line_is_cut_at_the_antimeridian_and_keeps_its_bends()
    {
        HandPlan hand = new HandPlan().Node("West", 179, -16).Node("East", -179, -17).Road("West", "East", new Position(179.5, -15.5))
            .Trip("out", 0, ["West", "East"]).Trip("back", 0, ["East", "West"]);

        string layer = await DescribeAsync(hand);

        Assert.Contains("MULTILINESTRING ((179 -16,179.5 -15.5,180 -16),(-180 -16,-179 -17))", layer);
        Assert.Contains("MULTILINESTRING ((-179 -17,-180 -16),(180 -16,179.5 -15.5,179 -16))", layer);
    }

    [Fact]
    public async Task A_trip_that_goes_nowhere_is_still_a_line_and_its_id_is_kept_as_it_is()
    {
        const string Id = "007 \"Köln\" </script>";

        Assert.Contains("LINESTRING (9 50,9 50)", await DescribeAsync(new HandPlan().Node("Yard", 9, 50).Trip(Id, 0, ["Yard"])));
        Assert.Equal(Id, (string?)JsonNode.Parse(File.ReadAllText(path))!["features"]![0]!["properties"]!["tripId"]);
    }

    [Fact]
    public async Task A_trip_on_roads_that_the_network_has_lost_keeps_its_fields()
    {
        string layer = await DescribeAsync(new HandPlan().Trip("a", 0, ["Gone", "Lost"]).Platoon(0, ["Gone", "Lost"], ("a", 0), ("b", 0)));

        Assert.Contains("tripId (String) = a", layer);
        Assert.DoesNotContain("LINESTRING", layer);
    }

    [Fact]
    public async Task An_empty_plan_is_an_empty_layer() => Assert.Contains("Feature Count: 0", await DescribeAsync(new HandPlan()));

    private async Task<string> DescribeAsync(HandPlan hand)
    {
        using (FileStream file = File.Create(path))
            GeoJsonWriter.Write(file, hand.Plan, hand.Network);

        OptionalPrograms.Need("gdal-bin");
        await using ChildProcess ogrinfo = ChildProcess.Start("ogrinfo", ["-ro", "-al", path]);
        ProcessResult result = (await ogrinfo.WaitForExitAsync()).EnsureSuccess();
        Assert.Empty(result.Error);
        return result.Output;
    }
}
