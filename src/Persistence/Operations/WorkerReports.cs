using Npgsql;

namespace VppWorker.Persistence.Operations;

/// <summary>What a worker last said of itself. It is ready if it has no problems and has not been silent for long.</summary>
internal sealed record WorkerStatus(string Name, string Version, double SilentSeconds, IReadOnlyList<string> Problems);

/// <summary>Each worker's row in the table <c>workers</c>. Times are the server's, so that no two clocks are compared.</summary>
internal static class WorkerReports
{
    /// <summary>A real write: it fails or hangs whenever the worker's other writes would.</summary>
    public static async Task ReportWorkerAsync(
        this Database database, Guid id, string name, string version, string[] problems, CancellationToken cancellation)
    {
        // The search for the primary is never cut short. Each attempt would begin with the same silent hosts, and get no further.
        await using NpgsqlConnection connection = await database.Source.OpenConnectionAsync(CancellationToken.None);
        await connection.ExecuteAsync(
            """
            INSERT INTO workers (id, name, version, problems, reported_at) VALUES ($1, $2, $3, $4, now())
            ON CONFLICT (id) DO UPDATE SET problems = excluded.problems, reported_at = excluded.reported_at
            """,
            [id, name, version, problems],
            cancellation);
    }

    public static Task ForgetWorkerAsync(this Database database, Guid id, CancellationToken cancellation) =>
        database.QueryAsync("DELETE FROM workers WHERE id = $1", [id], _ => true, cancellation);

    /// <summary>A worker that was killed leaves its row behind.</summary>
    public static Task ForgetSilentWorkersAsync(this Database database, CancellationToken cancellation) =>
        database.QueryAsync("DELETE FROM workers WHERE reported_at < now() - interval '10 minutes'", [], _ => true, cancellation);

    public static Task<List<WorkerStatus>> ListAsync(NpgsqlConnection connection, CancellationToken cancellation) =>
        connection.QueryAsync(
            "SELECT name, version, round(extract(epoch FROM now() - reported_at))::float8, problems FROM workers ORDER BY name",
            [],
            row => new WorkerStatus(row.GetString(0), row.GetString(1), row.GetDouble(2), row.GetFieldValue<string[]>(3)),
            cancellation);
}
