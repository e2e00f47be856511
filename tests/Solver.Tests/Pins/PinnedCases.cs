using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Search;
using VppWorker.Solver.Tests.Checking;
using VppWorker.Solver.Trips;

namespace VppWorker.Solver.Tests.Pins;

/// <summary>The seeded cases whose plans are recorded. Between them they reach every method and every stage of planning.</summary>
internal static class PinnedCases
{
    private static readonly Algorithm[] ToOneDestination = [Algorithm.Ap, Algorithm.RegionAp, Algorithm.ExactDp];

    private static readonly Algorithm[] BetweenAnyNodes = [Algorithm.HubAp, Algorithm.HtAp, Algorithm.HtApOcg, Algorithm.DualAp];

    /// <summary>Each case's plans, by the name of its file.</summary>
    public static IReadOnlyDictionary<string, Func<IEnumerable<Plan>>> All { get; } = new Dictionary<string, Func<IEnumerable<Plan>>>
    {
        ["timed"] = () => [Solve(OnGrid(seed: 1, trips: 30))],
        ["route-only"] = () => [Solve(OnGrid(seed: 2, trips: 20, Cases.Quick with { RouteOnly = true, MaxPlatoonSize = 0 }))],
        ["size-limits"] = SizeLimits,
        ["awkward-roads"] = () => Enumerable.Range(20, 8).Select(seed => Solve(Cases.Awkward(seed, maxSide: 5, maxTrips: 12))),
        ["paper-one-destination"] = () => ByThePaper(ToOneDestination, trip => trip with { Destination = Place.AtNode("0") }),
        ["paper-any-ends"] = () => ByThePaper(BetweenAnyNodes, trip => trip),
        ["paper-tied-costs"] = TiedCosts,
        ["joins"] = () => InTwoWindows(OnGrid(seed: 6, trips: 30), firstWindow: 15),
        ["holds"] = Holds,
        ["vehicles"] = Vehicles,
        ["deadlines"] = Deadlines,
        ["coordinates"] = Coordinates,
        ["many-trips"] = () => [Solve(Cases.Busy(trips: 200))],
        ["crowd"] = Crowds,
        ["cut-short"] = () => [Solve(OnGrid(seed: 11, trips: 30), new PlanningControl { StopAfterWork = 2 })],
        ["freight"] = () => Enumerable.Range(0, 12).Select(seed => Solve(FreightCases.Awkward(seed))),
        ["many-freight-trips"] = () => [Solve(FreightCases.Busy(trips: 160))],
    };

    private static Plan Solve(PlanningProblem problem, PlanningControl? control = null) => Planner.Plan(problem, control);

    private static PlanningProblem OnGrid(int seed, int trips, PlanningOptions? options = null, int side = 6)
    {
        var random = new Random(seed);
        RoadNetwork network = Cases.Grid(random, side, side, awkward: false);
        List<Trip> drawn = Cases.Trips(random, network, trips, spreadMinutes: 10, slackMinutes: 8);
        return new PlanningProblem(network, drawn, options ?? Cases.Quick);
    }

    private static IEnumerable<Plan> SizeLimits() =>
        from size in new[] { 0, 2, 3 }
        select Solve(OnGrid(seed: 3, trips: 20, Cases.Quick with { MaxPlatoonSize = size, Eta = 0.7, MaxDetour = 0.1 }, side: 4));

    /// <summary>So many trips that the search bends the size limit on its way. The plans are checked, and their sums recorded.</summary>
    private static IEnumerable<Plan> Crowds()
    {
        PlanningProblem problem = OnGrid(seed: 12, trips: 2200, Cases.Quick with { Effort = 0.02 }, side: 5);
        Trip[] withRoles = [.. problem.Trips.Select((trip, index) => trip with { CanLead = index % 3 > 0, CanFollow = index % 7 > 0 })];
        PlanningProblem mixed = problem with { Trips = withRoles, Options = problem.Options with { MaxPlatoonSize = 3, LeaderEta = 0.97 } };
        foreach (Plan plan in new[] { PlanChecker.Checked(problem), PlanChecker.Checked(mixed) })
        {
            Assert.True(plan.Trips.Count > SearchParameters.Crowd);
            yield return plan with { Trips = [], Platoons = [], Rejected = [] };
        }
    }

