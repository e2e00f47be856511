using Npgsql;
using NpgsqlTypes;
using VppWorker.Contracts.Plans;
using VppWorker.Dispatch.Drafts;
using VppWorker.Persistence.Networks;
using VppWorker.Persistence.Pools;
using VppWorker.Persistence.Stored;
using VppWorker.Solver.Networks;

namespace VppWorker.Persistence.Plans;

/// <summary>A plan and where it came from: a window, or what <c>ReplayOf</c> describes. A replay of batches has no recipe.</summary>
internal sealed record StoredPlan(Pool Pool, int NetworkId, PlanDocument Document, PlanRecipe? Recipe)
{
    public Guid? WindowId { get; init; }

    public string? ReplayOf { get; init; }
}

/// <summary>What it takes to make a plan again. After crashes, the options that the solver got are not the configured ones.</summary>
internal sealed record PlanRecipe(PlanOptions Options, PlanInput Input);

internal static class PlanStore
{
    /// <summary>Stores a live plan with its routes.</summary>
    public static async Task AddPlanAsync(this PoolTransaction pool, StoredPlan plan, RoadNetwork network, DateTimeOffset now)
    {
        await InsertAsync(pool.Connection, plan, now, pool.Cancellation);
        var id = Guid.Parse(plan.Document.PlanId);
        await pool.Connection.CopyAsync(
            "routes (plan_id, trip_id, geom)",
            plan.Document.Trips,
            (copy, trip) =>
            {
                copy.Write(id);
                copy.Write(trip.TripId);
                copy.Write(Shapes.ToLine(network.ShapeOf(trip)));
            },
            pool.Cancellation);
    }

    /// <summary>A replay is one row of <c>plans</c> and nothing else.</summary>
    public static async Task AddReplayAsync(this Database database, StoredPlan plan, DateTimeOffset now, CancellationToken cancellation)
    {
        await using NpgsqlConnection connection = await database.Source.OpenConnectionAsync(cancellation);
        await InsertAsync(connection, plan, now, cancellation);
    }

    public static async Task<StoredPlan?> FindPlanAsync(this Database database, Guid id, CancellationToken cancellation)
    {
        List<StoredPlan> found = await database.QueryAsync(
            """
            SELECT p.id, p.network, p.name, network_id, document, input, window_id, replay_of
            FROM plans JOIN pools p ON p.id = pool_id WHERE plans.id = $1
            """,
            [id],
            ReadPlan,
            cancellation);
        return found.SingleOrDefault();
    }

    private static StoredPlan ReadPlan(NpgsqlDataReader row) =>
        new(Pool.Read(row), row.GetInt32(3), row.Json<PlanDocument>(4), row.JsonOrNull<StoredPlanInput>(5)?.ToRecipe())
        {
            WindowId = row.GetFieldValue<Guid?>(6),
            ReplayOf = row.TextOrNull(7),
        };

    private static Task InsertAsync(NpgsqlConnection connection, StoredPlan stored, DateTimeOffset now, CancellationToken cancellation) =>
        connection.CopyAsync(
            """
            plans (id, pool_id, network_id, created_at, window_id, replay_of, algorithm, fallback, trip_count, rejected_count, cost,
                   solo_cost, solve_seconds, document, input)
            """,
            [stored.Document],
            (copy, plan) =>
            {
                copy.Write(Guid.Parse(plan.PlanId));
                copy.Write(stored.Pool.Id);
                copy.Write(stored.NetworkId);
                copy.Write(now);
                copy.WriteOrNull(stored.WindowId);
                copy.Write(stored.ReplayOf);
                copy.Write(plan.Algorithm);
                copy.Write(plan.Fallback);
                copy.Write(plan.Trips.Count);
                copy.Write(plan.Rejected.Count);
                copy.Write(plan.Cost);
                copy.Write(plan.SoloCost);
                copy.Write(plan.SolveSeconds);
                copy.Write(StoredJson.Write(plan), NpgsqlDbType.Json);
                copy.Write(stored.Recipe is null ? null : StoredJson.Write(StoredPlanInput.Of(stored.Recipe)), NpgsqlDbType.Json);
            },
            cancellation);
}
