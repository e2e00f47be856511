using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using RabbitMQ.Client;
using VppWorker.Contracts;
using VppWorker.Contracts.Messages;
using VppWorker.Contracts.Plans;
using VppWorker.Formats.Batches;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Messages;

public sealed class SchemaTests
{
    private static readonly string SampleBatch = File.ReadAllText(Repository.PathOf("samples/batch.json"));

    [Fact]
    public async Task A_real_workers_events_of_every_type_and_its_plan_match_their_schemas()
    {
        await using Sandbox sandbox = await SampleWorker.StartAsync();
        EventCollector events = await sandbox.CollectEventsAsync();
        await sandbox.Broker.PublishAsync(SampleBatch);
        string planId = (await events.WaitForAsync(EventTypes.PlanCompleted))[0]["planId"]!;
        await sandbox.Broker.PublishAsync(
            """{"batchId": "2", "network": "germany", "cancel": ["hamburg-munich"], "trips": [{"tripId": "x"}]}""");
        await sandbox.Broker.PublishAsync("not JSON");
        foreach (string type in Schemas.EventTypes)
            await events.WaitForAsync(type);

        Assert.Equal(ConstantsOf(typeof(EventTypes)).Order(), Schemas.EventTypes.Order());
        Assert.Contains(
            events.OfType(EventTypes.PlatoonAssignment),
            assignment => assignment.Json.GetProperty("platoons").GetArrayLength() > 0);
        foreach (ReceivedEvent received in events.All)
        {
            (_, string payloadFile, JsonSchema headers) = Schemas.Channel(received.RoutingKey);
            Assert.Empty(Schemas.FaultsOf(Encoding.UTF8.GetString(received.Body), payloadFile));
            Assert.Empty(Schemas.FaultsOf(JsonSerializer.Serialize(new { traceparent = received.Header("traceparent") }), headers));
            Assert.NotEmpty(Schemas.FaultsOf(Without("eventId", received.Body), payloadFile));
        }

        Assert.Empty(Schemas.FaultsOf((await sandbox.RunAsync("show", planId)).EnsureSuccess().Output, "plan.json"));

        // The broker refuses to declare an exchange again with other properties than it has.
        IChannel channel = await sandbox.Broker.ChannelAsync();
        foreach (JsonNode exchange in Schemas.EventTypes.Append(Topology.Requests).Select(address => Schemas.Channel(address).Exchange))
        {
            (string name, string type) = ((string)exchange["name"]!, (string)exchange["type"]!);
            CancellationToken stop = TestContext.Current.CancellationToken;
            await channel.ExchangeDeclarePassiveAsync(name, stop);
            await channel.ExchangeDeclareAsync(
                name, type, (bool)exchange["durable"]!, (bool)exchange["autoDelete"]!, cancellationToken: stop);
        }
    }

    [Fact]
    public async Task A_route_only_plan_with_a_rejection_matches_its_schema()
    {
        string trips = Path.GetTempFileName();
        File.WriteAllText(trips, "trip_id,origin_node,destination_node\na,Hamburg,Ulm\nb,Bremen,Ulm\nc,Bremen,Atlantis\n");

        ProcessResult plan = await Vpp.RunAsync("plan", "--network", Repository.PathOf("samples/network.csv"), "--trips", trips);

        File.Delete(trips);
        Assert.Empty(Schemas.FaultsOf(plan.EnsureSuccess().Output, "plan.json"));
    }

