using System.IO.Compression;
using System.Text;
using VppWorker.Contracts.Messages;
using VppWorker.Contracts.Plans;
using VppWorker.Formats.Batches;

namespace VppWorker.Formats.Tests.Batches;

/// <summary>Batches as clients send them who have not read the schema to the letter.</summary>
public class ClientSlipTests
{
    private const string Sample = BatchReaderTests.Sample;
    private const string Ends = """ "tripId": "a", "origin": {"node": 1}, "destination": {"node": 2} """;
    private const string Event = """ "specversion": "1.0", "type": "com.example.trips", "source": "/depot", "id": "7" """;

    public static TheoryData<string, byte[]> SameBatch => new()
    {
        { "gzip", Zip(Utf8(Sample)) },
        { "gzip of UTF-16", Zip(Encoding.Unicode.GetBytes(Sample)) },
        { "CloudEvent", Utf8($$"""{ {{Event}}, "data": {{Sample}} }""") },
        { "gzipped CloudEvent", Zip(Utf8($$"""{ {{Event}}, "data": {{Sample}} }""")) },
        { "CloudEvent with text", Utf8($$"""{ {{Event}}, "data": {{System.Text.Json.JsonSerializer.Serialize(Sample)}} }""") },
        { "CloudEvent with bytes", Utf8($$"""{ {{Event}}, "data_base64": "{{Convert.ToBase64String(Zip(Utf8(Sample)))}}" }""") },
        { "a batch with a CloudEvent's fields", Utf8($$"""{ {{Event}}, "data": {}, {{Sample[1..]}}""") },
        { "snake case", Utf8(Respelt('_')) },
        { "kebab case", Utf8(Respelt('-')) },
        { "both spellings", Utf8(Sample.Replace("\"notDeparted\"", "\"latest_arrival\": \"ours\", \"notDeparted\"")) },
    };

    [Theory]
    [MemberData(nameof(SameBatch))]
    public void Other_wrappings_and_spellings_are_the_same_batch(string form, byte[] body)
    {
        ReadBatch read = Assert.IsType<ReadBatch>(BatchReader.Read(body));

        Assert.True(read.HasSameContentAs((ReadBatch)BatchReader.Read(Utf8(Sample))), form);
        Assert.Equal("depot-7/0042", read.Batch.BatchId);
    }

    [Fact]
    public void A_trip_may_have_the_columns_of_a_trip_file_as_its_fields()
    {
        ReadBatch read = Assert.IsType<ReadBatch>(Read("""
            "trips": [{"trip_id": "a", "origin_node": 1, "destination_lon": 9.5, "destination_lat": 53, "can_lead": false,
                       "earliest_departure": "2030-01-07T06:00:00Z", "driven_since_break_s": 600}]
            """));

        var expected = new TripRequest
        {
            TripId = "a",
            Origin = new Location { Node = "1" },
            Destination = new Location { Lon = 9.5, Lat = 53 },
            EarliestDeparture = new DateTimeOffset(2030, 1, 7, 6, 0, 0, TimeSpan.Zero),
            CanLead = false,
            Driver = new DriverHours { DrivenSinceBreakSeconds = 600 },
        };
        Assert.Equal([expected], read.Batch.Trips);
    }

    [Theory]
    [InlineData("earliestDepature", "earliestDeparture")]
    [InlineData("earliest_departure_time", "earliestDeparture")]
    [InlineData("lastestArrival", "latestArrival")]
    public void A_misspelt_time_rejects_its_trip_unless_release_1_has_accepted_it(string written, string meant)
    {
        string trips = $$""" "trips": [{ {{Ends}}, "{{written}}": "2030-01-07T06:00:00Z" }] """;

        ReadBatch read = Assert.IsType<ReadBatch>(Read(trips));

        Assert.Empty(read.Batch.Trips);
        Assert.Equal($"trips[0]: The field \"{written}\" is not known. Write it as {meant}.", Assert.Single(read.Rejected).Message);
        Assert.Single(Assert.IsType<ReadBatch>(Read(trips, new BatchReadOptions { FindsSlips = false })).Batch.Trips);
    }

