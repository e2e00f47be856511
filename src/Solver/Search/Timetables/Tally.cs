using System.Runtime.CompilerServices;
using VppWorker.Solver.Model;

namespace VppWorker.Solver.Search.Timetables;

/// <summary>The leaders and followers of a slot, or a change in them.</summary>
/// <param name="Lineup">Those that it has.</param>
/// <param name="Forgone">Those that it would have more without a size limit. Six trucks under a limit of five forgo one follower.</param>
internal readonly record struct Tally(Lineup Lineup, Lineup Forgone)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Tally operator -(Tally a, Tally b) => new(a.Lineup - b.Lineup, a.Forgone - b.Forgone);
}
