using VppWorker.Solver.Networks;
using VppWorker.Solver.Trips;
using static VppWorker.Dispatch.Tests.Messages;
using static VppWorker.Dispatch.Tests.Shared.TestNetworks;

namespace VppWorker.Dispatch.Tests;

/// <summary>From A to D by way of B and C takes 60 minutes. The bypass round the road from B to C adds 30.</summary>
public class NewNetworkTests
{
    private static readonly (string, string, double)[] Lasting = [("A", "B", 20), ("C", "D", 20), ("B", "Bypass", 25), ("Bypass", "C", 25)];
    private static readonly RoadNetwork Whole = Towns([.. Lasting, ("B", "C", 20)]);
    private static readonly RoadNetwork Closed = Towns(Lasting);

    [Fact]
    public async Task A_leg_that_was_carried_over_on_time_still_makes_way_for_an_amendment()
    {
        var desk = new Desk(Whole);
        await desk.PlanAsync(Batch(
            Trip("out", "A", "D", 0, 300) with { VehicleId = "v" },
            Trip("back", "D", "A", 60, 400) with { VehicleId = "v" }));
        await desk.ImportAsync(Towns([.. Lasting, ("B", "C", 25)]));

        await desk.PlanAsync(Batch(Trip("out", "A", "D", 15, 100) with { VehicleId = "v" }));

        Assert.Empty(desk.Seen.Rejections);
        Assert.Equal((At(15), At(80)), (desk.Seen["out"].Departure, desk.Seen["back"].Departure));
    }

    [Fact]
    public async Task A_trip_that_reports_a_late_start_during_the_solve_is_rerouted_all_the_same()
    {
        var desk = new Desk(Whole);
        await desk.PlanAsync(Batch(Trip("a", "A", "D", 0, 200)));
        desk.DuringSolves.Enqueue(Reported("a", "A", 10));

        // One revision, the answer to the report, is still on the old roads.
        await desk.ImportAsync(Closed, checkedOn: Whole);
        await desk.AdvanceToAsync(At(-1));

        Assert.Equal(["A", "B", "Bypass", "C", "D"], desk.Seen["a"].Nodes);
        Assert.Equal(At(10), desk.Seen["a"].Departure);
    }

    [Fact]
    public async Task The_same_network_again_changes_nothing_and_its_trips_can_still_be_joined()
    {
        var desk = new Desk(Whole);
        await desk.PlanAsync(Batch(Trip("a", "A", "D", 10, 120)));

        await desk.ImportAsync(Towns([("B", "C", 20), .. Lasting]));
        Assert.Single(desk.Seen.History);

        await desk.PlanAsync(Batch(Trip("b", "A", "D", 0, 120)));
        Assert.Equal("A-D a+b", desk.Seen.PlatoonsOf("a"));
    }

    [Fact]
    public async Task Trips_on_a_road_that_is_gone_are_rerouted_late_if_need_be_and_the_rest_stay()
    {
        var desk = new Desk(Whole);
        await desk.PlanAsync(Batch(Trip("tight", "A", "D", 0, 65), Trip("loose", "A", "D", 0, 200), Trip("short", "C", "D", 300, 400)));

        await desk.ImportAsync(Closed);

        Assert.Equal((At(90), "A-D loose+tight"), (desk.Seen["tight"].Arrival, desk.Seen.PlatoonsOf("tight")));
        Assert.Equal(["A", "B", "Bypass", "C", "D"], desk.Seen["loose"].Nodes);
        Assert.Equal(1, desk.Seen["short"].Revision);
        Assert.Empty(desk.Seen.Rejections);
    }

    [Fact]
    public async Task Vehicles_on_the_road_keep_what_they_have_driven_and_go_round_and_their_next_legs_wait()
    {
        var desk = new Desk(Whole);
        Trip next = Trip("next", "D", "C", 60, 200) with { VehicleId = "v" };
        await desk.PlanAsync(Batch(Trip("a", "A", "D", 0, 65) with { VehicleId = "v" }, Trip("b", "A", "D", 0, 200), next));
        await desk.AdvanceToAsync(At(10));

        await desk.ImportAsync(Closed);

        Assert.Equal(["A", "B", "Bypass", "C", "D"], desk.Seen["a"].Nodes);
        Assert.Equal((At(0), At(90), 25 * 60), (desk.Seen["a"].Departure, desk.Seen["a"].Arrival, desk.Seen["a"].LateSeconds));
        Assert.Equal("A-D a+b", desk.Seen.PlatoonsOf("b"));
        Assert.Equal(At(90), desk.Seen["next"].Departure);
    }

    [Fact]
    public async Task A_vehicle_that_is_past_the_closure_hears_nothing()
    {
        var desk = new Desk(Whole);
        await desk.PlanAsync(Batch(Trip("a", "A", "D", 0, 65)));
        await desk.AdvanceToAsync(At(30));

        await desk.ImportAsync(Closed, checkedOn: Whole);

        Assert.Single(desk.Seen.History);
        Assert.Empty(desk.Seen.Rejections);
    }

    [Fact]
    public async Task A_road_that_has_become_slower_gives_new_times()
    {
        var desk = new Desk(Whole);
        await desk.PlanAsync(Batch(Trip("a", "A", "D", 0, 120)));

        await desk.ImportAsync(Towns([.. Lasting, ("B", "C", 25)]));

        Assert.Equal(At(65), desk.Seen["a"].Arrival);
    }

    [Fact]
    public async Task The_next_leg_of_a_rerouted_vehicle_makes_way()
    {
        var desk = new Desk(Whole);
        await desk.PlanAsync(Batch(
            Trip("out", "A", "D", 0, 65) with { VehicleId = "v" },
            Trip("on", "D", "C", 60, 85) with { VehicleId = "v" }));

        await desk.ImportAsync(Closed);

        Assert.Equal((At(90), At(90)), (desk.Seen["out"].Arrival, desk.Seen["on"].Departure));
    }

    [Fact]
    public async Task A_trip_with_no_way_left_keeps_its_assignment_and_is_told()
    {
        var desk = new Desk(Whole);
        await desk.PlanAsync(Batch(Trip("a", "A", "D", 0, 120)));

        await desk.ImportAsync(Towns(("A", "B", 20), ("C", "D", 20)), checkedOn: Whole);

        Assert.Equal(("a", "no_route", desk.Seen["a"].BatchId, true), Assert.Single(desk.Seen.Rejections));
    }
}
