using System.Text.Json.Nodes;
using Npgsql;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Pins;

/// <summary>What release 1 was given, and what it stored and answered. <c>release-1/record.py</c> made the recording.</summary>
internal static class ReleaseOne
{
    public static string InputFolder => Repository.PathOf("tests/Integration.Tests/Pins/release-1/input");

    private static string RecordedFolder => Repository.PathOf("tests/Integration.Tests/Pins/release-1/recorded");

    public static string Input(string name) => File.ReadAllText(Path.Combine(InputFolder, name));

    public static JsonNode Recorded(string name) => JsonNode.Parse(File.ReadAllText(Path.Combine(RecordedFolder, name)))!;

    /// <summary>A sandbox whose database is as release 1 left it, not yet migrated.</summary>
    public static async Task<Sandbox> RestoreAsync()
    {
        Sandbox sandbox = await Sandbox.CreateBlankAsync();
        await using NpgsqlConnection connection = await sandbox.OpenDatabaseAsync();
        await using NpgsqlCommand restore = connection.CreateCommand();
        restore.CommandText = await File.ReadAllTextAsync(Path.Combine(RecordedFolder, "database.sql"));
        restore.CommandTimeout = (int)Eventually.Patience.TotalSeconds;
        await restore.ExecuteNonQueryAsync();
        return sandbox;
    }
}
