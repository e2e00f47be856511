using VppWorker.Solver;
using VppWorker.Solver.Trips;
using static VppWorker.Dispatch.Tests.Messages;
using static VppWorker.Dispatch.Tests.Shared.TestNetworks;

namespace VppWorker.Dispatch.Tests;

/// <summary>Windows and joins under drivers' hours and roles. On the highway an edge takes an hour.</summary>
public class FreightJoiningTests
{
    private static readonly PlanningOptions Eu = new() { DriverRules = DriverRules.Eu };

    [Fact]
    public async Task A_newcomer_takes_its_break_so_that_it_leaves_the_stop_with_a_published_trip()
    {
        var desk = new Desk(Highway, Eu);

        await desk.PlanAsync(Batch(Trip("a", "h3", "h6", 235, 415)), Batch(Trip("b", "h0", "h6", 0, 500)));

        Assert.Equal(("h3-h6 a+b", At(415)), (desk.Seen.PlatoonsOf("b"), desk.Seen["b"].Arrival));
    }

    [Fact]
    public async Task A_newcomer_shares_a_published_trips_break_and_drives_on_with_it()
    {
        var desk = new Desk(Highway, Eu);

        await desk.PlanAsync(Batch(Trip("a", "h0", "h6", 0, 500)), Batch(Trip("b", "h2", "h5", 100, 500)));

        Assert.Equal(("h2-h5 a+b", "h3 45 Platoon"), (desk.Seen.PlatoonsOf("b"), desk.Seen.WaitsOf("b")));
    }

    [Fact]
    public async Task Nobody_falls_in_behind_a_published_trip_that_may_not_lead()
    {
        var desk = new Desk(Highway);

        await desk.PlanAsync(Batch(Trip("a", "h0", "h2", 10, 130) with { CanLead = false }), Batch(Trip("b", "h0", "h2", 0, 500)));

        Assert.Equal(("", At(0), 1), (desk.Seen.PlatoonsOf("b"), desk.Seen["b"].Departure, desk.Seen["b"].Revision));
    }

    [Fact]
    public async Task A_trip_of_several_days_finds_a_published_one_on_its_last_day()
    {
        Trip longHaul = Trip("long", "h0", "h48", 0, null);
        var alone = new Desk(Highway, Eu);
        await alone.PlanAsync(Batch(longHaul));
        double lastHour = (alone.Seen["long"].Arrival - At(60)).TotalMinutes;
        Assert.True(lastHour > 4 * 24 * 60);
        var desk = new Desk(Highway, Eu);

        await desk.PlanAsync(Batch(Trip("last", "h47", "h48", lastHour + 5, lastHour + 65)), Batch(longHaul));

        Assert.Equal("h47-h48 last+long", desk.Seen.PlatoonsOf("long"));
    }

    [Fact]
    public async Task A_window_closes_early_for_a_deadline_that_is_tight_only_with_the_break()
    {
        var desk = new Desk(Highway, Eu);

        // Six hours' driving, the break and the notice leave 25 s.
        await desk.PlanAsync(Batch(Trip("a", "h0", "h6", -60, -60 + 405 + (85 / 60.0))));

        Assert.Equal("h3 45 Break", desk.Seen.WaitsOf("a"));
    }

    [Fact]
    public async Task A_window_closes_at_once_when_a_shift_would_run_out_meanwhile()
    {
        var desk = new Desk(Highway, Eu);
        var lateInShift = new DriverState(TimeSpan.Zero, TimeSpan.Zero, TimeSpan.FromHours(12) - TimeSpan.FromSeconds(80));

        await desk.PlanAsync(Batch(Trip("a", "h0", "h1", -60, 60) with { Driver = lateInShift }));

        Assert.InRange(desk.Seen["a"].Departure, Start.AddSeconds(60), Start.AddSeconds(80));
    }
}
