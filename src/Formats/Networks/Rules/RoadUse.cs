using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Networks.Rules;

/// <summary>How the vehicle drives a road along the way it is drawn, and against it; null where it may not.</summary>
internal sealed record RoadUse(Passage? Forward, Passage? Backward)
{
    public RoadClass Class { get; init; } = RoadClass.Unknown;

    /// <summary>Open, local or private: the freer of its directions.</summary>
    public Access Access => (Access)Math.Min((int)(Forward?.Access ?? Access.Private), (int)(Backward?.Access ?? Access.Private));

    /// <summary>The same road where it passes a gate.</summary>
    public RoadUse Behind(Access gate) => this with
    {
        Forward = Forward is null ? null : Forward with { Access = gate },
        Backward = Backward is null ? null : Backward with { Access = gate },
    };
}

/// <summary>One direction of a road.</summary>
/// <param name="Speed">In km/h.</param>
/// <param name="CostFactor">The cost of a metre.</param>
/// <param name="ClosedToPlatoons">True where platoons may not form.</param>
internal sealed record Passage(double Speed, double CostFactor, bool ClosedToPlatoons)
{
    public RoadClass Class { get; init; } = RoadClass.Unknown;

    /// <summary>Open, local or private.</summary>
    public Access Access { get; init; } = Access.Open;

    public bool IsTunnel { get; init; }

    public Road Over(double metres, ReadOnlyMemory<Position> bends) => new(0, 0, metres, metres * 3.6 / Speed, metres * CostFactor)
    {
        ClosedToPlatoons = ClosedToPlatoons,
        IsLocal = Access != Access.Open,
        ClosedToTripEnds = IsTunnel || Class.IsMotorway,
        Bends = bends,
    };
}
