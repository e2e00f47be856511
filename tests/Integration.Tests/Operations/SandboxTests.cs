using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Operations;

public sealed class SandboxTests
{
    [Fact]
    public async Task Sandboxes_share_neither_tables_nor_queues()
    {
        await using Sandbox one = await Sandbox.CreateBlankAsync();
        await using Sandbox other = await Sandbox.CreateBlankAsync();

        await one.ExecuteAsync("create table mine ()");
        IChannel channel = await one.Broker.ChannelAsync();
        await channel.QueueDeclareAsync("mine", true, false, false, cancellationToken: TestContext.Current.CancellationToken);

        Assert.Equal(0, await one.Broker.CountAsync("mine"));
        Assert.False(await other.ScalarAsync<bool>("select to_regclass('mine') is not null"));
        await Assert.ThrowsAsync<OperationInterruptedException>(() => other.Broker.CountAsync("mine"));
    }
}
