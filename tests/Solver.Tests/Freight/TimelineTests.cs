using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Tests.Checking;
using VppWorker.Solver.Trips;
using VppWorker.Tests.Shared;
using static VppWorker.Solver.Tests.Checking.FreightCases;

namespace VppWorker.Solver.Tests.Freight;

/// <summary>What a driver does over a whole tour. Times are in minutes.</summary>
public class TimelineTests
{
    /// <summary>K0 to K40, half an hour from each to the next, both ways. Each is a stop.</summary>
    private static readonly RoadNetwork Line =
        Network([.. Enumerable.Range(0, 40).SelectMany(k => new[] { ($"K{k}", $"K{k + 1}", 30.0), ($"K{k + 1}", $"K{k}", 30.0) })]);

    private static readonly PlanningOptions Eu = Priced with { DriverRules = DriverRules.Eu };

    [Fact]
    public void Loading_is_no_break_though_the_leg_states_its_driver()
    {
        Plan plan = Plan(Eu, Leg(1, 0, 8), Leg(2, 8, 17, earliest: 240) with { Loading = Minutes(60), Driver = Driver(240, 240, 240) });

        Assert.Equal("Work 60, Break 45, Drive 270", plan.Trips[1].Timeline.InMinutes());
    }

    [Fact]
    public void No_six_hours_of_driving_and_loading_pass_without_a_break()
    {
        Plan plan = Plan(Eu, Leg(1, 0, 4), Leg(2, 4, 9) with { Loading = Minutes(180) });

        Assert.Equal("Work 180, Break 15, Drive 150", plan.Trips[1].Timeline.InMinutes());
    }

    [Fact]
    public void Loading_and_unloading_that_would_outlast_the_shift_wait_for_the_rest()
    {
        Plan loading = Plan(Eu, Leg(1, 0, 18), Leg(2, 18, 17) with { Loading = Minutes(360) });
        Plan unloading = Plan(Eu, Leg(1, 0, 18) with { Unloading = Minutes(360) });

        Assert.StartsWith("Rest 660, Work 360", loading.Trips[1].Timeline.InMinutes(), StringComparison.Ordinal);
        Assert.Equal("Drive 270, Break 45, Drive 270, Rest 660, Work 360", unloading.Trips[0].Timeline.InMinutes());
    }

    [Fact]
    public void In_the_us_half_an_hour_of_loading_is_the_break()
    {
        Plan plan = Plan(Eu with { DriverRules = DriverRules.Us }, Leg(1, 0, 12), Leg(2, 12, 20) with { Loading = Minutes(60) });

        Assert.Equal("Work 60, Drive 240", plan.Trips[1].Timeline.InMinutes());
    }

    [Fact]
    public void The_mornings_hours_on_every_leg_do_not_set_the_clock_back()
    {
        Plan plan = Plan(Eu, [.. Enumerable.Range(0, 4).Select(leg => Leg(leg, 8 * leg, 8 * (leg + 1)) with { Driver = Driver(0, 0, 0) })]);

        Assert.True(DriverAfter(plan.Trips, Law.Eu).IsLawful);
        Assert.Single(plan.Trips.SelectMany(trip => trip.Timeline), entry => entry.Activity == DriverActivity.Rest);
    }

    [Fact]
    public void An_empty_run_shows_with_the_rest_that_it_needs()
    {
        Plan plan = Plan(Eu, Leg(1, 0, 12), Leg(2, 19, 20));

        Assert.Equal(plan.Trips[0].Arrival, plan.Trips[1].Timeline[0].Start);
        Assert.Equal(Minutes(210), plan.Trips[1].Timeline.TimeOf(DriverActivity.EmptyRun));
        Assert.Equal(Minutes(660), plan.Trips[1].Timeline.TimeOf(DriverActivity.Rest));
        Assert.True(DriverAfter(plan.Trips, Law.Eu).IsLawful);
    }

    [Theory]
    [InlineData(25, "Rest 660, Wait 300, EmptyRun 30, Work 300")]
    [InlineData(35, "Rest 660, EmptyRun 30, Work 300, Rest 660")]
    public void Time_to_spare_goes_into_a_rest_on_the_way_only_if_the_leg_then_arrives_sooner(int destination, string approach)
    {
        const int Ready = 585 + 660 + 330;

        Plan plan = Plan(Eu, Leg(1, 0, 18), Leg(2, 17, destination, earliest: Ready + 300) with { Loading = Minutes(300) });

        Assert.StartsWith(approach, plan.Trips[1].Timeline.InMinutes(), StringComparison.Ordinal);
    }

