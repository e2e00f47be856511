using System.Text.Json;
using RabbitMQ.Client;
using RabbitMQ.Client.Events;
using VppWorker.Contracts;
using VppWorker.Contracts.Messages;
using Xunit;

namespace Example;

public sealed class DispatchTests(WorkerFixture worker) : IClassFixture<WorkerFixture>
{
    [Fact]
    public async Task TrucksOnOneRoadFormAPlatoon()
    {
        CancellationToken stop = TestContext.Current.CancellationToken;
        await using IConnection connection = await new ConnectionFactory { Uri = worker.RabbitMqUrl }.CreateConnectionAsync(stop);
        await using IChannel channel = await connection.CreateChannelAsync(cancellationToken: stop);

        // Your own code, which publishes the trips, goes here.
        await channel.BasicPublishAsync(Topology.Requests, "", await File.ReadAllBytesAsync(worker.SampleBatch, stop), stop);

        var answer = new TaskCompletionSource<PlatoonAssignment>(TaskCreationOptions.RunContinuationsAsynchronously);
        var consumer = new AsyncEventingBasicConsumer(channel);
        consumer.ReceivedAsync += (_, delivery) =>
        {
            if (delivery.RoutingKey == EventTypes.PlatoonAssignment
                && JsonSerializer.Deserialize<PlatoonAssignment>(delivery.Body.Span, ContractJson.Options)
                    is { TripId: "hamburg-munich" } found)
            {
                answer.TrySetResult(found);
            }

            return Task.CompletedTask;
        };
        await channel.BasicConsumeAsync(Topology.Dispatch, autoAck: true, consumer, stop);

        PlatoonAssignment assignment = await answer.Task.WaitAsync(TimeSpan.FromMinutes(1), stop);
        Assert.NotEmpty(assignment.Platoons);
        Assert.True(assignment.Share < assignment.SoloCost);
    }
}
