namespace VppWorker.Persistence.History;

/// <summary>Which assignments to settle. Null places no limit; a departure at <c>To</c> itself is outside the range.</summary>
internal sealed record SettlementFilter(string? Network, string? Pool, DateTimeOffset? From, DateTimeOffset? To);

/// <summary>One fleet's trips in one pool, summed up. <c>vpp settle --json</c> prints these names.</summary>
/// <param name="Network">The network's name.</param>
/// <param name="Pool">The pool's name.</param>
/// <param name="FleetId">Null for the trips that name no fleet.</param>
/// <param name="Trips">Their number.</param>
/// <param name="SoloCost">What they would burn alone.</param>
/// <param name="Cost">What they burn, plus the price of their extra time.</param>
/// <param name="Share">What they should bear.</param>
/// <param name="Owed">The cost less the share. The fleet receives this, or pays it if it is negative.</param>
/// <param name="MoneyOwed">The same in money; null unless every trip was planned with a price of fuel.</param>
internal sealed record FleetBalance(
    string Network, string Pool, string? FleetId, long Trips, double SoloCost, double Cost, double Share, double Owed, double? MoneyOwed);

internal static class FleetBalances
{
    /// <summary>The sums of the view <c>fleet_settlements</c>, over any range of departures rather than by day.</summary>
    public static Task<List<FleetBalance>> SettleAsync(this Database database, SettlementFilter filter, CancellationToken cancellation) =>
        database.QueryAsync(
            """
            SELECT network, pool, fleet_id, count(*),
                   sum(solo_cost::numeric)::float8, sum(cost::numeric)::float8, sum(share::numeric)::float8, sum(owed::numeric)::float8,
                   CASE WHEN count(money_owed) = count(*) THEN round(sum(money_owed::numeric), 4)::float8 END
            FROM billed_trips
            WHERE network = coalesce($1, network) AND pool = coalesce($2, pool) AND departure >= $3 AND departure < $4
            GROUP BY network, pool, fleet_id
            ORDER BY network COLLATE "C", pool COLLATE "C", fleet_id COLLATE "C"
            """,
            [filter.Network, filter.Pool, filter.From ?? DateTimeOffset.MinValue, filter.To ?? DateTimeOffset.MaxValue],
            row => new FleetBalance(
                row.GetString(0),
                row.GetString(1),
                row.TextOrNull(2),
                row.GetInt64(3),
                row.GetDouble(4),
                row.GetDouble(5),
                row.GetDouble(6),
                row.GetDouble(7),
                row.GetFieldValue<double?>(8)),
            cancellation);
}
