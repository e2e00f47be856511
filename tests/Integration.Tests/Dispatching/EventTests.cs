using System.Reflection;
using System.Text.Json;
using VppWorker.Contracts;
using VppWorker.Contracts.Messages;
using VppWorker.Contracts.Plans;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Formats.Batches;
using VppWorker.Formats.Plans;
using VppWorker.Persistence.Pools;
using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Worker.Publishing;
using static VppWorker.Integration.Tests.Dispatching.TestRoads;

namespace VppWorker.Integration.Tests.Dispatching;

public class EventTests
{
    internal static readonly PlannedTrip Planned = new()
    {
        Id = "a",
        VehicleId = "v",
        Nodes = ["m0", "m1", "m2"],
        Departure = At(0),
        Arrival = At(2),
        Cost = 1,
        Share = 2,
        SoloCost = 3,
        SoloDuration = TimeSpan.FromSeconds(4),
        SoloNodes = ["m0", "m2"],
        Wait = TimeSpan.FromSeconds(6),
        FleetId = "f",
        Waits = [new Wait(1, TimeSpan.FromSeconds(5)) { Reason = WaitReason.Break }],
        WaitReason = WaitReason.Rest,
        TimeCost = 12,
        SoloTimeCost = 13,
        DetourCost = 7,
        DistanceMetres = 8,
        FollowerMetres = 9,
        OriginSnapMetres = 10,
        DestinationSnapMetres = 11,
        SkippedAtStart = 0.25,
        SkippedAtEnd = 0.5,
        Late = TimeSpan.FromSeconds(14),
        Held = TimeSpan.FromSeconds(3),
        HoldCost = 15,
        MarginKept = 0.05,
        Timeline =
        [
            new TimelineEntry(DriverActivity.EmptyRun, At(-9), At(-3), "s", "m0"),
            new TimelineEntry(DriverActivity.Wait, At(-3), At(0), "m0", "m0"),
            new TimelineEntry(DriverActivity.Drive, At(0), At(2), "m0", "m2"),
        ],
    };

    [Fact]
    public void A_polyline_is_encoded_as_in_its_specification() =>
        Assert.Equal("_p~iF~ps|U_ulLnnqC_mqNvxq`@",
            Polyline.Encode([new Position(-120.2, 38.5), new Position(-120.95, 40.7), new Position(-126.453, 43.252)]));

    [Fact]
    public void An_assignment_carries_every_field_of_its_trip_and_where_to_join_and_leave()
    {
        PlatoonAssignment sent = Send([new("leader", 4), new("a", 1)]).Event;

        PlannedTripDocument expected = Planned.ToDocument(Trunk, costPerKm: 500);
        foreach (PropertyInfo field in typeof(PlannedTripDocument).GetProperties())
        {
            Assert.NotEqual(0.0, field.GetValue(expected) ?? 0.0);
            Assert.Equal(field.GetValue(expected), field.GetValue(sent));
        }

        AssignedPlatoon platoon = Assert.Single(sent.Platoons);
        Assert.Equal((2, 1, false), (platoon.Position, platoon.RouteIndex, sent.Truncated));
        // The times are the trip's own: 45 s to m1, 5 s there, and 30 s to its end.
        Assert.Equal(new RoutePoint("m1", 10.01, 50, At(0).AddSeconds(50)), platoon.Join);
        Assert.Equal(new RoutePoint("m2", 10.02, 50, At(0).AddSeconds(80)), platoon.Leave);
    }

    [Fact]
    public void An_assignment_too_large_for_the_broker_loses_its_long_lists_and_says_so()
    {
        (PlatoonAssignment sent, int bytes) = Send(
            [.. Enumerable.Range(0, 50_000).Select(i => new PlatoonMember($"{i,200}", 0)), new("a", 1)]);

        Assert.InRange(bytes, 1, Events.MaxBytes);
        Assert.Equal((true, 50_001, "m1", 3), (sent.Truncated, sent.Platoons[0].Position, sent.Platoons[0].Join.Node, sent.Nodes.Count));
    }

    private static (PlatoonAssignment Event, int Bytes) Send(PlatoonMember[] members)
    {
        var assignment = new Assignment
        {
            PlanId = Guid.NewGuid(),
            NetworkId = 1,
            Terms = new PlanTerms(Eta: 0.9) { CostPerKm = 500 },
            Batch = new BatchStamp(1, "b", null, Start, null),
            Request = Trip("a", "m0", "m2", 0).ToTrip(),
            Trip = Planned,
            Platoons = [new Platoon(["m1", "m2"], At(1), At(2), members)],
        };
        byte[] body = Events.Of(new Pool(1, "roads", "default"), new Revision("a", 1, assignment.Batch, assignment, Trunk), Start).Body;
        return (JsonSerializer.Deserialize<PlatoonAssignment>(body, ContractJson.Options)!, body.Length);
    }
}
