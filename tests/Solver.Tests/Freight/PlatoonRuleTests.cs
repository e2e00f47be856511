using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Tests.Checking;
using VppWorker.Solver.Trips;
using static VppWorker.Solver.Tests.Checking.FreightCases;

namespace VppWorker.Solver.Tests.Freight;

/// <summary>Roles, the leader's saving, the least time in company and fleets, worked out by hand. Times are minutes.</summary>
public class PlatoonRuleTests
{
    private static readonly RoadNetwork OneRoad = Network(("a", "b", 100));

    /// <summary>Each letter is a truck that can only lead, only follow, do either or neither.</summary>
    [Theory]
    [InlineData("FL", 5, 1)]
    [InlineData("FF", 5, 0)]
    [InlineData("LL", 5, 0)]
    [InlineData("EN", 5, 0)]
    [InlineData("EEL", 5, 2)]
    [InlineData("FFFFL", 3, 2)]
    [InlineData("FFFEL", 3, 3)]
    public void Trucks_take_only_the_places_that_they_can(string roles, int maxSize, int followers)
    {
        Trip[] trips =
            [.. roles.Select((role, i) => Trip($"t{i}", "a", "b") with { CanLead = role is 'L' or 'E', CanFollow = role is 'F' or 'E' })];

        Plan plan = Solve(OneRoad, Cases.Quick with { MaxPlatoonSize = maxSize }, trips);

        Assert.Equal(10_000 * followers, plan.SoloCost - plan.Cost, 0.01);
    }

    [Theory]
    [InlineData(Algorithm.Auto)]
    [InlineData(Algorithm.DualAp)]
    public void Six_trucks_form_two_platoons_rather_than_five_and_one_when_leaders_save_too(Algorithm algorithm)
    {
        Trip[] trips = [.. Enumerable.Range(0, 6).Select(i => Trip($"t{i}", "a", "b", earliest: i))];

        Plan plan = Solve(OneRoad, Cases.Quick with { Algorithm = algorithm, LeaderEta = 0.95, MaxPlatoonSize = 5 }, trips);

        Assert.Equal(2, plan.Platoons.Count);
        Assert.Equal((4 * 10_000) + (2 * 5_000), plan.SoloCost - plan.Cost, 0.01);
    }

    /// <summary>The trip x has company for three minutes and then, with another partner, three more. The others have ten or more.</summary>
    [Theory]
    [InlineData(6, 2_600)]
    [InlineData(6.01, 2_000)]
    [InlineData(10.01, 0)]
    public void A_run_in_company_must_last_whoever_the_partners_are(double leastMinutes, double saving)
    {
        RoadNetwork line = Network(("a", "b", 10), ("b", "c", 3), ("c", "d", 3), ("d", "e", 10));

        Plan plan = Solve(
            line,
            Cases.Quick with { MinPlatoonTime = TimeSpan.FromMinutes(leastMinutes) },
            Trip("ab", "a", "b", 0, latest: 10),
            Trip("ac", "a", "c", 0, latest: 13),
            Trip("x", "b", "d", 10, latest: 16),
            Trip("ce", "c", "e", 13, latest: 26),
            Trip("de", "d", "e", 16, latest: 26));

        Assert.Equal(saving, plan.SoloCost - plan.Cost, 0.01);
    }

    /// <summary>x must leave at once and reaches the stop three minutes before y, who can leave it up to three minutes later.</summary>
    [Theory]
    [InlineData(0, "S 3 Platoon")]
    [InlineData(3, "S 3 Platoon")]
    [InlineData(5, "S 5 Platoon")]
    [InlineData(7, "")]
    public void Nobody_pulls_in_for_less_than_the_least_stop(double leastMinutes, string waits)
    {
        Plan plan = Solve(
            Network(("a", "S", 200), ("S", "b", 100)),
            Priced with { MinStopTime = TimeSpan.FromMinutes(leastMinutes) },
            Trip("w", "a", "S", latest: 200),
            Trip("x", "a", "b", latest: 320),
            Trip("y", "S", "b", 203, latest: 306));

        Assert.Equal(waits, WaitsOf(plan, "x"));
    }

    /// <summary>The break is due at S. Two more minutes there meet y at T, where x may not pull in for so little.</summary>
    [Theory]
    [InlineData(5)]
    [InlineData(60)]
    public void A_break_may_be_lengthened_by_less_than_the_least_stop(double leastMinutes)
    {
        Plan plan = Solve(
            Network(("a", "S", 260), ("S", "T", 20), ("T", "b", 100)),
            Priced with { DriverRules = DriverRules.Eu, MinStopTime = TimeSpan.FromMinutes(leastMinutes) },
            Trip("w", "a", "S", latest: 260),
            Trip("x", "a", "b", latest: 440),
            Trip("y", "T", "b", 327, latest: 427));

        Assert.Equal("S 47 Break", WaitsOf(plan, "x"));
    }

    /// <summary>The follower saves 10,000, and the leader pays 200 for each minute that it waits.</summary>
    [Theory]
    [InlineData(20, 5_000)]
    [InlineData(40, 8_000)]
    public void The_fleet_that_waits_and_leads_is_owed_half_of_the_saving_and_at_least_its_time(double wait, double owedToRed)
    {
        Plan plan = Solve(
            OneRoad,
            Priced,
            Trip("x", "a", "b", latest: 200) with { FleetId = "red", CanFollow = false },
            Trip("y", "a", "b", earliest: wait) with { FleetId = "blue" });

        Dictionary<string, double> owed = plan.Trips.ToDictionary(trip => trip.FleetId!, trip => trip.Cost - trip.Share);
        Assert.Equal(owedToRed, owed["red"], 0.01);
        Assert.Equal(-owedToRed, owed["blue"], 0.01);
    }
}
