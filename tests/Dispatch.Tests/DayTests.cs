using VppWorker.Dispatch.Drafts;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Simulation;
using VppWorker.Dispatch.Tests.Shared;
using VppWorker.Solver;
using VppWorker.Solver.Networks;
using static VppWorker.Dispatch.Tests.Messages;
using static VppWorker.Dispatch.Tests.Shared.TestNetworks;

namespace VppWorker.Dispatch.Tests;

public class DayTests
{
    private static readonly PlanningOptions Priced =
        new() { Eta = 0.7, CostPerKm = 0.5, CostPerHour = 30, CostPerHourAtOrigin = 6, Effort = 0.02, Threads = 1 };

    private static readonly IDayDelays NoDelays = new ListedDelays(new Dictionary<string, TimeSpan>(), []);

    [Fact]
    public async Task A_day_without_delays_is_driven_as_planned()
    {
        DrivenDay day = await DriveAsync(LongGrid, Busy(seed: 1), NoDelays, Priced);

        Assert.Equal(
            day.Planned.Select(trip => Course(trip, DateTimeOffset.MaxValue)),
            day.Driven.Select(trip => Course(trip, DateTimeOffset.MaxValue)));
        Assert.Equal(day.Planned.Sum(trip => trip.Trip.Cost), day.Driven.Sum(trip => trip.Trip.Cost), 0.1);
        Assert.All(day.Revisions, count => Assert.Equal(1, count));
    }

    [Theory]
    [InlineData(1, DriverRules.None)]
    [InlineData(2, DriverRules.Eu)]
    public async Task Two_days_that_differ_only_after_some_moment_are_driven_alike_until_then(int seed, DriverRules rules)
    {
        DateTimeOffset moment = At(300);
        List<DayBooking> bookings = Busy(seed);
        PlanningOptions options = Priced with { DriverRules = rules };
        var otherDay = new SplicedDelays(new DrawnDelays(seed), new DrawnDelays(seed + 100), moment, bookings);

        DrivenDay one = await DriveAsync(LongGrid, bookings, new DrawnDelays(seed), options);
        DrivenDay other = await DriveAsync(LongGrid, bookings, otherDay, options);

        Assert.Equal(one.Driven.Select(trip => Course(trip, moment)), other.Driven.Select(trip => Course(trip, moment)));
        Assert.NotEqual(one.Driven.Select(trip => trip.Arrival), other.Driven.Select(trip => trip.Arrival));

        // Reports have changed the course of the day by then, so there were decisions that foresight could have spoilt.
        DrivenDay unreported = await DriveAsync(LongGrid, bookings, new DrawnDelays(seed), options, sendsReports: false);
        Assert.NotEqual(one.Driven.Select(trip => Course(trip, moment)), unreported.Driven.Select(trip => Course(trip, moment)));
    }

    [Fact]
    public async Task Reports_save_more_than_driving_the_plan_unchanged_and_the_record_is_a_valid_plan()
    {
        DrivenDay reported = await DriveAsync(LongGrid, Busy(seed: 3), new DrawnDelays(3), Priced);
        DrivenDay unchanged = await DriveAsync(LongGrid, Busy(seed: 3), new DrawnDelays(3), Priced, sendsReports: false);

        Assert.True(reported.Driven.Sum(trip => trip.Trip.Cost) < unchanged.Driven.Sum(trip => trip.Trip.Cost));
        Assert.All(unchanged.Revisions, count => Assert.Equal(1, count));
        foreach (DrivenDay day in new[] { reported, unchanged })
        {
            // The record is one plan, also where some trips were planned again.
            Dictionary<string, SeenTrip> driven =
                day.Driven.ToDictionary(trip => trip.TripId, trip => Subscriber.See(trip with { PlanId = default }, 1, Start));
            new PoolChecker(LongGrid, Priced, TimeSpan.Zero).Check(driven, new HashSet<string>(), now: At(100_000));
        }
    }

