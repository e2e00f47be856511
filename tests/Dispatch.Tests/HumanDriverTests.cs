using VppWorker.Dispatch.Requests;
using VppWorker.Dispatch.Simulation;
using VppWorker.Dispatch.Simulation.Humans;
using VppWorker.Solver;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;
using VppWorker.Tests.Shared;
using static VppWorker.Dispatch.Tests.HumanDays;
using static VppWorker.Dispatch.Tests.Shared.TestNetworks;

namespace VppWorker.Dispatch.Tests;

/// <summary>The simulated people themselves. What the worker makes of their positions is tested elsewhere.</summary>
public class HumanDriverTests
{
    private static readonly PlanningOptions Eu = PlanningOptions.Preset(DriverRules.Eu) with { Effort = 0.02, Threads = 1 };
    private static readonly HumanDays Unreported = new(Road(hours: 14, secondsPerEdge: 600), Eu) { SendsReports = false };
    private static readonly Mishaps NoMishaps = new(PassesUpBreak: false, Coffee: null, Breakdown: null);

    [Theory]
    [InlineData(600)]
    [InlineData(2)]
    public async Task Partners_follow_for_as_far_as_they_are_close_whatever_the_length_of_an_edge(int secondsPerEdge)
    {
        HumanDays days = Unreported with { Network = Road(hours: 2, secondsPerEdge) };
        Trip[] pair = [Trip("a", 0, 120, earliest: 0), Trip("b", 0, 120, earliest: 0) with { CanLead = false }];

        HumanRecord together = await days.DriveAsync(pair);
        HumanRecord apart = await (days with { Delays = LateStart("b", minutes: 10) }).DriveAsync(pair);

        Assert.Equal([0, 160], together.Trips.Select(trip => Math.Round(trip.Guided.FollowerMetres / 1000, 2)));
        Assert.Equal(0.05, together.FuelSaving, 1e-6);
        Platoon platoon = Assert.Single(TruePlatoons.Of([.. together.Trips.Select(trip => trip.Run)]));
        Assert.Equal(["a", "b"], platoon.Members.Select(member => member.TripId));
        Assert.Equal((160, 0), (Math.Round(apart.BilledFollowerMetres / 1000, 2), apart.TrueFollowerMetres));
    }

    [Fact]
    public async Task A_slow_road_holds_a_truck_up_even_if_it_is_shorter_than_a_tick()
    {
        HumanDays days = Unreported with { Network = Road(hours: 1, secondsPerEdge: 2) };
        var slow = new ListedDelays(new Dictionary<string, TimeSpan>(), [new("r900", "r901", At(0), At(60), TimeSpan.FromMinutes(5))]);

        HumanRecord free = await days.DriveAsync(Trip("a", 0, 60, earliest: 0));
        HumanRecord held = await (days with { Delays = slow }).DriveAsync(Trip("a", 0, 60, earliest: 0));

        Assert.Equal(300, held.Trips[0].Run.Arrived!.Value - free.Trips[0].Run.Arrived!.Value, 1.0);
    }

    [Theory]
    [InlineData(DriverRules.Eu)]
    [InlineData(DriverRules.Us)]
    public async Task Their_tachographs_agree_with_the_checkers_on_tours_that_end_in_mid_edge(DriverRules rules)
    {
        var random = new Random(1);
        IEnumerable<Trip> legs =
            from vehicle in Enumerable.Range(0, 12)
            from leg in Enumerable.Range(0, 3)
            select Trip($"{vehicle}/{leg}", random.Next(840), random.Next(840), earliest: 600 * leg) with
            {
                VehicleId = $"v{vehicle}",
                Loading = TimeSpan.FromMinutes(random.Next(90)),
                Unloading = TimeSpan.FromMinutes(random.Next(90)),
            };
        HumanDays days = Unreported with { Options = Eu with { DriverRules = rules }, Delays = new DrawnDelays(1) };

        HumanRecord day = await days.DriveAsync(legs);

        Assert.Equal(36, day.Trips.Count);
        Assert.Contains(day.Trips, trip => trip.Run.Course.Skipped.AtEnd > 0);
        Assert.Contains(day.Trips.SelectMany(trip => trip.Run.Timeline), entry => entry.Activity == DriverActivity.EmptyRun);
        Assert.InRange(day.OverALimit.Guided, day.OverALimit.Alone + 1, 35);
        IEnumerable<Run> runs = day.Trips.SelectMany(trip => new[] { trip.Guided.Run, trip.Alone.Run });
        foreach (IEnumerable<Run> tour in runs.OrderBy(run => run.Departed).GroupBy(run => run.Driver))
        {
            TimelineEntry[] timeline = [.. tour.SelectMany(run => run.Timeline)];
            Assert.Equal(timeline.SkipLast(1).Select(entry => entry.End), timeline.Skip(1).Select(entry => entry.Start));
            TimeSpan over = timeline
                .Aggregate(new Tachograph(Law.Of(rules)), (card, entry) => card.Do(entry.Activity, entry.End - entry.Start)).Overrun;
            Assert.True(tour.Any(run => run.WentOverLimit) ? over.TotalMinutes > 1 : over.TotalMinutes <= 2, $"It is {over} over.");
        }
    }

