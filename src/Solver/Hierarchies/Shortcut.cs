namespace VppWorker.Solver.Hierarchies;

/// <summary>An arc of a <see cref="Hierarchy"/>, as one of its two vertices lists it.</summary>
/// <param name="Other">The vertex at its other end.</param>
/// <param name="Via">The lower vertex that it skips; or, if it is a single edge, that edge's complement (~).</param>
/// <param name="Cost">That of its roads.</param>
/// <param name="Duration">In milliseconds.</param>
internal readonly record struct Shortcut(int Other, int Via, long Cost, long Duration);

/// <summary>What a search minimises: a weighted sum of road cost and driving time.</summary>
internal readonly record struct Metric(double PerCost, double PerMillisecond)
{
    public static Metric Fastest => new(0, 1);

    public static Metric Cheapest(double priceOfDriving) => new(1, priceOfDriving);

    public double Of(long cost, long duration) => (PerCost * cost) + (PerMillisecond * duration);

    public double Of(in Shortcut arc) => Of(arc.Cost, arc.Duration);
}
