using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Tests.Checking;
using VppWorker.Solver.Timing;
using VppWorker.Solver.Trips;

namespace VppWorker.Solver.Tests.Planning;

/// <summary>Trips that are planned again, on a line a, b, c, d of one hour and 80 km an edge, with a stop at c.</summary>
public class ReplanningTests
{
    private const int Hour = 3_600_000;

    private static readonly RoadNetwork Line = MakeLine();

    /// <summary>A vehicle that passes the last of some nodes at the start of the day.</summary>
    internal static UnderWay UnderWay(PlanningOptions options, ClockReading reading, params string[] cameBy)
    {
        long time = Cases.Start.ToUnixTimeMilliseconds();
        var driver = new Progress(time, DriverClock.Of(options.DriverRules, reading), CostModel.Of(options)) { HasLeft = true };
        return new UnderWay(new Start(driver, time, MayWait: false), cameBy);
    }

    [Fact]
    public void A_vehicle_under_way_that_cannot_meet_its_deadline_is_late_and_not_rejected()
    {
        var late = Passing("late", Cases.Quick, reading: default) with { LatestArrival = Cases.Start.AddSeconds(-100) };

        var plan = Plan([late], Cases.Quick);

        Assert.Equal(7_300, Assert.Single(plan.Trips).Late.TotalSeconds);
    }

    [Theory]
    [InlineData(4 * Hour, WaitReason.Break, 45)]
    [InlineData(9 * Hour, WaitReason.Rest, 660)]
    public void A_driver_who_cannot_reach_a_stop_lawfully_takes_the_next(int sinceRest, WaitReason reason, int minutes)
    {
        var options = Cases.Quick with { DriverRules = DriverRules.Eu };
        var tired = Passing("tired", options, new ClockReading(4 * Hour, sinceRest, sinceRest));

        var plan = Plan([tired], options);

        var wait = Assert.Single(plan.Trips[0].Waits);
        Assert.Equal((1, reason, minutes), (wait.RouteIndex, wait.Reason, (int)wait.Duration.TotalMinutes));
    }

    [Theory]
    [InlineData(7_999, 1)]
    [InlineData(8_000, 0)]
    public void A_standing_plan_changes_only_for_more_than_the_disturbance(double disturbance, int platoons)
    {
        Trip[] trips = [Booked("first", at: 0), Booked("second", at: 60)];
        var problem = new PlanningProblem(Line, trips, Cases.Quick) { Disturbance = Cost.FromFigure(disturbance) };

        var plan = Planner.Plan(problem, cancellation: TestContext.Current.CancellationToken);

        Assert.Equal(platoons, plan.Platoons.Count);
    }

    [Fact]
    public void Nobody_joins_a_published_trip_on_an_edge_where_it_is_delayed()
    {
        var host = new PublishedTrip("host", ["b", "c", "d"], Cases.Start, Cases.Start.AddSeconds(7_500))
        {
            Delays = [new Delay(0, TimeSpan.FromSeconds(300))],
        };
        var problem = new PlanningProblem(Line, [Cases.Trip("new", "b", "d")], Cases.Quick) { PublishedTrips = [host] };

        var plan = Planner.Plan(problem, cancellation: TestContext.Current.CancellationToken);

        var platoon = Assert.Single(plan.Platoons);
        Assert.Equal(["c", "d"], platoon.Nodes);
        Assert.Equal(Cases.Start.AddSeconds(3_900), platoon.Start);
    }

    private static Plan Plan(Trip[] trips, PlanningOptions options) =>
        Planner.Plan(
            new(Line, trips, options) { NotBefore = Cases.Start.AddHours(1) },
            cancellation: TestContext.Current.CancellationToken);

    private static Trip Passing(string id, PlanningOptions options, ClockReading reading) => new(id, Place.AtNode("b"), Place.AtNode("d"))
    {
        EarliestDeparture = Cases.Start,
        Replanning = new Replanning { UnderWay = UnderWay(options, reading, "a", "b") },
    };

    private static Trip Booked(string id, int at) => new(id, Place.AtNode("a"), Place.AtNode("b"))
    {
        EarliestDeparture = Cases.Start.AddSeconds(at),
        Replanning = new Replanning { Standing = new StandingPlan(["a", "b"], Cases.Start.AddSeconds(at), []) },
    };

    private static RoadNetwork MakeLine()
    {
        var builder = new RoadNetworkBuilder(CoordinateSystem.Planar);
        foreach (var (index, id) in "abcd".Index())
            builder.AddNode($"{id}", new Position(80_000 * index, 0));
        for (var node = 0; node < 3; node++)
            builder.AddRoad(new Road(node, node + 1, 80_000, 3_600, 80_000));
        builder.MarkStop(2);
        return builder.Build();
    }
}