    [Fact]
    public async Task Each_box_sends_a_noisy_position_a_minute_and_the_same_seed_sends_the_same()
    {
        List<(DateTimeOffset SentAt, Report Report)> sent = await SentAsync(seed: 1);

        Assert.Equal(sent, await SentAsync(seed: 1));
        Assert.NotEqual(sent, await SentAsync(seed: 2));
        Report[] positions = [.. sent.Select(each => each.Report).OrderBy(report => report.At)];
        Assert.All(positions.Zip(positions.Skip(1)), pair => Assert.Equal(TimeSpan.FromMinutes(1), pair.Second.At - pair.First.At));
        Assert.All(positions, report => Assert.Equal(("", "v"), (report.TripId, report.VehicleId)));
        Assert.InRange(111_195 * Math.Sqrt(positions.Average(report => Math.Pow(report.Place.Coordinate!.Value.Y, 2))), 20, 30);
        Assert.InRange(sent.Count(each => each.SentAt - each.Report.At > TimeSpan.FromMinutes(1)), 1, 20);
        Assert.InRange(positions.Max(report => report.Driver?.DrivenSinceRest!.Value.TotalMinutes) ?? 0, 300 / 1.03, 300 / 0.9);
        Assert.Contains(positions, report => report is { Activity: TachographActivity.Rest, Driver.DrivenSinceBreak.TotalHours: > 3 });

        static async Task<List<(DateTimeOffset, Report)>> SentAsync(int seed)
        {
            List<(DateTimeOffset, Report)> sent = [];
            var days = new HumanDays(Unreported.Network, Eu)
            {
                Seed = seed,
                HasTachographs = true,
                OnBatch = batch => sent.AddRange(batch.Reports.Select(report => (batch.Stamp.Order.SentAt, report))),
            };
            await days.DriveAsync(Trip("a", 0, 300, earliest: 0) with { VehicleId = "v" });
            return sent;
        }
    }

    /// <summary>The truck is on its way from A to B when it is told the other route.</summary>
    [Theory]
    [InlineData("A B X D", "A B X D", false)]
    [InlineData("X A B D", "A B D", false)]
    [InlineData("A X D", "A B C D", true)]
    public async Task A_driver_takes_another_route_if_he_still_can(string told, string driven, bool strays)
    {
        RoadNetwork towns = Towns(
            ("A", "B", 10), ("B", "C", 10), ("C", "D", 10), ("B", "D", 40), ("A", "X", 30), ("B", "X", 30), ("X", "D", 30));
        Trip trip = new("a", Place.AtNode("A"), Place.AtNode("D")) { EarliestDeparture = At(0) };
        PlannedTrip plan = (await (Unreported with { Network = towns }).DriveAsync(trip)).Trips[0].First.Trip;
        var lorry = new Lorry(new Driver(new Habits(Pace: 1, Overstay: 0), HoursLaw.Of(DriverRules.None)), new EmptyRoute(towns));
        var run = new GuidedRun(trip, new Orders(plan, [], towns, known: null), lorry.Driver, NoMishaps, Unreported.Delays)
        {
            Others = new Dictionary<string, GuidedRun>(),
        };
        var haulage = new Haulage { Lorries = { lorry } };
        lorry.Add(run, Seconds.Of(Start));

        for (double now = Seconds.Of(At(0)); now < Seconds.Of(At(100)); now += Seconds.Tick)
        {
            if (now == Seconds.Of(At(5)))
                run.Follow(new Orders(plan with { Nodes = told.Split(' ') }, [], towns, known: null), now);
            haulage.Advance(now);
            haulage.Drive(now);
        }

        Assert.Equal((driven, strays, strays ? 0 : 1), (string.Join(' ', run.Course.Nodes), run.HasStrayed, run.NewOrders));
        Assert.Equal(run.Course.Driving, run.Arrived!.Value - run.Departed!.Value, 0.01);
    }

    private static Trip Trip(string id, double from, double to, double earliest) =>
        new(id, After(from), After(to)) { EarliestDeparture = At(earliest) };

    private static ListedDelays LateStart(string tripId, int minutes) =>
        new(new Dictionary<string, TimeSpan> { [tripId] = TimeSpan.FromMinutes(minutes) }, []);
}
