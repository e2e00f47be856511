using System.Text;
using System.Text.Json;
using VppWorker.Contracts;
using VppWorker.Contracts.Messages;
using VppWorker.Formats.Batches;

namespace VppWorker.Formats.Tests.Batches;

public class ReportReadingTests
{
    private const string Good = """{"tripId": "a", "node": 4, "at": "2030-01-07T10:52:00+01:00"}""";
    private const string Place = "\"node\": \"4\", \"at\": \"2030-01-07T09:52:00Z\"";

    private static readonly DateTimeOffset At = new(2030, 1, 7, 9, 52, 0, TimeSpan.Zero);

    [Fact]
    public void A_report_names_a_node_or_a_coordinate()
    {
        ReadBatch read = Read($$"""{{Good}}, {"trip_id": "b", "lon": 9.5, "lat": "51.3", "at": "2030-01-07T09:52:00Z"}""");

        Assert.Equal(
            [new TripReport { TripId = "a", Node = "4", At = At }, new TripReport { TripId = "b", Lon = 9.5, Lat = 51.3, At = At }],
            read.Batch.Reports);
        Assert.Empty(read.Rejected);
    }

    [Fact]
    public void A_box_names_its_vehicle_and_adds_its_tachograph()
    {
        ReadBatch read = Read($$"""
            {"vehicle_id": 31, {{Place}}, "activity": "Rest", "driver": {"drivenSinceBreakSeconds": 60, "reducedRestsLeft": 2} },
            {"tripId": "", "vehicleId": "31", {{Place}}, "activity": "rest", "driven_since_break_s": 60, "reduced_rests_left": 2},
            {"tripId": "a", {{Place}}, "driver": "Ann", "driverId": 7, "activityId": 12, "speed": 80}
            """);

        var hours = new DriverHours { DrivenSinceBreakSeconds = 60, ReducedRestsLeft = 2 };
        var boxed = new TripReport { VehicleId = "31", Node = "4", At = At, Activity = "rest", Driver = hours };
        Assert.Equal([boxed, boxed, new TripReport { TripId = "a", Node = "4", At = At }], read.Batch.Reports);
        Assert.Equal([boxed], Read(JsonSerializer.Serialize(boxed, ContractJson.Options)).Batch.Reports);
    }

    [Fact]
    public void A_report_without_the_new_fields_keeps_its_bytes() => Assert.Equal(
        """{"tripId":"a","node":"4","lon":null,"lat":null,"at":"2030-01-07T09:52:00.000Z"}""",
        JsonSerializer.Serialize(new TripReport { TripId = "a", Node = "4", At = At }, ContractJson.Options));

    [Theory]
    [InlineData("7", "reports[0]", "must be an object")]
    [InlineData("""{"node": "4", "at": "2030-01-07T09:52:00Z"}""", "reports[0]", "tripId is missing")]
    [InlineData("""{"tripId": "x", "node": "4"}""", "x", "at is missing")]
    [InlineData("""{"tripId": "x", "node": "4", "at": "2030-01-07T09:52:00"}""", "x", "with a zone")]
    [InlineData("""{"tripId": "x", "lon": 9, "at": "2030-01-07T09:52:00Z"}""", "x", "The place is missing")]
    [InlineData("""{"tripId": "x", "lon": 35, "lat": 139, "at": "2030-01-07T09:52:00Z"}""", "x", "swapped")]
    [InlineData($$"""{"vehicleId": [], {{Place}}}""", "reports[0]", "vehicleId must be a string")]
    [InlineData($$"""{"vehicelId": "v", {{Place}}}""", "reports[0]", "Write it as vehicleId")]
    [InlineData($$"""{"vehicleId": "v", {{Place}}, "activity": "lunch"}""", "v", "activity must be driving, work or rest")]
    [InlineData($$"""{"vehicleId": "v", {{Place}}, "activity": 1}""", "v", "activity must be")]
    [InlineData($$"""{"vehicleId": "v", {{Place}}, "activty": "rest"}""", "v", "Write it as activity")]
    [InlineData($$"""{"tripId": "x", {{Place}}, "drivr": {"onDutySeconds": 5} }""", "x", "Write it as driver")]
    [InlineData($$"""{"tripId": "x", {{Place}}, "driver": {"onDuty": 5} }""", "x", "Write it as onDutySeconds")]
    [InlineData($$"""{"tripId": "x", {{Place}}, "driver": {"onDutySeconds": -5} }""", "x", "driver.onDutySeconds must be")]
    [InlineData($$"""{"tripId": "x", {{Place}}, "driver": {"extendedDaysLeft": 3} }""", "x", "driver.extendedDaysLeft must be")]
    [InlineData($$"""{"tripId": "x", {{Place}}, "driver": {"drivenSinceRestSeconds": 9, "onDutySeconds": 5} }""", "x", "5 is less than")]
    public void A_bad_report_is_rejected_and_the_rest_go_on(string report, string tripId, string cause)
    {
        ReadBatch read = Read($"{report}, {Good}");

        Assert.Equal((tripId, "invalid"), (Assert.Single(read.Rejected).TripId, read.Rejected[0].Code));
        Assert.Contains(cause, read.Rejected[0].Message, StringComparison.Ordinal);
        Assert.Single(read.Batch.Reports!);
    }

    [Theory]
    [InlineData("", "")]
    [InlineData("{\"messageType\": [\"x\"], \"message\": ", "}")]
    public void A_batch_without_its_reports_keeps_all_else_that_was_read(string before, string after)
    {
        const string Rest = "\"batchId\": 1, \"network\": \"n\", \"trips\": [{\"tripId\": \"unreadable\"}], \"Cancel\": [\"c\"]";
        byte[] body = Encoding.UTF8.GetBytes($$"""{{before}}{ {{Rest}}, "Reports": [{{Good}}, 7], "gps": [9.5, 51.3] }{{after}}""");

        byte[] stripped = BatchReader.WithoutReports(body);

        Assert.True(BatchReader.Read(body) is ReadBatch { HoldsReports: true, HoldsOnlyReports: false });
        Assert.True(Read($"{Good}, 7").HoldsOnlyReports);
        Assert.Equal(
            """{"batchId":1,"network":"n","trips":[{"tripId": "unreadable"}],"cancel":["c"]}""", Encoding.UTF8.GetString(stripped));
    }

    [Fact]
    public void Other_reports_are_other_content() =>
        Assert.False(Read(Good).HasSameContentAs(Read(Good.Replace("52", "53", StringComparison.Ordinal))));

    [Fact]
    public void Reports_under_a_wrong_name_are_answered()
    {
        BatchReading reading = BatchReader.Read(Encoding.UTF8.GetBytes($$"""{"batchId": "1", "network": "n", "report": {{Good}}}"""));

        Assert.Contains("\"reports\"", Assert.IsType<BatchRefusal>(reading).Message, StringComparison.Ordinal);
    }

    private static ReadBatch Read(string reports) => Assert.IsType<ReadBatch>(BatchReader.Read(
        Encoding.UTF8.GetBytes($$"""{"batchId": "1", "network": "n", "requires": ["reports"], "reports": [{{reports}}]}""")));
}
