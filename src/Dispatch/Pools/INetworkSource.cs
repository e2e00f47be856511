using VppWorker.Solver.Networks;

namespace VppWorker.Dispatch.Pools;

/// <summary>The stored versions of the road networks.</summary>
internal interface INetworkSource
{
    /// <summary>The last version of a name that was imported by then, or by now if no time is given; null if there is none.</summary>
    Task<NetworkVersion?> LatestAsync(string name, DateTimeOffset? asOf, CancellationToken cancellation);

    Task<RoadNetwork> GetAsync(int id, CancellationToken cancellation);
}

/// <summary>One stored version of a network.</summary>
internal sealed record NetworkVersion(int Id, RoadNetwork Roads);
