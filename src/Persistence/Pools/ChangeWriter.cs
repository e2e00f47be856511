using Npgsql;
using NpgsqlTypes;
using VppWorker.Dispatch.Pools;
using VppWorker.Persistence.Networks;
using VppWorker.Persistence.Stored;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;

namespace VppWorker.Persistence.Pools;

/// <summary>Writes a pool's changes with one statement a table, however many trips they touch.</summary>
internal sealed class ChangeWriter(PoolTransaction pool, DateTimeOffset now)
{
    /// <summary>Returns the new assignments, with their rows' ids.</summary>
    public async Task<IEnumerable<Assignment>> WriteAsync(PoolChanges changes)
    {
        Dictionary<string, Assignment> stored = await WriteRevisionsAsync(changes.Revisions);
        if (changes.Trips.Count > 0)
        {
            await WriteTripsAsync(
                changes.Trips.ConvertAll(trip => trip with { Assignment = stored.GetValueOrDefault(trip.TripId) ?? trip.Assignment }));
        }

        await TrackStore.SaveAsync(pool, changes);
        if (changes.EndedPlatoonIds.Count > 0)
        {
            await pool.ExecuteAsync(
                "DELETE FROM platoons WHERE pool_id = $1 AND platoon_id = ANY($2)", pool.Pool.Id, changes.EndedPlatoonIds.ToArray());
        }

        await pool.Connection.CopyAsync(
            "platoons (pool_id, platoon_id, starts_at, ends_at, members, length_m, geom)",
            changes.NewPlatoons,
            WritePlatoon,
            pool.Cancellation);
        await pool.Connection.CopyAsync(
            "rejections (batch, trip_id, code, message, rejected_at, assignment_stands)",
            changes.Rejections,
            WriteRejection,
            pool.Cancellation);
        return stored.Values;
    }

    private async Task<Dictionary<string, Assignment>> WriteRevisionsAsync(List<Revision> revisions)
    {
        if (revisions.Count == 0)
            return [];

        List<long> ids = await pool.QueryAsync(
            "SELECT nextval('revisions_id_seq') FROM generate_series(1, $1)", [revisions.Count], row => row.GetInt64(0));
        var stored = new Dictionary<string, Assignment>(revisions.Count);
        await pool.Connection.CopyAsync(
            "revisions (id, pool_id, trip_id, revision, batch, stored_at, trip_unknown, plan_id, arrival, assignment)",
            ids.Zip(revisions),
            Write,
            pool.Cancellation);
        return stored;

        void Write(NpgsqlBinaryImporter copy, (long Id, Revision Revision) row)
        {
            Assignment? assignment = row.Revision.Assignment;
            copy.Write(row.Id);
            copy.Write(pool.Pool.Id);
            copy.Write(row.Revision.TripId);
            copy.Write(row.Revision.Number);
            copy.Write(row.Revision.Batch.Id);
            copy.Write(now);
            copy.Write(row.Revision.TripUnknown);
            copy.WriteOrNull(assignment?.PlanId);
            copy.WriteOrNull(assignment?.Arrival);
            copy.Write(assignment is null ? null : StoredJson.Write(StoredAssignment.Of(assignment)), NpgsqlDbType.Json);
            if (assignment is not null)
                stored.Add(assignment.TripId, assignment with { Id = row.Id });
        }
    }

    private Task<int> WriteTripsAsync(List<TripState> trips)
    {
        return pool.ExecuteAsync(
            """
            INSERT INTO trips (pool_id, trip_id, sent_at, received_at, seen, cancelled, passed_over, revision, departure,
                               assignment_id, plan_id, vehicle_id, arrival, replanning, reported_at, ready_at, review_at)
            SELECT $1, * FROM unnest($2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17)
            ON CONFLICT (pool_id, trip_id) DO UPDATE
            SET sent_at = excluded.sent_at, received_at = excluded.received_at, seen = excluded.seen, cancelled = excluded.cancelled,
                passed_over = excluded.passed_over, revision = excluded.revision, departure = excluded.departure,
                assignment_id = excluded.assignment_id, plan_id = excluded.plan_id, vehicle_id = excluded.vehicle_id,
                arrival = excluded.arrival, replanning = excluded.replanning,
                reported_at = excluded.reported_at, ready_at = excluded.ready_at, review_at = excluded.review_at
            """,
            pool.Pool.Id,
            Column(trip => trip.TripId),
            Column(trip => trip.Order.SentAt),
            Column(trip => trip.Order.ReceivedAt),
            Column(trip => trip.Seen),
            Column(trip => trip.Cancelled),
            Column(trip => trip.PassedOver),
            Column(trip => trip.Revision),
            Column(trip => trip.Departure),
            Column(trip => trip.Assignment?.Id),
            Column(trip => trip.Assignment?.PlanId),
            Column(trip => trip.Assignment?.Trip.VehicleId),
            Column(trip => trip.Assignment?.Arrival),
            Column(trip => trip.Assignment is { Replanning: true }),
            Column(trip => trip.LastReport?.SentAt),
            Column(trip => trip.LastReport?.ReadyAt),
            Column(trip => trip.ReviewAt));

        T[] Column<T>(Func<TripState, T> value) => [.. trips.Select(value)];
    }

    private void WritePlatoon(NpgsqlBinaryImporter copy, (Platoon Platoon, RoadNetwork Network) row)
    {
        Road[] roads = [.. row.Network.RoadsAlong(row.Platoon.Nodes)];
        copy.Write(pool.Pool.Id);
        copy.Write(row.Platoon.Id);
        copy.WriteOrNull(row.Platoon.Start);
        copy.WriteOrNull(row.Platoon.End);
        copy.Write(row.Platoon.Members.Select(member => member.TripId).ToArray());
        copy.Write(Math.Round(roads.Sum(road => road.LengthMetres), 3));
        copy.Write(Shapes.ToLine(row.Network.ShapeOf(roads)));
    }

    private void WriteRejection(NpgsqlBinaryImporter copy, Rejection rejection)
    {
        copy.Write(rejection.Batch.Id);
        copy.Write(rejection.Refusal.TripId);
        copy.Write(rejection.Refusal.Code);
        copy.Write(rejection.Refusal.Message);
        copy.Write(now);
        copy.Write(rejection.AssignmentStands);
    }
}
