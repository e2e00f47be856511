using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Solver.Tests.Checking;

/// <summary>Makes problems with stops, prices, drivers' hours and roles, by hand or by seed.</summary>
internal static class FreightCases
{
    /// <summary>A minute costs 1,000 on the way and 200 at the origin.</summary>
    public static PlanningOptions Priced { get; } =
        Cases.Quick with { Effort = 0.2, CostPerKm = 0.5, CostPerHour = 30, CostPerHourAtOrigin = 6 };

    /// <summary>One-way roads that cost 1,000 a minute. A node whose id starts with a capital is a stop, named "ID services".</summary>
    public static RoadNetwork Network(params (string From, string To, double Minutes)[] roads)
    {
        var builder = new RoadNetworkBuilder(CoordinateSystem.Planar);
        foreach ((string from, string to, double minutes) in roads)
            builder.AddRoad(new Road(Node(from), Node(to), 1000 * minutes, 60 * minutes, 1000 * minutes));
        return builder.Build();

        int Node(string id)
        {
            int node = builder.AddNode(id, new Position(id[0], 0));
            if (char.IsUpper(id[0]))
                builder.MarkStop(node, $"{id} services");
            return node;
        }
    }

    /// <summary>A trip whose times are minutes after <see cref="Cases.Start"/>.</summary>
    public static Trip Trip(string id, string from, string to, double earliest = 0, double? latest = null) =>
        Cases.Trip(id, from, to, 60 * earliest, 60 * latest);

    /// <summary>Plans the trips, and checks the plan.</summary>
    public static Plan Solve(RoadNetwork network, PlanningOptions options, params Trip[] trips) =>
        PlanChecker.Checked(new PlanningProblem(network, trips, options));

    public static DriverState Driver(double sinceBreak, double sinceRest, double onDuty) =>
        new(TimeSpan.FromMinutes(sinceBreak), TimeSpan.FromMinutes(sinceRest), TimeSpan.FromMinutes(onDuty));

    /// <summary>A trip's waits in minutes, the origin's first, as in "a 15 Break, S 30 Break".</summary>
    public static string WaitsOf(Plan plan, string tripId)
    {
        PlannedTrip trip = plan.Trips.Single(trip => trip.Id == tripId);
        IEnumerable<string> waits = trip.Waits.Select(wait => Text(wait.RouteIndex, wait.Duration, wait.Reason));
        return string.Join(", ", trip.Wait > TimeSpan.Zero ? waits.Prepend(Text(0, trip.Wait, trip.WaitReason)) : waits);

        string Text(int index, TimeSpan wait, WaitReason? reason) =>
            FormattableString.Invariant($"{trip.Nodes[index]} {wait.TotalMinutes} {reason}");
    }

    public static PublishedTrip Published(PlanningProblem problem, PlannedTrip trip)
    {
        Trip asked = problem.Trips.Single(asked => asked.Id == trip.Id);
        return new PublishedTrip(trip.Id, trip.Nodes, trip.Departure!.Value, trip.Arrival!.Value)
        {
            SkippedAtStart = trip.SkippedAtStart,
            SkippedAtEnd = trip.SkippedAtEnd,
            Waits = trip.Waits,
            CanLead = asked.CanLead,
            CanFollow = asked.CanFollow,
        };
    }

    /// <summary>
    /// Every rule at once, each on or off by seed. Roads take from minutes to hours, so there are trips of two days and stretches
    /// that no driver can do. Half of the problems have times that are not whole minutes.
    /// </summary>
    public static PlanningProblem Awkward(int seed, int maxTrips = 14)
    {
        var random = new Random(seed);
        int longestRoad = Pick(random, 20, 90, 150, 260);
        double grain = Pick(random, 60, 0.001);
        PlanningOptions options = AnyOptions(random) with { Seed = seed, TimeMargin = Pick(random, 0, 0, 0, 0.1) };
        options = options with { MinStopTime = TimeSpan.FromMinutes(Pick(new Random(~seed), 0, 0, 5, 40)) };
        RoadNetwork network = Grid(random, random.Next(3, 8), random.Next(1, 4), () => Draw(random, 120, 60 * longestRoad, grain));
        PlanningProblem problem = WithTrips(random, network, options, random.Next(2, maxTrips + 1), grain, slackMinutes: 120);
        return seed % 2 == 0 ? problem : problem with { Trips = [.. problem.Trips.Select(trip => WithAllowances(random, trip))] };
    }

