namespace VppWorker.Integration.Tests.Services;

/// <summary>The servers that all tests share. They start when first asked for, and stop when the run ends.</summary>
public sealed class SharedServers : IAsyncDisposable
{
    // VPP_TEST_SERVICES_DIR keeps private instances running between runs.
    private static readonly Lazy<Task<Servers>> Started = new(() =>
        Environment.GetEnvironmentVariable("VPP_TEST_SERVICES_DIR") is { Length: > 0 } folder
            ? PrivateServers.CreateAsync(Path.GetFullPath(folder))
            : Servers.StartAsync());

    private static readonly Lazy<Task<string>> Template = new(CreateTemplateAsync);

    internal static Task<Servers> GetAsync() => Started.Value;

    /// <summary>The name of a database that has only PostGIS. Copying it is quicker than installing that for each test.</summary>
    internal static Task<string> GetTemplateAsync() => Template.Value;

    public async ValueTask DisposeAsync()
    {
        if (!Started.IsValueCreated || !Started.Value.IsCompletedSuccessfully)
            return;

        await using Servers servers = await Started.Value;
        if (Template.IsValueCreated && Template.Value.IsCompletedSuccessfully)
            await servers.AdministerPostgresAsync($"drop database {await Template.Value}");
    }

    private static async Task<string> CreateTemplateAsync()
    {
        Servers servers = await GetAsync();
        string name = $"template_{Guid.NewGuid():N}";
        await servers.AdministerPostgresAsync($"create database {name} template template0");
        await servers.AdministerPostgresAsync("create extension postgis", database: name);
        return name;
    }
}
