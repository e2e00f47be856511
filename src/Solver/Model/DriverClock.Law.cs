using System.Runtime.CompilerServices;

namespace VppWorker.Solver.Model;

internal readonly partial record struct DriverClock
{
    private const int Minute = 60_000;
    private const int Hour = 60 * Minute;

    /// <summary>Longer than any limit. No count goes further from zero, so none overflows.</summary>
    private const int Unlimited = 1 << 29;

    /// <summary>Regulation (EC) 561/2006, articles 4 and 6 to 8, and Directive 2002/15/EC, article 5.</summary>
    private static readonly Limits Eu = new(
        BetweenBreaks: 270 * Minute, Break: 45 * Minute, BetweenRests: 9 * Hour, Shift: 13 * Hour, Rest: 11 * Hour)
    {
        FirstPart = 15 * Minute,
        SecondPart = 30 * Minute,
        Extension = Hour,
        Reduction = 2 * Hour,
        WorkBetweenBreaks = 6 * Hour,
    };

    /// <summary>49 CFR 395.3(a).</summary>
    private static readonly Limits Us = new(
        BetweenBreaks: 8 * Hour, Break: 30 * Minute, BetweenRests: 11 * Hour, Shift: 14 * Hour, Rest: 10 * Hour)
    {
        LimitsOnlyDriving = true,
    };

    private Limits Law
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Rules == (byte)DriverRules.Eu ? Eu : Us;
    }

    /// <summary>The figures of one set of rules, in milliseconds.</summary>
    /// <param name="BetweenBreaks">The most driving between two breaks.</param>
    /// <param name="Break">The length of a break.</param>
    /// <param name="BetweenRests">The most driving between two rests.</param>
    /// <param name="Shift">How long after a rest all driving ends.</param>
    /// <param name="Rest">The length of a rest.</param>
    private sealed record Limits(int BetweenBreaks, int Break, int BetweenRests, int Shift, int Rest)
    {
        /// <summary>The first of two waits that together make a break. Where the rules know no parts, a whole break.</summary>
        public int FirstPart { get; init; } = Break;

        /// <summary>The second of them; likewise.</summary>
        public int SecondPart { get; init; } = Break;

        /// <summary>What an extended day adds to the driving between rests.</summary>
        public int Extension { get; init; }

        /// <summary>What a reduced rest takes from the rest, and so adds to the shift.</summary>
        public int Reduction { get; init; }

        /// <summary>The most driving and other work without at least the first part of a break.</summary>
        public int WorkBetweenBreaks { get; init; } = Unlimited;

        /// <summary>Whether other work may go on past the shift, and serves as a break.</summary>
        public bool LimitsOnlyDriving { get; init; }
    }
}
