using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;
using Xunit.Sdk;
using static VppWorker.Solver.Tests.Checking.FreightCases;

namespace VppWorker.Solver.Tests.Checking;

/// <summary>The checks can fail: a good plan is held to one rule more, and brute force to figures worked out by hand.</summary>
public class PlanCheckerTests
{
    private static readonly RoadNetwork Line = Network(("a", "S", 200), ("S", "b", 100));

    /// <summary>x drives with y to the stop, waits ten minutes and drives on with z.</summary>
    private static readonly PlanningProblem Loose = new(
        Line, [Trip("x", "a", "b", latest: 320), Trip("y", "a", "S", latest: 200), Trip("z", "S", "b", 210, latest: 310)], Cases.Quick);

    private static readonly Dictionary<string, PlanningProblem> Stricter = new()
    {
        ["misses its deadline"] = WithX(trip => trip with { LatestArrival = Cases.Start.AddMinutes(305) }),
        ["may not take place"] = WithX(trip => trip with { CanLead = false, CanFollow = false }),
        ["has company for only"] = Loose with { Options = Cases.Quick with { MinPlatoonTime = TimeSpan.FromMinutes(101) } },
        ["pulls in for only"] = Loose with { Options = Cases.Quick with { MinStopTime = TimeSpan.FromMinutes(11) } },
        ["late"] = Loose with { Options = Cases.Quick with { TimeMargin = 0.05 } },
        ["alone, not"] = Loose with { Options = Priced },
    };

    public static TheoryData<string> Complaints => [.. Stricter.Keys];

    [Theory]
    [MemberData(nameof(Complaints))]
    public void A_plan_that_breaks_a_rule_is_refused(string complaint)
    {
        Plan plan = PlanChecker.Checked(Loose);

        Assert.Contains(complaint, Assert.ThrowsAny<XunitException>(new PlanChecker(Stricter[complaint], plan).CheckValid).Message);
    }

    [Theory]
    [InlineData(15, 30, true)]
    [InlineData(30, 15, false)]
    [InlineData(14, 44, false)]
    [InlineData(45, 0, true)]
    public void The_clock_knows_a_split_break(int firstWait, int secondWait, bool isLawful)
    {
        var leg = new Road(0, 1, 1, DurationSeconds: 100 * 60, 1);
        var drive = new Drive([leg, leg, leg], [TimeSpan.Zero, TimeSpan.FromMinutes(firstWait), TimeSpan.FromMinutes(secondWait)]);
        PlanningProblem problem = Loose with { Options = Cases.Quick with { DriverRules = DriverRules.Eu } };

        Assert.Equal(isLawful, new TripRules(problem, new Roads(Line), Loose.Trips[0]).IsLawful(drive));
    }

    /// <summary>Following saves 20,000 to the stop and 10,000 from there, and at 15 an hour the wait costs 5,000.</summary>
    [Theory]
    [InlineData(0, 1, 0, 30_000)]
    [InlineData(15, 1, 0, 25_000)]
    [InlineData(0, 0.95, 0, 45_000)]
    [InlineData(0, 1, 101, 20_000)]
    public void Brute_force_finds_the_saving(double perHour, double leaderEta, int leastMinutes, double saving)
    {
        PlanningOptions options = Priced with
        {
            Algorithm = Algorithm.Solo,
            CostPerHour = perHour,
            LeaderEta = leaderEta,
            MinPlatoonTime = TimeSpan.FromMinutes(leastMinutes),
        };
        PlanningProblem problem = Loose with { Options = options };
        Plan alone = PlanChecker.Checked(problem);

        Assert.Equal(saving, alone.SoloCost - BruteForce.Optimum(problem, alone.Trips, stepMinutes: 5), 0.01);
    }

    private static PlanningProblem WithX(Func<Trip, Trip> change) =>
        Loose with { Trips = [change(Loose.Trips[0]), .. Loose.Trips.Skip(1)] };
}
