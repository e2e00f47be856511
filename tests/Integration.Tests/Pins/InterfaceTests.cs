using System.Collections.Concurrent;
using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using RabbitMQ.Client.Exceptions;
using VppWorker.Contracts;
using VppWorker.Contracts.Messages;
using VppWorker.Contracts.Plans;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Pins;

/// <summary>A release's messages, flags and settings are still read, and answered with the same fields.</summary>
public sealed class InterfaceTests
{
    /// <summary>What differs from run to run, or with the solver's version and its choice among equal leaders.</summary>
    private static readonly string[] Unsteady =
    [
        "eventId", "occurredAt", "planId", "windowId", "solveSeconds", "solverVersion", "workDone", "message",
        "platoonId", "members", "position", "cost", "followerMetres",
    ];

    /// <summary>Each command's help, which is asked for once for all releases.</summary>
    private static readonly ConcurrentDictionary<string, Task<string>> Helps = [];

    private static readonly Dictionary<string, Type> EventClasses = new()
    {
        ["platoon.assignment"] = typeof(PlatoonAssignment),
        ["trip.cancelled"] = typeof(TripCancelled),
        ["trip.rejected"] = typeof(TripRejected),
        ["batch.rejected"] = typeof(BatchRejected),
        ["plan.completed"] = typeof(PlanCompleted),
    };

    [Theory]
    [MemberData(nameof(Release.Names), MemberType = typeof(Release))]
    public async Task Its_batches_get_the_events_that_they_got(string name)
    {
        var release = Release.Named(name);
        await using PinnedWorker worker = await PinnedWorker.StartAsync(release, await release.ImportAsync());

        foreach ((string file, JsonNode? recorded) in release.Recorded("events.json").AsObject())
            await SendAgainAsync(release, worker, release.Input(file), recorded!.AsArray()!);

        JsonNode[] sent = [.. worker.Events.All.Select(received => JsonNode.Parse(received.Body)!)];
        JsonPromise.AssertFieldsKept(release.Events, sent);
        var meanings = new TripMeanings(release);
        Assert.All(release.Events.Concat(sent).Where(each => (string?)each["type"] == EventTypes.PlatoonAssignment), meanings.AssertHold);
        await worker.AssertBooksBalanceAsync();
        Assert.Empty(worker.Errors);
    }

    [Theory]
    [MemberData(nameof(Release.Names), MemberType = typeof(Release))]
    public void The_contracts_read_its_events_and_plans_whole(string name)
    {
        var release = Release.Named(name);
        JsonNode[] events = [.. release.Events];
        JsonNode[] plans =
        [
            .. release.Recorded("commands.json").AsObject().Select(command => command.Value).OfType<JsonObject>(),
            .. release.CommandsOnFiles.Select(command => release.Recorded($"{command}-with-flags.json")),
        ];

        Assert.Equal(EventClasses.Keys.Order(), events.Select(sent => (string)sent["type"]!).Distinct().Order());
        Assert.All(events, sent => AssertSurvives(sent, EventClasses[(string)sent["type"]!]));
        Assert.All(plans, plan => AssertSurvives(plan, typeof(PlanDocument)));
    }

    [Theory]
    [MemberData(nameof(Release.Names), MemberType = typeof(Release))]
    public async Task Every_command_still_has_its_flags(string name)
    {
        var release = Release.Named(name);
        foreach ((string command, JsonNode? flags) in release.Recorded("flags.json").AsObject())
        {
            string help = await Helps.GetOrAdd(command, HelpOfAsync);

            Assert.All(flags!.AsArray(), flag => Assert.Matches(new Regex($@"^  (-\S+, )*{flag}[ ,]", RegexOptions.Multiline), help));
        }
    }

