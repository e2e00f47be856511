using System.Text.Json.Nodes;
using VppWorker.Contracts;
using VppWorker.Contracts.Messages;
using VppWorker.Contracts.Plans;
using VppWorker.Dispatch.Tests.Shared;
using VppWorker.Formats.Plans;
using VppWorker.Integration.Tests.Dispatching;
using VppWorker.Integration.Tests.Services;
using static VppWorker.Integration.Tests.Dispatching.TestRoads;

namespace VppWorker.Integration.Tests.Live;

/// <summary>
/// A worker under the preset <c>eu</c>, on a highway of 80 km and an hour an edge. Following on an edge saves 4 in money, and an hour at
/// the origin costs 6.
/// </summary>
public class FreightTests
{
    private const string Hostile = "=1+1,\"north\"";

    [Fact]
    public async Task Breaks_joins_repair_money_and_replay_work_from_the_message_to_the_views()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(
            TestNetworks.Highway, "Planning:Preset=eu", "Cache:AssignmentMegabytes=0");
        var checker = new EventChecker(TestNetworks.Highway, new PlanOptions().WithPreset("eu"));
        TripRequest leads = Trip("leads", "h0", "h6", 0, 600) with { FleetId = Hostile, CanFollow = false };
        TripRequest follows = Trip("follows", "h0", "h6", -10, 600) with { FleetId = "south" };
        TripRequest joins = Trip("joins", "h3", "h6", 165, 600) with { Driver = new DriverHours { DrivenSinceBreakSeconds = 4 * 3600 } };

        Subscriber seen = await live.PlanAsync(Batch(leads, follows), Batch(joins));

        checker.Check(seen, live.Clock.GetUtcNow());
        Assert.All([leads, follows, joins], request => checker.CheckAgainst(seen[request.TripId], request));
        Assert.Equal("h0-h3 leads+follows; h3-h6 leads+follows+joins", seen.PlatoonsOf("leads"));
        WaitDocument wait = Assert.Single(seen["leads"].Waits);
        Assert.Equal(("h3", "Rasthof 3", "break", At(180), At(225)), (wait.Node, wait.StopName, wait.Reason, wait.Start, wait.End));
        Assert.Equal(new MoneySaving(Fuel: 12, Time: 1, Net: 11), seen["follows"].MoneySaved);
        Assert.Equal(("break", new MoneySaving(Fuel: 12, Time: 1.5, Net: 10.5)), (seen["joins"].WaitReason, seen["joins"].MoneySaved));
        await AssertViewsAsync(live.Sandbox);
        await AssertSettlementAsync(live.Sandbox);

        live.Clock.Advance(TimeSpan.FromSeconds(1));
        seen = await live.PlanAsync(Cancel("leads"));

