using System.Text;
using VppWorker.Contracts.Messages;
using VppWorker.Formats.Batches;

namespace VppWorker.Formats.Tests.Batches;

public class TourAndReplanTests
{
    [Theory]
    [InlineData("true", null)]
    [InlineData("{}", null)]
    [InlineData("""{"from": "2030-01-07T07:00:00+01:00"}""", 6)]
    public void A_request_to_replan_may_give_a_range(string replan, int? fromHour)
    {
        ReplanRequest? request = Assert.IsType<ReadBatch>(Read($""" "replan": {replan}""")).Batch.Replan;

        Assert.NotNull(request);
        Assert.Equal((fromHour, null), (request.From?.Hour, request.To));
    }

    [Theory]
    [InlineData("\"all\"", "replan must be")]
    [InlineData("""{"form": "2030-01-07T06:00:00Z"}""", "no fields but from and to")]
    [InlineData("""{"to": "soon"}""", "replan.to")]
    [InlineData("""{"from": "2030-01-08T00:00:00Z", "to": "2030-01-07T00:00:00Z"}""", "is not after")]
    public void One_that_cannot_be_read_is_refused_and_moves_nobody(string replan, string cause) =>
        Assert.Contains(cause, Assert.IsType<BatchRefusal>(Read($""" "replan": {replan}""")).Message);

    [Theory]
    [InlineData(""" "sequence": 2, "loadingSeconds": 600""")]
    [InlineData(""" "Sequence": "2", "loading_s": 600.0""")]
    public void A_leg_has_its_place_and_its_time_to_load(string fields)
    {
        TripRequest leg = Assert.Single(ReadTrip($""" "vehicleId": "v", {fields}""").Batch.Trips);

        Assert.Equal((2, 600), (leg.Sequence, leg.LoadingSeconds));
    }

    [Fact]
    public void A_sequence_must_be_a_whole_number_where_there_is_a_tour()
    {
        Assert.Contains("sequence must be a whole number", ReadTrip(""" "vehicleId": "v", "sequence": 1.5""").Rejected[0].Message);
        Assert.Empty(ReadTrip(""" "sequence": "A-17" """).Rejected);
    }

    private static ReadBatch ReadTrip(string fields) => Assert.IsType<ReadBatch>(
        Read($$""" "trips": [{"tripId": "a", "origin": {"node": "1"}, "destination": {"node": "2"}, {{fields}} }]"""));

    private static BatchReading Read(string fields) =>
        BatchReader.Read(Encoding.UTF8.GetBytes($$"""{"batchId": "b", "network": "n", {{fields}} }"""));
}
