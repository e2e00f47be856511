using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Tests.Checking;
using VppWorker.Solver.Trips;
using static VppWorker.Solver.Tests.Checking.FreightCases;

namespace VppWorker.Solver.Tests.Planning;

public class TourTests
{
    private const double AllDay = 16 * 60;
    private const string Towns = "ABCDE";

    /// <summary>A to E, two hours from each to the next, both ways. Each is a stop.</summary>
    private static readonly RoadNetwork Line = Network(
        [.. Towns.Zip(Towns[1..]).SelectMany(road =>
            new[] { ($"{road.First}", $"{road.Second}", 120.0), ($"{road.Second}", $"{road.First}", 120.0) })]);

    private static readonly PlanningOptions Eu = Cases.Quick with { DriverRules = DriverRules.Eu };

    [Fact]
    public void Legs_with_one_window_go_end_to_start_and_without_a_pause()
    {
        Plan plan = Plan(Cases.Quick, Leg("x", "C", "D"), Leg("y", "A", "B"), Leg("z", "B", "C"));

        Assert.Equal("y 0, z 120, x 240", Departures(plan));
    }

    [Fact]
    public void A_round_trip_on_the_way_is_taken_in()
    {
        Plan plan = Plan(Cases.Quick, Leg("1", "B", "C"), Leg("2", "A", "B"), Leg("3", "B", "A"), Leg("4", "C", "D"), Leg("5", "C", "B"));

        Assert.Equal(480, plan.Trips.Max(trip => Minute(trip.Departure)));
    }

    [Fact]
    public void A_sequence_goes_before_the_earliest_departure_and_the_empty_run_and_loading_take_their_time()
    {
        Plan plan = Plan(
            Cases.Quick,
            Leg("x", "A", "B") with { Sequence = 2, Loading = TimeSpan.FromMinutes(20) },
            Leg("y", "B", "C", earliest: 30) with { Sequence = 1, Loading = TimeSpan.FromMinutes(20) });

        Assert.Equal("y 30, x 410", Departures(plan));
    }

    [Fact]
    public void Each_days_legs_may_be_numbered_from_one()
    {
        Trip[] monday = [Leg("out", "A", "B") with { Sequence = 1 }, Leg("back", "B", "A") with { Sequence = 2 }];
        Trip tuesday = Leg("again", "A", "B", earliest: 1440, latest: 1440 + AllDay) with { Sequence = 1 };

        Assert.Equal("out 0, back 120, again 1440", Departures(Plan(Cases.Quick, [.. monday, tuesday])));
    }

    [Theory]
    [InlineData("A", "B", 500, "first 500, partner 500, second 620")]
    [InlineData("B", "C", 700, "first 0, partner 700, second 700")]
    public void Either_leg_may_use_most_of_the_slack(string from, string to, double partnerLeaves, string departures)
    {
        Trip partner = Trip("partner", from, to, partnerLeaves, partnerLeaves + 120);

        Assert.Equal(departures, Departures(Plan(Cases.Quick, Leg("first", "A", "B"), Leg("second", "B", "C"), partner)));
    }

    [Fact]
    public void Slack_that_two_legs_want_goes_to_the_one_that_saves_more()
    {
        Plan plan = Plan(
            Cases.Quick, Leg("short", "A", "B"), Leg("long", "B", "E"), Trip("p", "A", "B", 300, 420), Trip("q", "B", "E", 200, 560));

        Assert.Equal("short 0, long 200, q 200, p 300", Departures(plan));
    }

    [Fact]
    public void A_leg_takes_the_dearer_way_that_lets_the_next_be_in_time()
    {
        RoadNetwork roads = Cases.Network(("a", "b", 1000, 600), ("a", "x", 700, 100), ("x", "b", 700, 100), ("b", "c", 1000, 100));
        Trip[] legs = [Cases.Trip("first", "a", "b", 0, 3600), Cases.Trip("second", "b", "c", 10, 400)];

        Plan plan = Plan(new PlanningProblem(roads, [.. legs.Select(leg => leg with { VehicleId = "v" })], Cases.Quick));

        Assert.Empty(plan.Rejected);
        Assert.Equal(["a", "x", "b"], plan.Trips[0].Nodes);
    }

    [Fact]
    public void The_drivers_clock_runs_on_unless_a_leg_states_its_own()
    {
        Trip first = Leg("first", "A", "C");
        Trip second = Leg("second", "C", "D", earliest: 240);

        Assert.Equal("first 0, second 285", Departures(Plan(Eu, first, second)));
        Assert.Equal("first 0, second 240", Departures(Plan(Eu, first, second with { Driver = Driver(0, 0, 0) })));
    }

