using System.Text.Json.Nodes;
using Npgsql;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Pins;

/// <summary>What a release was given, and what it stored and answered. The <c>record.py</c> in its folder made the recording.</summary>
internal sealed class Release(string folder, string network)
{
    /// <summary>Release 1.0. Its trips have one best plan each, so every solver must give them the same times.</summary>
    public static Release One { get; } = new("release-1", "valley");

    /// <summary>Release 1.1. Its drivers' breaks and rests can be laid in many ways, and the times and prices follow from those.</summary>
    public static Release Two { get; } = new("release-2", "coast")
    {
        Preset = "eu",
        ChosenBySolver =
        [
            "revision", "departure", "arrival", "waits", "waitSeconds", "waitReason", "delays", "lateSeconds", "platoons", "platoonCount",
            "share", "timeCost", "moneySaved", "soloSeconds", "soloTimeCost",
        ],
    };

    public static TheoryData<string> Names => [One.Name, Two.Name];

    public string Name => folder;

    public string Network => network;

    /// <summary>The worker's <c>Planning:Preset</c> during the recording.</summary>
    public string? Preset { get; private init; }

    /// <summary>The fields that another solver may fill otherwise, given the same input.</summary>
    public IReadOnlyList<string> ChosenBySolver { get; private init; } = [];

    public string InputFolder => Repository.PathOf($"tests/Integration.Tests/Pins/{folder}/input");

    /// <summary>The events that were sent, and then those left in the outbox, oldest first.</summary>
    public IEnumerable<JsonNode> Events =>
        Recorded("events.json").AsObject().SelectMany(batch => batch.Value!.AsArray()).Concat(Recorded("unsent-events.json").AsArray())!;

    /// <summary>Those of <c>plan</c> and <c>simulate</c> that the release had.</summary>
    public IEnumerable<string> CommandsOnFiles =>
        Directory.GetFiles(InputFolder, "*-flags.txt").Select(path => Path.GetFileName(path).Split('-')[0]);

    private string RecordedFolder => Repository.PathOf($"tests/Integration.Tests/Pins/{folder}/recorded");

    public static Release Named(string name) => new[] { One, Two }.Single(release => release.Name == name);

    /// <param name="pattern">The name of one file, in which <c>*</c> stands for anything.</param>
    public string Input(string pattern) => File.ReadAllText(Directory.GetFiles(InputFolder, pattern).Single());

    public JsonNode Recorded(string name) => JsonNode.Parse(File.ReadAllText(Path.Combine(RecordedFolder, name)))!;

    /// <summary>A sandbox whose database is as the release left it, not yet migrated.</summary>
    public async Task<Sandbox> RestoreAsync()
    {
        Sandbox sandbox = await Sandbox.CreateBlankAsync();
        await using NpgsqlConnection connection = await sandbox.OpenDatabaseAsync();
        await using NpgsqlCommand restore = connection.CreateCommand();
        restore.CommandText = await File.ReadAllTextAsync(Path.Combine(RecordedFolder, "database.sql"));
        restore.CommandTimeout = (int)Eventually.Patience.TotalSeconds;
        await restore.ExecuteNonQueryAsync();
        return sandbox;
    }

    /// <summary>A sandbox that has the release's network, and nothing else.</summary>
    public async Task<Sandbox> ImportAsync()
    {
        Sandbox sandbox = await Sandbox.CreateAsync();
        (await sandbox.RunAsync("network", "import", Path.Combine(InputFolder, "network.csv"), "--name", network)).EnsureSuccess();
        return sandbox;
    }
}
