using System.Text;
using System.Text.Json;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;
using VppWorker.Contracts;
using VppWorker.Contracts.Messages;
using VppWorker.Integration.Tests.Faults;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Operations;

public sealed class PoisonTests
{
    private const string Envelope = "application/vnd.masstransit+json";

    private readonly SampleLoad load = new(1);

    [Fact]
    public async Task Each_poison_message_is_answered_and_kept_and_blocks_nothing()
    {
        (string Body, string? ContentType)[] poison =
        [
            ("trips,please", "text/csv"),
            ("", "application/json"),
            ("", null),
            ("{}", "application/json"),
            ("null", Envelope),
            ("<batch/>", "application/vnd.masstransit+xml"),
            ("""{"messageType": ["urn:message:Shop:OrderPlaced"], "message": {"orderId": 7}}""", Envelope),
            ("""{"batchId": "a\u0000b", "network": "germany", "trips": []}""", "application/json"),
            ("""{"batchId": "nan", "network": "germany", "trips": [{"tripId": "a", "origin": {"lon": NaN, "lat": 0}}]}""", null),
            ($$"""{"batchId": "deep", "network": "germany", "trips": {{new string('[', 5000)}}{{new string(']', 5000)}}}""", null),
            ($$"""{"batchId": "large", "network": "germany", "trips": [{{string.Join(',', Enumerable.Repeat("{}", 50_001))}}]}""", null),
        ];
        await using Sandbox sandbox = await Sandbox.CreateAsync();
        (_, EventCollector events) = await StartAsync(sandbox, tripsPerWindow: 1);

        foreach ((string body, string? contentType) in poison)
        {
            await sandbox.Broker.PublishAsync(
                body, new BasicProperties { ContentType = contentType, Expiration = "60000", UserId = "vpp" });
        }

        await sandbox.Broker.PublishAsync(load.Batch(1));

        await events.WaitForAsync(EventTypes.PlatoonAssignment);
        Assert.Equal(poison.Length, (await events.WaitForAsync(EventTypes.BatchRejected, poison.Length)).Count);
        List<BasicGetResult> kept = await sandbox.Broker.TakeAsync(BrokerClient.RequestErrors, poison.Length);
        Assert.Equal(poison.Order(), kept.Select(m => (Encoding.UTF8.GetString(m.Body.Span), m.BasicProperties.ContentType)).Order());
        Assert.All(kept, message => Assert.True(
            message.BasicProperties.Headers!.ContainsKey("vpp-error") && message.BasicProperties.Expiration is null));
        await Assert.ThrowsAsync<OperationInterruptedException>(() => sandbox.Broker.CountAsync($"{BrokerClient.Requests}_skipped"));
    }

    [Fact]
    public async Task Poison_is_kept_though_its_headers_leave_no_room_for_the_cause()
    {
        await using Sandbox sandbox = await Sandbox.CreateAsync();
        await sandbox.StartWorkerAsync();

        await sandbox.Broker.PublishAsync("not JSON", WithHeaders(("padding", new string('x', 130_900))));

        BasicGetResult kept = (await sandbox.Broker.TakeAsync(BrokerClient.RequestErrors, 1))[0];
        Assert.Equal("not JSON", Encoding.UTF8.GetString(kept.Body.Span));
    }

    [Fact]
    public async Task A_good_batch_is_planned_however_it_is_labelled()
    {
        BasicProperties[] labels =
        [
            new(),
            new() { ContentType = "text/plain" },
            new() { ContentType = "application/json; charset=utf-8", ContentEncoding = "utf-8" },
            new() { ContentType = "not a; content type=" },
            new() { ContentType = Envelope },
            new() { MessageId = "not-a-guid", CorrelationId = "nor this", ReplyTo = "not a queue" },
            WithHeaders(("MT-MessageType", "urn:message:Shop:OrderPlaced"), ("MessageId", 7), ("Content-Type", 1)),
            WithHeaders(("traceparent", "00-zz"), ("MT-Activity-Id", 3.5), ("x-delivery-count", "many"), ("nothing", null)),
            new() { Timestamp = new AmqpTimestamp(long.MaxValue) },
        ];
        await using Sandbox sandbox = await Sandbox.CreateAsync();
        (_, EventCollector events) = await StartAsync(sandbox, tripsPerWindow: labels.Length * 2);

        foreach (BasicProperties label in labels)
        {
            await sandbox.Broker.PublishAsync(load.Batch(1), label);
            string batch = JsonSerializer.Serialize(load.Batch(1), ContractJson.Options);
            await sandbox.Broker.PublishAsync(
                $$"""{"messageId": "7", "messageType": ["urn:message:Fleet:Trips"], "message": {{batch}}}""", label);
        }

        Assert.Equal(labels.Length * 2, (await events.WaitForAsync(EventTypes.PlatoonAssignment, labels.Length * 2)).Count);
        Assert.Equal(0, await sandbox.Broker.CountAsync(BrokerClient.RequestErrors));
    }

    [Fact]
    public async Task A_message_that_keeps_failing_is_set_aside_and_retry_puts_it_back()
    {
        await using Sandbox sandbox = await Sandbox.CreateAsync();
        (ChildProcess worker, EventCollector events) = await StartAsync(sandbox, tripsPerWindow: 2);
        TripBatch failing = load.Batch(2);
        await sandbox.ExecuteAsync($"alter table batches add constraint broken check (batch_id <> '{failing.BatchId}')");

        await sandbox.Broker.PublishAsync(failing);
        await sandbox.Broker.PublishAsync("not JSON");
        Assert.Contains(await events.WaitForAsync(EventTypes.BatchRejected, 2), refusal => refusal["batchId"] == failing.BatchId);
        await Eventually.TrueAsync(async () => await sandbox.Broker.CountAsync(BrokerClient.RequestErrors) == 2, () => "two dead letters");
        string status = (await sandbox.RunAsync("status")).EnsureSuccess().Output;
        Assert.Matches(@"vpp\.trip-requests_error +2 ", status);
        Assert.Contains(failing.BatchId, status);
        Assert.NotEmpty(Audit.FailedAttemptsIn(worker.Error));

        await sandbox.ExecuteAsync("alter table batches drop constraint broken");
        Assert.Equal(2, (await sandbox.RunAsync("retry", "--batch", "unheard-of")).ExitCode);
        Assert.Contains("vpp.trip-requests: 1 put back", (await sandbox.RunAsync("retry", "--batch", failing.BatchId)).Error);
        await events.WaitForAsync(EventTypes.PlatoonAssignment, 2);

        Assert.Contains("vpp.trip-requests: 1 put back", (await sandbox.RunAsync("retry")).EnsureSuccess().Error);
        Assert.Equal("not JSON"u8.ToArray(), (await sandbox.Broker.TakeAsync(BrokerClient.RequestErrors, 1))[0].Body.ToArray());
    }

    private static BasicProperties WithHeaders(params (string, object?)[] headers) => new() { Headers = headers.ToDictionary() };

    private static async Task<(ChildProcess Worker, EventCollector Events)> StartAsync(Sandbox sandbox, int tripsPerWindow)
    {
        sandbox.Settings["Window:MaxTrips"] = $"{tripsPerWindow}";
        ChildProcess worker = await sandbox.StartWorkerAsync();
        await SampleLoad.ImportAsync(sandbox);
        return (worker, await sandbox.CollectEventsAsync());
    }
}
