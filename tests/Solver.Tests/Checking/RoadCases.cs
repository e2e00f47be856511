using VppWorker.Solver.Networks;
using VppWorker.Solver.Trips;

namespace VppWorker.Solver.Tests.Checking;

/// <summary>Networks on the equator with forbidden turns and local roads, and trips that start and end in mid-edge.</summary>
internal static class RoadCases
{
    /// <summary>About two kilometres.</summary>
    private const double Step = 0.018;

    /// <summary>The place so many grid steps east and north.</summary>
    public static Place At(double east, double north) => Place.AtCoordinate(Step * east, Step * north);

    /// <summary>
    /// Nodes are named by their place on a grid: "21" lies two steps east and one north. Each word of the roads is a line of nodes, such as
    /// "00-10>11~21": a dash is a two-way road, > a one-way road, ~ a local road and = a one-way motorway.
    /// Each costs 1,000 and takes a minute.
    /// </summary>
    public static RoadNetwork Network(string roads, string forbidden = "", string stops = "")
    {
        var builder = new RoadNetworkBuilder(CoordinateSystem.Geographic);
        foreach (string line in Words(roads))
        {
            for (int at = 2; at < line.Length; at += 3)
            {
                int from = Node(line[(at - 2)..at]);
                int to = Node(line[(at + 1)..(at + 3)]);
                var road = new Road(from, to, 2000, 60, 1000) { IsLocal = line[at] == '~', ClosedToTripEnds = line[at] == '=' };
                builder.AddRoad(road);
                if (line[at] is '-' or '~')
                    builder.AddRoad(road with { From = to, To = from });
            }
        }

        foreach (string turn in Words(forbidden))
            builder.ForbidTurn([.. turn.Split('>').Select(Node)]);
        foreach (string stop in Words(stops))
            builder.MarkStop(Node(stop));
        return builder.Build();

        int Node(string id) => builder.AddNode(id, new Position(Step * (id[0] - '0'), Step * (id[1] - '0')));
        static string[] Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>Each rule is on or off by seed. One problem in three has drivers' hours, stops and roads that take hours.</summary>
    public static PlanningProblem Awkward(int seed, int maxTrips = 14)
    {
        var random = new Random(seed);
        bool isFreight = random.Next(3) == 0;
        RoadNetwork network = Grid(random, isFreight);
        PlanningOptions freight = FreightCases.Priced with { DriverRules = DriverRules.Eu, CostPerHour = 3 };
        PlanningOptions options = (isFreight ? freight : Cases.Quick) with
        {
            Eta = random.Next(2) == 0 ? 0.9 : 0.5,
            MaxPlatoonSize = random.Next(2) == 0 ? 0 : 2,
            MaxDelay = TimeSpan.FromMinutes(isFreight ? 120 : 6),
            RouteOnly = !isFreight && random.Next(4) == 0,
            Seed = seed,
        };

        double inMidEdge = 0.4 * random.Next(3);
        List<Trip> trips = [];
        for (int count = random.Next(1, maxTrips + 1); trips.Count < count;)
        {
            Place origin = trips.Count > 0 && random.Next(4) == 0 ? trips[^1].Origin : AnyPlace();
            Place destination = trips.Count > 0 && random.Next(4) == 0 ? trips[^1].Destination : AnyPlace();
            trips.Add(new Trip($"t{trips.Count}", origin, destination) { EarliestDeparture = Cases.Start.AddSeconds(random.Next(200)) });
        }

        return new PlanningProblem(network, trips, options);

        Place AnyPlace()
        {
            Road road = network.RoadAt(random.Next(network.EdgeCount));
            Position from = network.PositionOf(road.From);
            Position to = network.PositionOf(road.To);
            double share = random.Next(2, 9) / 10.0;
            return random.NextDouble() < inMidEdge
                ? Place.AtCoordinate(double.Lerp(from.X, to.X, share), double.Lerp(from.Y, to.Y, share))
                : Place.AtNode(network.IdOf(road.From));
        }
    }

    private static RoadNetwork Grid(Random random, bool isFreight)
    {
        var builder = new RoadNetworkBuilder(CoordinateSystem.Geographic);
        int width = random.Next(2, 6);
        int count = width * random.Next(2, 5);
        double oneWay = 0.15 * random.Next(3);
        double local = random.Next(2) == 0 ? 0 : 0.2;
        List<Road> roads = [];
        for (int node = 0; node < count; node++)
        {
            builder.AddNode($"{node}", new Position(Step * (node % width), Step * (node / width)));
            if (isFreight && random.Next(3) > 0)
                builder.MarkStop(node);
            foreach (int other in new[] { node % width > 0 ? node - 1 : -1, node - width }.Where(other => other >= 0))
            {
                int scale = isFreight ? 40 : 1;
                double cost = scale * random.Next(700, 1300);
                var road = new Road(node, other, 2000, scale * random.Next(60, 180), cost) { IsLocal = random.NextDouble() < local };
                Road[] both = [road, road with { From = other, To = node }];
                roads.AddRange(random.NextDouble() < oneWay ? [both[random.Next(2)]] : both);
            }
        }

        roads.ForEach(builder.AddRoad);
        for (int turns = random.Next(3) * count / 2; turns > 0; turns--)
        {
            List<int> walk = [random.Next(count)];
            for (int length = random.Next(3, 6); walk.Count < length && roads.FindAll(road => road.From == walk[^1]) is [_, ..] onward;)
                walk.Add(onward[random.Next(onward.Count)].To);
            if (walk.Count >= 3)
                builder.ForbidTurn([.. walk]);
        }

        return builder.Build();
    }
}
