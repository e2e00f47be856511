using System.Reflection;
using VppWorker.Contracts;
using VppWorker.Contracts.Plans;
using VppWorker.Dispatch.Drafts;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Formats.Plans;
using VppWorker.Persistence.Plans;
using VppWorker.Persistence.Stored;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;
using static VppWorker.Integration.Tests.Dispatching.TestRoads;

namespace VppWorker.Integration.Tests.Dispatching;

public class StoredRecordTests
{
    private static readonly DriverClock Clock = DriverClock.Of(
        DriverRules.Eu,
        new ClockReading(1, 2, 5, HasFirstPart: true) { Worked = 4, ExtendedDaysLeft = 1, ReducedRestsLeft = 2, DrivingLeftThisWeek = 6 });

    /// <summary>No property has its default, so one that is added to the model fails here until it is stored too.</summary>
    private static readonly Assignment Full = new()
    {
        PlanId = Guid.NewGuid(),
        NetworkId = 7,
        Replanning = true,
        ReachedIndex = 1,
        Easing = [new Delay(1, TimeSpan.FromSeconds(30.5))],
        Batch = new BatchStamp(1, "b", At(-2), At(-1), "trace"),
        Terms = new PlanTerms(Eta: 0.8)
        {
            LeaderEta = 0.95,
            CostPerKm = 0.5,
            CostPerHour = 30,
            CostPerHourAtOrigin = 6,
            DriverRules = DriverRules.Eu,
            TimeMargin = 0.07,
            MinPlatoonTime = TimeSpan.FromMilliseconds(300_001),
            MinStopTime = TimeSpan.FromMilliseconds(240_001),
        },
        Request = new Trip("a", Place.AtNode("m0"), Place.AtCoordinate(10.1, 50.2))
        {
            VehicleId = "v",
            FleetId = "f",
            EarliestDeparture = At(0).AddTicks(1),
            LatestArrival = At(60),
            Replanning = new Replanning { DeadlineIsImplied = true, DepartureIsImplied = true, NotBefore = At(5) },
            Sequence = 3,
            Loading = TimeSpan.FromMilliseconds(1001),
            Driver = new DriverState(TimeSpan.FromTicks(1), TimeSpan.FromMilliseconds(1005), TimeSpan.FromTicks(123_456_789_012)),
            Unloading = TimeSpan.FromMilliseconds(1002),
            Allowances = new DriverAllowances { ExtendedDaysLeft = 1, ReducedRestsLeft = 0, DrivingLeftThisWeek = TimeSpan.FromTicks(7) },
            CanLead = false,
            CanFollow = false,
        },
        Trip = EventTests.Planned with
        {
            Delays = [new Delay(0, TimeSpan.FromSeconds(-1.5))],
            Late = TimeSpan.FromSeconds(2),
            Held = TimeSpan.FromSeconds(3),
            HoldCost = 4.5,
            Approach = new Approach([EventTests.Planned.Timeline[0]], At(-3), Clock),
            Waits = [new Wait(1, TimeSpan.FromMilliseconds(4350)) { Reason = WaitReason.Rest, Start = At(1), End = At(2), StopName = "s" }],
        },
        Platoons = [new Platoon(["m1", "m2"], At(2), At(3), [new PlatoonMember("b", 4), new PlatoonMember("a", 1)])],
    };

    [Fact]
    public void An_assignment_comes_back_with_every_property_to_the_tick()
    {
        Assignment read = StoredJson.Read<StoredAssignment>(StoredJson.Write(StoredAssignment.Of(Full))).ToAssignment();

        AssertKeepsAll(Full.Batch, read.Batch, blank: new BatchStamp(0, "", null, default, null));
        AssertKeepsAll(Full.Terms, read.Terms, blank: new PlanTerms(Eta: 0));
        AssertKeepsAll(Full.Request, read.Request, blank: new Trip("", Place.AtNode(""), Place.AtNode("")));
        AssertKeepsAll(Full.Trip, read.Trip, blank: Activator.CreateInstance<PlannedTrip>());
        AssertKeepsAll(Full.Trip.Waits[0], read.Trip.Waits[0], blank: new Wait(0, TimeSpan.Zero));
        Assert.Equal(Full.Request.Replanning, read.Request.Replanning);
        Assert.True(Full.Trip.Approach!.IsSameAs(read.Trip.Approach!));
        Assert.Equivalent(Full.Platoons, read.Platoons, strict: true);
        Assert.Equal((Full.PlanId, Full.NetworkId, Full.Replanning), (read.PlanId, read.NetworkId, read.Replanning));
    }

    [Fact]
    public void A_plans_input_comes_back_with_all_that_the_solver_gets_of_a_trip_that_is_planned_again()
    {
        var replanning = new Replanning
        {
            Standing = new StandingPlan(["m0", "m1", "m2"], At(1), Full.Trip.Waits),
            MayBeLate = true,
            DeadlineIsImplied = true,
            NotBefore = At(5),
        };
        var input = new PlanInput
        {
            NotBefore = At(0),
            Trips = [Full.Request with { Replanning = replanning }, Full.Request with { Replanning = new Replanning() }],
            Refused = [],
            Published = [],
            CarriedOver = [7],
            MayJoin = true,
            Disturbance = new Cost(1234.5),
        };

        byte[] stored = StoredJson.Write(StoredPlanInput.Of(new PlanRecipe(new PlanOptions(), input)));
        PlanInput read = StoredJson.Read<StoredPlanInput>(stored).ToRecipe().Input;

        Assert.Equal(Full.Request.Allowances, read.Trips[0].Allowances);
        Assert.Equivalent(replanning, read.Trips[0].Replanning, strict: true);
        Assert.Equal(new Replanning(), read.Trips[1].Replanning);
        Assert.Equal(input.CarriedOver, read.CarriedOver);
        Assert.Equal(input.Disturbance, read.Disturbance);
    }

    [Fact]
    public void Dispatch_refuses_with_the_codes_of_the_contract()
    {
        foreach (RejectedTrip trip in Enum.GetValues<RejectionReason>().Select(reason => new RejectedTrip("a", reason, "")))
            Assert.Equal(trip.ToDocument().Code, Refusal.Of(trip).Code);
        Assert.Equal(RejectionCodes.UnknownNetwork, Refusal.UnknownNetwork("a", "roads").Code);
        Assert.Equal(RejectionCodes.AlreadyDeparted, Refusal.AlreadyDeparted("a", Start).Code);
        Assert.Equal(RejectionCodes.PlanningFailed, Refusal.PlanningFailed("a").Code);
    }

    private static void AssertKeepsAll<T>(T written, T read, T blank)
    {
        foreach (PropertyInfo property in typeof(T).GetProperties().Where(property => property.CanWrite))
        {
            Assert.False(Equals(property.GetValue(blank), property.GetValue(written)), $"Give {property.Name} a value in this test.");
            Assert.Equal(property.GetValue(written), property.GetValue(read));
        }
    }
}
