using VppWorker.Contracts.Plans;
using VppWorker.Formats.Plans;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Maps;

/// <summary>What <c>Page/plan.js</c> is told of a plan, as JSON. Times are milliseconds after the plan's first.</summary>
internal sealed class MapData
{
    /// <summary>A network this small has all its nodes named on the map, not only those where something happens.</summary>
    private const int MaxNodesAllNamed = 500;

    private readonly PlanDocument plan;
    private readonly RoadNetwork network;
    private readonly MapProjection projection;
    private readonly RouteTable table;
    private readonly long? epoch;
    private readonly int tripsLeftOut;
    private readonly MoneySaving? moneySaved;

    public MapData(PlanDocument whole, RoadNetwork network)
    {
        this.network = network;
        plan = whole with
        {
            Trips = [.. whole.Trips.Where(trip => network.HasRoute(trip.Nodes) && network.HasRoute(trip.SoloNodes ?? []))],
            Platoons = [.. whole.Platoons.Where(platoon => network.HasRoute(platoon.Nodes))],
        };
        tripsLeftOut = whole.Trips.Count - plan.Trips.Count;
        moneySaved = whole.MoneySaved;
        projection = new MapProjection(network);
        table = new RouteTable(network, projection);
        DateTimeOffset? first = plan.Trips.Select(trip => trip.Departure).Concat(plan.Platoons.Select(platoon => platoon.Start)).Min();
        epoch = first?.ToUnixTimeMilliseconds();
    }

    public object Describe(int maxBackgroundPoints)
    {
        object[] trips = [.. plan.Trips.Select(DescribeTrip)];
        (string platoons, string[] earlierTrips) = PackPlatoons();
        MapPoint[] focus = [.. table.PlacePositions.Select(projection.Project)];
        if (network.NodeCount <= MaxNodesAllNamed)
        {
            for (int node = 0; node < network.NodeCount; node++)
                table.AddPlace(network.IdOf(node));
        }

        return new
        {
            plan.PlanId,
            plan.Algorithm,
            plan.Fallback,
            plan.StopReason,
            plan.Options.Eta,
            plan.Options.LeaderEta,
            DriverRules = plan.Options.HasDriverRules() ? plan.Options.DriverRules.ToUpperInvariant() : null,
            Money = moneySaved,
            plan.Cost,
            plan.SoloCost,
            plan.Rejected,
            projection.MetresPerUnit,
            projection.EarthRadius,
            epoch,
            trips,
            tripsLeftOut,
            earlierTrips,
            platoons,
            table.PlaceIds,
            table.StopNames,
            table.PlacePoints,
            table.Roads,
            Background = BackgroundRoads.Of(network, projection, focus, maxBackgroundPoints),
        };
    }

    private static Skipped SkippedOn(PlannedTripDocument trip, IReadOnlyList<string> route) =>
        new Skipped(trip.SkippedAtStart, trip.SkippedAtEnd).OnOtherRoute(trip.Nodes, route);

    private object DescribeTrip(PlannedTripDocument trip) => new
    {
        Id = trip.TripId,
        Vehicle = trip.VehicleId,
        Fleet = trip.FleetId,
        Start = Since(trip.Departure),
        End = Since(trip.Arrival),
        trip.WaitSeconds,
        trip.WaitReason,
        Waits = trip.Waits.Count == 0 ? null : trip.Waits.Select(wait => DescribeWait(trip, wait)).ToArray(),
        Before = DescribeDuties(trip.Timeline.Where(entry => entry.Start < trip.Departure)),
        After = DescribeDuties(trip.Timeline.Where(entry => entry.Start >= trip.Arrival && entry.Activity != Activities.Drive)),
        Money = trip.MoneySaved,
        trip.SoloSeconds,
        trip.Share,
        trip.SoloCost,
        Detour = trip.DetourCost,
        Metres = trip.DistanceMetres,
        trip.FollowerMetres,
        Route = Pack(trip.Nodes, SkippedOn(trip, trip.Nodes)),
        SoloRoute = trip.SoloNodes is null ? null : Pack(trip.SoloNodes, SkippedOn(trip, trip.SoloNodes)),
    };

    private object DescribeWait(PlannedTripDocument trip, WaitDocument wait) => new
    {
        Place = table.AddPlace(trip.Nodes[wait.RouteIndex]),
        wait.RouteIndex,
        Start = Since(wait.Start),
        End = Since(wait.End),
        wait.Reason,
    };

    /// <summary>What a driver does off the trip's route; null if nothing. The last wait goes with the departure.</summary>
    private object[]? DescribeDuties(IEnumerable<TimelineEntryDocument> entries)
    {
        object[] duties = [.. entries.Reverse().SkipWhile(entry => entry.Activity == Activities.Wait).Reverse().Select(DescribeDuty)];
        return duties.Length == 0 ? null : duties;
    }

    private object DescribeDuty(TimelineEntryDocument entry) => new
    {
        Kind = entry.Activity,
        Start = Since(entry.Start),
        End = Since(entry.End),
        Place = network.TryFindNode(entry.ToNode ?? entry.Node, out _) ? table.AddPlace(entry.ToNode ?? entry.Node) : (int?)null,
    };

    /// <summary>Members that an earlier plan holds are numbered after this plan's trips.</summary>
    private (string Platoons, string[] EarlierTrips) PackPlatoons()
    {
        Dictionary<string, int> numberOfTrip = plan.Trips.Index().ToDictionary(trip => trip.Item.TripId, trip => trip.Index);
        var earlier = new List<string>();
        var packed = new PackedNumbers();
        foreach (PlatoonDocument platoon in plan.Platoons)
        {
            table.AddRoute(platoon.Nodes, skipped: default, packed);
            packed.Add(Since(platoon.Start));
            packed.Add(Since(platoon.End) - Since(platoon.Start));
            packed.Add(platoon.Members.Count);
            foreach (PlatoonMemberDocument member in platoon.Members)
            {
                if (numberOfTrip.TryAdd(member.TripId, numberOfTrip.Count))
                    earlier.Add(member.TripId);
                packed.Add(numberOfTrip[member.TripId]);
                packed.Add(member.RouteIndex);
            }
        }

        return (packed.ToString(), [.. earlier]);
    }

    private string Pack(IReadOnlyList<string> nodes, Skipped skipped)
    {
        var packed = new PackedNumbers();
        table.AddRoute(nodes, skipped, packed);
        return packed.ToString();
    }

    private long Since(DateTimeOffset? time) => time?.ToUnixTimeMilliseconds() - epoch ?? 0;
}
