using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Faults;

/// <summary>A second pair of servers, for the tests that stop them. Those run one after another.</summary>
[CollectionDefinition(nameof(OwnServers))]
public sealed class OwnServers : ICollectionFixture<OwnServers>, IAsyncDisposable
{
    private Servers? servers;

    internal async Task<Sandbox> CreateSandboxAsync()
    {
        servers ??= await Servers.StartAsync();
        // A failed test may have left one stopped.
        await servers.StartAsync(Service.Postgres);
        await servers.StartAsync(Service.RabbitMq);
        return await Sandbox.CreateBlankAsync(servers);
    }

    public ValueTask DisposeAsync() => servers?.DisposeAsync() ?? ValueTask.CompletedTask;
}
