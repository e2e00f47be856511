using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Simulation.Humans;

/// <summary>What a tachograph has counted on a driver's card. A new one is a rested driver.</summary>
internal readonly record struct CardHours(HoursLaw Law)
{
    public double SinceBreak { get; private init; }

    public double SinceRest { get; private init; }

    public double OnDuty { get; private init; }

    public int ExtendedDaysLeft { get; private init; }

    public int ReducedRestsLeft { get; private init; }

    public double? WeekLeft { get; private init; }

    /// <summary>Until a wait is due. Negative once it is overdue.</summary>
    public double DrivingLeft => Math.Min(
        Math.Min(Law.BetweenBreaks - SinceBreak, Law.BetweenRests + (ExtendedDaysLeft > 0 ? Law.Extension : 0) - SinceRest),
        DutyLeft);

    public double WorkLeft => Law.LimitsOnlyDriving ? double.PositiveInfinity : DutyLeft;

    /// <summary>By how much a driver at the wheel is over a limit; 0 or less if he is within all.</summary>
    public double Overrun => Law.HasLimits ? Math.Max(-DrivingLeft, -WeekLeft ?? 0) : 0;

    public double ShortestRest => Law.Rest - (ReducedRestsLeft > 0 ? Law.Reduction : 0);

    /// <summary>Driving and other work since the last break or part of one.</summary>
    private double Worked { get; init; }

    private bool HasFirstPart { get; init; }

    private double DutyLeft => Math.Min(Law.Shift + (ReducedRestsLeft > 0 ? Law.Reduction : 0) - OnDuty, Law.WorkBetweenBreaks - Worked);

    /// <summary>With what a trip states of its driver.</summary>
    public CardHours As(Trip trip)
    {
        CardHours stated = trip.Driver is not { } driver ? this : new CardHours(Law)
        {
            SinceBreak = driver.DrivenSinceBreak.TotalSeconds,
            Worked = driver.DrivenSinceBreak.TotalSeconds,
            SinceRest = driver.DrivenSinceRest.TotalSeconds,
            OnDuty = driver.OnDuty.TotalSeconds,
        };
        return stated with
        {
            ExtendedDaysLeft = trip.Allowances?.ExtendedDaysLeft ?? stated.ExtendedDaysLeft,
            ReducedRestsLeft = trip.Allowances?.ReducedRestsLeft ?? stated.ReducedRestsLeft,
            WeekLeft = trip.Allowances?.DrivingLeftThisWeek?.TotalSeconds ?? WeekLeft,
        };
    }

    public CardHours Drive(double time) => this with
    {
        SinceBreak = SinceBreak + time,
        SinceRest = SinceRest + time,
        OnDuty = OnDuty + time,
        Worked = Worked + time,
        WeekLeft = WeekLeft - time,
    };

    public CardHours Work(double time) => this with
    {
        SinceBreak = Law.LimitsOnlyDriving && time >= Law.Break ? 0 : SinceBreak,
        OnDuty = OnDuty + time,
        Worked = Worked + time,
    };

    public CardHours Stand(double time)
    {
        if (OnDuty == 0)
            return this;
        if (time >= ShortestRest)
        {
            return new CardHours(Law)
            {
                ExtendedDaysLeft = Math.Max(0, ExtendedDaysLeft - (SinceRest > Law.BetweenRests ? 1 : 0)),
                ReducedRestsLeft = Math.Max(0, ReducedRestsLeft - (time < Law.Rest || OnDuty > Law.Shift ? 1 : 0)),
                WeekLeft = WeekLeft,
            };
        }

        CardHours waited = this with { OnDuty = OnDuty + time };
        if (time >= (HasFirstPart ? Law.Split.Second : Law.Break))
            return waited with { SinceBreak = 0, Worked = 0, HasFirstPart = false };
        return time >= Law.Split.First ? waited with { Worked = 0, HasFirstPart = true } : waited;
    }

    /// <summary>The least wait after which so much driving is lawful, or else as much of it as any wait allows.</summary>
    /// <param name="driving">The time at the wheel.</param>
    /// <param name="anyway">How long the driver stands in any case. The answer is 0 if that is enough.</param>
    public double WaitBeforeDriving(double driving, double anyway = 0) => WaitFor(driving, hours => hours.DrivingLeft, anyway);

    public double WaitBeforeWork(double work) => WaitFor(work, hours => hours.WorkLeft, anyway: 0);

    private double WaitFor(double time, Func<CardHours, double> left, double anyway)
    {
        time = Math.Min(time, left(Stand(Law.UsefulWaits[^1])));
        foreach (double wait in Law.UsefulWaits)
        {
            if (left(Stand(Math.Max(wait, anyway))) >= time)
                return wait;
        }

        return Law.Rest;
    }
}
