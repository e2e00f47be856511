using Npgsql;
using VppWorker.Dispatch.Requests;
using VppWorker.Persistence.Pools;
using VppWorker.Persistence.Stored;

namespace VppWorker.Persistence.Windows;

/// <summary>A window whose command is to be queued, and how many attempts it has had.</summary>
internal sealed record WindowTurn(Guid WindowId, int Attempts, bool IsUrgent = false)
{
    public const string Columns = "id, attempts, kind = 'urgent'";

    public static WindowTurn Read(NpgsqlDataReader row) => new(row.GetGuid(0), row.GetInt32(1), row.GetBoolean(2));
}

/// <summary>A window whose turn it is, and how many solves of it have begun, this one included.</summary>
internal sealed record WindowAttempt(Guid WindowId, Pool Pool, int Number, WindowTask Task);

internal static class WindowTasks
{
    public const string Columns = "kind, departures_from, departures_to";

    /// <summary>From <see cref="Columns"/>, which begin at the one given.</summary>
    public static WindowTask Read(NpgsqlDataReader row, int first) => new(
        StoredNames.WindowKinds.ValueOf(row.GetString(first)), new DepartureRange(row.TimeOrNull(first + 1), row.TimeOrNull(first + 2)));
}
