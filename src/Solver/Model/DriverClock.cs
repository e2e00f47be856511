using System.Runtime.CompilerServices;
using VppWorker.Solver.Trips;

namespace VppWorker.Solver.Model;

/// <summary>
/// What a driver may still do, and the one place that knows the limits on drivers' hours. Times are milliseconds. Each count runs down, and
/// is negative once its limit is broken. An allowance that is left is already in the counts, and is charged at the next rest if it was
/// used. The default is a driver under no rules, who never tires.
/// </summary>
internal readonly partial record struct DriverClock
{
    private const int NoWeeklyLimit = int.MaxValue;

    private int UntilBreak { get; init; }

    private int UntilRest { get; init; }

    private int ShiftLeft { get; init; }

    private int WorkUntilBreak { get; init; }

    private int WeekLeft { get; init; }

    /// <summary>Driving counts for this much more than it takes.</summary>
    private Margin Margin { get; init; }

    private byte Rules { get; init; }

    private byte ExtendedDays { get; init; }

    private byte ReducedRests { get; init; }

    private bool HasFirstPart { get; init; }

    /// <summary>From <see cref="AfterUnsureWork"/> until the driver drives.</summary>
    private bool CannotSplitBreak { get; init; }

    /// <summary>False until the shift begins. Waiting does not begin it.</summary>
    public bool IsOnDuty { get; private init; }

    public bool HasLimits => Rules != (byte)DriverRules.None;

    /// <summary>How much longer the driver may drive without a wait. Negative once a limit is broken.</summary>
    public long DrivingLeft => HasLimits
        ? Math.Min(Math.Min(Math.Min(UntilBreak, UntilRest), Math.Min(ShiftLeft, WorkUntilBreak)), WeekLeft)
        : Units.Infinite;

    public bool IsLawful => (UntilBreak | UntilRest | ShiftLeft | WorkUntilBreak | WeekLeft) >= 0;

    /// <summary>How much longer the driver may load or unload without a wait. One who is over a limit waits first.</summary>
    public long WorkLeft => !HasLimits || Law.LimitsOnlyDriving ? Units.Infinite
        : (UntilBreak | UntilRest) < 0 ? 0
        : Math.Max(0, Math.Min(ShiftLeft, WorkUntilBreak));

    /// <summary>How much longer a wait that counts for nothing could have been.</summary>
    public long IdlingLeft => IsOnDuty ? ShiftLeft : Units.Infinite;

    public long BreakLength => HasLimits ? Law.Break : 0;

    public long DrivingLeftThisWeek => HasLimits && WeekLeft != NoWeeklyLimit ? WeekLeft : Units.Infinite;

    /// <summary>The extended days and reduced rests that are left once the shift under way is charged.</summary>
    public int AllowancesLeft => ExtendedDaysAfterShift + ReducedRestsAfterShift;

    /// <summary>The same driver after a full rest.</summary>
    public DriverClock Rested => HasLimits ? NewShift(ExtendedDaysAfterShift, ReducedRestsAfterShift) : this;

    private int Extension => ExtendedDays > 0 ? Law.Extension : 0;

    private int Reduction => ReducedRests > 0 ? Law.Reduction : 0;

    private int ExtendedDaysAfterShift => ExtendedDays > 0 && UntilRest < Law.Extension ? ExtendedDays - 1 : ExtendedDays;

    private int ReducedRestsAfterShift => ReducedRests > 0 && ShiftLeft < Law.Reduction ? ReducedRests - 1 : ReducedRests;

    private int WaitThatEndsBreak => HasFirstPart ? Law.SecondPart : Law.Break;

    public static DriverClock Of(DriverRules rules, ClockReading reading)
    {
        if (rules == DriverRules.None)
            return default;

        bool hasAllowances = rules == DriverRules.Eu;
        DriverClock rested = new DriverClock { Rules = (byte)rules }
            .NewShift(hasAllowances ? reading.ExtendedDaysLeft : 0, hasAllowances ? reading.ReducedRestsLeft : 0);
        return rested with
        {
            UntilBreak = Less(rested.UntilBreak, reading.SinceBreak),
            UntilRest = Less(rested.UntilRest, reading.SinceRest),
            ShiftLeft = Less(rested.ShiftLeft, reading.OnDuty),
            WorkUntilBreak = Less(rested.WorkUntilBreak, reading.Worked),
            WeekLeft = reading.DrivingLeftThisWeek is { } left ? (int)Math.Clamp(left, -Unlimited, NoWeeklyLimit) : NoWeeklyLimit,
            HasFirstPart = reading.HasFirstPart,
            IsOnDuty = reading.OnDuty > 0,
        };
    }

    public ClockReading Read() => !HasLimits
        ? default
        : new ClockReading(Law.BetweenBreaks - UntilBreak, Law.BetweenRests + Extension - UntilRest, Law.Shift + Reduction - ShiftLeft)
        {
            HasFirstPart = HasFirstPart,
            Worked = Law.WorkBetweenBreaks - WorkUntilBreak,
            ExtendedDaysLeft = ExtendedDays,
            ReducedRestsLeft = ReducedRests,
            DrivingLeftThisWeek = WeekLeft == NoWeeklyLimit ? null : WeekLeft,
        };

    /// <summary>The same hours under other rules, as after a leg that was planned with other settings.</summary>
    public DriverClock Under(DriverRules rules) => Of(rules, Read());

    /// <summary>The clock with what a trip states of its driver in place of our own count.</summary>
    public DriverClock Restated(Trip trip) => Restated(trip.Driver, trip.Allowances);

    /// <summary>The clock with a tachograph's counts in place of our own. What a tachograph does not show stays as we know it.</summary>
    public DriverClock Corrected(TimeSpan? sinceBreak, TimeSpan? sinceRest, TimeSpan? onDuty, DriverAllowances? allowances)
    {
        ClockReading own = Read();
        sinceBreak ??= TimeSpan.FromMilliseconds(Math.Min(own.SinceBreak, (sinceRest ?? onDuty)?.TotalMilliseconds ?? own.SinceBreak));
        sinceRest ??= TimeSpan.FromMilliseconds(Math.Max(own.SinceRest, sinceBreak.Value.TotalMilliseconds));
        onDuty ??= TimeSpan.FromMilliseconds(Math.Max(own.OnDuty, sinceRest.Value.TotalMilliseconds));
        ClockReading shown = Restated(new DriverState(sinceBreak.Value, sinceRest.Value, onDuty.Value), allowances).Read();

        // The first part of a break stands if the driving since the last whole break goes back to before that part.
        bool hasFirstPart = own.HasFirstPart && (shown.SinceBreak == own.SinceBreak || shown.SinceBreak > own.Worked + Minute);
        long worked = Math.Clamp(own.Worked + shown.SinceBreak - own.SinceBreak, 0, shown.OnDuty);
        return Of((DriverRules)Rules, shown with { HasFirstPart = hasFirstPart, Worked = worked });
    }

    /// <summary>The same driver, whose driving from here on stays lawful if it takes so much longer.</summary>
    public DriverClock Keeping(Margin margin) => this with { Margin = margin };

    /// <summary>
    /// The same driver, whose tachograph may have recorded the last work as a break or a rest. The first part of a break that follows
    /// would then be void, so none is counted on.
    /// </summary>
    public DriverClock AfterUnsureWork() => this with { CannotSplitBreak = true };

    /// <summary>
    /// The same driver, whose tachograph may have recorded all of a stay as a break, where we count only a part. After a whole break, a
    /// first part no longer stands.
    /// </summary>
    public DriverClock AfterUnsureWait(long stay) => HasLimits && stay >= Law.Break ? this with { HasFirstPart = false } : this;

    /// <summary>The same driver with only the allowances that it takes to get to a later state of this clock.</summary>
    public DriverClock SpendingNoMoreThan(DriverClock later)
    {
        if (ExtendedDays + ReducedRests == 0)
            return this;

        ClockReading spending = Read() with
        {
            ExtendedDaysLeft = ExtendedDays - later.ExtendedDaysAfterShift,
            ReducedRestsLeft = ReducedRests - later.ReducedRestsAfterShift,
        };
        return Of((DriverRules)Rules, spending) with { CannotSplitBreak = CannotSplitBreak };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DriverClock Drive(long time)
    {
        if (!HasLimits)
            return this;

        // Each field is written once, since the annealer spends a tenth of its time here.
        long beforeBreak = Margin.IsAny ? WithMargin(time, Margin.BeforeBreaks) : time;
        long beforeRest = Margin.IsAny ? WithMargin(time, Margin.BeforeRests) : time;
        return new DriverClock
        {
            UntilBreak = Less(UntilBreak, beforeBreak),
            WorkUntilBreak = Less(WorkUntilBreak, beforeBreak),
            UntilRest = Less(UntilRest, beforeRest),
            ShiftLeft = Less(ShiftLeft, beforeRest),
            WeekLeft = WeekLeft == NoWeeklyLimit ? WeekLeft : Less(WeekLeft, time),
            Margin = Margin,
            Rules = Rules,
            ExtendedDays = ExtendedDays,
            ReducedRests = ReducedRests,
            HasFirstPart = HasFirstPart,
            IsOnDuty = IsOnDuty | time > 0,
        };
    }

    public DriverClock Work(long time)
    {
        if (!HasLimits || time == 0)
            return this;

        DriverClock worked = this with { ShiftLeft = Less(ShiftLeft, time), IsOnDuty = true };
        if (!Law.LimitsOnlyDriving)
            return worked with { WorkUntilBreak = Less(WorkUntilBreak, time) };
        return time >= Law.Break ? worked.AfterBreak() : worked;
    }

    /// <summary>A wait that is long enough counts as a rest, a break or a part of one.</summary>
    public DriverClock Wait(long time)
    {
        if (!IsOnDuty || time == 0)
            return this;
        if (time >= Law.Rest)
            return Rested;
        if (IsRest(time))
            return NewShift(ExtendedDaysAfterShift, ReducedRests - 1);

        bool endsBreak = time >= WaitThatEndsBreak;
        bool isPause = time >= Law.FirstPart;
        return this with
        {
            ShiftLeft = Less(ShiftLeft, time),
            UntilBreak = endsBreak ? Law.BetweenBreaks : UntilBreak,
            WorkUntilBreak = isPause ? Law.WorkBetweenBreaks : WorkUntilBreak,
            HasFirstPart = !endsBreak && (HasFirstPart || (isPause && !CannotSplitBreak)),
        };
    }

    /// <summary>Time that counts as nothing but a part of the shift.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DriverClock Idle(long time) => IsOnDuty ? this with { ShiftLeft = Less(ShiftLeft, time) } : this;

    public long ShortOf(Reserve reserve) => !HasLimits ? 0 : Math.Max(
        Math.Clamp(reserve.BeforeBreak - Math.Min(UntilBreak, WorkUntilBreak), 0, reserve.BeforeBreak),
        Math.Clamp(reserve.BeforeRest - Math.Min(UntilRest, ShiftLeft), 0, reserve.BeforeRest));

    public bool IsRest(long wait) => HasLimits && wait >= Law.Rest - Reduction;

    /// <summary>The least wait, longer than the one given, that counts for more than it does. Null if none does.</summary>
    public long? NextWaitThatCounts(long time)
    {
        Limits law = Law;
        if (!IsOnDuty || time >= law.Rest)
            return null;

        // A second first part is of use only where other work has brought the next break forward.
        if (time < law.FirstPart && (!HasFirstPart || WorkUntilBreak < UntilBreak))
            return law.FirstPart;
        if (time < WaitThatEndsBreak)
            return WaitThatEndsBreak;
        return IsRest(time) ? Law.Rest : Law.Rest - Reduction;
    }

    /// <summary>The shortest wait that counts for as much as the one given.</summary>
    public long PartThatCounts(long wait)
    {
        long least = 0;
        while (NextWaitThatCounts(least) is { } next && next <= wait)
            least = next;
        return least;
    }

    /// <summary>Whether this driver may do all that the other may.</summary>
    public bool IsAsFreshAs(in DriverClock other) =>
        UntilBreak >= other.UntilBreak
        && UntilRest >= other.UntilRest
        && ShiftLeft >= other.ShiftLeft
        && WorkUntilBreak >= other.WorkUntilBreak
        && WeekLeft >= other.WeekLeft
        && ExtendedDays >= other.ExtendedDays
        && ReducedRests >= other.ReducedRests
        && (HasFirstPart || !other.HasFirstPart)
        && (!IsOnDuty || other.IsOnDuty);

    /// <summary>The least waiting that so much more driving needs, were there a stop wherever one is wanted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long LeastWaitingFor(long driving)
    {
        if (!HasLimits)
            return 0;

        // Margins are rounded down on each stretch, so the sum of them may be a little less than that on the whole.
        long beforeBreak = Margin.IsAny ? Math.Max(driving, WithMargin(driving, Margin.BeforeBreaks) - 1000) : driving;
        long beforeRest = Margin.IsAny ? Math.Max(driving, WithMargin(driving, Margin.BeforeRests) - 1000) : driving;
        bool needsNone = beforeBreak <= Math.Min(UntilBreak, WorkUntilBreak) && beforeRest <= Math.Min(UntilRest, ShiftLeft);
        return needsNone || driving == 0 ? 0 : LeastWaitingFor(beforeBreak, beforeRest);
    }

    private static long WithMargin(long time, short parts) => time + (time * parts / Margin.Whole);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Less(int left, long time) => (int)Math.Max(left - time, -Unlimited);

    private static long PeriodsFor(long driving, int period) => driving <= 0 ? 0 : driving <= period ? 1 : ((driving - 1) / period) + 1;

    private DriverClock Restated(DriverState? driver, DriverAllowances? allowances)
    {
        ClockReading reading = Read();
        if (driver is { } hours)
        {
            // A trip does not say how much of its time on duty was work, so the work that we know of stays.
            reading = new ClockReading(Ceiling(hours.DrivenSinceBreak), Ceiling(hours.DrivenSinceRest), Ceiling(hours.OnDuty))
            {
                Worked = Math.Max(Ceiling(hours.DrivenSinceBreak), Math.Min(reading.Worked, Ceiling(hours.OnDuty))),
                DrivingLeftThisWeek = reading.DrivingLeftThisWeek,
            };
        }

        return Of((DriverRules)Rules, reading with
        {
            ExtendedDaysLeft = allowances?.ExtendedDaysLeft ?? reading.ExtendedDaysLeft,
            ReducedRestsLeft = allowances?.ReducedRestsLeft ?? reading.ReducedRestsLeft,
            DrivingLeftThisWeek = (long?)allowances?.DrivingLeftThisWeek?.TotalMilliseconds ?? reading.DrivingLeftThisWeek,
        });

        static long Ceiling(TimeSpan time) => (long)Math.Ceiling(time.TotalMilliseconds);
    }

    private long LeastWaitingFor(long beforeBreak, long beforeRest)
    {
        Limits law = Law;
        long rests = PeriodsFor(beforeRest - Math.Max(0, Math.Min(UntilRest, ShiftLeft)), law.BetweenRests + Extension);
        long breaks = Math.Max(0, PeriodsFor(beforeBreak - Math.Max(0, UntilBreak), law.BetweenBreaks) - rests);
        long inBreaks = breaks == 0 ? 0 : WaitThatEndsBreak + ((breaks - 1) * law.Break);
        if (rests > 0)
            return (rests * law.Rest) - (Math.Min(rests, ReducedRests) * law.Reduction) + inBreaks;

        // With neither a rest nor a break due, it is other work that calls for a wait.
        inBreaks = Math.Max(inBreaks, law.FirstPart);
        return beforeRest + inBreaks > ShiftLeft ? law.Rest - Reduction : inBreaks;
    }

    private DriverClock AfterBreak() =>
        this with { UntilBreak = Law.BetweenBreaks, WorkUntilBreak = Law.WorkBetweenBreaks, HasFirstPart = false };

    private DriverClock NewShift(int extendedDays, int reducedRests) => AfterBreak() with
    {
        UntilRest = Law.BetweenRests + (extendedDays > 0 ? Law.Extension : 0),
        ShiftLeft = Law.Shift + (reducedRests > 0 ? Law.Reduction : 0),
        ExtendedDays = (byte)extendedDays,
        ReducedRests = (byte)reducedRests,
        IsOnDuty = false,
    };
}
