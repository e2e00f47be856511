using System.Diagnostics;
using Microsoft.Extensions.Logging;
using VppWorker.Dispatch.Pools;
using VppWorker.Solver.Networks;

namespace VppWorker.Persistence.Networks;

/// <summary>
/// The networks in use, up to a number of edges in sum. One is loaded at a time, which also bounds the memory that loading takes.
/// </summary>
internal sealed partial class NetworkCache(Database database, long maxEdges, INetworkFiles files, ILogger? logger = null)
    : INetworkSource, IDisposable
{
    /// <summary>What even the smallest network weighs, so that their number is bounded too.</summary>
    private const int LeastWeight = 1000;

    /// <summary>A prepared network stays in its file, whose pages the system may drop. So many of its edges weigh as one.</summary>
    private const int MappedEdgesPerEdge = 16;

    private readonly BoundedCache<int, RoadNetwork> loaded =
        new(maxEdges, network => Math.Max(LeastWeight, network.EdgeCount / (network.Hierarchy is null ? 1 : MappedEdgesPerEdge)));
    private readonly SemaphoreSlim loading = new(1);

    /// <summary>Called whenever the fetch of a prepared network has got further.</summary>
    public Action? GotOn { get; init; }

    public async Task<NetworkVersion?> LatestAsync(string name, DateTimeOffset? asOf, CancellationToken cancellation)
    {
        List<int> ids = await database.QueryAsync(
            "SELECT id FROM networks WHERE name = $1 AND imported_at <= $2 ORDER BY version DESC LIMIT 1",
            [name, asOf ?? DateTimeOffset.MaxValue],
            row => row.GetInt32(0),
            cancellation);
        return ids is [var id] ? new NetworkVersion(id, await GetAsync(id, cancellation)) : null;
    }

    public async Task<RoadNetwork> GetAsync(int id, CancellationToken cancellation)
    {
        if (loaded.TryGet(id, out RoadNetwork? network))
            return network;

        await loading.WaitAsync(cancellation);
        try
        {
            if (loaded.TryGet(id, out network))
                return network;
            var watch = Stopwatch.StartNew();
            network = await Task.Run(() => Load(id, cancellation), cancellation);
            loaded.Add(id, network);
            if (logger is not null)
                LogLoaded(logger, id, network.EdgeCount, watch.Elapsed.TotalSeconds);
            return network;
        }
        finally
        {
            loading.Release();
        }
    }

    public void Dispose() => loading.Dispose();

    private RoadNetwork Load(int id, CancellationToken cancellation) => database.FindFile(id) is (string name, Guid fileId)
        ? files.Open(name, fileId, file => database.FetchFile(id, file, GotOn, cancellation), cancellation)
        : database.LoadRows(id, cancellation);

    [LoggerMessage(LogLevel.Information, "Loaded network {NetworkId} with {Edges} edges in {Seconds:0.00} s")]
    private static partial void LogLoaded(ILogger logger, int networkId, int edges, double seconds);
}
