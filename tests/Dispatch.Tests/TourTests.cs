using VppWorker.Solver;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Trips;
using static VppWorker.Dispatch.Tests.Messages;
using static VppWorker.Dispatch.Tests.Shared.TestNetworks;

namespace VppWorker.Dispatch.Tests;

public class TourTests
{
    private const double TenAtNight = 16 * 60;

    private static readonly RoadNetwork Roads =
        Towns(("Hamburg", "Hannover", 113), ("Hannover", "Kassel", 120), ("Kassel", "Frankfurt", 130), ("Frankfurt", "München", 260));

    [Fact]
    public async Task Legs_with_one_window_go_end_to_start_in_whatever_order_they_are_booked()
    {
        var desk = new Desk(Roads);

        await desk.PlanAsync(
            Batch(Leg("a", "Kassel", "Frankfurt", 0)), Batch(Leg("b", "Hannover", "Kassel", 0)), Batch(Leg("c", "Hamburg", "Hannover", 0)));

        Assert.Empty(desk.Seen.Rejections);
        Assert.Equal((At(0), At(113), At(233)), (desk.Seen["c"].Departure, desk.Seen["b"].Departure, desk.Seen["a"].Departure));
    }

    [Fact]
    public async Task An_amended_leg_moves_the_next_one_and_no_other()
    {
        var desk = new Desk(Roads);
        await desk.PlanAsync(
            Batch(
                Leg("first", "Hamburg", "Hannover", 0),
                Leg("second", "Hannover", "Kassel", 120),
                Leg("third", "Kassel", "Frankfurt", 400)));

        await desk.PlanAsync(Batch(Leg("first", "Hamburg", "Hannover", 15)));

        Assert.Empty(desk.Seen.Rejections);
        Assert.Equal((At(15), At(128)), (desk.Seen["first"].Departure, desk.Seen["second"].Departure));
        Assert.Equal((At(248), At(400)), (desk.Seen["third"].Timeline[0].Start, desk.Seen["third"].Departure));
    }

    [Fact]
    public async Task A_leg_leaves_after_one_that_waits_for_a_platoon()
    {
        var desk = new Desk(Roads);
        await desk.PlanAsync(Batch(Leg("first", "Hamburg", "Hannover", 0), Trip("partner", "Hamburg", "Hannover", 180, TenAtNight)));

        await desk.PlanAsync(Batch(Leg("second", "Hannover", "Kassel", 120)));

        Assert.Equal((At(180), 1), (desk.Seen["first"].Departure, desk.Seen["first"].Revision));
        Assert.Equal(At(293), desk.Seen["second"].Departure);
    }

    [Fact]
    public async Task A_leg_gives_up_its_wait_for_a_platoon_if_the_next_would_be_late()
    {
        var desk = new Desk(Roads);
        await desk.PlanAsync(Batch(Leg("first", "Hamburg", "Hannover", 0), Trip("partner", "Hamburg", "Hannover", 180, TenAtNight)));

        await desk.PlanAsync(Batch(Leg("second", "Hannover", "Kassel", 120, latest: 250)));

        Assert.Equal((At(0), At(120)), (desk.Seen["first"].Departure, desk.Seen["second"].Departure));
        Assert.Empty(desk.Seen["partner"].Platoons);
    }

    [Theory]
    [InlineData(TenAtNight, true)]
    [InlineData(600, false)]
    public async Task A_leg_from_elsewhere_leaves_once_the_vehicle_can_have_got_there(double latest, bool fits)
    {
        var desk = new Desk(Roads);
        await desk.PlanAsync(Batch(Leg("first", "Hamburg", "Hannover", 0)));

        await desk.PlanAsync(Batch(Leg("second", "München", "Frankfurt", 114, latest)));

        Assert.Equal(fits ? At(113 + 510) : null, desk.Seen.Assigned.GetValueOrDefault("second")?.Departure);
        Assert.Equal(fits ? [] : ["vehicle_conflict"], desk.Seen.Rejections.Select(rejection => rejection.Code));
        Assert.Equal(1, desk.Seen["first"].Revision);
    }

    [Fact]
    public async Task The_drivers_clock_is_carried_on_from_a_leg_that_has_arrived()
    {
        var desk = new Desk(Roads, new PlanningOptions { DriverRules = DriverRules.Eu });
        await desk.PlanAsync(Batch(Leg("first", "München", "Frankfurt", 0)));
        await desk.AdvanceToAsync(At(262));

        await desk.PlanAsync(Batch(Leg("second", "Frankfurt", "Kassel", 270)));

        Assert.Equal(At(260 + 45), desk.Seen["second"].Departure);
    }

    [Fact]
    public async Task A_leg_that_states_its_driver_is_under_its_own_rules_though_the_leg_before_had_none()
    {
        var desk = new Desk(Roads);
        await desk.PlanAsync(Batch(Leg("first", "München", "Frankfurt", 0)));
        await desk.RestartAsync(options => options with { DriverRules = DriverRules.Eu });

        var rested = new DriverState(TimeSpan.Zero, TimeSpan.Zero, TimeSpan.Zero);
        await desk.PlanAsync(Batch(Leg("second", "Frankfurt", "Kassel", 1) with { Driver = rested }));

        Assert.Equal(At(260 + 45), desk.Seen["second"].Departure);
    }

    private static Trip Leg(string id, string from, string to, double earliest, double latest = TenAtNight) =>
        Trip(id, from, to, earliest, latest) with { VehicleId = "v" };
}
