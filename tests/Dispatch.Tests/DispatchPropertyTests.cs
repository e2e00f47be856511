using System.Globalization;
using VppWorker.Dispatch.Tests.Shared;
using VppWorker.Solver;
using VppWorker.Solver.Trips;
using static VppWorker.Dispatch.Tests.Messages;
using static VppWorker.Dispatch.Tests.Shared.TestNetworks;

namespace VppWorker.Dispatch.Tests;

public class DispatchPropertyTests
{
    /// <summary>Set <c>VPP_DISPATCH_SEEDS</c> for a longer run.</summary>
    public static TheoryData<int> Seeds =>
        [.. Enumerable.Range(0, int.Parse(Environment.GetEnvironmentVariable("VPP_DISPATCH_SEEDS") ?? "4", CultureInfo.InvariantCulture))];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task The_highest_revisions_always_form_one_valid_plan(int seed)
    {
        var options = new PlanningOptions { Eta = seed % 2 == 0 ? 0.6 : 0.9, MaxPlatoonSize = 2 + (seed % 3), Effort = 0.05 };
        var desk = new Desk(Grid, options, replanAhead: TimeSpan.FromMinutes(seed % 3));

        await DriveAsync(desk, seed, isFreight: false);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task So_they_do_under_hours_prices_roles_and_stops(int seed)
    {
        DriverRules[] rules = [DriverRules.Eu, DriverRules.Eu, DriverRules.Us, DriverRules.Eu, DriverRules.None];
        bool timeIsFree = seed % 4 == 1;
        var options = new PlanningOptions
        {
            DriverRules = rules[seed % rules.Length],
            Eta = 0.7,
            LeaderEta = seed % 2 == 0 ? 0.9 : 1,
            CostPerKm = 0.5,
            CostPerHour = timeIsFree ? 0 : 12,
            CostPerHourAtOrigin = timeIsFree ? 0 : 3,
            MaxPlatoonSize = 2 + (seed % 3),
            MinPlatoonTime = TimeSpan.FromMinutes(seed % 3 == 0 ? 100 : 0),
            TimeMargin = seed % 4 == 3 ? 0.1 : 0,
            MaxDelay = TimeSpan.FromHours(2),
            Effort = 0.05,
        };
        var desk = new Desk(LongGrid, options, replanAhead: TimeSpan.FromMinutes(30 * (seed % 2)));

        await DriveAsync(desk, seed, isFreight: true);

        Assert.Contains(desk.Seen.History, trip => trip.Waits.Count > 0 && trip.Platoons.Count > 0);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.02)]
    public async Task So_they_do_in_a_pool_so_busy_that_trips_are_held(double costPerHourAtOrigin)
    {
        var desk = new Desk(Trunk, new PlanningOptions { CostPerKm = 0.5, CostPerHourAtOrigin = costPerHourAtOrigin, Effort = 0.05 });
        Trip[] Trips(string name, int count, double earliest) =>
            [.. Enumerable.Range(0, count).Select(number => Trip($"{name}{number}", "m0", "m6", earliest + number, latest: 60))];

        await desk.PlanAsync(Batch([.. Trips("first", 24, 0).Select(trip => trip with { CanFollow = false })]));
        await desk.PlanAsync(Batch([.. Trips("joining", 24, 0), Trip("a", "m0", "m6", 100, 200), Trip("b", "m0", "m6", 100, 200)]));
        Assert.Equal((At(105), 300), (desk.Seen["a"].Departure, desk.Seen["a"].HeldSeconds));

        await desk.PlanAsync(Batch(Trip("later", "m0", "m6", 104, 200)), Cancel("b", "first3"), Replan());
        Assert.Equal(["later"], desk.Seen["a"].Platoons.Single().Members.Select(member => member.TripId).Except(["a"]));
    }

    private static PlanningOptions OtherSettings(PlanningOptions options, int seed) => options with
    {
        Eta = 0.8,
        CostPerHour = options.CostPerHour / 2,
        TimeMargin = options.DriverRules == DriverRules.None ? 0 : 0.1 - options.TimeMargin,
        DriverRules = options.DriverRules == DriverRules.Eu && seed % 3 == 0 ? DriverRules.Us : options.DriverRules,
    };

    /// <summary>The clock runs on, so trips are hit in every state. The desk checks the whole pool after each change.</summary>
    private static async Task DriveAsync(Desk desk, int seed, bool isFreight)
    {
        var random = new Random(seed);
        var requests = new RandomRequests(random) { WithVehicles = true, IsFreight = isFreight };
        int pace = isFreight ? 40 : 1;
        var reports = new RandomReports(random, isFreight ? LongGrid : Grid, mostLate: TimeSpan.FromMinutes(isFreight ? 40 : 4));
        if (seed % 2 == 1)
        {
            desk.ReportsDuringSolve = solved =>
                reports.Next(desk.Seen.Assigned.Values.Where(trip => solved.Contains(trip.TripId)), desk.Now, count: random.Next(2));
        }

        Dictionary<string, Message> sent = [];
        for (int step = 0; step < 80; step++)
        {
            if (step == 40)
                await desk.ImportAsync(isFreight ? LongGrid : Grid);
            if (step == 55 && seed % 2 == 1)
                await desk.RestartAsync(options => OtherSettings(options, seed));
            Message batch = requests.Next(desk.Now, minutes: 6 * pace);
            if (seed % 4 != 0)
                batch = batch with { Reports = reports.Next(desk.Seen.Assigned.Values, desk.Now, count: random.Next(3)) };
            sent[batch.BatchId] = batch;
            await desk.SendAsync(batch);
            if (random.Next(3) == 0)
                desk.DuringSolves.Enqueue(Cancel([.. requests.Pick(2)]));
            await desk.AdvanceToAsync(desk.Now.AddSeconds(pace * random.Next(25)));
        }

        await desk.AdvanceToAsync(desk.Now.AddMinutes(1));

        desk.Checker.CheckHistory(desk.Seen.History);
        foreach (SeenTrip trip in desk.Seen.History)
            desk.Checker.CheckAgainst(trip, sent[trip.BatchId].Trips.Single(booking => booking.Trip.Id == trip.TripId).Trip);
        HashSet<string> answered =
            [.. desk.Seen.Assigned.Keys, .. desk.Seen.Cancelled.Keys, .. desk.Seen.Rejections.Select(rejection => rejection.TripId)];
        Assert.Subset(answered, sent.Values.SelectMany(batch => batch.Trips).Select(booking => booking.Trip.Id).ToHashSet());
        Assert.DoesNotContain(desk.Seen.Assigned.Values, trip => trip.Replanning);
        Assert.Contains(desk.Seen.History, trip => trip.Replanning);
        Assert.True(seed % 4 == 0 || desk.Seen.History.Exists(trip => trip.Delays.Count > 0));
    }
}
