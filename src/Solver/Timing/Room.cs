using VppWorker.Solver.Model;

namespace VppWorker.Solver.Timing;

/// <summary>
/// What other times of a trip may use of its driver's hours, going by one way to drive it. They must be as lawful as that way, spend no
/// more allowances, keep as much of the margin, and put off the unloading no longer.
/// </summary>
internal sealed record Room
{
    private readonly long unloading;
    private readonly long waitToUnload;
    private readonly long overrun;
    private readonly long shortfall;

    /// <param name="start">The driver, under the law's own limits.</param>
    /// <param name="stints">The way.</param>
    /// <param name="unloading">The work at its end, in milliseconds.</param>
    /// <param name="margin">The share of the driving time that should be kept in hand.</param>
    public Room(Progress start, Stint[] stints, long unloading, double margin)
    {
        this.unloading = unloading;
        Progress end = start.Along(stints);
        Progress unloaded = end.PiecesOf(unloading).Aggregate(end, (driver, piece) => driver.Wait(piece.Wait).Work(piece.Work));
        Start = start with { Clock = start.Clock.SpendingNoMoreThan(unloaded.Clock) };
        end = Start.Along(stints);
        (overrun, shortfall, waitToUnload) = (end.Overrun, end.Shortfall, WaitToUnload(end));
        Kept = KeptFrom(Start, stints, margin);
        BreakInHand = Kept.BeforeBreaks < Margin.PartsOf(margin) ? start.Clock.BreakLength : 0;
        Start = Start with { Clock = Start.Clock.Keeping(Kept) };
    }

    /// <summary>The driver to step through other times with.</summary>
    public Progress Start { get; init; }

    /// <summary>As much of the margin as the way keeps.</summary>
    public Margin Kept { get; private init; }

    /// <summary>The time of the break that the way would need if its driving took the margin longer. No platoon may use it.</summary>
    public long BreakInHand { get; }

    /// <summary>Whether the way itself is.</summary>
    public bool IsLawful => overrun == 0;

    public Room Keeping(Margin margin) => this with { Kept = margin, Start = Start with { Clock = Start.Clock.Keeping(margin) } };

    public bool AllowsSoFar(in Progress progress) => progress.Overrun <= overrun && progress.Shortfall <= shortfall;

    public bool AllowsArrival(in Progress arrival) => AllowsSoFar(arrival) && WaitToUnload(arrival) <= waitToUnload;

    public bool Allows(ReadOnlySpan<Stint> stints) => AllowsArrival(Start.Along(stints));

    /// <summary>The most of a margin with which a driver's way stays within this room.</summary>
    public Margin KeptFrom(Progress start, Stint[] stints, double margin)
    {
        short wanted = Margin.PartsOf(margin);
        if (wanted == 0 || Keeps(new Margin(wanted, wanted)))
            return new Margin(wanted, wanted);

        short beforeRests = Most(parts => new Margin(0, parts));
        return new Margin(Most(parts => new Margin(parts, beforeRests)), beforeRests);

        bool Keeps(Margin tried) => AllowsArrival((start with { Clock = start.Clock.Keeping(tried) }).Along(stints));

        short Most(Func<short, Margin> marginOf)
        {
            (int kept, int lost) = (0, wanted + 1);
            for (int tried = wanted; lost - kept > 1; tried = (kept + lost) / 2)
                (kept, lost) = Keeps(marginOf((short)tried)) ? (tried, lost) : (kept, tried);
            return (short)kept;
        }
    }

    private long WaitToUnload(in Progress arrival) => unloading == 0 ? 0 : arrival.PiecesOf(unloading).Sum(piece => piece.Wait);
}
