using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Requests;

/// <summary>A vehicle is, or expects to be, at a place at a time. Of its origin it says that it cannot leave sooner.</summary>
internal sealed record Report(string TripId, Place Place, DateTimeOffset At)
{
    /// <summary>A vehicle that is off its plan by less than this is on time. Its partners make up for it by easing off.</summary>
    public static readonly TimeSpan Tolerance = TimeSpan.FromMinutes(1);

    /// <summary>A report that is further than this from the plan has a wrong date, or is about another trip.</summary>
    public static readonly TimeSpan MostDeviation = TimeSpan.FromDays(7);
}

/// <summary>What a pool keeps of a trip's reports, also of those that caused no revision.</summary>
/// <param name="SentAt">When the last one was sent.</param>
/// <param name="ReadyAt">The time in the last report of its origin, if there was one.</param>
internal sealed record LastReport(DateTimeOffset SentAt, DateTimeOffset? ReadyAt);

internal enum ReportOutcome
{
    OnTime,
    OffPlan,
    Refused,
}
