namespace VppWorker.Solver.Model;

/// <summary>A wait and the driving after it, in milliseconds.</summary>
/// <param name="Wait">It counts for the driver as far as it is long enough.</param>
/// <param name="Driving">The time at the wheel.</param>
/// <param name="Reserve">What the driver should have left at its end.</param>
internal readonly record struct Stint(long Wait, long Driving, Reserve Reserve = default)
{
    /// <summary>Further standing after the wait, which counts for nothing.</summary>
    public long Idle { get; init; }
}

/// <summary>
/// A driver at one moment, and what it has taken to get there. Every search, check and timeline steps through this, so it alone decides
/// what is lawful and which waits are worth trying. Times are Unix milliseconds.
/// </summary>
/// <param name="Time">The moment.</param>
/// <param name="Clock">The driver's hours then.</param>
/// <param name="Prices">What time costs.</param>
internal readonly record struct Progress(long Time, DriverClock Clock, CostModel Prices)
{
    /// <summary>The roads and the time so far, in thousandths.</summary>
    public long Cost { get; init; }

    /// <summary>The time that the driver has driven or worked against the law.</summary>
    public long Overrun { get; init; }

    /// <summary>By how much stops have been out of safe reach, in sum.</summary>
    public long Shortfall { get; init; }

    /// <summary>False at the origin, where waiting has a price of its own.</summary>
    public bool HasLeft { get; init; }

    public bool IsLawful => Overrun == 0;

    /// <summary>False if any times are lawful, so that a search may leave the driver out.</summary>
    public bool HasLimits => Clock.HasLimits;

    public Progress Drive(long time, long roadCost = 0, Reserve reserve = default)
    {
        DriverClock clock = Clock.Drive(time);
        return this with
        {
            Time = Time + time,
            Clock = clock,
            Cost = Cost + roadCost + Prices.PriceOf(time, hasLeft: true),
            Overrun = Overrun + Math.Clamp(-clock.DrivingLeft, 0, time),
            Shortfall = Shortfall + clock.ShortOf(reserve),
            HasLeft = true,
        };
    }

    public Progress Work(long time) =>
        After(time, Clock.Work(time)) with { Overrun = Overrun + Math.Max(0, time - Clock.WorkLeft) };

    public Progress Wait(long time) => After(time, Clock.Wait(time));

    public Progress WaitUntil(long time) => Wait(Math.Max(0, time - Time));

    /// <summary>Standing that is not to count as a break or a rest.</summary>
    public Progress Idle(long time) => After(time, Clock.Idle(time));

    public Progress Along(ReadOnlySpan<Stint> stints)
    {
        Progress progress = this;
        foreach (Stint stint in stints)
            progress = progress.Wait(stint.Wait).Idle(stint.Idle).Drive(stint.Driving, reserve: stint.Reserve);
        return progress;
    }

    /// <summary>
    /// For a driver who stands from now on, the next time after the one given at which leaving allows more than it does then; or null.
    /// </summary>
    public long? NextLeavingWorthTrying(long leaving) => Time + Clock.NextWaitThatCounts(leaving - Time);

    /// <summary>The first time at which leaving allows as much as it does at the one given.</summary>
    public long FirstLeavingAsGoodAs(long leaving)
    {
        long first = Time;
        while (NextLeavingWorthTrying(first) is { } next && next <= leaving)
            first = next;
        return first;
    }

    /// <summary>Some work in as few pieces as the law allows, each with the least wait before it.</summary>
    public IEnumerable<(long Wait, long Work)> PiecesOf(long work)
    {
        for (Progress progress = this; work > 0;)
        {
            long piece = Math.Min(work, progress.Clock.Rested.WorkLeft);
            long start = progress.Time;
            while (!(progress with { Overrun = 0 }).WaitUntil(start).Work(piece).IsLawful
                && progress.NextLeavingWorthTrying(start) is { } later)
            {
                start = later;
            }

            yield return (start - progress.Time, piece);
            progress = progress.WaitUntil(start).Work(piece);
            work -= piece;
        }
    }

    /// <summary>No worse than the driver can be after so much more driving: as if there were a stop wherever one is wanted.</summary>
    public Progress AtBestAfter(long driving)
    {
        long waiting = Clock.LeastWaitingFor(driving);
        return this with
        {
            Time = Time + driving + waiting,
            Cost = Cost + Prices.PriceOf(waiting, hasLeft: true),
            Overrun = Overrun + Math.Clamp(driving - Clock.DrivingLeftThisWeek, 0, driving),
        };
    }

    /// <summary>Whether, at the same place, this driver can do all that the other can, no later and for no more.</summary>
    public bool IsAsGoodAs(in Progress other) =>
        Time <= other.Time
        && Cost <= other.Cost
        && Overrun <= other.Overrun
        && Shortfall <= other.Shortfall
        && Clock.IsAsFreshAs(other.Clock);

    private Progress After(long time, DriverClock clock) =>
        time == 0 ? this : this with { Time = Time + time, Clock = clock, Cost = Cost + Prices.PriceOf(time, HasLeft) };
}
