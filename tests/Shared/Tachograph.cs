using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Tests.Shared;

/// <summary>A driver's hours, counted up in code that the solver does not share. Without a law it counts nothing.</summary>
internal readonly record struct Tachograph(Law? Law)
{
    public TimeSpan SinceBreak { get; private init; }

    public TimeSpan SinceRest { get; private init; }

    public TimeSpan OnDuty { get; private init; }

    public TimeSpan Worked { get; private init; }

    public bool HadFirstPart { get; init; }

    public int ExtendedDays { get; private init; }

    public int ReducedRests { get; private init; }

    public TimeSpan WeekLeft { get; private init; } = TimeSpan.FromDays(1000);

    /// <summary>All the driving and work against the law so far.</summary>
    public TimeSpan Overrun { get; init; }

    public bool IsLawful => Overrun == TimeSpan.Zero;

    /// <summary>The driving until the nearest limit.</summary>
    public TimeSpan DrivingLeft => Law is null ? TimeSpan.MaxValue / 2 : Least(LeftBeforeBreak, LeftBeforeRest, WeekLeft);

    public TimeSpan LeftBeforeBreak => Least(Law!.BetweenBreaks - SinceBreak, WorkLeft);

    public TimeSpan LeftBeforeRest => Least((ExtendedDays > 0 ? Law.ExtendedDay : Law!.BetweenRests) - SinceRest, ShiftLeft);

    /// <summary>The allowances that are left if a full rest is taken now.</summary>
    public (int ExtendedDays, int ReducedRests) AllowancesLeft =>
        (SinceRest > Law?.BetweenRests ? Math.Max(0, ExtendedDays - 1) : ExtendedDays,
            OnDuty > Law?.Shift ? Math.Max(0, ReducedRests - 1) : ReducedRests);

    private TimeSpan ShiftLeft => (ReducedRests > 0 ? Law.ShiftBeforeReducedRest : Law!.Shift) - OnDuty;

    private TimeSpan WorkLeft => Law!.IsEu ? Law.WorkBetweenBreaks - Worked : TimeSpan.MaxValue;

    /// <summary>What a trip states replaces what was counted. It does not tell other work from waiting, so known work stays.</summary>
    public Tachograph Told(Trip trip)
    {
        if (Law is null)
            return this;

        Tachograph told = trip.Driver is not { } driver ? this : new Tachograph(Law)
        {
            SinceBreak = driver.DrivenSinceBreak,
            SinceRest = driver.DrivenSinceRest,
            OnDuty = driver.OnDuty,
            Worked = Clamp(Worked, driver.DrivenSinceBreak, driver.OnDuty),
            WeekLeft = WeekLeft,
            Overrun = Overrun,
        };
        return told with
        {
            ExtendedDays = Law.IsEu ? trip.Allowances?.ExtendedDaysLeft ?? told.ExtendedDays : 0,
            ReducedRests = Law.IsEu ? trip.Allowances?.ReducedRestsLeft ?? told.ReducedRests : 0,
            WeekLeft = trip.Allowances?.DrivingLeftThisWeek ?? WeekLeft,
        };
    }

    public Tachograph Under(Law? law) => law is null ? new Tachograph(null) : law.IsEu
        ? this with { Law = law }
        : this with { Law = law, ExtendedDays = 0, ReducedRests = 0 };

    public Tachograph Do(DriverActivity activity, TimeSpan time) => activity switch
    {
        DriverActivity.Drive or DriverActivity.EmptyRun => Drive(time),
        DriverActivity.Work => Work(time),
        DriverActivity.Wait => Idle(time),
        _ => Wait(time),
    };

    /// <param name="time">The time at the wheel.</param>
    /// <param name="margin">By how much longer it is to take. The week is not held to that.</param>
    public Tachograph Drive(TimeSpan time, double margin = 0)
    {
        TimeSpan taken = (1 + margin) * time;
        return Law is null ? this : this with
        {
            SinceBreak = SinceBreak + taken,
            SinceRest = SinceRest + taken,
            OnDuty = OnDuty + taken,
            Worked = Worked + taken,
            WeekLeft = WeekLeft - time,
            Overrun = Overrun + Clamp(taken - (this with { WeekLeft = WeekLeft + taken - time }).DrivingLeft, TimeSpan.Zero, taken),
        };
    }

    public Tachograph Work(TimeSpan time)
    {
        if (Law is null)
            return this;

        Tachograph worked = this with { OnDuty = OnDuty + time, Worked = Worked + time };
        if (Law.IsEu)
            return worked with { Overrun = Overrun + Clamp(time - Least(WorkLeft, ShiftLeft), TimeSpan.Zero, time) };
        return time >= Law.Break ? worked with { SinceBreak = TimeSpan.Zero } : worked;
    }

    /// <summary>A rested driver's shift has not begun, and standing does not begin it.</summary>
    public Tachograph Idle(TimeSpan time) => OnDuty == TimeSpan.Zero ? this : this with { OnDuty = OnDuty + time };

    public Tachograph Wait(TimeSpan time)
    {
        if (Law is null || OnDuty == TimeSpan.Zero)
            return this;
        if (IsRest(time))
        {
            return new Tachograph(Law)
            {
                ExtendedDays = AllowancesLeft.ExtendedDays,
                ReducedRests = time < Law.Rest ? ReducedRests - 1 : AllowancesLeft.ReducedRests,
                WeekLeft = WeekLeft,
                Overrun = Overrun,
            };
        }

        if (time >= Law.Break || (Law.IsEu && HadFirstPart && time >= Law.Split[1]))
            return Idle(time) with { SinceBreak = TimeSpan.Zero, Worked = TimeSpan.Zero, HadFirstPart = false };
        return Law.IsEu && time >= Law.Split[0] ? Idle(time) with { HadFirstPart = true, Worked = TimeSpan.Zero } : Idle(time);
    }

    public bool IsRest(TimeSpan wait) => wait >= (ReducedRests > 0 ? Law.ReducedRest : Law?.Rest);

    public bool IsNoWorseThan(Tachograph other) =>
        SinceBreak <= other.SinceBreak && SinceRest <= other.SinceRest && OnDuty <= other.OnDuty && Worked <= other.Worked
        && ExtendedDays >= other.ExtendedDays && ReducedRests >= other.ReducedRests && WeekLeft >= other.WeekLeft
        && (HadFirstPart || !other.HadFirstPart) && Overrun <= other.Overrun;

    private static TimeSpan Least(params TimeSpan[] times) => times.Min();

    private static TimeSpan Clamp(TimeSpan time, TimeSpan least, TimeSpan most) => time < least ? least : time > most ? most : time;
}
