using System.Text;
using VppWorker.Contracts.Messages;
using VppWorker.Formats.Batches;

namespace VppWorker.Formats.Tests.Batches;

public class ReportReadingTests
{
    private const string Good = """{"tripId": "a", "node": 4, "at": "2030-01-07T10:52:00+01:00"}""";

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

    [Theory]
    [InlineData("7", "reports[0]", "must be an object")]
    [InlineData("""{"node": "4", "at": "2030-01-07T09:52:00Z"}""", "reports[0]", "tripId is missing")]
    [InlineData("""{"tripId": "x", "node": "4"}""", "x", "at is missing")]
    [InlineData("""{"tripId": "x", "node": "4", "at": "2030-01-07T09:52:00"}""", "x", "with a zone")]
    [InlineData("""{"tripId": "x", "lon": 9, "at": "2030-01-07T09:52:00Z"}""", "x", "The place is missing")]
    [InlineData("""{"tripId": "x", "lon": 35, "lat": 139, "at": "2030-01-07T09:52:00Z"}""", "x", "swapped")]
    public void A_bad_report_is_rejected_and_the_rest_go_on(string report, string tripId, string cause)
    {
        ReadBatch read = Read($"{report}, {Good}");

        Assert.Equal((tripId, "invalid"), (Assert.Single(read.Rejected).TripId, read.Rejected[0].Code));
        Assert.Contains(cause, read.Rejected[0].Message, StringComparison.Ordinal);
        Assert.Single(read.Batch.Reports!);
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
