using VppWorker.Dispatch.Forecasts;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Dispatch.Retiming;
using VppWorker.Dispatch.Routes;
using VppWorker.Dispatch.Tracking;
using VppWorker.Solver;

namespace VppWorker.Dispatch.Reports;

/// <summary>
/// Takes in all the reports of a batch, and only then marks the trips that they show to be off their plans. So a vehicle is compared with
/// where its partners are, not with where they were to be.
/// </summary>
internal sealed class ReportEffects(TripBook book, Rescheduling rescheduling, DispatchRules rules, DateTimeOffset now)
{
    /// <summary>The trips whose tracks have changed.</summary>
    private readonly OrderedDictionary<string, Heard> heard = [];

    public async Task TakeAsync(BatchStamp batch, IReadOnlyList<Report> reports)
    {
        if (reports.Count == 0)
            return;

        var legs = new CurrentLegs(book);
        await legs.LoadAsync(reports, now);
        List<(string? TripId, ReportOutcome Outcome)> outcomes = [];
        foreach (Report report in reports.OrderBy(report => report.At))
        {
            string? tripId = legs.TripOf(report);
            outcomes.Add((tripId, tripId is null ? ReportOutcome.OnTime : await TakeAsync(batch, report, tripId)));
        }

        HashSet<string?> offPlan = [.. await WeighAsync()];
        foreach ((string? tripId, ReportOutcome outcome) in outcomes)
            book.Count(outcome == ReportOutcome.OnTime && offPlan.Contains(tripId) ? ReportOutcome.OffPlan : outcome);
    }

    /// <summary>
    /// For a loaded trip that has not left although it was due to, and that could not be planned anew. It keeps its route from the time
    /// given, and drives alone: nobody knows whether it will keep to that.
    /// </summary>
    public void Strand(Assignment trip, DateTimeOffset readyAt)
    {
        TripTimes alone = book.TimesOf(trip with { Request = trip.Request with { CanLead = false, CanFollow = false } });
        rescheduling.MarkOffPlan(Deviations.StartingLate(alone, readyAt, now + rules.Notice));
    }

    /// <summary>Returns the trips whose tracks are news.</summary>
    private async Task<List<string>> WeighAsync()
    {
        JointForecast all = await rescheduling.ForecastAsync(heard.Keys);
        List<string> offPlan = [];
        foreach ((string tripId, Heard how) in heard)
        {
            Forecast trip = all.Trips[tripId];
            if (trip.IsNews(how.WasAsked))
                offPlan.Add(tripId);
            else if (trip.IsInDoubt(all, how.SinceLastPosition))
                rescheduling.MarkInDoubt(tripId);
        }

        offPlan.ForEach(tripId => rescheduling.MarkOffPlan(all.Trips[tripId].Told));
        return offPlan;
    }

    private async Task<ReportOutcome> TakeAsync(BatchStamp batch, Report report, string tripId)
    {
        if (book[tripId] is not { Cancelled: false, Assignment: { } published } state)
            return Refuse(batch, Refusal.UnknownTrip(report, isCancelled: book[tripId] is { Cancelled: true }));

        TripTimes times = rescheduling.TimesOf(published);
        DateTimeOffset planned = Times.Earlier(Times.Later(report.At, times.Schedule.Departure), times.Schedule.Arrival);
        if ((report.At - planned).Duration() > Report.MostDeviation)
            return report.TripId == tripId ? Refuse(batch, Refusal.FarFromPlan(report, planned)) : ReportOutcome.OnTime;
        if (published.HasArrived)
            return ReportOutcome.OnTime;

        report = report with { At = Units.TimeAt(report.At.ToUnixTimeMilliseconds()) };
        return report.IsPosition(batch.Order.SentAt)
            ? await TakePositionAsync(batch, report, times)
            : TakeEstimate(batch, report, state, times);
    }

    private async Task<ReportOutcome> TakePositionAsync(BatchStamp batch, Report position, TripTimes times)
    {
        var tracker = new Tracker(times, book.Tracks.Roads, rules.Options.MaxSnapDistance);
        Track track = book.Tracks[times.Trip] ?? tracker.Begin();
        long at = position.At.ToUnixTimeMilliseconds();
        if (at <= Math.Max(track.At, track.Stray?.At ?? 0) || tracker.HasArrived(track))
            return ReportOutcome.OnTime;

        Spot? seen = tracker.Locate(track, position);
        bool isAstray = seen is null && track.Departure is not null;
        Track? after = !isAstray ? tracker.After(track, position, seen)
            : position.Place.Node is null ? tracker.AfterUnseenArrival(track, at)
            : null;
        if (after is null)
            return await TakeStrayAsync(batch, position, times, track);

        // Before a trip has left, a point off its route still shows that it has not. A box that knows only its vehicle sends many such.
        bool isRefused = seen is null && !isAstray && position.TripId.Length > 0;
        if (!isRefused || position.Place.Node is null)
            Hear(times.Trip.TripId, after, new Heard(WasAsked: !after.IsFollowed && after.Departure is not null, at - track.At));
        return isRefused ? Refuse(batch, Refusal.OffRoute(position, times.Trip.TripId)) : ReportOutcome.OnTime;
    }

