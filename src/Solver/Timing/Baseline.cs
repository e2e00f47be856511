using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;

namespace VppWorker.Solver.Timing;

/// <summary>Driving alone, which a trip's cost is measured against. Times are Unix milliseconds.</summary>
internal readonly record struct Baseline(Cost Road, long Departure, long Arrival)
{
    public static Baseline Of(Schedule alone) => new(alone.RoadCost, alone.LeavingTimes[0], alone.LeavingTimes[^1]);

    /// <summary>The cheapest way alone, driven through the delays that a trip has met. Its driver learns of each on entering it.</summary>
    /// <param name="duty">The trip.</param>
    /// <param name="soloRoute">The route that it would drive alone.</param>
    /// <param name="driven">The route and times that it has.</param>
    /// <param name="easing">The part of its delays that is chosen, and that it would not have alone.</param>
    /// <param name="arriveBy">When it would have had to arrive without the delays, for the sake of its vehicle's next leg.</param>
    /// <param name="retimes">False for a driver who keeps the first times whatever happens.</param>
    public static Baseline Through(Duty duty, Schedule soloRoute, Schedule driven, IReadOnlyList<Delay> easing, long arriveBy, bool retimes)
    {
        Schedule alone = soloRoute with { Departure = Units.TimeAt(duty.Earliest) };
        var whole = RouteAhead.Whole(duty, alone, easing: [], duty.Start);
        alone = whole.ScheduleOf(duty.Alone(whole.Line, duty.Start).Best(Math.Min(duty.Deadline, arriveBy)));
        foreach (Delay delay in DelaysOn(alone, driven, easing))
        {
            alone = alone.WithMoreTimeOn(delay.RouteIndex, delay.Duration);
            if (retimes && RouteAhead.Of(duty, alone, easing: [], delay.RouteIndex + 1, toldBy: long.MinValue) is { } ahead)
                alone = ahead.ScheduleOf(ahead.Best(ahead.Standing, company: null).Way);
        }

        return Of(alone);
    }

    /// <summary>
    /// The way alone of a trip that positions have shown, with its own pace and its own stops. It is what the trip drives, without its
    /// detour, its easing and its waits for others, and without the breaks and rests that only those have made necessary.
    /// </summary>
    /// <param name="duty">The trip.</param>
    /// <param name="soloRoute">The route that it would drive alone.</param>
    /// <param name="driven">The route and times that it has.</param>
    /// <param name="easing">The part of its delays that is chosen.</param>
    /// <param name="forOthers">Its waits for others, past and planned. Index 0 is its origin.</param>
    public static Baseline Less(Duty duty, Schedule soloRoute, Schedule driven, IReadOnlyList<Delay> easing, List<Wait> forOthers)
    {
        long detour = UsualTimeOf(driven) - UsualTimeOf(soloRoute);
        Stint[] together = driven.StintsSince(Math.Min(duty.Start.Standing.Time, driven.LeavingTimes[0]));
        Stint[] alone = [.. together];
        int[] starts = [0, .. driven.Waits.Select(wait => wait.RouteIndex)];
        foreach (Wait wait in forOthers)
            Shorten(wait.RouteIndex, Units.ToMilliseconds(wait.Duration), driving: 0);
        foreach (Delay eased in easing)
            Shorten(eased.RouteIndex, wait: 0, Units.ToMilliseconds(eased.Duration));
        Shorten(driven.Edges.Length, wait: 0, detour);

        long caused = duty.Start.Standing.HasLimits ? Math.Max(0, duty.NeededOf(together) - duty.NeededOf(alone)) : 0;
        long lost = together.Zip(alone, (with, without) => with.Wait - without.Wait + with.Driving - without.Driving).Sum() + caused;
        return new Baseline(soloRoute.RoadCost, driven.LeavingTimes[0] - together[0].Wait + alone[0].Wait, driven.LeavingTimes[^1] - lost);

        void Shorten(int index, long wait, long driving)
        {
            int at = Array.FindLastIndex(starts, start => start <= index);
            alone[at] = new Stint(Math.Max(0, alone[at].Wait - wait), Math.Max(0, alone[at].Driving - driving));
        }

        static long UsualTimeOf(Schedule route) => Enumerable.Range(0, route.Edges.Length).Sum(route.UsualMillisecondsOn);
    }

    /// <summary>Each delay falls on the same edge, or else as far along the other route.</summary>
    private static IEnumerable<Delay> DelaysOn(Schedule alone, Schedule driven, IReadOnlyList<Delay> easing)
    {
        IEnumerable<Delay> met = driven.Delays.Select(delay => delay with { Duration = delay.Duration - easing.On(delay.RouteIndex) });
        return met.Where(delay => delay.Duration != TimeSpan.Zero && alone.Edges.Length > 0)
            .Select(delay => delay with { RouteIndex = IndexAlone(delay.RouteIndex) })
            .OrderBy(delay => delay.RouteIndex);

        int IndexAlone(int index) => alone.Edges.ElementAtOrDefault(index) == driven.Edges[index] && index < alone.Edges.Length ? index
            : Array.IndexOf(alone.Edges, driven.Edges[index]) is >= 0 and int same ? same
            : (int)((index + 0.5) / driven.Edges.Length * alone.Edges.Length);
    }
}
