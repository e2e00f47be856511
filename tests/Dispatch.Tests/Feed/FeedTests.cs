using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;
using VppWorker.Tests.Shared;
using static VppWorker.Dispatch.Tests.Feed.Motorway;
using static VppWorker.Dispatch.Tests.Messages;
using Networks = VppWorker.Dispatch.Tests.Shared.TestNetworks;

namespace VppWorker.Dispatch.Tests.Feed;

/// <summary>Trucks that send a position each minute. Alone, a trip from m0 to m28 takes its break at m16, from minute 240 to 285.</summary>
public class FeedTests
{
    private static readonly Trip Long = Trip("a", "m0", "m28", 0, 600);
    private static readonly Trip[] Pair = [Trip("a", "m0", "m12", 0, 300), Trip("b", "m0", "m12", 0, 300)];

    [Fact]
    public async Task A_truck_on_time_is_told_that_it_has_left_and_once_that_it_has_arrived()
    {
        FeedDesk desk = await FeedDesk.BookAsync(
            Long with { VehicleId = "v" }, Trip("next", "m28", "m30", 470, 700) with { VehicleId = "v" });
        Box box = new("a", minute => (Box.KmAt([(0, 0), (240, 320), (285, 320), (465, 560)], minute), 0))
        {
            Detail = (report, minute) => minute < 469 ? report with { TripId = "", VehicleId = "v" } : report,
        };

        await desk.DriveAsync(-20, 590, box);

        Assert.Equal((2, true, "m16 45 Break"), (desk.RevisionsOf("a"), desk["a"].HasArrived, desk.WaitsOf("a")));
        AssertAt(465, desk["a"].Arrival);
        AssertAt(470, desk["next"].Departure);
        Assert.InRange(desk.RevisionsOf("next"), 0, 2);
        Assert.Empty(desk.Refusals);
    }

    [Theory]
    [InlineData(0, "m18 45 Break")]
    [InlineData(20, "m16 20 Break; m18 30 Break")]
    public async Task A_driver_who_cuts_the_break_is_sent_to_the_next_stop_and_the_past_stays(double stays, string waits)
    {
        FeedDesk desk = await FeedDesk.BookAsync(Long);

        await desk.DriveAsync(-5, 245 + (int)stays, Box.Along("a", (0, 0), (240, 320), (240.01 + stays, 320), (420 + stays, 560)));

        Assert.Equal(waits, desk.WaitsOf("a"));
        Assert.All(desk["a"].Trip.Delays, delay => Assert.InRange(delay.Duration.TotalSeconds, -15, 15));
    }

    [Fact]
    public async Task Staying_on_after_a_break_lengthens_it()
    {
        FeedDesk desk = await FeedDesk.BookAsync(Long);

        await desk.DriveAsync(-5, 295, Box.Along("a", (0, 0), (240, 320), (287, 320), (467, 560)));

        Assert.Equal("m16 47 Break", desk.WaitsOf("a"));
        AssertAt(467, desk["a"].Arrival);
    }

    [Fact]
    public async Task Standing_at_the_roadside_is_work_and_a_tachograph_outranks_our_count()
    {
        FeedDesk desk = await FeedDesk.BookAsync(Trip("a", "m0", "m12", 0, 600));
        Box Stranded(double driven) => new("a", _ => (40 * KmPerMinute, 0))
        {
            Detail = (report, minute) => report with { Driver = new(Minutes(driven), Minutes(driven), Minutes(driven + minute - 40)) },
        };

        await desk.DriveAsync(-5, 39, Box.Along("a", (0, 0), (180, 240)));
        await desk.DriveAsync(40, 150, Stranded(driven: 40));
        Assert.Equal("", desk.WaitsOf("a"));
        await desk.DriveAsync(151, 160, Stranded(driven: 190));

        Assert.Matches("^m[4-8] 45 Break$", desk.WaitsOf("a"));
        Assert.InRange(desk["a"].Trip.Timeline.TimeOf(DriverActivity.Work).TotalMinutes, 110, 121);
        Assert.Equal(180, desk["a"].Trip.Timeline.TimeOf(DriverActivity.Drive).TotalMinutes, 1.0);
        Assert.InRange(desk.RevisionsOf("a"), 3, 9);
    }

