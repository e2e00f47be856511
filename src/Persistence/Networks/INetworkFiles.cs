using VppWorker.Solver.Networks;

namespace VppWorker.Persistence.Networks;

/// <summary>Where a process keeps its copies of the prepared networks that the database holds.</summary>
internal interface INetworkFiles
{
    /// <param name="name">The network's name.</param>
    /// <param name="fileId">It stands for one content, in every database.</param>
    /// <param name="fetch">Writes that content, where there is no sound copy.</param>
    /// <param name="cancellation">Makes it throw.</param>
    RoadNetwork Open(string name, Guid fileId, Action<Stream> fetch, CancellationToken cancellation);
}
