using VppWorker.Solver.Tests.Checking;

namespace VppWorker.Solver.Tests.Planning;

public class LaneTests
{
    [Fact]
    public void The_plan_depends_on_the_lanes_and_not_on_the_threads()
    {
        var random = new Random(1);
        var network = Cases.Grid(random, 5, 5, awkward: false);
        var trips = Cases.Trips(random, network, 380, spreadMinutes: 60, slackMinutes: 10);

        Assert.Equal(DeparturesWith(lanes: 4, threads: 1), DeparturesWith(lanes: 4, threads: 2));
        Assert.NotEqual(DeparturesWith(lanes: 1, threads: 1), DeparturesWith(lanes: 4, threads: 1));

        DateTimeOffset?[] DeparturesWith(int lanes, int threads)
        {
            var options = Cases.Quick with { Effort = 0.01, Lanes = lanes, Threads = threads };
            return [.. PlanChecker.Checked(new PlanningProblem(network, trips, options)).Trips.Select(trip => trip.Departure)];
        }
    }
}
