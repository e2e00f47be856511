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

/// <summary>Release 1's messages, flags and settings are still read, and answered with the same fields.</summary>
public sealed class InterfaceTests
{
    /// <summary>What differs from run to run, or with the solver's version and its choice among equal leaders.</summary>
    private static readonly string[] Unsteady =
    [
        "eventId", "occurredAt", "planId", "windowId", "solveSeconds", "solverVersion", "workDone", "message",
        "platoonId", "members", "position", "cost", "followerMetres",
    ];

    private static readonly Dictionary<string, Type> EventClasses = new()
    {
        ["platoon.assignment"] = typeof(PlatoonAssignment),
        ["trip.cancelled"] = typeof(TripCancelled),
        ["trip.rejected"] = typeof(TripRejected),
        ["batch.rejected"] = typeof(BatchRejected),
        ["plan.completed"] = typeof(PlanCompleted),
    };

    [Fact]
    public async Task Its_batches_get_the_events_that_they_got()
    {
        await using Sandbox sandbox = await Sandbox.CreateBlankAsync();
        sandbox.Settings["Window:MaxSeconds"] = "0.1";
        await ImportNetworkAsync(sandbox);
        EventCollector events = await sandbox.CollectEventsAsync();
        await sandbox.StartWorkerAsync();

        foreach ((string file, JsonNode? recorded) in ReleaseOne.Recorded("events.json").AsObject())
        {
            int before = events.All.Count;
            await sandbox.Broker.PublishAsync(ReleaseOne.Input(file));
            List<ReceivedEvent> all = await events.WaitForAsync(_ => true, before + recorded!.AsArray().Count);

            foreach (JsonNode? expected in recorded.AsArray())
            {
                ReceivedEvent sent = Assert.Single(
                    all.Skip(before),
                    sent => sent.RoutingKey == (string?)expected!["type"] && sent["tripId"] == (string?)expected["tripId"]);
                JsonPromise.AssertKept(expected, JsonNode.Parse(sent.Body), Unsteady);
            }
        }
    }

    [Fact]
    public void The_contracts_read_its_events_and_plans_whole()
    {
        JsonNode[] events = [.. ReleaseOne.Recorded("events.json").AsObject().SelectMany(batch => batch.Value!.AsArray())!];
        JsonNode[] plans =
        [
            .. ReleaseOne.Recorded("commands.json").AsObject().Select(command => command.Value).OfType<JsonObject>(),
            ReleaseOne.Recorded("plan-with-flags.json"),
        ];

        Assert.Equal(EventClasses.Keys.Order(), events.Select(sent => (string)sent["type"]!).Distinct().Order());
        Assert.All(events, sent => AssertSurvives(sent, EventClasses[(string)sent["type"]!]));
        Assert.All(plans, plan => AssertSurvives(plan, typeof(PlanDocument)));
    }

    [Fact]
    public async Task Every_command_still_has_its_flags()
    {
        foreach ((string command, JsonNode? flags) in ReleaseOne.Recorded("flags.json").AsObject())
        {
            string help = (await Vpp.RunAsync([.. command.Split(' '), "--help"])).EnsureSuccess().Output;

            Assert.All(flags!.AsArray(), flag => Assert.Matches(new Regex($@"^  (-\S+, )*{flag}[ ,]", RegexOptions.Multiline), help));
        }
    }

    [Fact]
    public async Task Its_flags_give_the_plan_that_they_gave()
    {
        string[] flags = ReleaseOne.Input("plan-flags.txt").Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries);
        await using ChildProcess vpp = Vpp.Start(["plan", .. flags], [], ReleaseOne.InputFolder);

        ProcessResult result = (await vpp.WaitForExitAsync()).EnsureSuccess();

        JsonPromise.AssertKept(ReleaseOne.Recorded("plan-with-flags.json"), JsonNode.Parse(result.Output), Unsteady);
    }

    /// <summary>A worker refuses to start on a key that it does not know, so starting shows that it knows them all.</summary>
    [Fact]
    public async Task A_worker_takes_all_of_its_settings()
    {
        await using Sandbox sandbox = await Sandbox.CreateBlankAsync();
        int healthPort = FreePort.Next();
        sandbox.WriteFile("appsettings.json", ReleaseOne.Input("settings.json"));
        sandbox.Settings["Health:Port"] = $"{healthPort}";
        await ImportNetworkAsync(sandbox);
        EventCollector events = await sandbox.CollectEventsAsync();

        await sandbox.StartWorkerAsync();
        await sandbox.Broker.PublishAsync(ReleaseOne.Input("07-unplanned-window.json"));

        string planId = (await events.WaitForAsync(EventTypes.PlanCompleted))[0]["planId"]!;
        JsonNode options = JsonNode.Parse((await sandbox.RunAsync("show", planId)).EnsureSuccess().Output)!["options"]!;
        foreach ((string key, JsonNode? value) in JsonNode.Parse(ReleaseOne.Input("settings.json"))!["Planning"]!.AsObject())
            JsonPromise.AssertKept(value, options[JsonNamingPolicy.CamelCase.ConvertName(key)]);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using HttpResponseMessage health =
            await http.GetAsync($"http://127.0.0.1:{healthPort}/health/live", TestContext.Current.CancellationToken);
        Assert.Equal(HttpStatusCode.OK, health.StatusCode);
        await Assert.ThrowsAsync<OperationInterruptedException>(() => sandbox.Broker.CountAsync("vpp.dispatch"));
    }

    private static async Task ImportNetworkAsync(Sandbox sandbox)
    {
        string file = Path.Combine(ReleaseOne.InputFolder, "network.csv");
        (await sandbox.RunAsync("network", "import", file, "--name", "valley")).EnsureSuccess();
    }

    private static void AssertSurvives(JsonNode recorded, Type type)
    {
        object? read = recorded.Deserialize(type, ContractJson.Options);
        JsonPromise.AssertKept(recorded, JsonNode.Parse(JsonSerializer.Serialize(read, type, ContractJson.Options)));
    }
}
