using VppWorker.Solver;

namespace VppWorker.Tests.Shared;

/// <summary>The figures of the EU's or the US rules. <paramref name="Split"/> is the two parts of a break, in order.</summary>
internal sealed record Law(TimeSpan BetweenBreaks, TimeSpan Break, TimeSpan[] Split, TimeSpan BetweenRests, TimeSpan Shift, TimeSpan Rest)
{
    public static readonly Law Eu = new(Hours(4.5), Hours(0.75), [Hours(0.25), Hours(0.5)], Hours(9), Hours(13), Hours(11));
    public static readonly Law Us = new(Hours(8), Hours(0.5), [], Hours(11), Hours(14), Hours(10));

    public static readonly TimeSpan ExtendedDay = Hours(10);
    public static readonly TimeSpan ReducedRest = Hours(9);
    public static readonly TimeSpan ShiftBeforeReducedRest = Hours(15);
    public static readonly TimeSpan WorkBetweenBreaks = Hours(6);

    public bool IsEu => ReferenceEquals(this, Eu);

    /// <summary>The lengths from which a wait may count for something, shortest first.</summary>
    public TimeSpan[] WaitsThatCount => IsEu ? [.. Split, Break, ReducedRest, Rest] : [Break, Rest];

    public static Law? Of(DriverRules rules) => rules switch
    {
        DriverRules.Eu => Eu,
        DriverRules.Us => Us,
        _ => null,
    };

    private static TimeSpan Hours(double hours) => TimeSpan.FromHours(hours);
}
