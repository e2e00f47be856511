using VppWorker.Dispatch.Simulation;
using VppWorker.Dispatch.Simulation.Humans;
using VppWorker.Solver;
using VppWorker.Solver.Trips;
using static VppWorker.Dispatch.Tests.Shared.TestNetworks;

namespace VppWorker.Dispatch.Tests.Feed;

/// <summary>Seeded days with human drivers, who are judged by their own record.</summary>
public class FeedPropertyTests
{
    [Theory]
    [InlineData(1, 600, DriverRules.Eu, false)]
    [InlineData(2, 600, DriverRules.Eu, true)]
    [InlineData(3, 150, DriverRules.Eu, false)]
    [InlineData(4, 1200, DriverRules.Us, true)]
    public async Task Facts_stay_books_are_true_and_nobody_is_unlawful_for_it(
        int seed, int secondsPerEdge, DriverRules rules, bool tachographs)
    {
        var random = new Random(seed);
        var checker = new FeedChecker();
        var day = new HumanDays(HumanDays.Road(hours: 8, secondsPerEdge), PlanningOptions.Preset(rules) with { Effort = 0.05, Threads = 1 })
        {
            Seed = seed,
            Delays = new DrawnDelays(seed),
            HasTachographs = tachographs,
            OnChange = (changes, _) => checker.Check(changes),
        };

        HumanRecord record = await day.DriveAsync([.. Enumerable.Range(0, 12).SelectMany(LegsOf)]);

        Assert.Equal(15, record.Trips.Count(trip => trip.Last.HasArrived));
        Assert.Empty(record.Refusals);
        Assert.InRange(record.OverALimit.Guided, 0, record.OverALimit.Alone + 1);
        Assert.InRange(record.Rests.Guided, 0, record.Rests.Alone + 1);
        Assert.InRange(record.BilledFollowerMetres / record.TrueFollowerMetres, 0.9, 1.1);
        Assert.True(record.TrueFollowerMetres > 200_000, $"Only {record.TrueFollowerMetres} m were driven behind a leader");

        IEnumerable<Trip> LegsOf(int vehicle)
        {
            (double from, double to, double earliest) = (20 * random.Next(4), 200 + (240 * random.NextDouble()), random.Next(60));
            var tired = TimeSpan.FromMinutes(random.Next(200));
            yield return new Trip($"t{vehicle}", HumanDays.After(from), HumanDays.After(to))
            {
                VehicleId = $"v{vehicle}",
                EarliestDeparture = At(earliest),
                LatestArrival = At(earliest + 1500),
                Driver = new DriverState(tired, tired, tired),
            };
            if (vehicle % 4 != 0)
                yield break;
            yield return new Trip($"back{vehicle}", HumanDays.After(to), HumanDays.After(to - 100))
            {
                VehicleId = $"v{vehicle}",
                EarliestDeparture = At(earliest + 600),
                LatestArrival = At(earliest + 3000),
            };
        }
    }
}
