using System.Text.Json.Nodes;
using VppWorker.Integration.Tests.Pins;
using VppWorker.Integration.Tests.Services;

namespace VppWorker.Integration.Tests.Live;

public class FreightMigrationTests
{
    [Fact]
    public async Task Trips_of_release_1_show_in_the_new_views_with_no_stops_fleets_or_money()
    {
        await using Sandbox sandbox = await Release.One.RestoreAsync();
        await sandbox.ExecuteAsync("CREATE VIEW own_report AS SELECT trip_id, share FROM current_assignments");
        long trips = await sandbox.ScalarAsync<long>("SELECT count(*) FROM own_report");
        double waiting = await sandbox.ScalarAsync<double>("SELECT sum(wait_s) FROM current_assignments");
        Assert.Contains("vpp migrate", (await sandbox.RunAsync("settle")).Error);

        (await sandbox.RunAsync("migrate")).EnsureSuccess();

        Assert.Equal(trips, await sandbox.ScalarAsync<long>("SELECT count(*) FROM own_report"));
        Assert.Equal(trips, await sandbox.ScalarAsync<long>(
            """
            SELECT count(*) FROM current_assignments
            WHERE fleet_id IS NULL AND money_net IS NULL AND waits::text = '[]' AND break_s + rest_s + platoon_wait_s + time_cost = 0
            """));
        Assert.Equal(waiting, await sandbox.ScalarAsync<double>("SELECT sum(seconds) FROM trip_waits WHERE geom IS NOT NULL"));
        Assert.Equal(0, await sandbox.ScalarAsync<long>("SELECT count(*) FROM stops"));
        JsonArray balances = JsonNode.Parse((await sandbox.RunAsync("settle", "--json")).EnsureSuccess().Output)!.AsArray();
        Assert.Equal(trips, balances.Sum(balance => (long)balance!["trips"]!));
        Assert.All(balances, balance => Assert.Equal(0, (double)balance!["owed"]!, tolerance: 0.01));
        Assert.All(balances, balance => Assert.Null(balance!["moneyOwed"]));
    }
}
