using VppWorker.Contracts.Messages;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Operations;

/// <summary>A managed database, where vpp's role owns nothing. Each test does exactly what the error tells it to.</summary>
public sealed class PrivilegeTests
{
    private const string Remedy = "Have an administrator run, in this database: ";

    [Fact]
    public async Task A_role_that_may_create_nothing_is_told_what_to_grant_and_works_with_postgis_in_another_schema()
    {
        await using Sandbox sandbox = await Sandbox.CreateBlankAsync();
        // The default since PostgreSQL 15.
        await sandbox.ExecuteAsync("REVOKE CREATE ON SCHEMA public FROM PUBLIC");
        await UseNewRoleAsync(sandbox);
        Assert.Contains("CREATE EXTENSION postgis; GRANT CREATE ON SCHEMA public", await RemedyAsync(sandbox, "migrate"));

        await sandbox.ExecuteAsync("CREATE SCHEMA \"Our extensions\"; CREATE EXTENSION postgis SCHEMA \"Our extensions\"");
        await sandbox.ExecuteAsync(await RemedyAsync(sandbox, "run"));

        await PlansAsync(sandbox);
        Assert.Equal("public", await sandbox.ScalarAsync<string>("SELECT schemaname::text FROM pg_tables WHERE tablename = 'trips'"));
    }

    [Fact]
    public async Task A_role_that_only_uses_what_another_has_migrated_is_told_what_to_grant_and_works()
    {
        await using Sandbox sandbox = await Sandbox.CreateBlankAsync();
        (await sandbox.RunAsync("migrate")).EnsureSuccess();
        await UseNewRoleAsync(sandbox);

        await sandbox.ExecuteAsync(await RemedyAsync(sandbox, "run"));

        await PlansAsync(sandbox);
    }

    private static async Task UseNewRoleAsync(Sandbox sandbox)
    {
        await sandbox.Servers.AdministerPostgresAsync($"CREATE ROLE {sandbox.Name} LOGIN PASSWORD '{sandbox.Servers.Addresses.Password}'");
        sandbox.Settings["ConnectionStrings:Postgres"] = $"{sandbox.PostgresConnection};Username={sandbox.Name}";
    }

    private static async Task<string> RemedyAsync(Sandbox sandbox, string command)
    {
        ProcessResult refused = await sandbox.RunAsync(command);

        Assert.Equal(1, refused.ExitCode);
        string message = Assert.Single(refused.Error.TrimEnd().Split('\n'), line => !IsLog(line));
        Assert.Contains(Remedy, message);
        return message.Split(Remedy)[1];
    }

    private static bool IsLog(string line) => line.StartsWith('{');

    private static async Task PlansAsync(Sandbox sandbox)
    {
        sandbox.Settings["Window:MaxTrips"] = "2";
        await sandbox.StartWorkerAsync();
        await SampleLoad.ImportAsync(sandbox);
        EventCollector events = await sandbox.CollectEventsAsync();
        var load = new SampleLoad(1);
        TripRequest trip = load.Trip();

        await sandbox.Broker.PublishAsync(load.Batch(0) with { Trips = [trip, trip with { TripId = "partner" }] });

        await events.WaitForAsync(EventTypes.PlanCompleted);
        Assert.Equal(1, await sandbox.ScalarAsync<long>("SELECT count(geom) FROM platoon_stretches"));
    }
}
