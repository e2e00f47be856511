using Npgsql;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Persistence.Outbox;

namespace VppWorker.Persistence.Pools;

/// <summary>A transaction on one pool. Disposing it without a commit undoes it.</summary>
internal sealed class PoolTransaction(
    Pool pool, NpgsqlConnection connection, NpgsqlTransaction transaction, AssignmentCache assignments, CancellationToken cancellation)
    : IPoolStore, IAsyncDisposable
{
    private readonly List<Assignment> written = [];

    public Pool Pool => pool;

    public required int RevisionFloor { get; init; }

    public NpgsqlConnection Connection => connection;

    public CancellationToken Cancellation => cancellation;

    public Task<List<TripState>> FindTripsAsync(string[] tripIds) => FindAsync("trip_id = ANY($2)", tripIds);

    public Task<Dictionary<string, Track>> FindTracksAsync(string[] tripIds) => TrackStore.FindAsync(this, tripIds);

    public Task<List<RoadSeen>> FindRoadsSeenAsync(DateTimeOffset from) => TrackStore.FindRoadsAsync(this, from);

    public Task<List<TripState>> FindByPlansAsync(Guid[] planIds) => FindAsync("plan_id = ANY($2)", planIds);

    public Task<List<TripState>> FindReplanningAsync() => FindAsync("replanning");

    public Task<List<TripState>> FindDueForReviewAsync(DateTimeOffset time) => FindAsync("review_at <= $2", time);

    public async Task<List<Assignment>> FindPublishedAsync(DateTimeOffset from, DateTimeOffset leavingBy, string[] vehicleIds)
    {
        const string Ids =
            "SELECT assignment_id FROM trips WHERE pool_id = $1 AND arrival >= $2 AND (departure <= $3 OR vehicle_id = ANY($4))";
        return await FindRevisionsAsync(await QueryAsync(Ids, [pool.Id, from, leavingBy, vehicleIds], row => row.GetInt64(0)));
    }

    /// <summary>Any stored revisions, current or not. Those that retention has deleted are left out.</summary>
    public async Task<List<Assignment>> FindRevisionsAsync(IReadOnlyCollection<long> ids) =>
        [.. (await assignments.GetAsync(connection, ids, cancellation)).Values];

    public Task<List<(string TripId, BatchStamp Batch)>> FindWaitingAsync(string[] tripIds) => QueryAsync(
        $"""
        SELECT {BatchStore.StampColumns}, waiting.trip_id
        FROM (SELECT e.batch, unnest(e.trip_ids) AS trip_id
              FROM windows w JOIN window_entries e ON e.window_id = w.id
              WHERE w.pool_id = $1 AND w.planned_at IS NULL) waiting
        JOIN batches b ON b.id = waiting.batch
        WHERE waiting.trip_id = ANY($2)
        """,
        [pool.Id, tripIds],
        row => (row.GetString(BatchStore.StampWidth), BatchStore.ReadStamp(row)));

    public async Task<DateTimeOffset?> FirstDepartureAsync(string[] tripIds)
    {
        const string First = "SELECT min(departure) FROM trips WHERE pool_id = $1 AND trip_id = ANY($2) AND NOT cancelled";
        return (await QueryAsync(First, [pool.Id, tripIds], row => row.TimeOrNull(0))).Single();
    }

    public async Task SaveAsync(PoolChanges changes, DateTimeOffset now) =>
        written.AddRange(await new ChangeWriter(this, now).WriteAsync(changes));

    /// <summary>Puts messages in the outbox, in their order.</summary>
    public Task AddMessagesAsync(IEnumerable<OutboxMessage> messages, DateTimeOffset now) =>
        OutboxMessage.AddAsync(connection, messages, now, cancellation);

    public Task<List<T>> QueryAsync<T>(string sql, object?[] parameters, Func<NpgsqlDataReader, T> read) =>
        connection.QueryAsync(sql, parameters, read, cancellation);

    public Task<int> ExecuteAsync(string sql, params object?[] parameters) => connection.ExecuteAsync(sql, parameters, cancellation);

    public async Task CommitAsync()
    {
        await transaction.CommitAsync(cancellation);
        written.ForEach(assignments.Add);
    }

    public ValueTask DisposeAsync() => connection.DisposeAsync();

    private async Task<List<TripState>> FindAsync(string condition, object? parameter = null)
    {
        List<(TripState Trip, long? AssignmentId)> rows = await QueryAsync(
            $"""
            SELECT trip_id, sent_at, received_at, seen, cancelled, passed_over, revision, departure, assignment_id,
                   reported_at, ready_at, review_at
            FROM trips WHERE pool_id = $1 AND {condition}
            """,
            parameter is null ? [pool.Id] : [pool.Id, parameter],
            row => (ReadTrip(row), row.GetFieldValue<long?>(8)));
        Dictionary<long, Assignment> current = await assignments.GetAsync(
            connection, [.. rows.Select(row => row.AssignmentId).OfType<long>()], cancellation);
        return rows.ConvertAll(row => row.AssignmentId is { } id ? row.Trip with { Assignment = current[id] } : row.Trip);
    }

    private static TripState ReadTrip(NpgsqlDataReader row) => new(row.GetString(0), new VersionOrder(row.Time(1), row.Time(2)))
    {
        Seen = row.GetBoolean(3),
        Cancelled = row.GetBoolean(4),
        PassedOver = row.GetBoolean(5),
        Revision = row.GetInt32(6),
        Departure = row.TimeOrNull(7),
        LastReport = row.TimeOrNull(9) is { } sentAt ? new LastReport(sentAt, row.TimeOrNull(10)) : null,
        ReviewAt = row.TimeOrNull(11),
    };
}