    [Fact]
    public async Task Partners_close_a_gap_of_under_a_minute_by_themselves()
    {
        var delays = new ListedDelays(new Dictionary<string, TimeSpan> { ["a"] = TimeSpan.FromSeconds(40) }, []);
        List<DayBooking> bookings = [new(Trip("a", "h0", "h4", 0, 300), Start), new(Trip("b", "h1", "h4", 60, 300), Start)];

        DrivenDay day = await DriveAsync(Highway, bookings, delays, Priced);

        Assert.Equal([1, 1], day.Revisions);
        Assert.Equal(At(60).AddSeconds(40), Assert.Single(day.Driven[1].Platoons).Start);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_vehicle_starts_its_next_trip_only_when_it_has_ended_the_last(bool sendsReports)
    {
        var slowRoad = new SlowRoad("h0", "h1", At(0), At(1), TimeSpan.FromMinutes(30));
        var delays = new ListedDelays(new Dictionary<string, TimeSpan>(), [slowRoad]);
        List<DayBooking> bookings =
        [
            new(Trip("first", "h0", "h1", 0, 60) with { VehicleId = "v" }, Start),
            new(Trip("next", "h1", "h2", 70, 200) with { VehicleId = "v" }, At(-20)),
        ];

        DrivenDay day = await DriveAsync(Highway, bookings, delays, Priced, sendsReports);

        Assert.Equal((TimeSpan.FromMinutes(30), At(90)), (day.Driven[0].Trip.Late, day.Driven[1].Departure));
    }

    private static List<DayBooking> Busy(int seed)
    {
        var random = new Random(seed);
        return
        [
            .. Enumerable.Range(0, 60).Select(number => new DayBooking(
                Trip($"t{number}", $"n{random.Next(7)}", $"n{24 - random.Next(7)}", random.Next(300), latest: 2000), Start)),
        ];
    }

    internal static Task<DrivenDay> DriveAsync(
        RoadNetwork network, List<DayBooking> bookings, IDayDelays delays, PlanningOptions options, bool sendsReports = true)
    {
        var rules = new DispatchRules(options, new WindowLimits(MaxSeconds: 30, MaxTrips: 2000))
        {
            Notice = TimeSpan.FromMinutes(1),
            TimeLimit = TimeSpan.FromMinutes(1),
        };
        return new DaySimulation(network, rules, Solve, delays, CancellationToken.None) { SendsReports = sendsReports }.RunAsync(bookings);

        static SolverRun Solve(SolveRequest request, CancellationToken cancellation) =>
            new(Guid.NewGuid(), Planner.Plan(request.Problem, control: null, cancellation), Algorithm.Auto, TimeSpan.Zero);
    }

    /// <summary>Each edge that a trip entered before some moment, and when.</summary>
    private static string Course(Assignment trip, DateTimeOffset until)
    {
        SeenTrip seen = Subscriber.See(trip, 1, Start);
        IEnumerable<int> entered = Enumerable.Range(0, seen.Nodes.Count - 1).Where(index => seen.Leaves(index, LongGrid) < until);
        return string.Join(", ", entered.Select(index => $"{seen.Nodes[index]}-{seen.Nodes[index + 1]} {seen.Leaves(index, LongGrid):O}"));
    }

    /// <summary>One day until a moment, and another from then on.</summary>
    private sealed class SplicedDelays(IDayDelays before, IDayDelays after, DateTimeOffset moment, List<DayBooking> bookings) : IDayDelays
    {
        public TimeSpan LateStartOf(string tripId) =>
            (bookings.Single(booking => booking.Trip.Id == tripId).Trip.EarliestDeparture < moment ? before : after).LateStartOf(tripId);

        public TimeSpan ExtraOn(string from, string to, TimeSpan usual, DateTimeOffset entered) =>
            (entered < moment ? before : after).ExtraOn(from, to, usual, entered);
    }
}
