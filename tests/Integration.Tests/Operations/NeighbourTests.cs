using RabbitMQ.Client;
using VppWorker.Contracts.Messages;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Operations;

/// <summary>What subscribers and operators do to the broker that a worker shares with them.</summary>
public sealed class NeighbourTests
{
    private readonly SampleLoad load = new(1);

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_full_subscriber_queue_holds_up_nobody_else_and_gets_its_events_once_it_has_room()
    {
        await using Sandbox sandbox = await Sandbox.CreateAsync();
        using var telemetry = new OtlpCollector(sandbox);
        var probe = new HealthProbe(sandbox);
        (ChildProcess worker, EventCollector events) = await StartAsync(sandbox, tripsPerWindow: 60);
        IChannel channel = await sandbox.Broker.ChannelAsync();
        await DeclareAsync(channel, "slow", new() { ["x-max-length"] = 10, ["x-overflow"] = "reject-publish" });
        await channel.QueueBindAsync("slow", Topology.Events, "#", cancellationToken: Cancellation);

        await sandbox.Broker.PublishAsync(load.Batch(60));
        await events.WaitForAsync(EventTypes.PlanCompleted);
        await sandbox.Broker.PublishAsync(load.Batch(60, "other"));

        await events.WaitForAsync(EventTypes.PlanCompleted, 2);
        await worker.WaitForLogAsync("The broker refuses events");
        await Eventually.TrueAsync(() => telemetry.Gauge("vpp.outbox.refused") == 112, () => "the refused events in the metric");
        Assert.Contains("The broker refuses events: 112 wait", (await sandbox.RunAsync("status")).EnsureSuccess().Output);
        await probe.ReadyAsync();
        Assert.InRange(events.Deliveries.Count - events.All.Count, 0, 15);

        HashSet<string?> taken = [];
        while (taken.Count < 122)
            taken.Add((await sandbox.Broker.TakeAsync("slow", 1))[0].BasicProperties.MessageId);
        Assert.Equal(events.All.Select(received => received["eventId"]).Order(), taken.Order());
        Assert.Contains(telemetry.Spans, span => span.Name == "send vpp.events:platoon.assignment" && span.Tag("error.type") == "refused");
    }

    [Fact]
    public async Task A_publisher_that_keeps_being_refused_connects_anew()
    {
        await using Sandbox sandbox = await Sandbox.CreateAsync();
        await StartAsync(sandbox, tripsPerWindow: 1);
        IChannel channel = await sandbox.Broker.ChannelAsync();
        await DeclareAsync(channel, "full", new() { ["x-max-length"] = 0, ["x-overflow"] = "reject-publish" });
        await channel.QueueBindAsync("full", Topology.Events, "#", cancellationToken: Cancellation);
        string[] before = await PublishersAsync();
        Assert.NotEmpty(before);

        await sandbox.Broker.PublishAsync(load.Batch(1));

        await Eventually.TrueAsync(
            async () => await PublishersAsync() is [string only] && !before.Contains(only), () => "a new connection in place of the old");

        async Task<string[]> PublishersAsync()
        {
            string all = await sandbox.Servers.RabbitMqCtlAsync("list_connections", "--silent", "vhost", "name", "client_properties");
            return [.. all.Split('\n').Where(line => line.Contains(sandbox.Name) && line.Contains("vpp publisher"))];
        }
    }

