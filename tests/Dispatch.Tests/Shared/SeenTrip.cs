using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Tests.Shared;

namespace VppWorker.Dispatch.Tests.Shared;

/// <summary>One revision of a trip's assignment, as a subscriber sees it.</summary>
internal sealed record SeenTrip
{
    public required string TripId { get; init; }

    public required string? VehicleId { get; init; }

    public required string BatchId { get; init; }

    public required string PlanId { get; init; }

    public required int Revision { get; init; }

    public required bool Replanning { get; init; }

    public required DateTimeOffset OccurredAt { get; init; }

    public required IReadOnlyList<string> Nodes { get; init; }

    public required DateTimeOffset Departure { get; init; }

    public required DateTimeOffset Arrival { get; init; }

    public required IReadOnlyList<Wait> Waits { get; init; }

    public required IReadOnlyList<Delay> Delays { get; init; }

    public required IReadOnlyList<TimelineEntry> Timeline { get; init; }

    /// <summary>The route that it would drive alone.</summary>
    public required IReadOnlyList<string> SoloNodes { get; init; }

    public required double LateSeconds { get; init; }

    public required WaitReason? WaitReason { get; init; }

    public required IReadOnlyList<Platoon> Platoons { get; init; }

    public required double Cost { get; init; }

    public required double Share { get; init; }

    public required double SoloCost { get; init; }

    public required double TimeCost { get; init; }

    public required double SoloTimeCost { get; init; }

    public required double SoloSeconds { get; init; }

    public required double WaitSeconds { get; init; }

    public required double HeldSeconds { get; init; }

    public required double DetourCost { get; init; }

    public required double FollowerMetres { get; init; }

    /// <summary>The end of its empty run, loading and late start. From then on it only stands until it leaves.</summary>
    public DateTimeOffset StandsSince => BeforeDeparture
        .LastOrDefault(entry => entry.Activity is DriverActivity.Work or DriverActivity.EmptyRun)?.End ?? Timeline[0].Start;

    public IEnumerable<TimelineEntry> BeforeDeparture => Timeline.TakeWhile(entry => entry.Activity != DriverActivity.Drive);

    /// <summary>When it gets to a node of its route, going by its departure, roads, delays and waits.</summary>
    public DateTimeOffset Reaches(int index, RoadNetwork network)
    {
        double seconds = network.RoadsAlong(Nodes).Take(index).Sum(road => road.DurationSeconds)
            + Delays.Where(delay => delay.RouteIndex < index).Sum(delay => delay.Duration.TotalSeconds)
            + Waits.Where(wait => wait.RouteIndex < index).Sum(wait => wait.Duration.TotalSeconds);
        return Departure.AddMilliseconds(Math.Round(1000 * seconds));
    }

    public DateTimeOffset Leaves(int index, RoadNetwork network) =>
        Reaches(index, network) + (Waits.SingleOrDefault(wait => wait.RouteIndex == index)?.Duration ?? TimeSpan.Zero);

    public override string ToString()
    {
        IEnumerable<string> waits = Waits.Select(wait => $"{Nodes[wait.RouteIndex]} {wait.Duration} {wait.Reason}");
        IEnumerable<string> platoons = Platoons.Select(platoon =>
            $"{platoon.Nodes[0]}-{platoon.Nodes[^1]} {string.Join('+', platoon.Members.Select(member => member.TripId))}");
        return $"revision {Revision} of {OccurredAt:s}, leaving {Departure:s} after {WaitSeconds} s on {string.Join(' ', Nodes)}, "
            + $"waits [{string.Join("; ", waits)}], delays [{string.Join("; ", Delays)}], platoons [{string.Join("; ", platoons)}], "
            + $"cost {Cost} with time {TimeCost} and detour {DetourCost}, share {Share}, alone {SoloCost}, "
            + $"from {Timeline[0].Start:s} [{Timeline.InMinutes()}]";
    }
}
