using VppWorker.Solver.Trips;

namespace VppWorker.Solver.Tests.Checking;

/// <summary>The figures of Regulation 561/2006 or 49 CFR 395.3. <paramref name="Split"/> is the two parts of a break, in order.</summary>
internal sealed record Law(TimeSpan BetweenBreaks, TimeSpan Break, TimeSpan[] Split, TimeSpan BetweenRests, TimeSpan Shift, TimeSpan Rest)
{
    private static readonly Law Eu = new(Hours(4.5), Hours(0.75), [Hours(0.25), Hours(0.5)], Hours(9), Hours(13), Hours(11));
    private static readonly Law Us = new(Hours(8), Hours(0.5), [], Hours(11), Hours(14), Hours(10));

    /// <summary>The lengths from which a wait counts for something, shortest first.</summary>
    public TimeSpan[] WaitsThatCount => [.. Split, Break, Rest];

    public static Law? Of(DriverRules rules) => rules switch
    {
        DriverRules.Eu => Eu,
        DriverRules.Us => Us,
        _ => null,
    };

    private static TimeSpan Hours(double hours) => TimeSpan.FromHours(hours);
}

/// <summary>A driver's clock, kept apart from the solver's. The default is a rested driver, and without a law it stays so.</summary>
internal readonly record struct Tachograph(TimeSpan SinceBreak, TimeSpan SinceRest, TimeSpan OnDuty, bool HadFirstPart)
{
    public static Tachograph Of(DriverState? driver) =>
        driver is null ? default : new Tachograph(driver.DrivenSinceBreak, driver.DrivenSinceRest, driver.OnDuty, HadFirstPart: false);

    public Tachograph Drive(TimeSpan time, Law? law) =>
        law is null ? default : new Tachograph(SinceBreak + time, SinceRest + time, OnDuty + time, HadFirstPart);

    public Tachograph Wait(TimeSpan time, Law? law)
    {
        // A rested driver's shift has not begun.
        if (law is null || time >= law.Rest || OnDuty == TimeSpan.Zero)
            return default;
        Tachograph waited = this with { OnDuty = OnDuty + time };
        if (time >= law.Break || (HadFirstPart && time >= law.Split[1]))
            return waited with { SinceBreak = TimeSpan.Zero, HadFirstPart = false };
        return law.Split.Length > 0 && time >= law.Split[0] ? waited with { HadFirstPart = true } : waited;
    }

    public bool IsLawful(Law? law) =>
        law is null || (SinceBreak <= law.BetweenBreaks && SinceRest <= law.BetweenRests && OnDuty <= law.Shift);

    public bool IsNoWorseThan(Tachograph other) =>
        SinceBreak <= other.SinceBreak && SinceRest <= other.SinceRest && OnDuty <= other.OnDuty && (HadFirstPart || !other.HadFirstPart);
}
