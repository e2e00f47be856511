namespace VppWorker.Tests.Shared;

/// <summary>One road of a route, and the wait before it.</summary>
/// <param name="Driving">Its time.</param>
/// <param name="LeastWait">The wait that there is in any case.</param>
/// <param name="MayWait">Whether the driver may wait longer.</param>
internal sealed record Stage(TimeSpan Driving, TimeSpan LeastWait, bool MayWait)
{
    /// <summary>Whether a wait before it may not be the first part of a break.</summary>
    public bool BeginsNoSplit { get; init; }

    /// <summary>The driving that should be left at its end.</summary>
    public (TimeSpan BeforeBreak, TimeSpan BeforeRest) Reserve { get; init; }
}

/// <summary>One way to time a route. Times count from when the driver begins to stand at its start.</summary>
internal sealed record Timing(Tachograph Clock, TimeSpan Departure, TimeSpan Arrival, TimeSpan Shortfall);

/// <summary>Tries every wait that can count at every stop of a route. It shares no code with the solver's timing search.</summary>
internal static class LawfulTimes
{
    /// <summary>Every timing that no other beats in all respects, lawful or not.</summary>
    public static List<Timing> Of(Tachograph start, IReadOnlyList<Stage> stages)
    {
        List<Timing> timings = [new Timing(start, TimeSpan.Zero, TimeSpan.Zero, TimeSpan.Zero)];
        foreach ((int index, Stage stage) in stages.Index())
        {
            TimeSpan[] longer = stage.MayWait ? [.. start.Law?.WaitsThatCount.Where(wait => wait > stage.LeastWait) ?? []] : [];
            IEnumerable<Timing> onward =
                from timing in timings
                from wait in longer.Prepend(stage.LeastWait)
                select After(index == 0 ? timing with { Departure = wait } : timing, wait, stage);

            List<Timing> kept = [];
            foreach (Timing timing in onward.OrderBy(timing => timing.Arrival))
            {
                if (!kept.Exists(other => Beats(other, timing)))
                    kept.Add(timing);
            }

            timings = kept;
        }

        return timings;
    }

    private static Timing After(Timing timing, TimeSpan wait, Stage stage)
    {
        Tachograph clock = timing.Clock.Wait(wait).Drive(stage.Driving);
        if (stage.BeginsNoSplit && !timing.Clock.HadFirstPart)
            clock = clock with { HadFirstPart = false };
        TimeSpan shortfall = clock.Law is null ? TimeSpan.Zero : TimeSpan.FromTicks(
            Math.Max(Lack(stage.Reserve.BeforeBreak, clock.LeftBeforeBreak), Lack(stage.Reserve.BeforeRest, clock.LeftBeforeRest)));
        return new Timing(clock, timing.Departure, timing.Arrival + wait + stage.Driving, timing.Shortfall + shortfall);

        static long Lack(TimeSpan wanted, TimeSpan left) => Math.Clamp((wanted - left).Ticks, 0, wanted.Ticks);
    }

    /// <summary>Time at the origin has a price of its own, so only timings with one departure are compared.</summary>
    private static bool Beats(Timing one, Timing other) =>
        one.Departure == other.Departure && one.Shortfall <= other.Shortfall && one.Clock.IsNoWorseThan(other.Clock);
}
