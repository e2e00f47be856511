using VppWorker.Solver.Admission;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Search;
using VppWorker.Solver.Search.Timetables;
using VppWorker.Solver.Tests.Checking;
using VppWorker.Solver.Timing;
using VppWorker.Solver.Trips;

namespace VppWorker.Solver.Tests.Search;

/// <summary>
/// The search's view of a few trips on the line a, b, c, d, each at home in a timetable. Trips are numbered in order of their ids.
/// Every edge costs 1,000 and is a link of its own. Costs are read in the network's unit, and times in seconds after the start.
/// </summary>
internal sealed class Bench
{
    public Bench(PlanningOptions options, Trip[] trips, string stops = "", int edgeSeconds = 60)
    {
        var builder = new RoadNetworkBuilder(CoordinateSystem.Planar);
        foreach (var id in "abcd")
            builder.AddNode($"{id}", new Position(id, 0));
        for (var node = 0; node < 3; node++)
            builder.AddRoad(new Road(node, node + 1, 1000, edgeSeconds, 1000));
        foreach (var stop in stops)
            builder.MarkStop(stop - 'a');

        // A trip of no length at each inner node keeps that node a junction. Their ids sort last.
        Trip[] keepers = [Cases.Trip("zb", "b", "b"), Cases.Trip("zc", "c", "c")];
        var planning = new PlanningProblem(builder.Build(), [.. trips, .. keepers], options);
        using var meter = new WorkMeter(new PlanningControl(), threads: 1, CancellationToken.None);
        var admitted = new AdmittedTrips(planning, new PublishedTraffic(planning), meter);
        Problem = new SearchProblem(planning, admitted.Links, admitted.Journeys, [.. admitted.Journeys.Select(j => j.Solo)], []);
        Timetable = new Timetable(Problem, [.. Problem.Trips.Select(trip => trip.Home)]);
    }

    public SearchProblem Problem { get; }

    public Timetable Timetable { get; }

    public double Cost => InUnits(Timetable.Cost);

    /// <summary>Rounded to whole units, which hides the token price of free waiting.</summary>
    public static double InUnits(double thousandths) => Math.Round(thousandths / 1000);

    public static double DepartureOf(Placement placement) => (placement.Departure - Cases.Start.ToUnixTimeMilliseconds()) / 1000.0;

    public Placement Leaving(int trip, int seconds, params (int Index, int Seconds)[] waits) => new Placement().Set(
        Problem.Trips[trip].HomeRoute,
        Cases.Start.AddSeconds(seconds).ToUnixTimeMilliseconds(),
        [.. waits.Select(wait => new LinkWait(wait.Index, 1000L * wait.Seconds))]);
}
