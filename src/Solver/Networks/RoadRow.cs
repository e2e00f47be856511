namespace VppWorker.Solver.Networks;

/// <summary>A <see cref="Road"/> as the builder holds millions of them: without a reference, so that the collector skips them.</summary>
internal readonly record struct RoadRow(int From, int To, double LengthMetres, double DurationSeconds, double Cost, BendRange Bends)
{
    public bool ClosedToPlatoons { get; init; }

    public bool IsLocal { get; init; }

    public bool ClosedToTripEnds { get; init; }
}
