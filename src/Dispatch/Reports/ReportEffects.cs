using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;
using VppWorker.Dispatch.Retiming;
using VppWorker.Solver;
using VppWorker.Solver.Model;

namespace VppWorker.Dispatch.Reports;

/// <summary>Takes in reports from the road, and marks the trips that they show to be off their plans.</summary>
internal sealed class ReportEffects(TripBook book, Rescheduling rescheduling, DispatchRules rules, DateTimeOffset now)
{
    public async Task TakeAsync(BatchStamp batch, IReadOnlyList<Report> reports)
    {
        await book.LoadAsync(reports.Select(report => report.TripId));
        foreach (Report report in reports.OrderBy(report => report.At))
            book.Count(Take(batch, report));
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

    private ReportOutcome Take(BatchStamp batch, Report report)
    {
        if (book[report.TripId] is not { Assignment: { } published } state)
            return Refuse(batch, Refusal.UnknownTrip(report.TripId, isCancelled: book[report.TripId] is { Cancelled: true }));

        DateTimeOffset sentAt = batch.Order.SentAt;
        if (sentAt < published.Batch.Order.SentAt)
            return Refuse(batch, Refusal.SupersededByVersion(report.TripId, published.Batch.Order));
        if (sentAt < state.LastReport?.SentAt)
            return Refuse(batch, Refusal.SupersededByReport(report.TripId, new VersionOrder(state.LastReport.SentAt, now)));

        TripTimes times = rescheduling.TimesOf(published);
        Schedule schedule = times.Schedule;
        if (Sighting.Of(report, schedule, rules.Options.MaxSnapDistance) is not { } seen)
            return Refuse(batch, Refusal.OffRoute(report));
        if ((seen.At - schedule.ReachesNode(seen.Index)).Duration() > Report.MostDeviation)
            return Refuse(batch, Refusal.FarFromPlan(report, schedule.ReachesNode(seen.Index)));

        // A vehicle that stands at its origin while it is meant to is waiting, not starting late.
        bool isWaiting = seen.At <= now && seen.At < schedule.Departure + Report.Tolerance && !(state.ReadyAt > seen.At);
        bool isLateStart = seen.Index == 0 && !isWaiting;
        book.Put(state with { LastReport = new LastReport(sentAt, isLateStart ? seen.At : state.ReadyAt) });
        TripTimes? news = null;
        if (isLateStart)
            news = FromOrigin(times, seen.At);
        else if (seen.Index > 0)
            news = OnTheWay(times, seen, state.LastReport, sentAt);
        if (news is null)
            return ReportOutcome.OnTime;

        rescheduling.MarkOffPlan(news);
        return ReportOutcome.OffPlan;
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
    private TripTimes? OnTheWay(TripTimes times, Sighting seen, LastReport? last, DateTimeOffset sentAt)
    {
        if (Deviations.IsOnTime(times, seen, now))
        {
            bool mayBeOver = seen.At > times.Schedule.LeavesNode(seen.Index)
                || (seen.At > now && seen.At > times.Schedule.ReachesNode(seen.Index));
            TripTimes? sighted = mayBeOver && times.Duty.Start.Standing.HasLimits ? Deviations.Sighted(times, seen, now) : null;
            return sighted?.Overrun > times.Overrun ? sighted : null;
        }

        if (last?.SentAt < sentAt && Deviations.WasWaitingAt(times.Schedule, seen.Index, last.SentAt))
            times = times with { Trip = times.Trip with { ReachedIndex = Math.Max(times.Trip.ReachedIndex, seen.Index) } };
        return Deviations.Sighted(times, seen, now);
    }

    private ReportOutcome Refuse(BatchStamp batch, Refusal refusal)
    {
        book.Reject(batch, refusal);
        return ReportOutcome.Refused;
    }
}