    [Fact]
    public void The_margin_adds_no_rest_and_the_trip_says_what_it_keeps()
    {
        PlannedTrip trip = Solve(Line, Eu with { TimeMargin = 0.1 }, Trip("a", "K0", "K17", latest: 26 * 60)).Trips[0];

        Assert.Equal(Cases.Start + Minutes(510 + 45), trip.Arrival);
        Assert.InRange(trip.MarginKept!.Value, 0, 0.06);
        Assert.Equal(0, trip.TimeCost);
    }

    [Theory]
    [InlineData(0, 0, "Drive 270, Break 45, Drive 270, Rest 660, Drive 30")]
    [InlineData(0, 1, "Drive 270, Break 45, Drive 270, Rest 540, Drive 30")]
    [InlineData(1, 1, "Drive 270, Break 45, Drive 270, Break 45, Drive 30")]
    public void The_way_alone_spends_an_allowance_where_that_is_cheaper(int extendedDays, int reducedRests, string timeline)
    {
        var allowances = new DriverAllowances { ExtendedDaysLeft = extendedDays, ReducedRestsLeft = reducedRests };

        Plan plan = Solve(Line, Eu, Trip("a", "K0", "K19") with { Allowances = allowances });

        Assert.Equal(timeline, plan.Trips[0].Timeline.InMinutes());
    }

    [Fact]
    public void A_leg_that_needs_more_than_the_week_leaves_is_rejected()
    {
        Trip first = Leg(1, 0, 4) with { Allowances = new DriverAllowances { DrivingLeftThisWeek = Minutes(200) } };

        Plan plan = Plan(Eu, first, Leg(2, 4, 7));

        Assert.Equal(("2", RejectionReason.WeeklyLimit), (Assert.Single(plan.Rejected).Id, plan.Rejected[0].Reason));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public void Random_tours_are_whole_and_lawful(int seed)
    {
        var random = new Random(seed);
        PlanningOptions options = Eu with { DriverRules = seed % 3 == 0 ? DriverRules.Us : DriverRules.Eu, TimeMargin = 0.1 * (seed % 2) };
        Trip[] trips = [.. Enumerable.Range(0, 24).Select(AnyLeg)];

        Plan plan = Plan(options with { Eta = 0.6, MaxDelay = TimeSpan.FromHours(2) }, trips);

        Assert.NotEmpty(plan.Platoons);
        foreach (var tour in plan.Trips.GroupBy(trip => trip.VehicleId))
        {
            PlannedTrip[] legs = [.. tour.OrderBy(leg => leg.Departure)];
            foreach (PlannedTrip leg in legs)
                Timelines.AssertTrueTo(leg.Id, leg.Timeline, leg.Nodes, leg.Departure!.Value, leg.Arrival!.Value, leg.Waits);
            Assert.Equal(legs.SkipLast(1).Select(leg => leg.Timeline[^1].End), legs.Skip(1).Select(leg => leg.Timeline[0].Start));
            Assert.True(DriverAfter(legs, Law.Of(options.DriverRules)!).IsLawful, $"{tour.Key} is unlawful.");
        }

        Trip AnyLeg(int number) => Leg(number, random.Next(8), random.Next(8, 20), earliest: 15 * random.Next(8)) with
        {
            VehicleId = $"v{number % 8}",
            Loading = Minutes(20 * random.Next(5)),
            Unloading = Minutes(25 * random.Next(5)),
        };
    }

    private static TimeSpan Minutes(double minutes) => TimeSpan.FromMinutes(minutes);

    private static Trip Leg(int sequence, int from, int to, double earliest = 0) =>
        Trip($"{sequence}", $"K{from}", $"K{to}", earliest) with { VehicleId = "v", Sequence = sequence };

    private static Plan Plan(PlanningOptions options, params Trip[] trips) =>
        Planner.Plan(new PlanningProblem(Line, trips, options), cancellation: TestContext.Current.CancellationToken);

    private static Tachograph DriverAfter(IEnumerable<PlannedTrip> legs, Law law) =>
        legs.SelectMany(leg => leg.Timeline)
            .Aggregate(new Tachograph(law), (clock, entry) => clock.Do(entry.Activity, entry.End - entry.Start));
}