    [Fact]
    public async Task A_deleted_dispatch_queue_and_request_exchange_are_declared_again_and_no_event_is_lost()
    {
        await using Sandbox sandbox = await Sandbox.CreateAsync();
        (ChildProcess worker, _) = await StartAsync(sandbox, tripsPerWindow: 3);
        IChannel channel = await sandbox.Broker.ChannelAsync();

        // The collector's queue stays bound, so the broker routes and confirms every event.
        await channel.QueueDeleteAsync(Topology.Dispatch, cancellationToken: Cancellation);
        await sandbox.Broker.PublishAsync("not JSON");
        await worker.WaitForLogAsync("Declaring the exchanges and queues again");
        Assert.Equal(EventTypes.BatchRejected, (await TakeOnceDeclaredAsync(sandbox, 1))[0].RoutingKey);

        await channel.ExchangeDeleteAsync(Topology.Requests, cancellationToken: Cancellation);
        await worker.WaitForLogAsync("no exchange \\u0027vpp.trip-requests");
        await sandbox.Broker.PublishOnceRoutedAsync(load.Batch(3));
        Assert.Equal(3, (await TakeOnceDeclaredAsync(sandbox, 4)).Count(message => message.RoutingKey == EventTypes.PlatoonAssignment));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task No_event_is_dropped_however_often_the_dispatch_consumer_dies(bool isOfReleaseOne)
    {
        await using Sandbox sandbox = await Sandbox.CreateAsync();
        // A policy outranks the queue's own argument, on every version.
        await sandbox.SetPolicyAsync(@"^vpp\.dispatch$", "delivery-limit", 2);
        int earlier = isOfReleaseOne ? await FillQueueOfReleaseOneAsync(sandbox) : 0;
        (ChildProcess worker, EventCollector events) = await StartAsync(sandbox, tripsPerWindow: 5);
        if (isOfReleaseOne)
            await worker.WaitForLogAsync($"and kept its {earlier} events");
        await sandbox.Broker.PublishAsync(load.Batch(5));
        await events.WaitForAsync(EventTypes.PlanCompleted);

        // Twice over the limit: an event that has come back once must do so again.
        int all = earlier + 6;
        for (int death = 0; death < 7; death++)
        {
            await Eventually.TrueAsync(async () => await sandbox.Broker.CountAsync(Topology.Dispatch) == all, () => $"all {all} events");
            await using var consumer = new BrokerClient(sandbox.RabbitMqUrl);
            IChannel channel = await consumer.ChannelAsync();
            for (int held = 0; held < all; held++)
                Assert.NotNull(await channel.BasicGetAsync(Topology.Dispatch, autoAck: false, Cancellation));
        }

        List<BasicGetResult> kept = await sandbox.Broker.TakeAsync(Topology.Dispatch, all);
        Assert.Equal(all, kept.DistinctBy(message => message.BasicProperties.MessageId).Count());
        Assert.Equal(earlier + 5, kept.Count(message => message.RoutingKey == EventTypes.PlatoonAssignment));
        Assert.Contains("events back in vpp.dispatch", worker.Error);
    }

    [Fact]
    public async Task A_request_queue_with_a_dead_letter_exchange_a_list_of_brokers_and_a_database_url_all_work()
    {
        await using Sandbox sandbox = await Sandbox.CreateAsync();
        var ownArguments = new Dictionary<string, object?> { ["x-queue-type"] = "quorum", ["x-dead-letter-exchange"] = "ours" };
        await DeclareAsync(await sandbox.Broker.ChannelAsync(), Topology.Requests, ownArguments);
        (string host, int postgresPort, int amqpPort, _, _, string password) = sandbox.Servers.Addresses;
        string nobody = $"127.0.0.1:{FreePort.Next()}";
        sandbox.Settings["ConnectionStrings:RabbitMq"] = $"amqp://vpp:{password}@{nobody},{host}:{amqpPort}/{sandbox.Name}";
        sandbox.Settings["ConnectionStrings:Postgres"] = $"postgres://vpp:{password}@{nobody},{host}:{postgresPort}/{sandbox.Name}";
        (_, EventCollector events) = await StartAsync(sandbox, tripsPerWindow: 1);

        await sandbox.Broker.PublishAsync(load.Batch(1));

        await events.WaitForAsync(EventTypes.PlatoonAssignment);
        // The queue is still the operator's: the broker refuses a declaration with other arguments than it has.
        Assert.Equal(1u, (await DeclareAsync(await sandbox.Broker.ChannelAsync(), Topology.Requests, ownArguments)).ConsumerCount);
    }

    private static async Task<(ChildProcess, EventCollector)> StartAsync(Sandbox sandbox, int tripsPerWindow)
    {
        sandbox.Settings["Window:MaxTrips"] = $"{tripsPerWindow}";
        sandbox.Settings["Planning:Effort"] = "0.01";
        ChildProcess worker = await sandbox.StartWorkerAsync();
        await SampleLoad.ImportAsync(sandbox);
        return (worker, await sandbox.CollectEventsAsync());
    }

    private static Task<QueueDeclareOk> DeclareAsync(IChannel channel, string queue, Dictionary<string, object?> arguments) =>
        channel.QueueDeclareAsync(queue, durable: true, exclusive: false, autoDelete: false, arguments, cancellationToken: Cancellation);

    private static async Task<List<BasicGetResult>> TakeOnceDeclaredAsync(Sandbox sandbox, int count)
    {
        await Eventually.TrueAsync(
            () => sandbox.ScalarAsync<bool>("SELECT count(*) > 0 AND bool_and(sent_at IS NOT NULL) FROM outbox"), () => "the relay");
        return await sandbox.Broker.TakeAsync(Topology.Dispatch, count);
    }

    private static async Task<int> FillQueueOfReleaseOneAsync(Sandbox sandbox)
    {
        const int Events = 3;
        IChannel channel = await sandbox.Broker.ChannelAsync();
        await channel.ExchangeDeclareAsync(Topology.Events, ExchangeType.Topic, durable: true, cancellationToken: Cancellation);
        await DeclareAsync(channel, Topology.Dispatch, new() { ["x-queue-type"] = "quorum", ["x-message-ttl"] = 86_400_000 });
        await channel.QueueBindAsync(Topology.Dispatch, Topology.Events, "#", cancellationToken: Cancellation);
        for (int index = 0; index < Events; index++)
        {
            var properties = new BasicProperties { MessageId = $"earlier-{index}", Persistent = true };
            await channel.BasicPublishAsync(
                Topology.Events, EventTypes.PlatoonAssignment, true, properties, "{}"u8.ToArray(), Cancellation);
        }

        return Events;
    }
}