    /// <summary>Three trips on a few roads, with all times in quarters of an hour: small enough for <see cref="BruteForce"/>.</summary>
    public static PlanningProblem Tiny(int seed)
    {
        const int Quarter = 900;
        var random = new Random(seed);
        PlanningOptions options = AnyOptions(random) with { Effort = 0.2, MinSaving = 0, MaxDelay = TimeSpan.FromMinutes(45) };
        RoadNetwork network = Grid(random, 4, random.Next(1, 3), () => Draw(random, 2 * Quarter, 9 * Quarter, Quarter));
        PlanningProblem problem = WithTrips(random, network, options, count: 3, Quarter, slackMinutes: 60);

        // A rest on the way would leave eleven hours to spread over the stops.
        var roads = new Roads(network);
        bool IsShort(Trip trip) => new TripRules(problem, roads, trip).CheapestAlone(null) is not { Arrival.TotalHours: > 10 };
        return problem with { Trips = [.. problem.Trips.Where(IsShort)] };
    }

    /// <summary>Enough trips under the EU's preset for the search to split them between its lanes.</summary>
    public static PlanningProblem Busy(int trips)
    {
        var random = new Random(1);
        RoadNetwork network = Grid(random, 6, 3, () => Draw(random, 1200, 5400, grain: 0.001));
        PlanningOptions options = PlanningOptions.Preset(DriverRules.Eu) with { Effort = 0.05, Threads = 1, LeaderEta = 0.96 };
        return WithTrips(random, network, options, trips, grain: 0.001, slackMinutes: 90);
    }

    private static PlanningOptions AnyOptions(Random random)
    {
        PlanningOptions options = Cases.Quick with
        {
            DriverRules = Pick(random, DriverRules.Eu, DriverRules.Eu, DriverRules.Us, DriverRules.None),
            Eta = Pick(random, 0.9, 0.7),
            LeaderEta = Pick(random, 1, 1, 0.96, 0.9),
            MaxPlatoonSize = Pick(random, 0, 2, 3, 5),
            MinPlatoonTime = TimeSpan.FromMinutes(Pick(random, 0, 0, 20, 100)),
            MaxDetour = Pick<double?>(random, null, null, null, 0.05),
            MinSaving = Pick(random, 0, 0, 0, 0, 5000),
            MaxDelay = TimeSpan.FromMinutes(60),
        };
        return random.Next(3) == 0
            ? options
            : options with { CostPerKm = 0.5, CostPerHour = Pick(random, 30, 30, 5, 0), CostPerHourAtOrigin = Pick(random, 6, 6, 0, 40) };
    }

    /// <summary>Node x + y * width lies at (x, y). A few roads are closed to platoons, and costs do not follow times exactly.</summary>
    private static RoadNetwork Grid(Random random, int width, int height, Func<double> drawSeconds)
    {
        var builder = new RoadNetworkBuilder(CoordinateSystem.Planar);
        double stops = Pick(random, 0.4, 0.7, 1);
        double closed = Pick(random, 0, 0, 0.15);
        for (int node = 0; node < width * height; node++)
        {
            builder.AddNode($"{node}", new Position(50_000 * (node % width), 50_000 * (node / width)));
            if (random.NextDouble() < stops)
                builder.MarkStop(node, node % 2 == 0 ? $"Stop {node}" : null);
            if (node % width > 0)
                Join(node - 1, node);
            if (node >= width)
                Join(node - width, node);
        }

        return builder.Build();

        void Join(int a, int b)
        {
            double seconds = drawSeconds();
            double metres = Math.Round(seconds * random.Next(1900, 2400) / 100);
            bool isClosed = random.NextDouble() < closed;
            builder.AddRoad(new Road(a, b, metres, seconds, metres) { ClosedToPlatoons = isClosed });
            builder.AddRoad(new Road(b, a, metres, seconds, metres) { ClosedToPlatoons = isClosed });
        }
    }

