using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using RabbitMQ.Client;
using VppWorker.Worker.Hosting;

namespace VppWorker.Worker.Messaging;

internal static class BusRegistration
{
    /// <summary>How long a stopping worker lets the messages in hand finish. The rest go back to their queue.</summary>
    private static readonly TimeSpan FinishWithin = TimeSpan.FromSeconds(2);

    public static void AddBus(this IServiceCollection services, WorkerSettings settings)
    {
        services.Configure<MassTransitHostOptions>(options =>
        {
            options.WaitUntilStarted = true;
            options.ConsumerStopTimeout = FinishWithin;
            options.StopTimeout = FinishWithin * 2;
        });
        services.AddMassTransit(bus =>
        {
            bus.DisableUsageTelemetry();
            bus.ConfigureHealthCheckOptions(health => health.Name = "broker");
            bus.UsingRabbitMq((context, rabbit) =>
            {
                ConfigureHost(rabbit, settings.RabbitMq);
                rabbit.ClearSerialization();
                rabbit.AddSerializer(new RawDeserializer());
                rabbit.AddDeserializer(new RawDeserializer(), isDefault: true);
                foreach (IDeliveryHandler handler in context.GetServices<IDeliveryHandler>())
                {
                    int concurrency = handler.Queue is Queues.PlanWindows or Queues.PlanUrgent
                        ? settings.Broker.PlanConcurrency
                        : settings.Broker.IntakeConcurrency;
                    AddEndpoint(rabbit, handler.Queue, ActivatorUtilities.CreateInstance<QueueConsumer>(context, handler), concurrency);
                }
            });
        });
    }

    private static void ConfigureHost(IRabbitMqBusFactoryConfigurator rabbit, BrokerAddress address) =>
        rabbit.Host(address.Nodes[0].Host, (ushort)address.Nodes[0].Port, address.Login.VirtualHost, "vpp consumer", host =>
        {
            host.Username(address.Login.User);
            host.Password(address.Login.Password);
            host.Heartbeat(address.Patience.Heartbeat);
            // The nodes and their TLS are ours. MassTransit would try one node an attempt, and accept a certificate that nobody signed.
            host.OnRefreshConnectionFactory = factory => AimAsync(factory, address);
        });

    private static async Task AimAsync(ConnectionFactory factory, BrokerAddress address)
    {
        try
        {
            await address.Dialer.AimAsync(factory);
        }
        catch (Exception error)
        {
            // MassTransit tries again after a failure of its own type.
            throw new RabbitMqConnectionException($"Cannot use the broker at {address}", error);
        }
    }

    private static void AddEndpoint(IRabbitMqBusFactoryConfigurator rabbit, string queue, QueueConsumer consumer, int concurrency) =>
        rabbit.ReceiveEndpoint(queue, endpoint =>
        {
            // The publisher declares the queue. MassTransit would fail on one that an operator has given other arguments.
            endpoint.BindQueue = false;
            // No message waits in a worker: the backlog stays in the broker, where any replica can take it.
            endpoint.PrefetchCount = concurrency;
            endpoint.ConfigureConsumeTopology = false;
            endpoint.PublishFaults = false;
            // The consumer fills the error queue itself. What escapes it is a stop or a lost connection, and goes back to the queue.
            endpoint.RethrowFaultedMessages();
            endpoint.ThrowOnSkippedMessages();
            endpoint.Handler<RawMessage>(consumer.ConsumeAsync);
        });
}
