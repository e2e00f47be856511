using VppWorker.Solver.Tests.Checking;
using VppWorker.Solver.Trips;

namespace VppWorker.Solver.Tests.Search;

public class TimetableTests
{
    [Fact]
    public void A_trip_adds_its_route_less_what_it_saves_by_following()
    {
        var bench = new Bench(Cases.Quick, [Cases.Trip("p", "a", "d"), Cases.Trip("q", "b", "d")]);
        Assert.Equal(5000, bench.Cost);

        Assert.Equal(-2000, Bench.InUnits(bench.Timetable.Remove(1)));
        Assert.Equal(1800, Bench.InUnits(bench.Timetable.Add(1, bench.Leaving(1, 60))));

        // Whichever of the two goes, the saving goes with it.
        Assert.Equal(-2800, Bench.InUnits(bench.Timetable.Remove(0)));
        Assert.Equal(2000, bench.Cost);
    }

    [Theory]
    [InlineData(5, 1.0, 5600)]
    [InlineData(3, 1.0, 5600)]
    [InlineData(2, 1.0, 5700)]
    [InlineData(1, 1.0, 6000)]
    [InlineData(0, 1.0, 5500)]
    [InlineData(5, 0.96, 5520)]
    public void Six_on_one_link_cost_what_their_best_lineup_does(int sizeLimit, double leaderEta, double cost)
    {
        Trip[] trips = [.. "pqrstu".Select(id => Cases.Trip($"{id}", "a", "b"))];

        Assert.Equal(cost, new Bench(Cases.Quick with { MaxPlatoonSize = sizeLimit, LeaderEta = leaderEta }, trips).Cost);
    }

    [Fact]
    public void Leniency_credits_the_sixth_of_five_with_part_of_a_saving_and_leaves_the_true_cost_alone()
    {
        var bench = new Bench(Cases.Quick with { MaxPlatoonSize = 5 }, [.. "pqrstu".Select(id => Cases.Trip($"{id}", "a", "b"))]);

        bench.Timetable.Occupancies.Leniency = 0.6;

        Assert.Equal((5540, 5600), (bench.Cost, Bench.InUnits(bench.Timetable.TrueCost)));
        Assert.Equal(-940, Bench.InUnits(bench.Timetable.Remove(0)));
        Assert.Equal((4600, 4600), (bench.Cost, Bench.InUnits(bench.Timetable.TrueCost)));
    }

    [Fact]
    public void The_one_leader_brings_the_saving_of_all_its_followers()
    {
        var follower = Cases.Trip("p", "a", "b") with { CanLead = false };
        var bench = new Bench(Cases.Quick, [follower, follower with { Id = "q" }, Cases.Trip("r", "a", "b")]);

        Assert.Equal(-800, Bench.InUnits(bench.Timetable.Remove(2)));
    }

    [Fact]
    public void Driving_and_waiting_cost_their_time()
    {
        // A second costs 2 on the way and 1 at the origin.
        var options = Cases.Quick with { CostPerKm = 1, CostPerHour = 7.2, CostPerHourAtOrigin = 3.6 };
        var bench = new Bench(options, [Cases.Trip("p", "a", "c")], stops: "b");

        bench.Timetable.Move(0, bench.Leaving(0, 30, (1, 10)));

        Assert.Equal(2000 + (2 * 120) + 30 + (2 * 10), bench.Cost);
    }

    [Fact]
    public void A_run_saves_nothing_until_it_is_long_enough_for_all_in_it()
    {
        Trip[] trips = [Cases.Trip("p", "a", "d"), Cases.Trip("q", "a", "b"), Cases.Trip("r", "b", "d")];
        var bench = new Bench(Cases.Quick with { MinPlatoonTime = TimeSpan.FromSeconds(120) }, trips);
        Assert.Equal(6000, bench.Cost);

        // Now p has company all the way, but q has it for only a minute.
        bench.Timetable.Move(2, bench.Leaving(2, 60));

        Assert.Equal(5800, bench.Cost);
    }
}
