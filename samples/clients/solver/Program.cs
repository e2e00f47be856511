// Plans two trips inside your own process, with no services.
using VppWorker.Solver;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

var roads = new RoadNetworkBuilder(CoordinateSystem.Geographic);
int hamburg = roads.AddNode("Hamburg", new Position(9.99, 53.55)), bremen = roads.AddNode("Bremen", new Position(8.80, 53.08));
int walsrode = roads.AddNode("Walsrode", new Position(9.66, 52.79)), kassel = roads.AddNode("Kassel", new Position(9.50, 51.31));
roads.AddRoad(new Road(hamburg, walsrode, LengthMetres: 98_000, DurationSeconds: 4_410, Cost: 98_000));
roads.AddRoad(new Road(bremen, walsrode, LengthMetres: 74_000, DurationSeconds: 3_330, Cost: 74_000));
roads.AddRoad(new Road(walsrode, kassel, LengthMetres: 204_000, DurationSeconds: 9_180, Cost: 204_000));

var six = new DateTimeOffset(2030, 1, 7, 6, 0, 0, TimeSpan.Zero);
Trip[] trips =
[
    new("a", Place.AtNode("Hamburg"), Place.AtNode("Kassel")) { EarliestDeparture = six, LatestArrival = six.AddHours(5) },
    new("b", Place.AtNode("Bremen"), Place.AtNode("Kassel")) { EarliestDeparture = six, LatestArrival = six.AddHours(5) },
];

Plan plan = Planner.Plan(new PlanningProblem(roads.Build(), trips, new PlanningOptions()));

foreach (Platoon platoon in plan.Platoons)
{
    string members = string.Join(", ", platoon.Members.Select(member => member.TripId).Order());
    Console.WriteLine($"{members} drive together from {platoon.Nodes[0]}");
}