    [Fact]
    public async Task A_position_from_the_yard_withdraws_no_late_start_and_is_no_departure()
    {
        FeedDesk desk = await FeedDesk.BookAsync(Pair);
        await desk.SendAsync(Reported("a", "m0", 30));

        await desk.DriveAsync(-120, 25, Box.Along("a", (0, 0.4)), Box.Along("b", (0, 0)));

        Assert.Equal((Networks.At(30), Networks.At(30)), (desk["a"].Departure, desk["b"].Departure));
        Assert.Equal((1, 1), (desk.RevisionsOf("a"), desk["a"].Platoons.Count));
    }

    [Fact]
    public async Task A_truck_that_is_late_in_its_yard_gets_a_few_revisions_with_departures_ahead()
    {
        FeedDesk desk = await FeedDesk.BookAsync(Pair);

        await desk.DriveAsync(-5, 20, Box.Along("a", (20, 0)), Box.Along("b", (3, 0), (183, 240)));

        Assert.InRange(desk.RevisionsOf("a"), 1, 5);
        Assert.InRange(desk.RevisionsOf("b"), 1, 5);
        Assert.DoesNotContain(desk.History, each => each.Trip.TripId == "a" && each.Trip.Departure < Networks.At(each.Minute));
    }

    [Theory]
    [InlineData(185.6, 92.8, 92.8)]
    [InlineData(205, 90, 115)]
    public async Task Partners_who_are_slow_together_stay_together(double arrival, double jamFrom, double jamUntil)
    {
        FeedDesk desk = await FeedDesk.BookAsync(Pair);
        double crept = jamFrom == jamUntil ? 0 : 0.1;
        (double, double)[] marks = [(0, 0), (jamFrom, 121), (jamUntil + 0.001, 121 + crept), (arrival, 240)];

        await desk.DriveAsync(-5, 215, Box.Along("a", marks), new Box("b", minute => (Box.KmAt(marks, minute), 0)) { Phase = 20 });

        Assert.Equal(240_000, desk["a"].Trip.FollowerMetres + desk["b"].Trip.FollowerMetres);
        Assert.InRange(desk.RevisionsOf("a") + desk.RevisionsOf("b"), 4, 16);
        Assert.All(desk.History, each => Assert.Empty(each.Trip.Trip.Waits));
    }

    [Fact]
    public async Task A_position_that_is_forwarded_late_changes_nothing()
    {
        FeedDesk desk = await FeedDesk.BookAsync(Long);
        await desk.DriveAsync(-5, 120, Box.Along("a", (0, 0), (60, 80), (120, 130)));
        Assignment before = desk["a"];

        await desk.SendAsync(Batch() with { Reports = [Box.Along("a", (0, 0), (60, 80)).Sends(22)] });

        Assert.Same(before, desk["a"]);
        Assert.True(before.Arrival > Networks.At(480));
    }

    [Fact]
    public async Task A_jam_that_one_truck_meets_is_expected_by_the_next()
    {
        FeedDesk desk = await FeedDesk.BookAsync(Trip("a", "m0", "m4", 0, 70), Trip("b", "m0", "m4", 30, 200));

        await desk.DriveAsync(-5, 40, Box.Along("a", (0, 0), (15, 20), (60, 40)), Box.Along("b", (30, 0), (45, 20)));

        Assert.InRange(desk["b"].Trip.Delays.Single(delay => delay.RouteIndex == 1).Duration.TotalMinutes, 15, 30);
    }

    [Fact]
    public async Task A_next_leg_is_released_when_a_delay_is_disproved()
    {
        FeedDesk desk = await FeedDesk.BookAsync(
            Trip("a", "m0", "m8", 0, 600) with { VehicleId = "v" }, Trip("next", "m8", "m12", 123, 900) with { VehicleId = "v" });
        Box box = Box.Along("a", (0, 0), (120, 160));
        await desk.DriveAsync(-5, 30, box);
        await desk.SendAsync(Reported("a", "m6", 200));
        await desk.DriveAsync(31, 80, box);
        Assert.True(desk["next"].Departure >= Networks.At(229));

        await desk.DriveAsync(81, 121, box);

        AssertAt(123, desk["next"].Departure);
    }

