using VppWorker.Solver.Plans;

namespace VppWorker.Solver.Model.Forming;

/// <summary>Published vehicles on a stretch that they drive together, or one on a stretch that it drives alone.</summary>
/// <param name="Schedule">The schedule of the first of them.</param>
/// <param name="EdgeCount">The length of the stretch. It starts at the first member's route index.</param>
/// <param name="Members">The vehicles, leader first.</param>
internal sealed record Convoy(Schedule Schedule, int EdgeCount, IReadOnlyList<PlatoonMember> Members)
{
    public string Leader => Members[0].TripId;

    public ReadOnlySpan<int> Edges => Schedule.Edges.AsSpan(Members[0].RouteIndex, EdgeCount);

    /// <summary>When it enters each of its edges, in Unix milliseconds.</summary>
    public ReadOnlySpan<long> EntryTimes => Schedule.LeavingTimes.Slice(Members[0].RouteIndex, EdgeCount);
}

/// <summary>A convoy on the edge at an index of its stretch.</summary>
internal sealed record ConvoyPassage(Convoy Convoy, int Index);

/// <summary>A new trip on the edge at an index of its route.</summary>
internal readonly record struct Passage(int Trip, int Index);