    [Theory]
    [InlineData(
        """{"tripId": 7, "origin": {"node": 1}, "destination": {"lon": 9, "lat": 50}, "latestArrival": null, "colour": "red"}""", true)]
    [InlineData("""{"tripId": "a", "origin": {"node": null, "lon": 9, "lat": 50}, "destination": {"node": "2", "lon": null}}""", true)]
    [InlineData("""{"origin": {"node": "1"}, "destination": {"node": "2"}}""", false)]
    [InlineData("""{"tripId": "", "origin": {"node": "1"}, "destination": {"node": "2"}}""", false)]
    [InlineData("""{"tripId": "a", "origin": {"lon": 9}, "destination": {"node": "2"}}""", false)]
    [InlineData("""{"tripId": "a", "origin": [9, 50], "destination": {"node": "2"}}""", false)]
    [InlineData("""{"tripId": "a", "origin": {"node": "1"}, "destination": {"node": "2"}, "latestArrival": "noon"}""", false)]
    [InlineData("""{"tripId": "a", "origin": {"node": 1}, "destination": {"node": 2}, "driver": {"onDutySeconds": 60}}""", true)]
    [InlineData("""{"tripId": "a", "origin": {"node": 1}, "destination": {"node": 2}, "driver": {"onDutySeconds": -1}}""", false)]
    [InlineData("""{"tripId": "a", "origin": {"node": 1}, "destination": {"node": 2}, "driver": "Kim", "fleetId": 7}""", true)]
    [InlineData("""{"tripId": "a", "origin": {"node": 1}, "destination": {"node": 2}, "canLead": "no"}""", false)]
    public void The_batch_schema_and_the_worker_agree_about_a_trip(string trip, bool isValid)
    {
        string batch = $$"""{"batchId": "1", "network": "n", "trips": [{{trip}}]}""";

        Assert.Equal(isValid, Schemas.FaultsOf(batch, Schemas.Channel(Topology.Requests).PayloadFile).Count == 0);
        Assert.Equal(isValid, BatchReader.Read(Encoding.UTF8.GetBytes(batch)) is ReadBatch { Rejected.Count: 0 });
    }

    [Fact]
    public void The_sample_batch_and_the_manuals_examples_match_their_schemas()
    {
        string manual = File.ReadAllText(Repository.PathOf("docs/messages.md"));
        string[] examples = [.. manual.Split("```json").Skip(1).Select(rest => rest.Split("```")[0])];

        Assert.NotEmpty(examples);
        foreach (string json in examples.Append(SampleBatch))
            Assert.Empty(Schemas.FaultsOf(json, Schemas.Channel((string?)JsonNode.Parse(json)!["type"] ?? Topology.Requests).PayloadFile));
        foreach (string code in ConstantsOf(typeof(RejectionCodes)).Concat(ConstantsOf(typeof(BatchRejectionCodes))))
            Assert.Contains($"| `{code}` |", manual);
    }

    [Theory]
    [InlineData(typeof(TripBatch), "trip-batch.json")]
    [InlineData(typeof(TripReport), "trip-batch.json#/definitions/report")]
    [InlineData(typeof(DelayDocument), "common.json#/definitions/delay")]
    [InlineData(typeof(TripRequest), "trip-batch.json#/definitions/trip")]
    [InlineData(typeof(Location), "trip-batch.json#/definitions/location")]
    [InlineData(typeof(DriverHours), "trip-batch.json#/definitions/driver")]
    [InlineData(typeof(MoneySaving), "common.json#/definitions/moneySaving")]
    [InlineData(typeof(PlatoonAssignment), "platoon-assignment.json")]
    [InlineData(typeof(AssignedPlatoon), "platoon-assignment.json#/definitions/assignedPlatoon")]
    [InlineData(typeof(RoutePoint), "platoon-assignment.json#/definitions/routePoint")]
    [InlineData(typeof(TripRejected), "trip-rejected.json")]
    [InlineData(typeof(TripCancelled), "trip-cancelled.json")]
    [InlineData(typeof(BatchRejected), "batch-rejected.json")]
    [InlineData(typeof(PlanCompleted), "plan-completed.json")]
    [InlineData(typeof(PlanDocument), "plan.json")]
    [InlineData(typeof(PlanOptions), "plan.json#/definitions/options")]
    [InlineData(typeof(RejectedTripDocument), "plan.json#/definitions/rejectedTrip")]
    [InlineData(typeof(PlatoonMemberDocument), "common.json#/definitions/member")]
    [InlineData(typeof(WaitDocument), "common.json#/definitions/wait")]
    public void A_schema_describes_the_fields_of_its_type(Type type, string schema) => Assert.Equal(
        ContractJson.Options.GetTypeInfo(type).Properties.Select(field => field.Name).Order(),
        Schemas.FieldsOf(schema).Order());

    private static IEnumerable<string> ConstantsOf(Type type) => type.GetFields().Select(field => (string)field.GetRawConstantValue()!);

    private static string Without(string field, byte[] json)
    {
        JsonObject message = JsonNode.Parse(json)!.AsObject();
        message.Remove(field);
        return message.ToJsonString();
    }
}
