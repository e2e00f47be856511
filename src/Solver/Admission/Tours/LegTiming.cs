using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Timing;

namespace VppWorker.Solver.Admission.Tours;

/// <summary>A leg in its place in a tour. Times are Unix milliseconds.</summary>
/// <param name="Leg">The leg.</param>
/// <param name="Duty">What its times depend on, after the legs before it.</param>
/// <param name="Departure">When it leaves.</param>
/// <param name="Arrival">When it arrives.</param>
/// <param name="Timeline">Its vehicle's, up to the end of this leg.</param>
internal sealed record TimedLeg(TourLeg Leg, Duty Duty, long Departure, long Arrival, Timeline Timeline)
{
    /// <summary>The leg from the time that its vehicle is ready until its own deadline; null for a published leg.</summary>
    public Journey? Journey { get; init; }

    /// <summary>False while the vehicle's legs so far are all published, and so stay as they are.</summary>
    public bool FollowsThePlan { get; init; } = true;

    /// <summary>When the legs before it let it go.</summary>
    public long Ready => Duty.Approach.Since.ToUnixTimeMilliseconds();

    /// <summary>Whether it starts later, or with a more tired driver, than it would as its vehicle's first.</summary>
    public bool IsHeldUp =>
        Duty.Earliest > Leg.Duty.Earliest
        || !Duty.Start.Standing.WaitUntil(Duty.Earliest).Clock.IsAsFreshAs(Leg.Duty.Start.Standing.WaitUntil(Duty.Earliest).Clock);

    /// <summary>Whether it is lawful and in time, and the leg before lets it be driven so.</summary>
    public bool Fits => !FollowsThePlan || (Timeline.End.IsLawful && Departure >= Ready && !(Arrival > Journey?.Latest));
}

/// <summary>Times one leg after another. One thread owns it.</summary>
internal sealed class LegTiming(TripTiming timing, EmptyRuns emptyRuns, LinkSchedules schedules, PlanningOptions options)
{
    /// <summary>The leg driven alone and as soon as it can be, whether or not that fits.</summary>
    /// <param name="leg">The leg.</param>
    /// <param name="previous">The one before it.</param>
    /// <param name="hurry">It takes the cheapest way that is in time and arrives by then, or else the fastest.</param>
    /// <param name="deadline">Replaces the leg's own.</param>
    public TimedLeg Soonest(TourLeg leg, TimedLeg? previous, long hurry, long? deadline = null)
    {
        if (leg.OnItsOwn is not { } onItsOwn)
            return AsPublished(leg, previous);

        Duty duty = previous is null ? leg.Duty : timing.DutyOf(onItsOwn.Placed, emptyRuns.To(leg.Duty, leg.To, previous.Timeline));
        deadline ??= onItsOwn.Placed.Trip.LatestArrival is null ? null : onItsOwn.Latest;
        long arriveBy = Math.Min(hurry, deadline ?? Units.EndOfTime);
        Journey journey = previous is null && onItsOwn.Baseline.Arrival <= arriveBy
            ? onItsOwn
            : timing.Within(onItsOwn.Placed, duty, Math.Max(duty.Earliest, arriveBy));

        // Without a deadline of its own, a leg's allowed delay counts from when its vehicle is ready.
        long arrival = journey.Baseline.Arrival;
        long latest = deadline ?? Math.Min(Units.EndOfTime, arrival + Units.ToMilliseconds(options.MaxDelay));
        journey = journey with { Latest = leg.MayBeLate ? Math.Max(latest, arrival) : latest };
        return AsDriven(leg, previous, journey, schedules.Alone(journey));
    }

    public static TimedLeg AsDriven(TourLeg leg, TimedLeg? previous, Journey journey, Schedule schedule)
    {
        Timeline timeline = journey.Duty.TimelineOf(schedule, easing: [], previous?.Timeline).Timeline;
        return new TimedLeg(leg, journey.Duty, schedule.LeavingTimes[0], schedule.LeavingTimes[^1], timeline) { Journey = journey };
    }

    /// <summary>A leg of the plan before it gives it another approach. From its departure on, it stays as it is.</summary>
    private TimedLeg AsPublished(TourLeg leg, TimedLeg? previous)
    {
        (long departure, long arrival) = leg.Published!.Value;
        Timeline asPublished = leg.Duty.Continue(previous?.Timeline, leg.Timeline);
        if (previous is not { FollowsThePlan: true })
            return new TimedLeg(leg, leg.Duty, departure, arrival, asPublished) { FollowsThePlan = false };

        Duty duty = leg.Duty.After(emptyRuns.To(leg.Duty, leg.To, previous.Timeline), notBefore: long.MinValue);
        Timeline ready = duty.Until(departure, previous.Timeline);
        long counts = ready.End.Clock.PartThatCounts(departure - ready.End.Time);
        Timeline timeline = ready.Stand(counts, departure - ready.End.Time - counts)
            .Then(leg.Timeline.SkipWhile(entry => entry.Activity != DriverActivity.Drive));

        // What was wrong before this plan does not count.
        Progress end = timeline.End with { Overrun = Math.Max(0, timeline.End.Overrun - asPublished.End.Overrun) };
        return new TimedLeg(leg, duty, departure, arrival, timeline.At(end, timeline.Place));
    }
}