    private static IEnumerable<Plan> ByThePaper(Algorithm[] algorithms, Func<Trip, Trip> adapt)
    {
        PlanningProblem problem = OnGrid(seed: 4, trips: 7, side: 8);
        Trip[] trips = [.. problem.Trips.Select(trip => adapt(trip) with { LatestArrival = null })];
        foreach (Algorithm algorithm in algorithms)
        {
            PlanningOptions timed = Cases.Quick with { Algorithm = algorithm, Eta = 0.6 };
            yield return Solve(new PlanningProblem(problem.Network, trips, timed));
            yield return Solve(new PlanningProblem(problem.Network, trips, timed with { RouteOnly = true, Region = RegionKind.Geodesic }));
        }
    }

    /// <summary>Where all roads cost the same, the order in which a search breaks ties decides the routes.</summary>
    private static IEnumerable<Plan> TiedCosts()
    {
        RoadNetwork lattice = Methods.Lattice.Planar(7, 7);
        List<Trip> trips = Cases.Trips(new Random(5), lattice, count: 6, spreadMinutes: 0, slackMinutes: 0);
        Trip[] toCorner = [.. trips.Select(trip => trip with { Destination = Place.AtNode("48") })];
        foreach (Algorithm algorithm in Enum.GetValues<Algorithm>().Where(algorithm => algorithm <= Algorithm.HtApOcg))
        {
            PlanningOptions options = Cases.Quick with { Algorithm = algorithm, Eta = 0.5, RouteOnly = true, MaxPlatoonSize = 0 };
            yield return Solve(new PlanningProblem(lattice, ToOneDestination.Contains(algorithm) ? toCorner : trips, options));
        }
    }

    private static IEnumerable<Plan> Holds()
    {
        PlanningOptions options = Cases.Quick with { MaxHold = TimeSpan.FromMinutes(2), MaxPlatoonSize = 0 };
        return InTwoWindows(OnGrid(seed: 7, trips: 80, options, side: 4), firstWindow: 25);
    }

    private static IEnumerable<Plan> Vehicles()
    {
        PlanningProblem problem = OnGrid(seed: 8, trips: 24);
        Trip[] trips = [.. problem.Trips.Select((trip, index) => trip with { VehicleId = $"truck{index % 15}" })];
        return InTwoWindows(problem with { Trips = trips }, firstWindow: 18);
    }

    /// <summary>The faster of two ways costs more, and the deadlines run from impossible to loose, off the whole second.</summary>
    private static IEnumerable<Plan> Deadlines()
    {
        RoadNetwork network = Cases.Network(
            ("a", "b", 1000, 100.25), ("b", "d", 1000, 100.5), ("a", "c", 1050, 60.125), ("c", "d", 1050, 60), ("d", "e", 5000, 300.75));
        Trip[] trips =
        [
            .. Enumerable.Range(0, 10)
                .Select(index => Cases.Trip($"t{index}", "a", "e", earliest: 7.5 * index, latest: 400 + (27.3 * index))),
            Cases.Trip("backwards", "e", "a"),
            Cases.Trip("nowhere", "a", "z"),
            Cases.Trip("t3", "b", "e"),
        ];
        yield return Solve(new PlanningProblem(network, trips, Cases.Quick) { NotBefore = Cases.Start.AddSeconds(10) });
    }

    private static IEnumerable<Plan> Coordinates()
    {
        var random = new Random(10);
        RoadNetwork network = Methods.Lattice.Geographic(6, 6, westernLongitude: 10);
        Place Somewhere() => Place.AtCoordinate(9.99 + (0.12 * random.NextDouble()), 59.995 + (0.06 * random.NextDouble()));
        Trip[] trips =
        [
            .. Enumerable.Range(0, 16).Select(index => new Trip($"t{index}", Somewhere(), Somewhere()) { EarliestDeparture = Cases.Start }),
        ];
        yield return Solve(new PlanningProblem(network, trips, Cases.Quick with { MaxSnapDistance = 650 }));
    }

    private static IEnumerable<Plan> InTwoWindows(PlanningProblem problem, int firstWindow)
    {
        Plan first = Solve(problem with { Trips = [.. problem.Trips.Take(firstWindow)] });
        yield return first;
        yield return Solve(problem with
        {
            Trips = [.. problem.Trips.Skip(firstWindow)],
            PublishedTrips = [.. first.Trips.Select(Published)],
            PublishedPlatoons = first.Platoons,
            NotBefore = Cases.Start.AddMinutes(1),
        });
    }

    private static PublishedTrip Published(PlannedTrip trip) =>
        new(trip.Id, trip.Nodes, trip.Departure!.Value, trip.Arrival!.Value) { VehicleId = trip.VehicleId };
}
