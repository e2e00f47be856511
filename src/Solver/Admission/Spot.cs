using VppWorker.Solver.Networks;

namespace VppWorker.Solver.Admission;

/// <summary>Where on the network a trip starts or ends.</summary>
/// <param name="Node">The node; in mid-edge, the nearer end of the edge.</param>
/// <param name="Metres">How far the spot lies from the coordinate that was asked for.</param>
internal sealed record Spot(int Node, double Metres)
{
    /// <summary>In mid-edge, the place on each direction of the road. Empty at a node.</summary>
    public EdgePoint[] OnEdges { get; init; } = [];

    public bool IsMidEdge => OnEdges.Length > 0;

    /// <summary>The same for two spots that differ only in how far they were moved.</summary>
    public SpotKey Key => IsMidEdge ? new SpotKey(-1, OnEdges[0], OnEdges[^1]) : new SpotKey(Node, default, default);

    /// <summary>The edges on which another spot lies further on, each with what a trip between the two skips of it.</summary>
    public IEnumerable<EdgePart> PartsLeadingTo(Spot other)
    {
        foreach (EdgePoint from in OnEdges)
        {
            foreach (EdgePoint to in other.OnEdges)
            {
                if (to.Edge == from.Edge && to.Share >= from.Share)
                    yield return new EdgePart(from.Edge, new Skipped(from.Share, Rounded(1 - to.Share)));
            }
        }
    }

    /// <summary>Shares have six decimals, so that a plan can state them exactly.</summary>
    public static double Rounded(double share) => Math.Round(share, 6);
}

internal sealed record SpotKey(int Node, EdgePoint First, EdgePoint Last);
