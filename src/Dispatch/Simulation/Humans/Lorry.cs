using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;

namespace VppWorker.Dispatch.Simulation.Humans;

/// <summary>
/// One vehicle through its legs: the empty run, loading, the trip and unloading. Its life is written as a script, each step of which
/// yields the moment at which it goes on.
/// </summary>
internal sealed class Lorry(Driver driver, EmptyRoute emptyRoute)
{
    private readonly List<Run> ahead = [];

    /// <summary>The legs whose stated hours have yet to replace the driver's own.</summary>
    private readonly List<Run> stating = [];
    private IEnumerator<double>? script;
    private Run? latest;

    /// <summary>The script's own clock, which is exact where ticks are not.</summary>
    private double time;
    private string node = "";
    private Func<double, Position> positionAt = _ => default;

    public Driver Driver => driver;

    /// <summary>The leg that it has begun to drive, or at whose origin it stands ready; null between legs.</summary>
    public Run? Current { get; private set; }

    /// <summary>The legs that it has driven and unloaded, in order.</summary>
    public List<Run> Done { get; } = [];

    /// <summary>Until then it does nothing new. Infinite once it has no leg left.</summary>
    public double WakesAt { get; private set; } = double.PositiveInfinity;

    /// <summary>False while it waits for its first leg, whose driver is not known before then.</summary>
    public bool HasBegun { get; private set; }

    /// <summary>Since when it has had nothing to do but wait for a leg; null while it is busy.</summary>
    public double? IdleSince { get; private set; } = 0;

    /// <summary>The leg that it is busy with, or else was last, or else is to begin with.</summary>
    public Run Latest => latest ?? Next!;

    /// <summary>The leg that is to leave first of those that it has yet to begin.</summary>
    private Run? Next => ahead.MinBy(run => (run as GuidedRun)?.Orders.Departure ?? 0);

    public Position PositionAt(double now) => HasBegun ? positionAt(now) : Latest.Position;

    /// <summary>Gives it one more leg. Legs that are not guided are driven in the order in which they are added.</summary>
    public void Add(Run run, double now)
    {
        ahead.Add(run);
        if (run.Trip is not { Driver: null, Allowances: null })
            stating.Add(run);
        if (IdleSince is not null)
            WakesAt = now;
    }

    /// <summary>Does all that is due but drive its current leg.</summary>
    public void Advance(double now)
    {
        script ??= Life().GetEnumerator();
        while (WakesAt <= now && script.MoveNext())
            WakesAt = script.Current;
        if (HasBegun)
            RestateBy(now);
    }

    private IEnumerable<double> Life()
    {
        while (true)
        {
            // Which leg is next may change for as long as it is not due.
            Run? run = Next;
            if (HasBegun && run is not null && run != latest)
            {
                (IdleSince, latest) = (null, run);
                foreach (double moment in Approach(run))
                    yield return moment;
            }
            else if (run is null || time < run.Earliest)
            {
                IdleSince ??= time;
                yield return run?.Earliest ?? double.PositiveInfinity;
                time = WakesAt;
            }
            else
            {
                (IdleSince, latest) = (null, run);
                foreach (double moment in Trip(run))
                    yield return moment;
            }
        }
    }

    private void BeginAt(Run run)
    {
        (HasBegun, time, node, positionAt) = (true, run.Earliest, run.Node, _ => run.Position);
        stating.Remove(run);
        driver.Restate(run.Trip, time, node);
        driver.TakeRecord();
    }

    private IEnumerable<double> Approach(Run run)
    {
        Dictionary<string, double> told = ToldPauses(run);
        foreach (EmptyStep[] stage in emptyRoute.Stages(node, run.Node))
        {
            node = stage[0].Node;
            told.Remove(node, out double pause);
            double needed = driver.HoursAt(time).WaitBeforeDriving(driver.SafeTimeFor(stage.Sum(step => step.Driving)));
            positionAt = _ => stage[0].PositionAt(0);
            yield return Do(DriverActivity.Wait, driver.Overstaying(Math.Max(pause, needed)));
            foreach (EmptyStep step in stage)
            {
                (double from, double takes) = (time, step.Driving / driver.Habits.Pace);
                positionAt = now => step.PositionAt(takes > 0 ? (now - from) / takes : 0);
                yield return Do(DriverActivity.EmptyRun, takes);
            }
        }

        (node, positionAt) = (run.Node, _ => run.Position);
        driver.Begin(DriverActivity.Wait, time, node);
        yield return Do(DriverActivity.Wait, driver.Overstaying(told.GetValueOrDefault(node)));
        foreach (double moment in Work(run.Trip.Loading.TotalSeconds))
            yield return moment;
    }

    private IEnumerable<double> Trip(Run run)
    {
        ahead.Remove(run);
        if (!HasBegun)
            BeginAt(run);
        RestateBy(time);

        // A late start is spent loading, unless the shift has yet to begin.
        yield return Do(driver.HoursAt(time).OnDuty > 0 ? DriverActivity.Work : DriverActivity.Wait, run.Ready - time);
        driver.Begin(DriverActivity.Wait, time, node);
        Current = run;
        run.Begin();
        while (run.Arrived is null)
            yield return Math.Max(time, WakesAt) + Seconds.Tick;

        (Current, time, node) = (null, run.Arrived.Value, run.Node);
        foreach (double moment in Work(run.Trip.Unloading.TotalSeconds))
            yield return moment;
        run.Timeline = driver.TakeRecord();
        Done.Add(run);
    }

    private IEnumerable<double> Work(double left)
    {
        while (left > 0)
        {
            yield return Do(DriverActivity.Wait, driver.Overstaying(driver.HoursAt(time).WaitBeforeWork(left)));
            double piece = Math.Min(left, Math.Max(Seconds.Tick, driver.HoursAt(time).WorkLeft));
            left -= piece;
            yield return Do(DriverActivity.Work, piece);
            driver.Begin(DriverActivity.Wait, time, node);
        }
    }

    /// <summary>Returns when it ends. What takes no time is not done.</summary>
    private double Do(DriverActivity activity, double length)
    {
        if (length <= 0)
            return time;
        driver.Begin(activity, time, node);
        time += length;
        return time;
    }

    /// <summary>By node, the break or the rest that a guided driver is told to take there before he drives on empty, or loads.</summary>
    private static Dictionary<string, double> ToldPauses(Run run)
    {
        List<TimelineEntry> approach = [.. (run as GuidedRun)?.Orders.Approach ?? []];
        bool loads = run.Trip.Loading > TimeSpan.Zero;
        int end = approach.FindLastIndex(entry => entry.Activity == DriverActivity.EmptyRun);
        if (loads)
            end = Math.Max(end, approach.FindIndex(end + 1, entry => entry.Activity == DriverActivity.Work));
        return approach.Take(end)
            .Where(entry => entry.Activity is DriverActivity.Break or DriverActivity.Rest)
            .GroupBy(entry => entry.From, entry => (entry.End - entry.Start).TotalSeconds)
            .ToDictionary(pauses => pauses.Key, pauses => pauses.Max());
    }

    private void RestateBy(double now)
    {
        while (stating.Count > 0 && stating.MinBy(run => run.Earliest) is { } run && run.Earliest <= now)
        {
            stating.Remove(run);
            driver.Restate(run.Trip, run.Earliest, Current?.Node ?? node);
        }
    }
}