    [Fact]
    public async Task A_truck_on_another_road_gets_a_new_route_and_only_what_was_shared_is_billed()
    {
        FeedDesk desk = await FeedDesk.BookAsync(Pair);

        await desk.DriveAsync(-5, 85, new Box("a", North), Box.Along("b", (0, 0), (180, 240)));

        Assert.Equal("m4 m5 north m8 m9", string.Join(' ', desk["a"].Trip.Nodes.Skip(4).Take(5)));
        Assert.Equal(["off_route"], desk.Refusals.Select(refusal => refusal.Code));
        Assert.Equal(100_000, desk["a"].Trip.FollowerMetres + desk["b"].Trip.FollowerMetres);
        Assert.Contains(desk.History, each => each.Trip.Changes.HasFlag(Changed.Route));
        AssertAt(210, desk["a"].Arrival);
    }

    [Fact]
    public async Task A_platoon_that_takes_another_road_together_stays_together()
    {
        FeedDesk desk = await FeedDesk.BookAsync([.. Pair, Trip("c", "m0", "m12", 0, 300)]);

        await desk.DriveAsync(-5, 90, new Box("a", North), new Box("b", North), Box.Along("c", (0, 0), (180, 240)));

        Assert.Contains(desk["a"].Platoons, platoon => platoon.Nodes.Contains("north") && platoon.Members.Count == 2);
        Assert.Equal("m5", desk["c"].Platoons[0].Nodes[^1]);
    }

    [Fact]
    public async Task A_single_stray_position_is_refused_and_changes_nothing()
    {
        FeedDesk desk = await FeedDesk.BookAsync(Long);

        await desk.DriveAsync(-5, 100, new Box("a", minute => minute is 70 or 80 ? (115, 20) : (Math.Max(0, minute * KmPerMinute), 0)));

        Assert.Equal((2, 1, 29), (desk.Refusals.Count, desk.RevisionsOf("a"), desk["a"].Trip.Nodes.Count));
    }

    [Fact]
    public async Task A_trip_that_is_cancelled_under_way_keeps_its_books_and_its_hours()
    {
        FeedDesk desk = await FeedDesk.BookAsync(Long with { VehicleId = "v", CanFollow = false }, Trip("b", "m0", "m28", 0, 600));
        (double, double)[] marks = [(0, 0), (180, 240)];
        await desk.DriveAsync(-5, 153, Box.Along("a", marks), Box.Along("b", marks));

        await desk.SendAsync(Cancel("a"));
        await desk.SendAsync(Batch(Trip("rest", "m10", "m28", 160, 900) with { VehicleId = "v" }));

        Assert.True(desk["a"].IsCancelled);
        Assert.Equal("m10", desk["b"].Platoons.Last(platoon => platoon.Members[0].TripId == "a").Nodes[^1]);
        Assert.Equal(204_000, desk["a"].Trip.DistanceMetres, 100.0);
        Assert.True(desk["a"].Trip.Share < desk["a"].Trip.Cost - 5_000, "The leader is owed its part of the saving");
        Assert.True(desk["rest"].Trip.Timeline.TimeOf(DriverActivity.Break) >= Minutes(45));
    }

    [Fact]
    public async Task A_trip_under_way_can_get_another_deadline_destination_and_roles_but_no_other_origin()
    {
        FeedDesk desk = await FeedDesk.BookAsync(Pair);
        (double, double)[] marks = [(0, 0), (180, 240)];
        await desk.DriveAsync(-5, 50, Box.Along("a", marks), Box.Along("b", marks));

        await desk.SendAsync(
            Batch(Trip("a", "m0", "m14", 0, 400) with { CanLead = false, CanFollow = false }, Trip("b", "m1", "m12", 0, 300)));

        Assert.Equal(("m14", Networks.At(400)), (desk["a"].Destination, desk["a"].Request.LatestArrival));
        Assert.Equal("m4", desk["b"].Platoons[^1].Nodes[^1]);
        Assert.Equal([("b", "already_departed")], desk.Refusals.Select(refusal => (refusal.TripId, refusal.Code)));
    }