    [Theory]
    [InlineData("trip", $$"""[{ {{Ends}} }]""", "")]
    [InlineData("trip", $$"""{ {{Ends}} }""", "")]
    [InlineData("tirps", $$"""[{ {{Ends}} }]""", """, "cancel": [] """)]
    [InlineData("orders", $$"""[{ {{Ends}} }]""", "")]
    [InlineData("cancellations", """["a"]""", "")]
    [InlineData("cancelled_trip_ids", """["a"]""", """, "trips": [], "cancel": [] """)]
    public void A_batch_whose_only_list_is_misnamed_is_refused_by_that_name(string field, string value, string rest)
    {
        BatchRefusal refusal = Assert.IsType<BatchRefusal>(Read($"\"{field}\": {value}{rest}"));

        Assert.Equal(BatchRejectionCodes.Invalid, refusal.Code);
        Assert.Equal("b", refusal.BatchId);
        Assert.StartsWith($"The field \"{field}\" is not known", refusal.Message);
    }

    [Fact]
    public void A_misnamed_list_beside_a_good_one_is_answered_and_the_rest_goes_on()
    {
        ReadBatch read = Assert.IsType<ReadBatch>(Read($$""" "trips": [{ {{Ends}} }], "cancellations": ["z"] """));

        Assert.Single(read.Batch.Trips);
        RejectedTripDocument answer = Assert.Single(read.Rejected);
        Assert.Equal("cancellations", answer.TripId);
        Assert.Contains("nothing in it was cancelled", answer.Message);
    }

    [Theory]
    [InlineData(""" "pool": "p" """)]
    [InlineData(""" "trips": [], "cancel": [] """)]
    [InlineData(""" "tripCount": 0, "cancellations": [], "sender": {"depot": 7} """)]
    [InlineData(""" "trips": [], "tags": ["night"], "types": ["a"], "channel": ["b"] """)]
    [InlineData($$""" "trips": [{ {{Ends}}, "departure": "gate 4", "plannedArrival": 3 }], "tripNotes": ["x"] """)]
    public void An_empty_batch_and_fields_of_the_clients_own_stay_harmless(string fields) =>
        Assert.Empty(Assert.IsType<ReadBatch>(Read(fields)).Rejected);

    [Fact]
    public void The_size_limit_holds_for_the_unzipped_body()
    {
        byte[] Padded(int length) => Zip(Utf8(Sample + new string(' ', length - Utf8(Sample).Length)));

        Assert.IsType<ReadBatch>(BatchReader.Read(Padded(BatchLimits.MaxBytes)));
        BatchRefusal refusal = Assert.IsType<BatchRefusal>(BatchReader.Read(Padded(BatchLimits.MaxBytes + 1)));
        Assert.Equal(BatchRejectionCodes.OverLimit, refusal.Code);
        Assert.Equal("depot-7/0042", refusal.BatchId);
    }

    [Fact]
    public void A_zipped_body_that_is_cut_short_or_damaged_is_refused_or_read_whole()
    {
        byte[] whole = Zip(Utf8(Sample));
        var expected = (ReadBatch)BatchReader.Read(whole);
        for (int place = 0; place < whole.Length; place++)
        {
            byte[] damaged = [.. whole];
            damaged[place] ^= 0x10;
            Assert.All(
                [BatchReader.Read(whole.AsMemory(0, place)), BatchReader.Read(damaged)],
                reading => Assert.True(reading is BatchRefusal || ((ReadBatch)reading).HasSameContentAs(expected)));
        }
    }

    [Theory]
    [InlineData(""" "data": {"orderId": 7} """, "The CloudEvent's data holds no batch: batchId is missing.")]
    [InlineData(""" "data_base64": "???" """, "The CloudEvent's data_base64 holds no batch: \"???\" is not Base64.")]
    public void A_cloud_event_without_a_batch_says_so(string data, string message) =>
        Assert.Equal(message, Assert.IsType<BatchRefusal>(BatchReader.Read(Utf8($"{{ {Event}, {data} }}"))).Message);

    private static BatchReading Read(string fields, BatchReadOptions? options = null) =>
        BatchReader.Read(Utf8($$"""{"batchId": "b", "network": "n", {{fields}} }"""), options);

    private static string Respelt(char separator) => System.Text.RegularExpressions.Regex.Replace(
        Sample, "(?<=\"[a-z]+)[A-Z](?=[a-z]+\":)", capital => separator + capital.Value.ToLowerInvariant());

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static byte[] Zip(byte[] body)
    {
        using var zipped = new MemoryStream();
        using (var zip = new GZipStream(zipped, CompressionLevel.Fastest))
            zip.Write(body);
        return zipped.ToArray();
    }
}
