using VppWorker.Solver.Networks;

namespace VppWorker.Solver.Admission;

/// <summary>A spot, and the distance by which it is ranked.</summary>
internal sealed record RankedSpot(Spot Spot, double Rank);

/// <summary>The places on a network's roads at which a coordinate could be put.</summary>
internal sealed class NearbySpots(RoadNetwork network, double maxMetres)
{
    /// <summary>A road that is closed to trip ends counts as this much farther, so it is taken only where no other is near.</summary>
    private const double ClosedRoadMetres = 1000;

    /// <summary>A place this near to a node is that node.</summary>
    private const double AtNodeMetres = 2;

    /// <summary>A longer edge without bends is a sketch, such as a line between two towns: the road does not really run there.</summary>
    private const double SketchMetres = 5000;

    /// <summary>A place within this share of a sketch's end is at that end.</summary>
    private const double SketchEndShare = 0.05;

    /// <summary>An edge and its opposite are the same road if a coordinate is as near to both, give or take this.</summary>
    private const double SameRoadMetres = 1;

    private const double FirstRadiusMetres = 50;
    private const double HalfTheEquator = Math.PI * Position.EarthRadiusMetres;

    /// <summary>Best first. It looks in ever wider circles, so that a generous limit costs nothing where a road is near.</summary>
    public IEnumerable<RankedSpot> Around(Position point)
    {
        double done = -1;
        for (double radius = FirstRadiusMetres; !double.IsInfinity(done); radius *= 4)
        {
            bool isLast = radius >= Math.Min(maxMetres, HalfTheEquator);
            double upTo = isLast ? double.PositiveInfinity : radius;
            List<NearbyPoint> ring = network.Index.Within(point, isLast ? maxMetres : radius);
            ring.RemoveAll(near => RankOf(near) <= done || RankOf(near) > upTo);
            ring.Sort((a, b) => RankOf(a) != RankOf(b) ? RankOf(a).CompareTo(RankOf(b)) : a.Edge - b.Edge);
            foreach (NearbyPoint near in ring)
                yield return new RankedSpot(SpotOf(near, point), RankOf(near));
            done = upTo;
        }
    }

    private double RankOf(NearbyPoint near) => near.Metres + (network.IsClosedToTripEnds(near.Edge) ? ClosedRoadMetres : 0);

    private Spot SpotOf(NearbyPoint near, Position point)
    {
        Road road = network.RoadAt(near.Edge);
        int node = near.Share <= 0.5 ? road.From : road.To;
        double toNode = point.MetresTo(network.PositionOf(node), CoordinateSystem.Geographic);
        double shareToNode = Spot.Rounded(Math.Min(near.Share, 1 - near.Share));
        double straight = network.PositionOf(road.From).MetresTo(network.PositionOf(road.To), CoordinateSystem.Geographic);
        bool isSketch = road.Bends.IsEmpty && straight > SketchMetres;
        bool isAtNode = isSketch ? shareToNode <= SketchEndShare : shareToNode * Math.Max(straight, road.LengthMetres) <= AtNodeMetres;
        if (shareToNode == 0 || (isAtNode && toNode <= maxMetres))
            return new Spot(node, toNode);

        var own = new EdgePoint(near.Edge, Spot.Rounded(near.Share));
        int back = network.Graph.FindEdge(road.To, road.From);
        if (back < 0 || network.Index.NearestOn(back, point).Metres > near.Metres + SameRoadMetres)
            return new Spot(node, near.Metres) { OnEdges = [own] };

        var opposite = new EdgePoint(back, Spot.Rounded(1 - own.Share));
        return new Spot(node, near.Metres) { OnEdges = back < near.Edge ? [opposite, own] : [own, opposite] };
    }
}