    [Fact]
    public async Task Routes_come_back_when_a_road_opens_and_diverted_partners_stay_together()
    {
        FeedDesk desk = await FeedDesk.BookAsync([.. Pair, Trip("later", "m0", "m12", 1440, 2000)]);
        (double, double)[] marks = [(0, 0), (180, 240)];
        Box[] boxes = [Box.Along("a", marks), Box.Along("b", marks)];
        await desk.DriveAsync(-5, 30, boxes);

        await desk.ImportAsync(Closed);
        Assert.All(["a", "b", "later"], tripId => Assert.Contains("north", desk[tripId].Trip.Nodes));
        Assert.Equal(280_000, desk["a"].Trip.FollowerMetres + desk["b"].Trip.FollowerMetres);

        await desk.DriveAsync(31, 65, boxes);
        await desk.ImportAsync(Open);
        Assert.All(["a", "b", "later"], tripId => Assert.DoesNotContain("north", desk[tripId].Trip.Nodes));
        Assert.Equal(240_000, desk["a"].Trip.FollowerMetres + desk["b"].Trip.FollowerMetres);
    }

    [Fact]
    public async Task A_box_that_repeats_an_old_fix_and_then_jumps_has_been_driving()
    {
        FeedDesk desk = await FeedDesk.BookAsync(Long);

        await desk.DriveAsync(-5, 115, Box.Along("a", (0, 0), (52, 69.3), (97, 69.3), (97.01, 129.3), (240, 320)));

        Assert.Equal("m16 45 Break", desk.WaitsOf("a"));
        Assert.Equal(Networks.At(465), desk["a"].Arrival, Minutes(5));
    }

    [Fact]
    public async Task Hours_that_a_tachograph_leaves_out_stay_as_counted()
    {
        FeedDesk desk = await FeedDesk.BookAsync(
            Trip("a", "m0", "m28", 0, 1500) with { Driver = new DriverState(Minutes(0), Minutes(200), Minutes(250)) });
        Box box = new("a", minute => (Math.Max(0, minute * KmPerMinute), 0))
        {
            Detail = (report, minute) => report with { Driver = new(Minutes(Math.Max(0, minute)), DrivenSinceRest: null, OnDuty: null) },
        };

        await desk.DriveAsync(-5, 30, box);

        Assert.Contains("Rest", desk.WaitsOf("a"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(300)]
    [InlineData(900)]
    public async Task A_feed_may_be_dense_or_sparse(int seconds)
    {
        FeedDesk desk = await FeedDesk.BookAsync(Long);
        (double, double)[] marks = [(0, 0), (240, 320), (285, 320), (465, 560), (480, 560), (510, 520)];

        for (double minute = -8; minute < 500; minute += seconds / 60.0)
        {
            Position point = At(Box.KmAt(marks, minute));
            await desk.ReportAsync(minute, new Report("a", Place.AtCoordinate(point.X, point.Y), Networks.At(minute)));
        }

        Assert.Equal((true, "m16 45 Break", 0), (desk["a"].HasArrived, desk.WaitsOf("a"), desk.Refusals.Count));
        AssertAt(0, desk["a"].Departure);
        Assert.InRange(desk["a"].Arrival, Networks.At(464), Networks.At(seconds > 300 ? 480 : 466));
    }

    [Fact]
    public async Task A_truck_that_parks_short_of_its_end_has_arrived_and_one_that_never_comes_is_not_billed()
    {
        FeedDesk desk = await FeedDesk.BookAsync(Pair);

        await desk.DriveAsync(-5, 190, Box.Along("a", (0, 0), (179.5, 239.4)), new Box("b", _ => (0, 30)));

        Assert.Equal((true, 0), (desk["a"].HasArrived, desk["a"].Platoons.Count));
        Assert.Equal(Networks.At(180), desk["a"].Arrival, Minutes(1));
    }

    /// <summary>A truck that leaves the motorway at m5.</summary>
    private static (double, double) North(double minute) =>
        Math.Max(0, minute * KmPerMinute) is var km && km <= 100 ? (km, 0) : (100 + (0.6 * (km - 100)), 0.8 * (km - 100));

    private static TimeSpan Minutes(double minutes) => TimeSpan.FromMinutes(minutes);

    private static void AssertAt(double minute, DateTimeOffset time) => Assert.Equal(Networks.At(minute), time, TimeSpan.FromSeconds(45));
}