    /// <summary>One position off the route may be a fault of the receiver. Two that agree are another road.</summary>
    private async Task<ReportOutcome> TakeStrayAsync(BatchStamp batch, Report position, TripTimes times, Track track)
    {
        string tripId = times.Trip.TripId;
        if (position.Place.Coordinate is not { } point)
            return Refuse(batch, Refusal.OffRoute(position, tripId));

        var stray = new Stray(point, position.At.ToUnixTimeMilliseconds());
        bool isBorneOut = track.Stray is { } first && OtherRoad.Agree(first, stray, times.Schedule.Network.Coordinates);
        if (isBorneOut && await new OtherRoad(book, rescheduling, rules, now).TryTakeAsync(tripId, position.Place))
        {
            TripTimes rerouted = rescheduling.TimesOf(book.AssignmentOf(tripId)!);
            var tracker = new Tracker(rerouted, book.Tracks.Roads, rules.Options.MaxSnapDistance);
            track = book.Tracks[rerouted.Trip]!;
            track = tracker.Locate(track, position) is { } seen ? tracker.After(track, position, seen) : track;
            Hear(tripId, track, new Heard(WasAsked: true, SinceLastPosition: 0));
            return ReportOutcome.OffPlan;
        }

        book.Tracks.Put(tripId, track with { Stray = stray });
        return Refuse(batch, Refusal.OffRoute(position, tripId));
    }

    private ReportOutcome TakeEstimate(BatchStamp batch, Report estimate, TripState state, TripTimes times)
    {
        DateTimeOffset sentAt = batch.Order.SentAt;
        if (sentAt < times.Trip.Batch.Order.SentAt)
            return Refuse(batch, Refusal.SupersededByVersion(state.TripId, times.Trip.Batch.Order));
        if (sentAt < state.LastReport?.SentAt)
            return Refuse(batch, Refusal.SupersededByReport(state.TripId, new VersionOrder(state.LastReport.SentAt, now)));
        if (new RouteMap(times.Schedule, rules.Options.MaxSnapDistance).NodeAhead(estimate.Place, estimate.At) is not { } expected)
            return Refuse(batch, Refusal.OffRoute(estimate, state.TripId));

        Track? track = book.Tracks[times.Trip];
        bool isLateStart = expected.Index == 0 && track?.Departure is null;
        book.Put(state with { LastReport = new LastReport(sentAt, isLateStart ? expected.At : state.ReadyAt) });
        if (track is not null && !isLateStart)
        {
            if (expected.Index > 0 && (expected.Index <= track.Reached.Count || OnTheWay(times, expected) is not null))
                Hear(state.TripId, Tracker.Expecting(track, expected), new Heard(WasAsked: true, SinceLastPosition: 0));
            return ReportOutcome.OnTime;
        }

        if ((isLateStart ? FromOrigin(times, expected.At) : OnTheWay(times, expected)) is not { } news)
            return ReportOutcome.OnTime;
        rescheduling.MarkOffPlan(news);
        return ReportOutcome.OffPlan;
    }

    private void Hear(string tripId, Track track, Heard how)
    {
        book.Tracks.Put(tripId, track);
        Heard before = heard.GetValueOrDefault(tripId);
        heard[tripId] = new Heard(how.WasAsked || before.WasAsked, how.SinceLastPosition + before.SinceLastPosition);
    }

    /// <summary>Null if the plan stands.</summary>
    private TripTimes? FromOrigin(TripTimes times, DateTimeOffset readyAt)
    {
        TripTimes late = Deviations.StartingLate(times, readyAt, now + rules.Notice);
        long tolerance = Units.ToMilliseconds(Report.Tolerance);
        bool leavesLater = late.Schedule.Departure >= times.Schedule.Departure + Report.Tolerance;
        bool mayLeaveSooner = late.Duty.Earliest <= times.Trip.Duty.Earliest - tolerance
            && readyAt < times.Duty.Request.Replanning?.NotBefore;
        long moreWork = late.Duty.Start.Standing.Time - times.Trip.Duty.Start.Standing.Time;
        bool countsForHours = times.Duty.Start.Standing.HasLimits && (Math.Abs(moreWork) >= tolerance || late.Overrun > times.Overrun);
        return leavesLater || ((mayLeaveSooner || countsForHours) && times.Trip.ReachedIndex == 0) ? late : null;
    }

    /// <summary>Null if the plan stands. Less than the tolerance is news too, if it takes the driver over a limit.</summary>
    private static TripTimes? OnTheWay(TripTimes times, Sighting expected)
    {
        if (!Deviations.IsOnTime(times, expected))
            return Deviations.Expecting(times, expected);

        bool mayBeOver = expected.At > times.Schedule.ReachesNode(expected.Index) && times.Duty.Start.Standing.HasLimits;
        TripTimes? later = mayBeOver ? Deviations.Expecting(times, expected) : null;
        return later?.Overrun > times.Overrun ? later : null;
    }

    private ReportOutcome Refuse(BatchStamp batch, Refusal refusal)
    {
        book.Reject(batch, refusal);
        return ReportOutcome.Refused;
    }

    /// <param name="WasAsked">Whether somebody sent a report on purpose, as against a box that sends all the time.</param>
    /// <param name="SinceLastPosition">The milliseconds that the new positions cover.</param>
    private readonly record struct Heard(bool WasAsked, long SinceLastPosition);
}