    [Fact]
    public void A_leg_that_the_drivers_hours_do_not_allow_is_a_conflict_that_names_them()
    {
        Plan plan = Plan(Eu, Leg("first", "A", "E"), Leg("second", "E", "D", earliest: 10));

        RejectedTrip rejected = Assert.Single(plan.Rejected);
        Assert.Equal(("second", RejectionReason.VehicleConflict), (rejected.Id, rejected.Reason));
        Assert.Contains("driver's hours", rejected.Message);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Whatever_the_platoons_each_vehicle_and_driver_can_drive_the_whole_tour(int seed)
    {
        var random = new Random(seed);
        PlanningOptions options = (seed % 2 == 0 ? Eu : Priced with { DriverRules = DriverRules.Eu, Effort = 0.05 }) with { Eta = 0.6 };
        List<Trip> trips = [];
        for (int leg = 0; leg < 20; leg++)
        {
            int from = random.Next(Towns.Length);
            int to = from < 2 ? from + 1 + random.Next(2) : from - 1 - random.Next(2);
            double earliest = (leg / 5 * 200) + random.Next(180);
            trips.Add(Trip($"t{leg}", $"{Towns[from]}", $"{Towns[to]}", earliest, earliest + 2200) with { VehicleId = $"v{leg % 5}" });
        }

        Plan plan = Plan(options, [.. trips]);

        Assert.NotEmpty(plan.Platoons);
        Assert.InRange(plan.Trips.Count, 15, 20);
        Assert.All(plan.Trips, trip => Assert.True(trip.Arrival <= trips.Single(asked => asked.Id == trip.Id).LatestArrival));
        Assert.All(plan.Trips, trip => Assert.True(trip.Share <= trip.SoloCost + PlanChecker.Tolerance));
        foreach (IGrouping<string?, PlannedTrip> tour in plan.Trips.GroupBy(trip => trip.VehicleId))
        {
            bool canBeDriven = CanBeDriven([.. tour.OrderBy(trip => trip.Departure)], new Hours(0, 0, 0, false));
            Assert.True(canBeDriven, $"{tour.Key} cannot drive its tour");
        }
    }

    /// <summary>Tries each way to put a break or a rest before each of the empty run's roads.</summary>
    private static bool CanBeDriven(PlannedTrip[] legs, Hours hours)
    {
        PlannedTrip leg = legs[0];
        for (int index = 0; index < leg.Nodes.Count - 1; index++)
        {
            hours = hours.Waiting(leg.Waits.Where(wait => wait.RouteIndex == index).Sum(wait => wait.Duration.TotalMinutes)).Driving(120);
            if (!hours.AreLawful)
                return false;
        }

        return legs.Length == 1
            || Reaches(Math.Abs(leg.Nodes[^1][0] - legs[1].Nodes[0][0]), Minute(legs[1].Departure) - Minute(leg.Arrival), hours);

        bool Reaches(int roads, double minutes, Hours now)
        {
            if (minutes < 0 || !now.AreLawful)
                return false;
            return roads == 0
                ? CanBeDriven(legs[1..], now.Waiting(minutes))
                : new[] { 0, 45, 660 }.Any(wait => Reaches(roads - 1, minutes - wait - 120, now.Waiting(wait).Driving(120)));
        }
    }

    private static Trip Leg(string id, string from, string to, double earliest = 0, double latest = AllDay) =>
        Trip(id, from, to, earliest, latest) with { VehicleId = "v" };

    private static Plan Plan(PlanningOptions options, params Trip[] trips) => Plan(new PlanningProblem(Line, trips, options));

    private static Plan Plan(PlanningProblem problem) => Planner.Plan(problem, cancellation: TestContext.Current.CancellationToken);

    private static double Minute(DateTimeOffset? time) => (time!.Value - Cases.Start).TotalMinutes;

    private static string Departures(Plan plan) =>
        string.Join(", ", plan.Trips.OrderBy(trip => trip.Departure).Select(trip => $"{trip.Id} {Minute(trip.Departure):0}"));

    /// <summary>The EU's rules in minutes, sharing no code with the solver.</summary>
    private sealed record Hours(double SinceBreak, double SinceRest, double OnDuty, bool HasFirstPart)
    {
        public bool AreLawful => SinceBreak <= 270 && SinceRest <= 540 && OnDuty <= 780;

        public Hours Driving(double minutes) => new(SinceBreak + minutes, SinceRest + minutes, OnDuty + minutes, HasFirstPart);

        public Hours Waiting(double minutes)
        {
            if (minutes >= 660 - 1e-9 || OnDuty == 0)
                return new Hours(0, 0, 0, false);
            bool endsBreak = minutes >= (HasFirstPart ? 30 : 45) - 1e-9;
            return new Hours(endsBreak ? 0 : SinceBreak, SinceRest, OnDuty + minutes, !endsBreak && (HasFirstPart || minutes >= 15 - 1e-9));
        }
    }
}
