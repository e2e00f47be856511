namespace VppWorker.Solver.Networks;

/// <summary>One directed edge. A network keeps its numbers to three decimals.</summary>
/// <param name="From">The index of the node it leaves.</param>
/// <param name="To">The index of the node it enters.</param>
/// <param name="LengthMetres">Its length.</param>
/// <param name="DurationSeconds">The time it takes to drive.</param>
/// <param name="Cost">What a vehicle burns driving it alone; often the length.</param>
public readonly record struct Road(int From, int To, double LengthMetres, double DurationSeconds, double Cost)
{
    /// <summary>True where platoons are forbidden.</summary>
    public bool ClosedToPlatoons { get; init; }

    /// <summary>True on a road for local traffic or in a private yard, which only a trip's beginning or end may use.</summary>
    public bool IsLocal { get; init; }

    /// <summary>True on a motorway, its ramps or in a tunnel: a coordinate is put here only where no other road is near.</summary>
    public bool ClosedToTripEnds { get; init; }

    /// <summary>The bends between the two nodes, in driving order and without the nodes themselves.</summary>
    public ReadOnlyMemory<Position> Bends { get; init; }
}
