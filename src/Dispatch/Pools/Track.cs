using VppWorker.Dispatch.Requests;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Pools;

/// <summary>
/// What positions have shown of a trip. It grows with the route and the vehicle's halts, not with the number of positions, and changes
/// without a revision. Times are Unix milliseconds.
/// </summary>
/// <param name="PlanId">The plan whose route it lies on.</param>
internal sealed record Track(Guid PlanId)
{
    /// <summary>The time of the last position.</summary>
    public long At { get; init; }

    /// <summary>Where the vehicle was then; null if it had not left and was not near its route.</summary>
    public Spot? Spot { get; init; }

    /// <summary>When it got there.</summary>
    public long Since { get; init; }

    /// <summary>Null until it has left.</summary>
    public long? Departure { get; init; }

    /// <summary>When it reached each node after its origin.</summary>
    public IReadOnlyList<long> Reached { get; init; } = [];

    public IReadOnlyList<Halt> Halts { get; init; } = [];

    /// <summary>How long it waited at its origin for others.</summary>
    public long ForOthersAtOrigin { get; init; }

    /// <summary>Since when it stands where or when it was not asked to; null if it does not.</summary>
    public long? OverdueSince { get; init; }

    /// <summary>Whether it has sent coordinates. Times that are read from those are never exact.</summary>
    public bool IsMeasured { get; init; }

    /// <summary>Whether its last position came soon after the one before, as those of a feed do.</summary>
    public bool IsFollowed { get; init; }

    /// <summary>How it drives where neither traffic nor its times hold it back.</summary>
    public Pace Pace { get; init; } = Pace.Usual;

    /// <summary>How it has been driving on the edge that it is on.</summary>
    public Pace OnEdge { get; init; }

    /// <summary>How it drove between its last two positions.</summary>
    public Pace Latest { get; init; }

    public HoursShown? Hours { get; init; }

    /// <summary>Its last position, if that was off its route.</summary>
    public Stray? Stray { get; init; }

    /// <summary>What it expects ahead, in driving order.</summary>
    public IReadOnlyList<Sighting> Estimates { get; init; } = [];

    /// <summary>The halt that it is in at its last position.</summary>
    public Halt? Halt => Halts.Count > 0 && Halts[^1].End == At ? Halts[^1] : null;
}

/// <summary>A place on a route: the node at an index, and the share that is driven of the edge that starts there.</summary>
internal readonly record struct Spot(int Index, double Share = 0) : IComparable<Spot>
{
    public static bool operator <(Spot a, Spot b) => a.CompareTo(b) < 0;

    public static bool operator >(Spot a, Spot b) => a.CompareTo(b) > 0;

    public static bool operator <=(Spot a, Spot b) => a.CompareTo(b) <= 0;

    public static bool operator >=(Spot a, Spot b) => a.CompareTo(b) >= 0;

    public int CompareTo(Spot other) => (Index, Share).CompareTo((other.Index, other.Share));
}

/// <summary>A vehicle is, or expects to be, at the node with this index of its route at this time.</summary>
internal readonly record struct Sighting(int Index, DateTimeOffset At);

/// <summary>A vehicle stands, and its driver rests or works all that time.</summary>
internal sealed record Halt(Spot Spot, long Start, long End, bool IsRest)
{
    /// <summary>The part of it that the vehicle was asked to wait for others.</summary>
    public long ForOthers { get; init; }
}

/// <summary>Some driving: the milliseconds that the network gives it, and those that it took.</summary>
internal readonly record struct Pace(double Network, double Taken)
{
    /// <summary>What a vehicle is believed to do before it has shown otherwise. A quarter of an hour of driving weighs as much.</summary>
    public static Pace Usual => new(900_000, 900_000);

    /// <summary>Above 1 for a vehicle that is slower than the network.</summary>
    public double Slowness => Network > 0 ? Taken / Network : 1;

    /// <summary>With more driving, and as little of the earlier as keeps the whole within so many milliseconds.</summary>
    public Pace Then(Pace more, double memory)
    {
        double kept = Network > 0 ? Math.Clamp((memory - more.Network) / Network, 0, 1) : 0;
        return new Pace((kept * Network) + more.Network, (kept * Taken) + more.Taken);
    }
}

/// <summary>What a tachograph showed, and the time for which that holds.</summary>
internal sealed record HoursShown(long At, TachographHours? Driver, DriverAllowances? Allowances);

/// <summary>A position off the route.</summary>
internal sealed record Stray(Position Point, long At);