    /// <summary>Most trips run from west to east, so that they share roads. Deadlines range from missing to impossible.</summary>
    private static PlanningProblem WithTrips(
        Random random, RoadNetwork network, PlanningOptions options, int count, double grain, int slackMinutes)
    {
        var problem = new PlanningProblem(network, [], options);
        var roads = new Roads(network);
        bool hasRoles = random.Next(2) == 0;
        List<Trip> trips = [];
        while (trips.Count < count)
        {
            int[] ends = [.. Enumerable.Range(0, 3).Select(_ => random.Next(network.NodeCount)).OrderBy(n => network.PositionOf(n).X)];
            Trip trip = Cases.Trip($"t{trips.Count}", network.IdOf(ends[0]), network.IdOf(ends[^1])) with
            {
                EarliestDeparture = Cases.Start + Milliseconds(Draw(random, 0, 90 * 60, grain)),
                Driver = AnyDriver(random, grain),
                CanLead = !hasRoles || random.Next(4) > 0,
                CanFollow = !hasRoles || random.Next(4) > 0,
                FleetId = Pick(random, "red", "blue", null),
            };
            TimeSpan alone = new TripRules(problem, roads, trip).CheapestAlone(deadline: null)?.Arrival ?? TimeSpan.FromHours(20);
            TimeSpan window = alone + Milliseconds(Draw(random, -15 * 60, slackMinutes * 60, grain));
            bool hasDeadline = random.Next(5) > 0 && window >= TimeSpan.Zero;
            trips.Add(hasDeadline ? trip with { LatestArrival = trip.EarliestDeparture + window } : trip);
        }

        return problem with { Trips = trips };
    }

    private static Trip WithAllowances(Random random, Trip trip) => trip with
    {
        Unloading = TimeSpan.FromMinutes(Pick(random, 0, 0, 40, 150)),
        Allowances = new DriverAllowances
        {
            ExtendedDaysLeft = random.Next(3),
            ReducedRestsLeft = random.Next(4),
            DrivingLeftThisWeek = random.Next(4) == 0 ? TimeSpan.FromHours(random.Next(2, 15)) : null,
        },
    };

    /// <summary>Half are rested. Some of the others are over a limit already.</summary>
    private static DriverState? AnyDriver(Random random, double grain)
    {
        const int Hour = 3600;
        if (random.Next(2) == 0)
            return null;
        TimeSpan sinceBreak = Milliseconds(Draw(random, 0, 5 * Hour, grain));
        TimeSpan sinceRest = sinceBreak + Milliseconds(Draw(random, 0, Pick(random, 0, 5) * Hour, grain));
        TimeSpan onDuty = sinceRest + Milliseconds(Draw(random, 0, Pick(random, 1, 6) * Hour, grain));
        return new DriverState(sinceBreak, sinceRest, onDuty);
    }

    private static TimeSpan Milliseconds(double seconds) => TimeSpan.FromMilliseconds((long)Math.Round(1000 * seconds));

    /// <summary>Seconds between two bounds, as a multiple of the grain.</summary>
    private static double Draw(Random random, double least, double most, double grain) =>
        Math.Round(grain * Math.Round((least + (random.NextDouble() * (most - least))) / grain), 3);

    private static T Pick<T>(Random random, params T[] values) => values[random.Next(values.Length)];
}
