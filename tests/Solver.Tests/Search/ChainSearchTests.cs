using VppWorker.Solver.Search;
using VppWorker.Solver.Search.Chains;
using VppWorker.Solver.Search.Corridors;
using VppWorker.Solver.Tests.Checking;
using VppWorker.Solver.Timing;
using VppWorker.Solver.Trips;

namespace VppWorker.Solver.Tests.Search;

/// <summary>Trip 0, from a to d, is taken out and put back among the others.</summary>
public class ChainSearchTests
{
    /// <summary>Following q needs a departure at 100, and following r and s one at 200.</summary>
    private static readonly Trip[] Others =
        [Cases.Trip("q", "a", "b", earliest: 100), Cases.Trip("r", "b", "c", earliest: 260), Cases.Trip("s", "c", "d", earliest: 320)];

    [Theory]
    [InlineData(380, 200, 2800)]
    [InlineData(379, 100, 2900)]
    public void One_stage_takes_the_departure_that_saves_most_in_its_window(int latest, double departure, double adds)
    {
        var (found, added) = Find(new Bench(Cases.Quick, [Cases.Trip("p", "a", "d", latest: latest), .. Others]));

        Assert.Equal((departure, adds), (Bench.DepartureOf(found), added));
    }

    [Theory]
    [InlineData("", 2799)]
    [InlineData("b", 2699)]
    public void Nothing_is_found_that_does_not_beat_the_limit(string stops, double limit) =>
        Assert.Null(Find(new Bench(Cases.Quick, [Cases.Trip("p", "a", "d"), .. Others], stops), limit).Added);

    [Fact]
    public void A_full_platoon_offers_no_saving()
    {
        Trip[] trips = [Cases.Trip("p", "a", "d"), Cases.Trip("q", "a", "d", earliest: 100), Cases.Trip("r", "a", "d", earliest: 100)];

        Assert.Equal(3000, Find(new Bench(Cases.Quick with { MaxPlatoonSize = 2 }, trips)).Added);
    }

    [Fact]
    public void A_stop_lets_it_follow_both()
    {
        var (found, added) = Find(new Bench(Cases.Quick, [Cases.Trip("p", "a", "d"), .. Others], stops: "b"));

        Assert.Equal((100, 2700), (Bench.DepartureOf(found), added));
        Assert.Equal([new LinkWait(1, 100_000)], found.Waits.ToArray());
    }

    [Theory]
    [InlineData(0.5, 100, 3000 + 90 + 50 - 300)]
    [InlineData(2.0, 200, 3000 + 360 - 200)]
    public void It_waits_at_the_stop_only_while_that_costs_less_than_it_saves(double perSecond, double departure, double adds)
    {
        var options = Cases.Quick with { CostPerKm = 1, CostPerHour = 3.6 * perSecond };

        var (found, added) = Find(new Bench(options, [Cases.Trip("p", "a", "d"), .. Others], stops: "b"));

        Assert.Equal((departure, adds), (Bench.DepartureOf(found), added));
    }

    [Fact]
    public void The_break_moves_to_the_stop_where_it_lets_the_trip_meet_another()
    {
        // Alone, p would drive two edges of two hours and then take its break. After a break at b, it leaves there together with q.
        Trip[] trips = [Cases.Trip("p", "a", "d", latest: 24_300), Cases.Trip("q", "b", "d", earliest: 9_900)];

        var (found, added) = Find(new Bench(Cases.Quick with { DriverRules = DriverRules.Eu }, trips, stops: "bc", edgeSeconds: 7_200));

        Assert.Equal((0, 2800), (Bench.DepartureOf(found), added));
        Assert.Equal([new LinkWait(1, 2_700_000)], found.Waits.ToArray());
    }

    private static (Placement Found, double? Added) Find(Bench bench, double limit = 1e6)
    {
        var problem = bench.Problem;
        bench.Timetable.Remove(0);
        IChainSearch search = problem.HasStages
            ? new StagedChainSearch(problem, bench.Timetable, new SplitMix(0))
            : new ChainSearch(problem, bench.Timetable, new SplitMix(0));
        var corridor = Corridor.Along(problem, 0, problem.Trips[0].HomeRoute)!.Value;
        var found = new Placement();
        if (search.Find(problem.Trips[0], corridor, 1000 * limit, temperature: 0, found) is not { } predicted)
            return (found, null);

        Assert.Equal(Bench.InUnits(predicted), Bench.InUnits(bench.Timetable.Add(0, found)));
        return (found, Bench.InUnits(predicted));
    }
}