        checker.Check(seen, live.Clock.GetUtcNow());
        checker.CheckHistory(seen);
        Assert.All([follows, joins], request => checker.CheckAgainst(seen[request.TripId], request));
        Assert.Equal((At(-10), At(215)), (seen["follows"].Departure, seen["joins"].Departure));
        Assert.Empty(live.Errors);
        await AssertReplaysAsync(live);
    }

    [Fact]
    public async Task A_tour_shows_its_work_empty_run_and_rest_in_the_events_and_the_views()
    {
        await using LiveSystem live = await LiveSystem.StartAsync(
            TestNetworks.Highway, "Planning:Preset=eu", "Cache:AssignmentMegabytes=0");
        var driver = new DriverHours { ReducedRestsLeft = 1, DrivingLeftThisWeekSeconds = 13 * 3600 };
        TripRequest first = Trip("first", "h0", "h6", 0, 600) with { VehicleId = "v", UnloadingSeconds = 1800, Driver = driver };
        TripRequest second = Trip("second", "h12", "h13", 1, 3000) with { VehicleId = "v", LoadingSeconds = 600 };
        TripRequest third = Trip("third", "h13", "h14", 2, 4000) with { VehicleId = "v" };

        Subscriber seen = await live.PlanAsync(Batch(first), Batch(second), Batch(third));

        new EventChecker(TestNetworks.Highway, new PlanOptions().WithPreset("eu")).Check(seen, live.Clock.GetUtcNow());
        Assert.Equal(RejectionCodes.WeeklyLimit, Assert.Single(seen.Rejections).Code);
        Assert.Equal(
            ["drive 180 h0", "break 45 h3 Rasthof 3", "drive 180 h3 Rasthof 3", "work 30 h6 Rasthof 6", "rest 540 h6 Rasthof 6",
                "empty_run 180 h6 Rasthof 6", "break 45 h9 Rasthof 9", "empty_run 180 h9 Rasthof 9", "work 10 h12 Rasthof 12",
                "drive 60 h12 Rasthof 12"],
            await live.Sandbox.QueryAsync<string>(
                """
                SELECT concat_ws(' ', activity, seconds / 60, node_id, stop_name) FROM trip_timeline
                WHERE geom IS NOT NULL ORDER BY starts_at
                """));
        Assert.Equal(
            "5400 32400", await live.Sandbox.ScalarAsync<string>("SELECT sum(break_s) || ' ' || sum(rest_s) FROM savings_per_day"));
        Assert.Empty(live.Errors);
    }

    private static async Task AssertViewsAsync(Sandbox sandbox)
    {
        Assert.Equal(
            ["follows 0 h0 platoon 600 10", "follows 3 h3 Rasthof 3 break 2700 10.03", "joins 0 h3 Rasthof 3 break 3600 10.03",
                "leads 3 h3 Rasthof 3 break 2700 10.03"],
            await sandbox.QueryAsync<string>(
                """
                SELECT concat_ws(' ', trip_id, route_index, node_id, stop_name, reason, seconds, ST_X(geom)::numeric)
                FROM trip_waits WHERE ends_at - starts_at = make_interval(secs => seconds) ORDER BY trip_id, route_index
                """));
        Assert.Equal(
            "south 2700 0 2000 12 1 11 -12",
            await sandbox.ScalarAsync<string>(
                """
                SELECT concat_ws(' ', fleet_id, break_s, rest_s, time_cost, money_fuel, money_time, money_net, money_owed)
                FROM current_assignments WHERE trip_id = 'follows'
                """));
        Assert.Equal(
            "5400 36 2.5 33.5",
            await sandbox.ScalarAsync<string>("SELECT concat_ws(' ', break_s, money_fuel, money_time, money_net) FROM savings_per_day"));
        Assert.Equal(
            [$"{Hostile} 24000 12", "south -24000 -12", "0 0"],
            await sandbox.QueryAsync<string>(
                "SELECT concat_ws(' ', fleet_id, owed, money_owed) FROM fleet_settlements ORDER BY fleet_id COLLATE \"C\""));
        Assert.Equal("Rasthof 6", await sandbox.ScalarAsync<string>("SELECT name FROM stops WHERE network = 'roads' AND node_id = 'h6'"));
    }

    private static async Task AssertSettlementAsync(Sandbox sandbox)
    {
        ProcessResult csv = (await sandbox.RunAsync("settle", "--csv")).EnsureSuccess();
        ProcessResult cut = (await sandbox.RunAsync("settle", "--json", "--from", "2030-01-07T07:00:00Z")).EnsureSuccess();
        ProcessResult unknown = await sandbox.RunAsync("settle", "--pool", "nobody's");

        Assert.Equal(
            """"
            network,pool,fleet_id,trips,solo_cost,cost,share,owed,money_owed
            "roads","default","'=1+1,""north""",1,480000,480000,456000,24000,12
            "roads","default","south",1,480000,434000,458000,-24000,-12
            "roads","default",,1,240000,219000,219000,0,0
            """",
            csv.Output.TrimEnd());
        Assert.Equal("", csv.Error);
        Assert.Equal(219_000, (double)Assert.Single(JsonNode.Parse(cut.Output)!.AsArray())!["share"]!);
        Assert.Contains("no batch has named", unknown.Error);
    }

    private static async Task AssertReplaysAsync(LiveSystem live)
    {
        await ModelBasedTests.AssertPlansReplayAsync(live);

        // The replay runs in a process of its own, and takes the preset's values from the stored plans.
        live.Sandbox.Settings.Remove("Planning:Preset");
        ProcessResult replay = (await live.Sandbox.RunAsync("replay", "--from", "2030-01-07")).EnsureSuccess();
        Assert.Matches(@"Net saving in money +11\.50 +11\.50", replay.Output);
    }
}
