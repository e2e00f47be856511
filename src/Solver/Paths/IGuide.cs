using VppWorker.Solver.Networks;

namespace VppWorker.Solver.Paths;

/// <summary>The heuristic of an A* search. Guides are structs, so that each gets a search loop compiled for it.</summary>
internal interface IGuide
{
    /// <summary>A consistent lower bound on the cost still to come after an arc; <see cref="Units.Infinite"/> shuts the arc.</summary>
    long After(in Arc arc);
}

/// <summary>Makes the search plain Dijkstra.</summary>
internal readonly struct Unguided : IGuide
{
    public long After(in Arc arc) => 0;
}

/// <summary>The exact cost to come, from a search that ran the other way.</summary>
internal readonly struct ExactGuide(PathSearch opposite) : IGuide
{
    public long After(in Arc arc) => opposite.DistanceTo(arc.Head);
}
