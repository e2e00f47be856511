using System.Text.Json.Nodes;
using VppWorker.Integration.Tests.Messages;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Commands;

public sealed class RehearseCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public RehearseCommandTests() => scratch.Write("edges.csv", """
        from,to,length_m,duration_s,from_lon,from_lat,to_lon,to_lat,to_stop
        A,P,80000,3600,8,49.3,8,50,true
        P,Z,160000,7200,8,50,8,51.4,false
        """);

    [Fact]
    public async Task Each_line_gets_the_events_that_are_due_and_then_the_clock()
    {
        (List<string> answers, ProcessResult result) = await RehearseAsync(
            Booking("1", "04:00:00", "a"),
            Booking("2", "04:00:10", "b"),
            Booking("3", "04:00:20", "a", pool: "other"),
            """{"sentAt": "2030-01-07T05:00:00Z"}""",
            """{"batchId": "4", "network": "any", "cancel": ["a"], "pool": "other"}""");

        Assert.Equal(
            [
                "clock 04:00:00", "clock 04:00:10", "clock 04:00:20",
                "platoon.assignment 04:00:30 a", "platoon.assignment 04:00:30 b", "plan.completed 04:00:30",
                "platoon.assignment 04:00:50 a", "plan.completed 04:00:50", "clock 05:00:00",
                "trip.cancelled 05:00:00 a", "clock 05:00:00",
            ],
            answers);
        string[] lines = result.Output.Split('\n');
        Assert.Empty(Schemas.FaultsOf(lines[3], "platoon-assignment.json"));
        Assert.Empty(Schemas.FaultsOf(lines[5], "plan-completed.json"));
        Assert.Equal([1, 0], new[] { lines[3], lines[6] }.Select(line => JsonNode.Parse(line)!["platoons"]!.AsArray().Count));
    }

    [Fact]
    public async Task Awkward_lines_are_answered_and_the_feed_goes_on()
    {
        (List<string> answers, ProcessResult result) = await RehearseAsync(
            """{"batchId": "1", "network": "any", "cancel": ["a"]}""",
            Booking("1", "04:00:00", "a"),
            " \r",
            Booking("1", "04:00:00", "a").Replace(" ", "", StringComparison.Ordinal),
            Booking("1", "04:00:00", "b"),
            "{\"batchId\": ",
            """{"sentAt": "soon"}""",
            Booking("2", "03:00:00", "c"));

        Assert.Equal(
            [
                "batch.rejected 00:00:00 invalid", "clock", "clock 04:00:00", "clock 04:00:00", "clock 04:00:00",
                "batch.rejected 04:00:00 conflicting_repeat", "clock 04:00:00", "batch.rejected 04:00:00 unreadable", "clock 04:00:00",
                "batch.rejected 04:00:00 invalid", "clock 04:00:00", "clock 04:00:00",
            ],
            answers);
        Assert.Contains("Line 1 is rejected. sentAt is missing", result.Error, StringComparison.Ordinal);
        Assert.Contains("Line 8: sentAt 2030-01-07T03:00:00.000Z is before the clock", result.Error, StringComparison.Ordinal);
        Assert.Contains("2 trips not yet planned", result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Of_two_versions_sent_at_once_the_later_line_stands_and_after_a_week_both_are_forgotten()
    {
        string amendment = Booking("2", "04:00:00", "a").Replace("\"Z\"", "\"P\"", StringComparison.Ordinal);

        (_, ProcessResult result) = await RehearseAsync(
            Booking("1", "04:00:00", "a"),
            amendment,
            """{"batchId": "1", "network": "any", "sentAt": "2030-01-15T04:00:00Z", "cancel": ["a"]}""");

        List<JsonNode> events = EventsIn(result);
        Assert.Equal("2", (string?)events.Single(each => (string?)each["type"] == "platoon.assignment")["batchId"]);
        Assert.True((bool?)events[^2]["tripUnknown"]);
    }

    [Fact]
    public async Task An_endless_feed_ends_when_nobody_reads_the_events()
    {
        ProcessResult result = await RunAsync("""yes '{"sentAt": "2030-01-07T05:00:00Z"}' | "$0" "$@" | head -n 1""");

        Assert.Equal("""{"type":"clock","at":"2030-01-07T05:00:00.000Z"}""", result.Output.TrimEnd());
        Assert.Contains("Standard output takes no more events", result.Error, StringComparison.Ordinal);
    }

    public void Dispose() => scratch.Dispose();

    private static string Booking(string batchId, string time, string tripId, string pool = "default") => $$"""
        {"batchId": "{{batchId}}", "network": "any", "pool": "{{pool}}", "sentAt": "2030-01-07T{{time}}Z", "trips": [{"tripId":
        "{{tripId}}", "origin": {"node": "A"}, "destination": {"node": "Z"}, "earliestDeparture": "2030-01-07T06:00:00Z"}]}
        """.ReplaceLineEndings(" ");

    private static List<JsonNode> EventsIn(ProcessResult result) =>
        [.. result.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!)];

    /// <summary>Each answer as its type, its time of day, and its trip or code.</summary>
    private async Task<(List<string> Answers, ProcessResult Result)> RehearseAsync(params string[] lines)
    {
        scratch.Write("feed.jsonl", string.Join('\n', lines));
        ProcessResult result = (await RunAsync("\"$0\" \"$@\" < feed.jsonl")).EnsureSuccess();
        return (EventsIn(result).ConvertAll(Describe), result);

        static string Describe(JsonNode answer) =>
            $"{answer["type"]} {((string?)(answer["occurredAt"] ?? answer["at"]))?[11..19]} {answer["tripId"] ?? answer["code"]}".TrimEnd();
    }

    private async Task<ProcessResult> RunAsync(string script)
    {
        await using ChildProcess shell = ChildProcess.Start(
            "sh", ["-c", script, Vpp.Dotnet, Vpp.Assembly, "rehearse", "--network", "edges.csv"], folder: scratch.PathOf(""));
        return await shell.WaitForExitAsync();
    }
}
