using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Simulation;
using VppWorker.Solver;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;
using VppWorker.Tests.Shared;
using static VppWorker.Dispatch.Tests.Messages;
using static VppWorker.Dispatch.Tests.Shared.TestNetworks;

namespace VppWorker.Dispatch.Tests;

/// <summary>What a simulated day records of its drivers' hours, and measures its saving against.</summary>
public class DrivenHoursTests
{
    private static readonly PlanningOptions Eu = PlanningOptions.Preset(DriverRules.Eu) with { Effort = 0.02, Threads = 1 };

    /// <summary>K0 to K40, half an hour from each to the next.</summary>
    private static readonly RoadNetwork Line = Towns([.. Enumerable.Range(0, 40).Select(k => ($"K{k}", $"K{k + 1}", 30.0))]);

    [Fact]
    public async Task A_late_start_is_work_and_the_break_stays()
    {
        var fourHours = TimeSpan.FromHours(4);
        Trip trip = Trip("a", "K0", "K8", 0, 600) with { Driver = new DriverState(fourHours, fourHours, fourHours) };
        var lateStart = new ListedDelays(new Dictionary<string, TimeSpan> { ["a"] = TimeSpan.FromMinutes(50) }, []);

        DrivenDay day = await DayTests.DriveAsync(Line, [new(trip, Start)], lateStart, Eu);

        IReadOnlyList<TimelineEntry> timeline = day.Driven[0].Trip.Timeline;
        Assert.Contains(timeline, entry => entry.Activity == DriverActivity.Work);
        Assert.True(DriverAfter(timeline, new Tachograph(Law.Eu).Told(trip)).IsLawful, timeline.InMinutes());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_delay_on_one_leg_leaves_the_next_its_whole_rest(bool sendsReports)
    {
        Trip[] legs = [Leg(1, "K0", "K6"), Leg(2, "K6", "K12"), Leg(3, "K12", "K20")];
        var jam =
            new ListedDelays(new Dictionary<string, TimeSpan>(), [new SlowRoad("K7", "K8", At(0), At(720), TimeSpan.FromMinutes(50))]);

        DrivenDay day = await DayTests.DriveAsync(Line, [.. legs.Select(leg => new DayBooking(leg, Start))], jam, Eu, sendsReports);

        Assert.Equal(TimeSpan.FromHours(11), day.Driven.SelectMany(leg => leg.Trip.Timeline).TimeOf(DriverActivity.Rest));
        Assert.DoesNotContain(day.Driven, leg => leg.Trip.WaitReason == WaitReason.Platoon);
        Assert.DoesNotContain(day.Driven.SelectMany(leg => leg.Trip.Waits), wait => wait.Reason == WaitReason.Platoon);
    }

    [Fact]
    public async Task A_jam_that_a_detour_and_the_way_alone_both_meet_changes_no_saving()
    {
        RoadNetwork network = Towns(("A", "D", 180), ("A", "B", 30), ("B", "M", 85), ("M", "D", 85));
        List<DayBooking> bookings = [new(Trip("a", "A", "D", 0, 420), Start), new(Trip("b", "B", "D", 30, 420), Start)];
        var jam = new ListedDelays(new Dictionary<string, TimeSpan>(), [new SlowRoad("M", "D", At(0), At(300), TimeSpan.FromMinutes(2))]);

        DrivenDay day = await DayTests.DriveAsync(network, bookings, jam, Eu with { Eta = 0.6, DriverRules = DriverRules.None });

        Assert.NotNull(day.Driven[0].Trip.SoloNodes);
        Assert.Equal(SavingOf(day.Planned), SavingOf(day.Driven), 0.01);
    }

    [Fact]
    public async Task Trucks_that_meet_for_less_than_the_least_time_save_nothing()
    {
        RoadNetwork network = Towns(("A", "B", 3), ("B", "C", 15), ("B", "D", 15));
        List<DayBooking> bookings = [new(Trip("a", "A", "C", 0), Start), new(Trip("b", "A", "D", 0), Start)];

        DrivenDay day = await DayTests.DriveAsync(network, bookings, new ListedDelays(new Dictionary<string, TimeSpan>(), []), Eu);

        Assert.Equal(0, SavingOf(day.Driven));
    }

    [Theory]
    [InlineData(1, DriverRules.Eu, true)]
    [InlineData(2, DriverRules.Us, true)]
    [InlineData(3, DriverRules.Eu, false)]
    public async Task A_day_of_delayed_tours_without_platoons_saves_nothing_and_has_no_gaps(int seed, DriverRules rules, bool reports)
    {
        var random = new Random(seed);
        List<DayBooking> bookings = [.. Enumerable.Range(0, 30).Select(number => new DayBooking(AnyLeg(number), Start))];
        PlanningOptions options = Eu with { DriverRules = rules, MaxPlatoonSize = 1 };

        DrivenDay day = await DayTests.DriveAsync(Line, bookings, new DrawnDelays(seed), options, reports);

        Assert.Contains(day.Driven, trip => trip.Trip.Delays.Count > 0);
        Assert.All(day.Driven, trip => Assert.Equal(trip.Trip.SoloCost, trip.Trip.Cost, 0.01));
        foreach (var tour in day.Driven.OrderBy(leg => leg.Departure).GroupBy(leg => leg.Trip.VehicleId, leg => leg.Trip.Timeline))
            Assert.Equal(tour.SkipLast(1).Select(timeline => timeline[^1].End), tour.Skip(1).Select(timeline => timeline[0].Start));

        Trip AnyLeg(int number) => Leg(number, $"K{random.Next(8)}", $"K{random.Next(8, 20)}") with
        {
            VehicleId = $"v{number % 10}",
            Loading = TimeSpan.FromMinutes(20 * random.Next(5)),
            Unloading = TimeSpan.FromMinutes(25 * random.Next(5)),
        };
    }

    private static Trip Leg(int sequence, string from, string to) =>
        Trip($"leg{sequence}", from, to, 0, latest: 10_000) with { VehicleId = "v", Sequence = sequence };

    private static double SavingOf(IEnumerable<Assignment> trips) => trips.Sum(trip => trip.Trip.SoloCost - trip.Trip.Cost);

    private static Tachograph DriverAfter(IEnumerable<TimelineEntry> timeline, Tachograph start) =>
        timeline.Aggregate(start, (clock, entry) => clock.Do(entry.Activity, entry.End - entry.Start));
}
