using VppWorker.Dispatch.Tests.Shared;
using VppWorker.Solver;
using static VppWorker.Dispatch.Tests.Messages;
using static VppWorker.Dispatch.Tests.Shared.TestNetworks;

namespace VppWorker.Dispatch.Tests;

public class JoiningTests
{
    [Fact]
    public async Task A_newcomer_falls_in_behind_published_trips_and_changes_only_their_platoons()
    {
        var desk = new Desk(Trunk);
        await desk.PlanAsync(Batch(Trip("a", "m0", "m6", 10), Trip("b", "m0", "m6", 10)));
        SeenTrip before = desk.Seen["b"];

        await desk.PlanAsync(Batch(Trip("c", "m2", "m4", 0)));

        Assert.Equal("m0-m2 a+b; m2-m4 a+b+c; m4-m6 a+b", desk.Seen.PlatoonsOf("b"));
        Assert.Equal((2, before.Departure, before.Share, before.PlanId),
            (desk.Seen["b"].Revision, desk.Seen["b"].Departure, desk.Seen["b"].Share, desk.Seen["b"].PlanId));
        Assert.Equal((At(12), 1800), (desk.Seen["c"].Departure, desk.Seen["c"].Share));
        Assert.Equal(["a", "b"], desk.Plans[^1].JoinedTrips);
    }

    [Fact]
    public async Task The_size_limit_holds_across_windows()
    {
        var desk = new Desk(Trunk, new PlanningOptions { MaxPlatoonSize = 2 });

        await desk.PlanAsync(Batch(Trip("a", "m0", "m6", 10)), Batch(Trip("b", "m0", "m6", 5)), Batch(Trip("c", "m0", "m6", 0)));

        Assert.Equal(("m0-m6 a+b", ""), (desk.Seen.PlatoonsOf("a"), desk.Seen.PlatoonsOf("c")));
    }

    [Fact]
    public async Task A_trip_under_way_can_be_joined_further_on()
    {
        var desk = new Desk(Trunk);
        await desk.PlanAsync(Batch(Trip("a", "m0", "m6", 0)));
        await desk.AdvanceToAsync(At(1));

        await desk.PlanAsync(Batch(Trip("b", "m4", "m6", 0) with { EarliestDeparture = null }));

        Assert.Equal(("m4-m6 a+b", At(4)), (desk.Seen.PlatoonsOf("a"), desk.Seen["b"].Departure));
    }

    [Fact]
    public async Task A_vehicle_is_not_booked_twice_across_windows()
    {
        var desk = new Desk(Trunk);

        await desk.PlanAsync(
            Batch(Trip("a", "m0", "m6", 0) with { VehicleId = "v" }), Batch(Trip("b", "m0", "m3", 1, 5) with { VehicleId = "v" }));

        Assert.Equal(("b", "vehicle_conflict"), (Assert.Single(desk.Seen.Rejections).TripId, desk.Seen.Rejections[0].Code));
    }

    [Fact]
    public async Task A_window_closes_early_only_when_waiting_would_cost_a_deadline()
    {
        var desk = new Desk(Trunk);
        await desk.SendAsync(Batch(Trip("relaxed", "m0", "m6", -60, -30)));
        await desk.AdvanceToAsync(Start.AddSeconds(5));
        Assert.Empty(desk.Plans);

        // Six minutes to drive and one of notice leave 25 s, and the window has 25 s to run.
        await desk.SendAsync(Batch(Trip("tight", "m0", "m6", -60, -52.5)));
        await desk.AdvanceToAsync(Start.AddSeconds(25));

        Assert.Equal("m0-m6 relaxed+tight", desk.Seen.PlatoonsOf("tight"));
    }
}
