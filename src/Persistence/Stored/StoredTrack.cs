using System.Text.Json.Serialization;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Trips;

namespace VppWorker.Persistence.Stored;

/// <summary>The column <c>tracks.track</c>. It is written for each position, so its times are plain Unix milliseconds.</summary>
internal sealed record StoredTrack(
    [property: JsonPropertyName("planId")] Guid PlanId,
    [property: JsonPropertyName("at")] long At,
    [property: JsonPropertyName("index")] int? Index,
    [property: JsonPropertyName("share")] double Share,
    [property: JsonPropertyName("since")] long Since,
    [property: JsonPropertyName("departure")] long? Departure,
    [property: JsonPropertyName("msToEachNode")] long[] ToEachNode,
    [property: JsonPropertyName("halts")] StoredHalt[] Halts,
    [property: JsonPropertyName("forOthersAtOriginMs")] long ForOthersAtOrigin,
    [property: JsonPropertyName("overdueSince")] long? OverdueSince,
    [property: JsonPropertyName("measured")] bool IsMeasured,
    [property: JsonPropertyName("followed")] bool IsFollowed,
    [property: JsonPropertyName("pace")] double[] Pace,
    [property: JsonPropertyName("onEdge")] double[] OnEdge,
    [property: JsonPropertyName("latest")] double[] Latest,
    [property: JsonPropertyName("hours")] StoredHours? Hours,
    [property: JsonPropertyName("stray")] StoredStray? Stray,
    [property: JsonPropertyName("estimates")] StoredEstimate[] Estimates)
{
    public static StoredTrack Of(Track track) => new(
        track.PlanId,
        track.At,
        track.Spot?.Index,
        track.Spot?.Share ?? 0,
        track.Since,
        track.Departure,
        [.. track.Reached.Zip(track.Reached.Prepend(track.Departure.GetValueOrDefault()), (reached, before) => reached - before)],
        [.. track.Halts.Select(StoredHalt.Of)],
        track.ForOthersAtOrigin,
        track.OverdueSince,
        track.IsMeasured,
        track.IsFollowed,
        [track.Pace.Network, track.Pace.Taken],
        [track.OnEdge.Network, track.OnEdge.Taken],
        [track.Latest.Network, track.Latest.Taken],
        track.Hours is { } hours ? StoredHours.Of(hours) : null,
        track.Stray is { } stray ? new StoredStray(stray.Point.X, stray.Point.Y, stray.At) : null,
        [.. track.Estimates.Select(estimate => new StoredEstimate(estimate.Index, estimate.At))]);

    public Track ToTrack()
    {
        long time = Departure.GetValueOrDefault();
        return new Track(PlanId)
        {
            At = At,
            Spot = Index is { } index ? new Spot(index, Share) : null,
            Since = Since,
            Departure = Departure,
            Reached = Array.ConvertAll(ToEachNode, taken => time += taken),
            Halts = Array.ConvertAll(Halts, halt => halt.ToHalt()),
            ForOthersAtOrigin = ForOthersAtOrigin,
            OverdueSince = OverdueSince,
            IsMeasured = IsMeasured,
            IsFollowed = IsFollowed,
            Pace = new Pace(Pace[0], Pace[1]),
            OnEdge = new Pace(OnEdge[0], OnEdge[1]),
            Latest = new Pace(Latest[0], Latest[1]),
            Hours = Hours?.ToHours(),
            Stray = Stray is null ? null : new Stray(new Position(Stray.X, Stray.Y), Stray.At),
            Estimates = Array.ConvertAll(Estimates, estimate => new Sighting(estimate.Index, estimate.At)),
        };
    }
}

internal sealed record StoredHalt(
    [property: JsonPropertyName("index")] int Index,
    [property: JsonPropertyName("share")] double Share,
    [property: JsonPropertyName("start")] long Start,
    [property: JsonPropertyName("end")] long End,
    [property: JsonPropertyName("rest")] bool IsRest,
    [property: JsonPropertyName("forOthersMs")] long ForOthers)
{
    public static StoredHalt Of(Halt halt) => new(halt.Spot.Index, halt.Spot.Share, halt.Start, halt.End, halt.IsRest, halt.ForOthers);

    public Halt ToHalt() => new(new Spot(Index, Share), Start, End, IsRest) { ForOthers = ForOthers };
}

internal sealed record StoredHours(
    [property: JsonPropertyName("at")] long At,
    [property: JsonPropertyName("drivenSinceBreak")] TimeSpan? SinceBreak,
    [property: JsonPropertyName("drivenSinceRest")] TimeSpan? SinceRest,
    [property: JsonPropertyName("onDuty")] TimeSpan? OnDuty,
    [property: JsonPropertyName("extendedDaysLeft")] int? ExtendedDaysLeft,
    [property: JsonPropertyName("reducedRestsLeft")] int? ReducedRestsLeft,
    [property: JsonPropertyName("drivingLeftThisWeek")] TimeSpan? DrivingLeftThisWeek)
{
    public static StoredHours Of(HoursShown hours) => new(
        hours.At,
        hours.Driver?.DrivenSinceBreak,
        hours.Driver?.DrivenSinceRest,
        hours.Driver?.OnDuty,
        hours.Allowances?.ExtendedDaysLeft,
        hours.Allowances?.ReducedRestsLeft,
        hours.Allowances?.DrivingLeftThisWeek);

    public HoursShown ToHours() => new(
        At,
        (SinceBreak ?? SinceRest ?? OnDuty) is null ? null : new TachographHours(SinceBreak, SinceRest, OnDuty),
        new DriverAllowances
        {
            ExtendedDaysLeft = ExtendedDaysLeft,
            ReducedRestsLeft = ReducedRestsLeft,
            DrivingLeftThisWeek = DrivingLeftThisWeek,
        });
}

internal sealed record StoredStray(
    [property: JsonPropertyName("x")] double X, [property: JsonPropertyName("y")] double Y, [property: JsonPropertyName("at")] long At);

internal sealed record StoredEstimate(
    [property: JsonPropertyName("index")] int Index, [property: JsonPropertyName("at")] DateTimeOffset At);