    [Theory]
    [MemberData(nameof(Release.Names), MemberType = typeof(Release))]
    public async Task Its_flags_give_the_plans_that_they_gave(string name)
    {
        var release = Release.Named(name);
        Assert.NotEmpty(release.CommandsOnFiles);
        foreach (string command in release.CommandsOnFiles)
        {
            string[] flags = release.Input($"{command}-flags.txt").Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries);
            await using ChildProcess vpp = Vpp.Start([command, .. flags], [], release.InputFolder);

            JsonNode plan = JsonNode.Parse((await vpp.WaitForExitAsync()).EnsureSuccess().Output)!;

            JsonNode recorded = release.Recorded($"{command}-with-flags.json");
            JsonPromise.AssertKept(recorded.Without(release.ChosenBySolver), plan, Unsteady);
            JsonPromise.AssertFieldsKept([recorded], [plan]);
            Assert.All([recorded, plan], new TripMeanings(release).AssertHoldInPlan);
        }
    }

    /// <summary>A worker refuses to start on a key that it does not know, so starting shows that it knows them all.</summary>
    [Theory]
    [MemberData(nameof(Release.Names), MemberType = typeof(Release))]
    public async Task A_worker_takes_all_of_its_settings(string name)
    {
        var release = Release.Named(name);
        await using Sandbox sandbox = await release.ImportAsync();
        int healthPort = FreePort.Next();
        sandbox.WriteFile("appsettings.json", release.Input("settings.json"));
        sandbox.Settings["Health:Port"] = $"{healthPort}";
        File.Copy(sandbox.Servers.CertificateFile, Path.Combine(sandbox.Folder, "authority.pem"));
        EventCollector events = await sandbox.CollectEventsAsync();

        await sandbox.StartWorkerAsync();
        await sandbox.Broker.PublishAsync(release.Input("*-unplanned-window.json"));

        string planId = (await events.WaitForAsync(EventTypes.PlanCompleted))[0]["planId"]!;
        JsonNode options = JsonNode.Parse((await sandbox.RunAsync("show", planId)).EnsureSuccess().Output)!["options"]!;
        foreach ((string key, JsonNode? value) in JsonNode.Parse(release.Input("settings.json"))!["Planning"]!.AsObject())
            JsonPromise.AssertKept(value, options[JsonNamingPolicy.CamelCase.ConvertName(key)]);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using HttpResponseMessage health =
            await http.GetAsync($"http://127.0.0.1:{healthPort}/health/live", TestContext.Current.CancellationToken);
        Assert.Equal(HttpStatusCode.OK, health.StatusCode);
        await Assert.ThrowsAsync<OperationInterruptedException>(() => sandbox.Broker.CountAsync("vpp.dispatch"));
    }

    /// <summary>Sends a batch at its own time, and compares the answers with the recorded ones.</summary>
    private static async Task SendAgainAsync(Release release, PinnedWorker worker, string batch, IEnumerable<JsonNode> recorded)
    {
        worker.AdvanceTo((DateTimeOffset?)JsonNode.Parse(batch)!["sentAt"] ?? default);
        await worker.SettleAsync();
        HashSet<ReceivedEvent> earlier = [.. worker.Events.All];

        await worker.Sandbox.Broker.PublishAsync(batch);

        // Which other trips a batch disturbs follows from the plan.
        foreach (JsonNode expected in recorded.Where(expected => release.ChosenBySolver.Count == 0 || IsAddressed(expected)))
        {
            List<ReceivedEvent> sent = await worker.Events.WaitForAsync(sent =>
                !earlier.Contains(sent) && sent.RoutingKey == (string?)expected["type"] && sent["tripId"] == (string?)expected["tripId"]);
            JsonPromise.AssertKept(expected.Without(release.ChosenBySolver), JsonNode.Parse(Assert.Single(sent).Body), Unsteady);
        }

        bool IsAddressed(JsonNode answer) => answer["tripId"] is not { } tripId || batch.Contains($"\"{tripId}\"", StringComparison.Ordinal);
    }

    private static async Task<string> HelpOfAsync(string command) =>
        (await Vpp.RunAsync([.. command.Split(' '), "--help"])).EnsureSuccess().Output;

    private static void AssertSurvives(JsonNode recorded, Type type)
    {
        object? read = recorded.Deserialize(type, ContractJson.Options);
        JsonPromise.AssertKept(recorded, JsonNode.Parse(JsonSerializer.Serialize(read, type, ContractJson.Options)));
    }
}
