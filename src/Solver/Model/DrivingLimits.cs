namespace VppWorker.Solver.Model;

/// <summary>The figures of one set of driver rules, in milliseconds, since the search reads them in its inner loop.</summary>
/// <param name="BetweenBreaks">The most driving between two breaks.</param>
/// <param name="Break">The length of a break.</param>
/// <param name="FirstPart">The first of two waits that together make a break. Where the rules know no parts, a whole break.</param>
/// <param name="SecondPart">The second of them; likewise.</param>
/// <param name="BetweenRests">The most driving between two rests.</param>
/// <param name="Shift">How long after a rest all driving ends.</param>
/// <param name="Rest">The length of a rest.</param>
internal sealed record DrivingLimits(int BetweenBreaks, int Break, int FirstPart, int SecondPart, int BetweenRests, int Shift, int Rest)
{
    private const int Minute = 60_000;
    private const int Hour = 60 * Minute;

    private static readonly DrivingLimits Eu = new(
        BetweenBreaks: 270 * Minute,
        Break: 45 * Minute,
        FirstPart: 15 * Minute,
        SecondPart: 30 * Minute,
        BetweenRests: 9 * Hour,
        Shift: 13 * Hour,
        Rest: 11 * Hour);

    private static readonly DrivingLimits Us = new(
        BetweenBreaks: 8 * Hour,
        Break: 30 * Minute,
        FirstPart: 30 * Minute,
        SecondPart: 30 * Minute,
        BetweenRests: 11 * Hour,
        Shift: 14 * Hour,
        Rest: 10 * Hour);

    /// <summary>Null where there are no rules.</summary>
    public static DrivingLimits? Of(DriverRules rules) => rules switch
    {
        DriverRules.Eu => Eu,
        DriverRules.Us => Us,
        _ => null,
    };

    /// <summary>How far a wait can be cut and still count for as much, whatever the clock. In the EU, 50 minutes to 45.</summary>
    public TimeSpan PartThatCounts(TimeSpan wait)
    {
        int[] lengths = [0, FirstPart, SecondPart, Break, Rest];
        return TimeSpan.FromMilliseconds(lengths.Where(length => length <= wait.TotalMilliseconds).Max());
    }
}
