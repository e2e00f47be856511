using VppWorker.Dispatch.Pools;
using VppWorker.Solver.Networks;

namespace VppWorker.Dispatch.Simulation;

/// <summary>A network that every name means, and that has no other version.</summary>
internal sealed class OneNetwork(RoadNetwork network) : INetworkSource
{
    public Task<NetworkVersion?> LatestAsync(string name, DateTimeOffset? asOf, CancellationToken cancellation) =>
        Task.FromResult<NetworkVersion?>(new NetworkVersion(1, network));

    public Task<RoadNetwork> GetAsync(int id, CancellationToken cancellation) => Task.FromResult(network);
}
