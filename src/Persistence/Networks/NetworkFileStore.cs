using System.Data;
using Npgsql;

namespace VppWorker.Persistence.Networks;

/// <summary>A prepared network's file, in parts. A worker that built it again from the rows would take minutes and gigabytes.</summary>
internal static class NetworkFileStore
{
    public static async Task WriteFileAsync(
        this NpgsqlConnection connection, int networkId, IEnumerable<ReadOnlyMemory<byte>> parts, CancellationToken cancellation)
    {
        await connection.ExecuteAsync("UPDATE networks SET file_id = $2 WHERE id = $1", [networkId, Guid.NewGuid()], cancellation);
        await connection.CopyAsync("network_files (network_id, part, bytes)", parts.Index(), WritePart, cancellation);

        void WritePart(NpgsqlBinaryImporter copy, (int Index, ReadOnlyMemory<byte> Bytes) part)
        {
            copy.Write(networkId);
            copy.Write(part.Index);
            copy.Write(part.Bytes);
        }
    }

    /// <summary>Null for a network that was imported without a file.</summary>
    public static (string Name, Guid FileId)? FindFile(this Database database, int networkId)
    {
        using NpgsqlConnection connection = database.Source.OpenConnection();
        using NpgsqlCommand command = connection.Command("SELECT name, file_id FROM networks WHERE id = $1", networkId);
        using NpgsqlDataReader row = command.ExecuteReader();
        return row.Read() && !row.IsDBNull(1) ? (row.GetString(0), row.GetGuid(1)) : null;
    }

    /// <summary>Each part is a statement of its own, so that none comes near a worker's limit on stalls.</summary>
    public static void FetchFile(this Database database, int networkId, Stream file, Action? gotOn, CancellationToken cancellation)
    {
        using NpgsqlConnection connection = database.Source.OpenConnection();
        for (int part = 0; ; part++)
        {
            cancellation.ThrowIfCancellationRequested();
            using NpgsqlCommand command =
                connection.Command("SELECT bytes FROM network_files WHERE network_id = $1 AND part = $2", networkId, part);
            using NpgsqlDataReader row = command.ExecuteReader(CommandBehavior.SequentialAccess);
            if (!row.Read())
                return;
            using Stream bytes = row.GetStream(0);
            bytes.CopyTo(file);
            gotOn?.Invoke();
        }
    }
}
