using System.Text;
using System.Text.Json;
using VppWorker.Contracts;
using VppWorker.Contracts.Messages;
using VppWorker.Formats.Batches;
using VppWorker.Solver.Trips;

namespace VppWorker.Formats.Tests.Batches;

public sealed class FreightFieldTests
{
    [Theory]
    [InlineData("""{"drivenSinceBreakSeconds": 60}""", 60, 60, 60)]
    [InlineData("""{"drivenSinceRestSeconds": "90.5"}""", 0, 90.5, 90.5)]
    [InlineData("""{"drivenSinceBreakSeconds": 60, "drivenSinceRestSeconds": null, "ONDUTYSECONDS": 500}""", 60, 60, 500)]
    public void A_missing_clock_equals_the_one_before_it(string driver, double sinceBreak, double sinceRest, double onDuty)
    {
        DriverState state = Read($"\"driver\": {driver}").Batch.Trips[0].ToTrip().Driver!;

        Assert.Equal(sinceBreak, state.DrivenSinceBreak.TotalSeconds);
        Assert.Equal(sinceRest, state.DrivenSinceRest.TotalSeconds);
        Assert.Equal(onDuty, state.OnDuty.TotalSeconds);
    }

    [Theory]
    [InlineData("""  "driver": {"drivenSinceRestSeconds": -1}""", "driver.drivenSinceRestSeconds must be a number of seconds")]
    [InlineData("""  "driver": {"onDutySeconds": 1e300}""", "driver.onDutySeconds")]
    [InlineData("""  "driver": {"drivenSinceBreakSeconds": "2h"}""", "driver.drivenSinceBreakSeconds")]
    [InlineData("""  "canFollow": 0""", "canFollow must be true or false")]
    [InlineData("""  "fleetId": []""", "fleetId must be a string")]
    public void A_bad_value_is_rejected_by_its_field(string field, string expected) =>
        Assert.Contains(expected, Assert.Single(Read(field).Rejected).Message);

    [Fact]
    public void A_trip_keeps_its_fields_on_the_way_to_a_request_and_back()
    {
        Trip trip = Read("""  "fleetId": 7, "canLead": false, "driver": {"onDutySeconds": 5}""").Batch.Trips[0].ToTrip();

        Assert.Equal(("7", false, true), (trip.FleetId, trip.CanLead, trip.CanFollow));
        Assert.Equal(trip, trip.ToRequest().ToTrip());
    }

    [Fact]
    public void Every_feature_may_be_required()
    {
        string json = $$"""{"batchId": "b", "network": "n", "requires": {{JsonSerializer.Serialize(Features.All)}} }""";

        Assert.Equal(Features.All, Assert.IsType<ReadBatch>(BatchReader.Read(Encoding.UTF8.GetBytes(json))).Batch.Requires);
    }

    /// <summary>The ids that <c>vpp submit</c> makes up are hashes of this text, and must stay the same after an upgrade.</summary>
    [Fact]
    public void A_trip_without_the_fields_is_written_as_release_1_wrote_it()
    {
        TripRequest request = new Trip("a", Place.AtNode("1"), Place.AtNode("2")).ToRequest();

        Assert.Equal(
            """{"tripId":"a","vehicleId":null,"origin":{"node":"1","lon":null,"lat":null},"""
            + """ "destination":{"node":"2","lon":null,"lat":null},""".TrimStart()
            + """ "earliestDeparture":null,"latestArrival":null,"notDeparted":false}""".TrimStart(),
            JsonSerializer.Serialize(request, ContractJson.Options));
    }

    private static ReadBatch Read(string fields)
    {
        string trip = $$"""{"tripId": "a", "origin": {"node": 1}, "destination": {"node": 2}, {{fields}} }""";
        return Assert.IsType<ReadBatch>(
            BatchReader.Read(Encoding.UTF8.GetBytes($$"""{"batchId": "b", "network": "n", "trips": [{{trip}}]}""")));
    }
}
