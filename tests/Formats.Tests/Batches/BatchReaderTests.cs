using System.Text;
using System.Text.Json;
using VppWorker.Contracts;
using VppWorker.Contracts.Messages;
using VppWorker.Formats.Batches;

namespace VppWorker.Formats.Tests.Batches;

public class BatchReaderTests
{
    internal const string Sample = """
        {"batchId": "depot-7/0042", "network": "germany", "pool": "süd", "sentAt": "2030-01-07T05:30:00Z",
         "trips": [{"tripId": "a", "vehicleId": 12, "origin": {"lon": 9.99, "lat": 53.55}, "destination": {"node": 4},
                    "earliestDeparture": "2030-01-07T07:00:00+01:00", "latestArrival": "2030-01-07T15:00:00+01:00", "notDeparted": true}],
         "cancel": ["z", 7, "z"], "requires": [], "comment": {"ignored": [1, 2]}}
        """;

    private const string Good = """{"tripId": "good", "origin": {"node": "1"}, "destination": {"node": "2"}}""";

    public static TheoryData<string, byte[]> SameBatch => new()
    {
        { "byte-order mark", [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(Sample)] },
        { "UTF-16", [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Sample)] },
        { "UTF-16 without a mark", Encoding.BigEndianUnicode.GetBytes(Sample) },
        {
            "envelope",
            Encoding.UTF8.GetBytes($$"""{"messageId": "x", "messageType": ["urn:message:Fleet:Batch"], "message": {{Sample}}}""")
        },
        { "PascalCase", JsonSerializer.SerializeToUtf8Bytes(Read(Sample).Batch) },
        { "as written", JsonSerializer.SerializeToUtf8Bytes(Read(Sample).Batch, ContractJson.Options) },
        { "a number as text", Encoding.UTF8.GetBytes(Sample.Replace("9.99", "\"9.99\"")) },
        { "escapes", Encoding.UTF8.GetBytes(Sample.Replace("T07:00:00+", " 07:00:00\\u002B").Replace("tripId", "trip\\u0049d")) },
    };

    [Fact]
    public void Every_field_is_read()
    {
        ReadBatch read = Read(Sample);

        Assert.Equal(
            ("depot-7/0042", "germany", "süd", At(5, 30)), (read.Batch.BatchId, read.Batch.Network, read.Batch.Pool, read.Batch.SentAt));
        var expected = new TripRequest
        {
            TripId = "a",
            VehicleId = "12",
            Origin = new Location { Lon = 9.99, Lat = 53.55 },
            Destination = new Location { Node = "4" },
            EarliestDeparture = At(6, 0),
            LatestArrival = At(14, 0),
            NotDeparted = true,
        };
        Assert.Equal([expected], read.Batch.Trips);
        Assert.Equal(["z", "7"], read.Batch.Cancel);
        Assert.Empty(read.Rejected);
    }

    [Theory]
    [MemberData(nameof(SameBatch))]
    public void The_form_of_a_batch_does_not_change_its_content(string form, byte[] body) =>
        Assert.True(Assert.IsType<ReadBatch>(BatchReader.Read(body)).HasSameContentAs(Read(Sample)), form);

    [Theory]
    [InlineData("53.55", "53.56")]
    [InlineData("süd", "nord")]
    [InlineData("05:30", "05:31")]
    [InlineData(", 7,", ",")]
    public void A_changed_value_is_other_content(string old, string replacement) =>
        Assert.False(Read(Sample.Replace(old, replacement)).HasSameContentAs(Read(Sample)));

    [Theory]
    [InlineData("", "unreadable", null, "empty")]
    [InlineData("trips,please", "unreadable", null, "line 1")]
    [InlineData("""{"batchId": "b", "network": "n", "trips": [{"origin": {"lon": NaN}}]}""", "unreadable", "b", "line 1")]
    [InlineData("{}", "invalid", null, "batchId is missing")]
    [InlineData("[]", "invalid", null, "is an object")]
    [InlineData("""{"batchId": "b"}""", "invalid", "b", "network is missing")]
    [InlineData("""{"batchId": "b\u0000", "network": "n"}""", "invalid", null, "NUL")]
    [InlineData("""{"batchId": "\ud800", "network": "n"}""", "invalid", null, "surrogate")]
    [InlineData("""{"batchId": "b", "network": "n", "trips": {}}""", "invalid", "b", "trips must be a list")]
    [InlineData("""{"batchId": "b", "network": "n", "sentAt": "today"}""", "invalid", "b", "sentAt")]
    [InlineData("""{"batchId": "b", "network": "n", "requires": ["breaks"]}""", "unsupported_feature", "b", "breaks")]
    [InlineData("""{"batchId": "b", "network": "n", "requires": ["stops", 7]}""", "unsupported_feature", "b", "requires 7")]
    [InlineData("""{"messageType": ["urn:message:Shop:Order"], "message": {"order": 1}}""", "invalid", null, "Shop:Order")]
    public void A_message_that_is_no_batch_is_refused_with_its_cause(string json, string code, string? batchId, string cause)
    {
        BatchRefusal refusal = Refusal(Encoding.UTF8.GetBytes(json));

        Assert.Equal((code, batchId), (refusal.Code, refusal.BatchId));
        Assert.Contains(cause, refusal.Message);
    }

    [Fact]
    public void A_code_page_is_refused_rather_than_guessed() =>
        Assert.Contains("not UTF-8 (byte 0xFC)", Refusal(Encoding.Latin1.GetBytes(Sample)).Message);

    [Theory]
    [InlineData("\"tripId\": \"good\", ", "", "trips[0]", "tripId is missing")]
    [InlineData("good", "a\\u0000b", "trips[0]", "NUL")]
    [InlineData("good", "\\udc00", "trips[0]", "surrogate")]
    [InlineData(Good, "7", "trips[0]", "must be an object")]
    [InlineData("{\"node\": \"1\"}", "[9.99, 53.55]", "bad", "origin is [9.99, 53.55]")]
    [InlineData("\"node\": \"2\"", "\"lon\": 9.99", "bad", "destination is")]
    [InlineData("\"node\": \"2\"", "\"lon\": \"NaN\", \"lat\": 1", "bad", "destination.lon")]
    [InlineData("\"node\": \"2\"", "\"lon\": 1, \"lat\": 1e999", "bad", "destination.lat")]
    [InlineData("}}", "}, \"earliestDeparture\": \"2030-01-07T06:00:00\"}", "bad", "with a zone")]
    [InlineData("}}", "}, \"latestArrival\": \"9999-12-31T23:59:59Z\"}", "bad", "between the years")]
    [InlineData("}}", "}, \"earliestDeparture\": \"2030-01-07T07:00Z\", \"latestArrival\": \"2030-01-07T06:00Z\"}", "bad", "swapped")]
    [InlineData("}}", "}, \"notDeparted\": \"yes\"}", "bad", "true or false")]
    public void A_bad_trip_is_rejected_and_the_rest_go_on(string old, string replacement, string tripId, string cause)
    {
        ReadBatch read = Read(BatchOf(Good.Replace(old, replacement).Replace("good", "bad"), Good));

        Assert.Equal("good", Assert.Single(read.Batch.Trips).TripId);
        Assert.Equal((tripId, "invalid"), (Assert.Single(read.Rejected).TripId, read.Rejected[0].Code));
        Assert.Contains(cause, read.Rejected[0].Message);
    }

    [Fact]
    public void Of_two_trips_with_one_id_the_first_stands()
    {
        ReadBatch read = Read(BatchOf(Good, Good.Replace("\"2\"", "\"3\"")));

        Assert.Equal("2", Assert.Single(read.Batch.Trips).Destination.Node);
        Assert.Equal(RejectionCodes.DuplicateTrip, Assert.Single(read.Rejected).Code);
    }

    [Fact]
    public void Each_limit_holds_exactly()
    {
        static string Nested(int depth) =>
            $$"""{"batchId": "b", "network": "n", "x": {{new string('[', depth - 1)}}{{new string(']', depth - 1)}}}""";
        static string Cancelling(int count) =>
            $$"""{"batchId": "b", "network": "n", "cancel": [{{string.Join(',', Enumerable.Range(0, count))}}]}""";
        static string Padded(int bytes) => BatchOf().PadRight(bytes);

        foreach ((Func<int, string> batch, int limit) in new (Func<int, string>, int)[]
            { (Nested, BatchLimits.MaxDepth), (Cancelling, BatchLimits.MaxTrips), (Padded, BatchLimits.MaxBytes) })
        {
            Assert.Empty(Read(batch(limit)).Rejected);
            BatchRefusal refusal = Refusal(Encoding.UTF8.GetBytes(batch(limit + 1)));
            Assert.Equal((BatchRejectionCodes.OverLimit, "b"), (refusal.Code, refusal.BatchId));
        }

        Assert.Empty(Read(BatchOf(Good.Replace("good", new string('x', BatchLimits.MaxIdLength)))).Rejected);
        Assert.Contains(
            "the limit is 200", Read(BatchOf(Good.Replace("good", new string('x', BatchLimits.MaxIdLength + 1)))).Rejected[0].Message);
    }

    private static DateTimeOffset At(int hour, int minute) => new(2030, 1, 7, hour, minute, 0, TimeSpan.Zero);

    private static string BatchOf(params string[] trips) =>
        $$"""{"batchId": "b", "network": "n", "trips": [{{string.Join(',', trips)}}]}""";

    private static ReadBatch Read(string json) => Assert.IsType<ReadBatch>(BatchReader.Read(Encoding.UTF8.GetBytes(json)));

    private static BatchRefusal Refusal(byte[] body) => Assert.IsType<BatchRefusal>(BatchReader.Read(body));
}
