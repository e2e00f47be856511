using VppWorker.Contracts.Plans;
using VppWorker.Solver.Networks;

namespace VppWorker.Integration.Tests.Maps;

/// <summary>A small plan written out by hand, on two-way roads that each are 10 km long and take 10 minutes.</summary>
internal sealed class HandPlan(CoordinateSystem system = CoordinateSystem.Geographic)
{
    public static readonly DateTimeOffset Six = new(2030, 1, 7, 6, 0, 0, TimeSpan.Zero);

    private readonly RoadNetworkBuilder builder = new(system);
    private readonly List<PlannedTripDocument> trips = [];
    private readonly List<PlatoonDocument> platoons = [];

    public RoadNetwork Network => builder.Build();

    public PlanDocument Plan => new()
    {
        PlanId = "by-hand",
        SolverVersion = "1",
        Algorithm = "auto",
        Options = new PlanOptions(),
        Cost = trips.Sum(trip => trip.SoloCost) - platoons.Sum(platoon => 1000 * (platoon.Nodes.Count - 1) * (platoon.Members.Count - 1)),
        SoloCost = trips.Sum(trip => trip.SoloCost),
        SolveSeconds = 0,
        Trips = trips,
        Platoons = platoons,
        Rejected = [],
    };

    /// <summary>
    /// a and b meet at Cross, c joins them at Mid, b leaves at Fork, and a and c arrive together. Alone, c would leave sooner.
    /// </summary>
    public static HandPlan Convoy(CoordinateSystem system = CoordinateSystem.Geographic, double west = 9, double spacing = 0.1)
    {
        var hand = new HandPlan(system);
        (string Id, int X, int Y)[] nodes =
            [("North", 0, 1), ("South", 0, -1), ("Cross", 1, 0), ("Mid", 2, 0), ("Fork", 3, 0), ("Port", 4, 1), ("Yard", 4, -1)];
        foreach ((string id, int x, int y) in nodes)
        {
            double east = west + (x * spacing);
            hand.Node(id, system == CoordinateSystem.Planar ? east : Math.IEEERemainder(east, 360), 50 + (y * spacing));
        }

        return hand.Roads("North", "Cross", "Mid", "Fork", "Port").Roads("South", "Cross").Roads("Fork", "Yard")
            .Trip("a", 0, ["North", "Cross", "Mid", "Fork", "Port"], trip => trip with { VehicleId = "truck-7" })
            .Trip("b", 0, ["South", "Cross", "Mid", "Fork", "Yard"])
            .Trip("c", 20, ["Mid", "Fork", "Port"], trip => trip with { WaitSeconds = 1080 })
            .Platoon(10, ["Cross", "Mid"], ("a", 1), ("b", 1))
            .Platoon(20, ["Mid", "Fork"], ("a", 2), ("b", 2), ("c", 0))
            .Platoon(30, ["Fork", "Port"], ("a", 3), ("c", 1));
    }

    /// <summary>
    /// a and b drive together and take a break of 45 minutes at P1. At P2, a rests for 11 hours and b drives on. Alone, c waits at P1.
    /// </summary>
    public static HandPlan WithStops()
    {
        string[] road = ["West", "P1", "P2", "East"];
        HandPlan hand = new HandPlan().Node("West", 9, 50).Node("P1", 9.1, 50).Node("P2", 9.2, 50).Node("East", 9.3, 50).Roads(road);
        hand.builder.MarkStop(1, "Heide <b>");
        hand.builder.MarkStop(2);

        WaitDocument together = Wait(1, minute: 10, minutes: 45, WaitReasons.Break);
        hand.Trip("a", 0, road, trip => Waiting(trip, together, Wait(2, minute: 65, minutes: 660, WaitReasons.Rest)) with
        {
            FleetId = "North",
            MoneySaved = new MoneySaving(Fuel: 1234.5, Time: 0.25, Net: 1234.25),
        });
        hand.Trip("b", 0, road, trip => Waiting(trip, together));
        hand.Trip("c", 100, road, trip => Waiting(trip, Wait(1, minute: 110, minutes: 5, WaitReasons.Platoon)) with
        {
            WaitSeconds = 2700,
            WaitReason = WaitReasons.Break,
        });
        hand.Platoon(0, road[..3], ("a", 0), ("b", 0));
        hand.platoons[0] = hand.platoons[0] with { End = Six.AddMinutes(65) };
        return hand;

        static WaitDocument Wait(int routeIndex, int minute, int minutes, string reason) =>
            new(routeIndex, 60 * minutes) { Start = Six.AddMinutes(minute), End = Six.AddMinutes(minute + minutes), Reason = reason };

        static PlannedTripDocument Waiting(PlannedTripDocument trip, params WaitDocument[] waits) =>
            trip with { Waits = waits, Arrival = trip.Arrival?.AddSeconds(waits.Sum(wait => wait.Seconds)) };
    }

    public HandPlan Node(string id, double x, double y)
    {
        builder.AddNode(id, new Position(x, y));
        return this;
    }

    public HandPlan Roads(params string[] nodes)
    {
        foreach ((string from, string to) in nodes.Zip(nodes.Skip(1)))
            Road(from, to);
        return this;
    }

    public HandPlan Road(string from, string to, params Position[] bends)
    {
        int tail = builder.AddNode(from, default), head = builder.AddNode(to, default);
        builder.AddRoad(new Road(tail, head, 10_000, 600, 10_000) { Bends = bends });
        builder.AddRoad(new Road(head, tail, 10_000, 600, 10_000) { Bends = bends.Reverse().ToArray() });
        return this;
    }

    public HandPlan Trip(string id, int minute, string[] nodes, Func<PlannedTripDocument, PlannedTripDocument>? change = null)
    {
        int roads = nodes.Length - 1;
        var trip = new PlannedTripDocument
        {
            TripId = id,
            Nodes = nodes,
            Departure = Six.AddMinutes(minute),
            Arrival = Six.AddMinutes(minute + (10 * roads)),
            Cost = 10_000 * roads,
            Share = 9_600 * roads,
            SoloCost = 10_000 * roads,
            SoloSeconds = 600 * roads,
            DistanceMetres = 10_000 * roads,
        };
        trips.Add(change?.Invoke(trip) ?? trip);
        return this;
    }

    public HandPlan Platoon(int minute, string[] nodes, params (string Trip, int RouteIndex)[] members)
    {
        platoons.Add(new PlatoonDocument
        {
            PlatoonId = $"p{platoons.Count}",
            Nodes = nodes,
            Start = Six.AddMinutes(minute),
            End = Six.AddMinutes(minute + (10 * (nodes.Length - 1))),
            Members = [.. members.Select(member => new PlatoonMemberDocument(member.Trip, member.RouteIndex))],
        });
        return this;
    }
}
