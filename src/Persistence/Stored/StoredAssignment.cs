using System.Text.Json.Serialization;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;

namespace VppWorker.Persistence.Stored;

/// <summary>The column <c>revisions.assignment</c>.</summary>
internal sealed record StoredAssignment(
    [property: JsonPropertyName("planId")] Guid PlanId,
    [property: JsonPropertyName("networkId")] int NetworkId,
    [property: JsonPropertyName("eta")] double Eta,
    [property: JsonPropertyName("batch")] StoredStamp Batch,
    [property: JsonPropertyName("request")] StoredRequest Request,
    [property: JsonPropertyName("trip")] StoredPlannedTrip Trip,
    [property: JsonPropertyName("platoons")] IReadOnlyList<StoredPlatoon> Platoons,
    [property: JsonPropertyName("replanning")] bool Replanning)
{
    [JsonPropertyName("leaderEta")]
    public double LeaderEta { get; init; } = 1;

    [JsonPropertyName("costPerKm")]
    public double? CostPerKm { get; init; }

    [JsonPropertyName("costPerHour")]
    public double CostPerHour { get; init; }

    [JsonPropertyName("costPerHourAtOrigin")]
    public double CostPerHourAtOrigin { get; init; }

    [JsonPropertyName("driverRules")]
    public string DriverRules { get; init; } = "none";

    [JsonPropertyName("minPlatoonSeconds")]
    public double MinPlatoonSeconds { get; init; }

    [JsonPropertyName("minStopSeconds")]
    public double MinStopSeconds { get; init; }

    [JsonPropertyName("timeMargin")]
    public double TimeMargin { get; init; }

    [JsonPropertyName("reachedIndex")]
    public int ReachedIndex { get; init; }

    [JsonPropertyName("easing")]
    public IReadOnlyList<StoredDelay> Easing { get; init; } = [];

    [JsonPropertyName("cancelled")]
    public bool IsCancelled { get; init; }

    [JsonPropertyName("past")]
    public StoredPast? Past { get; init; }

    /// <summary>The bits of <see cref="Changed"/>, whose values are fixed.</summary>
    [JsonPropertyName("changes")]
    public int Changes { get; init; }

    public static StoredAssignment Of(Assignment assignment) => new(
        assignment.PlanId,
        assignment.NetworkId,
        assignment.Terms.Eta,
        StoredStamp.Of(assignment.Batch),
        StoredRequest.Of(assignment.Request),
        StoredPlannedTrip.Of(assignment.Trip),
        [.. assignment.Platoons.Select(StoredPlatoon.Of)],
        assignment.Replanning)
    {
        LeaderEta = assignment.Terms.LeaderEta,
        CostPerKm = assignment.Terms.CostPerKm,
        CostPerHour = assignment.Terms.CostPerHour,
        CostPerHourAtOrigin = assignment.Terms.CostPerHourAtOrigin,
        DriverRules = StoredNames.Rules.NameOf(assignment.Terms.DriverRules),
        MinPlatoonSeconds = assignment.Terms.MinPlatoonTime.TotalSeconds,
        MinStopSeconds = assignment.Terms.MinStopTime.TotalSeconds,
        TimeMargin = assignment.Terms.TimeMargin,
        ReachedIndex = assignment.ReachedIndex,
        Past = assignment.Past is { } past ? StoredPast.Of(past) : null,
        IsCancelled = assignment.IsCancelled,
        Changes = (int)assignment.Changes,
        Easing = [.. assignment.Easing.Select(StoredDelay.Of)],
    };

    public Assignment ToAssignment()
    {
        Assignment stored = Trip.Timeline.Count > 0 ? AsStored() : WithTimelineOfItsWaits(AsStored());
        return stored with { Past = Past?.ToPast(stored.Trip.Timeline, stored.Terms.DriverRules), Changes = (Changed)Changes };
    }

    /// <summary>Releases up to 1.1 stored no timeline. What they planned between a vehicle's legs is not known.</summary>
    private static Assignment WithTimelineOfItsWaits(Assignment stored)
    {
        PlannedTrip trip = stored.Trip;
        long departure = stored.Departure.ToUnixTimeMilliseconds();
        Timeline atOrigin = stored.Duty.Until(departure, before: null).StandUntil(departure);
        var skipped = new Skipped(trip.SkippedAtStart, trip.SkippedAtEnd);
        List<TimelineEntry> onTheWay = Timeline.OfWaits(trip.Nodes, skipped, stored.Departure, stored.Arrival, trip.Waits);
        return stored with { Trip = trip with { Timeline = [.. atOrigin.EntriesAfter(0), .. onTheWay] } };
    }

    private Assignment AsStored() => new()
    {
        PlanId = PlanId,
        NetworkId = NetworkId,
        Terms = new PlanTerms(Eta)
        {
            LeaderEta = LeaderEta,
            CostPerKm = CostPerKm,
            CostPerHour = CostPerHour,
            CostPerHourAtOrigin = CostPerHourAtOrigin,
            DriverRules = StoredNames.Rules.ValueOf(DriverRules),
            MinPlatoonTime = StoredJson.Duration(MinPlatoonSeconds),
            MinStopTime = StoredJson.Duration(MinStopSeconds),
            TimeMargin = TimeMargin,
        },
        Batch = Batch.ToStamp(),
        Request = Request.ToTrip(),
        Trip = Trip.ToPlannedTrip(StoredNames.Rules.ValueOf(DriverRules)),
        Platoons = [.. Platoons.Select(platoon => platoon.ToPlatoon())],
        Replanning = Replanning,
        ReachedIndex = ReachedIndex,
        IsCancelled = IsCancelled,
        Easing = [.. Easing.Select(delay => delay.ToDelay())],
    };
}

internal sealed record StoredStamp(
    [property: JsonPropertyName("id")] long Id,
    [property: JsonPropertyName("batchId")] string BatchId,
    [property: JsonPropertyName("sentAt")] DateTimeOffset? SentAt,
    [property: JsonPropertyName("receivedAt")] DateTimeOffset ReceivedAt,
    [property: JsonPropertyName("traceParent")] string? TraceParent)
{
    public static StoredStamp Of(BatchStamp stamp) => new(stamp.Id, stamp.BatchId, stamp.SentAt, stamp.ReceivedAt, stamp.TraceParent);

    public BatchStamp ToStamp() => new(Id, BatchId, SentAt, ReceivedAt, TraceParent);
}
