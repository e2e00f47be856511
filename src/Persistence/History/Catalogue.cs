using Microsoft.EntityFrameworkCore;
using VppWorker.Persistence.Pools;
using VppWorker.Persistence.Schema;

namespace VppWorker.Persistence.History;

/// <summary>A version of a network. <c>vpp network list --json</c> prints these names.</summary>
internal sealed record NetworkListing(
    string Name, int Version, int NodeCount, int EdgeCount, bool IsPlanar, DateTimeOffset ImportedAt, string Source);

/// <summary>A stored plan. <c>vpp plans --json</c> prints these names.</summary>
internal sealed record PlanListing(
    Guid PlanId,
    DateTimeOffset CreatedAt,
    string Network,
    int NetworkVersion,
    string Pool,
    string Algorithm,
    int TripCount,
    int RejectedCount,
    double Cost,
    double SoloCost,
    double SolveSeconds,
    bool Replay,
    string? ReplayOf);

/// <summary>Lists what the database holds. A network or pool that is null places no limit.</summary>
internal static class Catalogue
{
    public static async Task<List<NetworkListing>> ListNetworksAsync(this Database database, CancellationToken cancellation)
    {
        await using VppContext context = database.CreateContext();
        return await context.Networks
            .OrderBy(row => row.Name)
            .ThenBy(row => row.Version)
            .Select(row => new NetworkListing(
                row.Name, row.Version, row.NodeCount, row.EdgeCount, row.IsPlanar, row.ImportedAt, row.Source))
            .ToListAsync(cancellation);
    }

    public static async Task<List<Pool>> ListPoolsAsync(
        this Database database, string? networkName, string? poolName, CancellationToken cancellation)
    {
        await using VppContext context = database.CreateContext();
        return await context.Pools
            .Where(pool => (networkName == null || pool.Network == networkName) && (poolName == null || pool.Name == poolName))
            .OrderBy(pool => pool.Network)
            .Select(pool => new Pool(pool.Id, pool.Network, pool.Name))
            .ToListAsync(cancellation);
    }

    /// <summary>The newest plans, up to <paramref name="most"/>, oldest first.</summary>
    public static async Task<List<PlanListing>> ListPlansAsync(
        this Database database, string? networkName, string? poolName, int most, CancellationToken cancellation)
    {
        await using VppContext context = database.CreateContext();
        IQueryable<PlanListing> newestFirst =
            from plan in context.Plans
            join pool in context.Pools on plan.PoolId equals pool.Id
            join network in context.Networks on plan.NetworkId equals network.Id
            where (networkName == null || pool.Network == networkName) && (poolName == null || pool.Name == poolName)
            orderby plan.CreatedAt descending, plan.Id descending
            select new PlanListing(
                plan.Id, plan.CreatedAt, pool.Network, network.Version, pool.Name, plan.Algorithm, plan.TripCount, plan.RejectedCount,
                plan.Cost, plan.SoloCost, plan.SolveSeconds, plan.ReplayOf != null, plan.ReplayOf);
        List<PlanListing> plans = await newestFirst.Take(most).ToListAsync(cancellation);
        plans.Reverse();
        return plans;
    }
}
