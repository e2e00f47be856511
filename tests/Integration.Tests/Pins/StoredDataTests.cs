using System.Text.Json.Nodes;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Pins;

/// <summary>What a release stored reads the same after migrating, to the last digit.</summary>
public sealed class StoredDataTests
{
    [Theory]
    [MemberData(nameof(Release.Names), MemberType = typeof(Release))]
    public async Task After_migrating_the_plans_the_views_and_the_assignments_are_as_they_were(string name)
    {
        var release = Release.Named(name);
        await using Sandbox sandbox = await release.RestoreAsync();

        (await sandbox.RunAsync("migrate")).EnsureSuccess();

        foreach ((string command, JsonNode? answer) in release.Recorded("commands.json").AsObject())
            JsonPromise.AssertKept(answer, JsonNode.Parse((await sandbox.RunAsync(command.Split(' '))).EnsureSuccess().Output));
        foreach ((string query, JsonNode? answer) in release.Recorded("views.json").AsObject())
            JsonPromise.AssertKept(answer, JsonNode.Parse(await sandbox.ScalarAsync<string>($"SET TIME ZONE 'UTC'; {query}")));
        await AssertRepublishedAsync(release, sandbox);
    }

    [Fact]
    public async Task A_trip_that_can_still_get_other_times_is_given_the_margin_of_its_plan()
    {
        const string WithMargin = """
            SELECT count(*) FROM trips t JOIN revisions r ON r.id = t.assignment_id JOIN plans p ON p.id = t.plan_id
            CROSS JOIN LATERAL (SELECT p.document -> 'options' ->> 'timeMargin' AS margin) planned WHERE margin <> '0'
            """;
        await using Sandbox sandbox = await Release.Two.RestoreAsync();
        long planned = await sandbox.ScalarAsync<long>(WithMargin);

        (await sandbox.RunAsync("migrate")).EnsureSuccess();

        Assert.NotEqual(0, planned);
        Assert.Equal(planned, await sandbox.ScalarAsync<long>($"{WithMargin} AND r.assignment ->> 'timeMargin' = margin"));
    }

    /// <summary>The trip follows published ones all the way, so its cost shows that the revisions that it could join were read.</summary>
    [Theory]
    [InlineData("release-1", 90_000)]
    [InlineData("release-2", 144_000)]
    public async Task Stored_plans_and_batches_can_be_replayed(string name, double costOfJoining)
    {
        var release = Release.Named(name);
        await using Sandbox sandbox = await release.RestoreAsync();
        (await sandbox.RunAsync("migrate")).EnsureSuccess();
        string planId = (string)release.Events.First(sent => (string?)sent["tripId"] == "joins")["planId"]!;

        ProcessResult plan = (await sandbox.RunAsync("replay", "--plan", planId)).EnsureSuccess();
        ProcessResult batch = (await sandbox.RunAsync("replay", "--batch", "join", "--out", "-")).EnsureSuccess();

        Assert.Equal(costOfJoining, (double)JsonNode.Parse(plan.Output)!["cost"]!);
        JsonNode replayed = JsonNode.Parse(batch.Output)!["trips"]!.AsArray().Single(trip => (string?)trip!["tripId"] == "joins")!;
        Assert.Equal(costOfJoining, (double)replayed["cost"]!);
    }

    /// <summary>Each trip's last event is made anew from its stored revision.</summary>
    private static async Task AssertRepublishedAsync(Release release, Sandbox sandbox)
    {
        await sandbox.ExecuteAsync("DELETE FROM outbox");

        (await sandbox.RunAsync("republish", "--from", "2026-01-01")).EnsureSuccess();

        List<JsonNode> made = await sandbox.QueryAsync("SELECT body FROM outbox", row => JsonNode.Parse(row.GetFieldValue<byte[]>(0))!);
        IEnumerable<JsonNode> lastEvents = release.Events
            .Where(sent => sent["revision"] is not null)
            .GroupBy(sent => $"{sent["pool"]}/{sent["tripId"]}", (_, revisions) => revisions.Last());
        Assert.All(lastEvents, last => JsonPromise.AssertKept(last, made.Find(each => $"{each["eventId"]}" == $"{last["eventId"]}")));
    }
}
