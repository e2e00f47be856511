using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Requests;

/// <summary>A vehicle is, or expects to be, at a place at a time. Of its origin it says that it cannot leave sooner.</summary>
internal sealed record Report(string TripId, Place Place, DateTimeOffset At)
{
    /// <summary>A vehicle that is off its plan by less than this is on time. Its partners make up for it by easing off.</summary>
    public static readonly TimeSpan Tolerance = TimeSpan.FromMinutes(1);

    /// <summary>A report that is further than this from the plan has a wrong date, or is about another trip.</summary>
    public static readonly TimeSpan MostDeviation = TimeSpan.FromDays(7);

    /// <summary>Names the trip where <see cref="TripId"/> is empty.</summary>
    public string? VehicleId { get; init; }

    /// <summary>What the tachograph showed.</summary>
    public TachographActivity? Activity { get; init; }

    /// <summary>The tachograph's hours.</summary>
    public TachographHours? Driver { get; init; }

    public DriverAllowances? Allowances { get; init; }

    /// <summary>Whether it says where the vehicle was, and so is a fact. A later one is an estimate.</summary>
    public bool IsPosition(DateTimeOffset sentAt) => At <= sentAt + Tolerance;

    /// <summary>What an answer calls it.</summary>
    public string Name => TripId.Length > 0 ? TripId : VehicleId ?? "";
}

/// <summary>What a pool keeps of a trip's reports, also of those that caused no revision.</summary>
/// <param name="SentAt">When the last one was sent.</param>
/// <param name="ReadyAt">The time in the last report of its origin, if there was one.</param>
internal sealed record LastReport(DateTimeOffset SentAt, DateTimeOffset? ReadyAt);

/// <summary>A driver's hours, as far as a box sends them.</summary>
internal sealed record TachographHours(TimeSpan? DrivenSinceBreak, TimeSpan? DrivenSinceRest, TimeSpan? OnDuty);

internal enum TachographActivity
{
    Driving,
    Work,
    Rest,
}

internal enum ReportOutcome
{
    OnTime,
    OffPlan,
    Refused,
}
