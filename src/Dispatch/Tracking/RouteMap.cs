using VppWorker.Dispatch.Pools;
using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Tracking;

/// <summary>Finds places on a trip's route, and measures the way between them.</summary>
/// <param name="route">The route. Its times only decide between two passages of one place.</param>
/// <param name="maxSnapMetres">A coordinate that is farther from the route is not on it.</param>
internal sealed class RouteMap(Schedule route, double maxSnapMetres)
{
    /// <summary>A coordinate this near to a node is at that node, since a yard or a rest area is no point.</summary>
    public const double MetresAroundNode = 250;

    /// <summary>Where a route passes a place twice, a coordinate may be this much farther from the passage that is meant.</summary>
    private const double MetresOfDoubt = 50;

    public Spot End => new(route.Edges.Length);

    /// <summary>The edges between two spots, each with the share of it that lies between them.</summary>
    public static IEnumerable<(int Index, double Share)> PiecesBetween(Spot from, Spot to)
    {
        for (int index = from.Index; index < to.Index || (index == to.Index && to.Share > 0); index++)
            yield return (index, (index == to.Index ? to.Share : 1) - (index == from.Index ? from.Share : 0));
    }

    /// <summary>The network's time from one spot to another, in milliseconds. It is negative backwards.</summary>
    public double TimeBetween(Spot from, Spot to) => Between(from, to, index => route.UsualMillisecondsOn(index));

    /// <summary>The same in metres.</summary>
    public double MetresBetween(Spot from, Spot to) => Between(from, to, index => route.LengthOf(index..(index + 1)).Metres);

    /// <summary>Whether a vehicle may stand at a spot: at a stop, or at one of the route's ends.</summary>
    public bool IsStandAt(Spot spot) => spot.Share == 0 && (spot.Index == 0 || spot == End || route.IsStopAt(spot.Index));

    /// <summary>The node that a spot is at, if that passes a test; or else the spot itself.</summary>
    public Spot AtNodeIf(Spot spot, Func<Spot, bool> counts)
    {
        var ahead = new Spot(spot.Share == 0 ? spot.Index : spot.Index + 1);
        var behind = new Spot(spot.Index);
        while (!counts(ahead) && ahead < End && MetresBetween(spot, ahead) <= MetresAroundNode)
            ahead = new Spot(ahead.Index + 1);
        while (!counts(behind) && behind.Index > 0 && MetresBetween(behind, spot) <= MetresAroundNode)
            behind = new Spot(behind.Index - 1);

        double toAhead = counts(ahead) ? MetresBetween(spot, ahead) : double.MaxValue;
        double toBehind = counts(behind) ? MetresBetween(behind, spot) : double.MaxValue;
        return Math.Min(toAhead, toBehind) > MetresAroundNode ? spot : toBehind < toAhead ? behind : ahead;
    }

    /// <summary>Null if the place is not on the route. Of two passages of one place, it is the one planned nearer to the time.</summary>
    public Spot? Find(Place place, DateTimeOffset at) =>
        Nearest(PassagesOf(place, 0, route.Edges.Length), spot => Math.Abs(PlannedAt(spot) - at.ToUnixTimeMilliseconds()));

    /// <summary>When a vehicle that is at a place at some time gets to the next node, at the network's speed.</summary>
    public Sighting? NodeAhead(Place place, DateTimeOffset at)
    {
        if (Find(place, at) is not { } found)
            return null;
        Spot spot = AtNodeIf(found, _ => true);
        var node = new Spot(spot.Share == 0 ? spot.Index : spot.Index + 1);
        return new Sighting(node.Index, at.AddMilliseconds(Math.Round(TimeBetween(spot, node))));
    }

    /// <summary>Finds a place from a little behind a spot on. Distances are in the network's milliseconds.</summary>
    /// <param name="last">The spot.</param>
    /// <param name="place">The place.</param>
    /// <param name="expected">Of two passages, it is the one nearer to so far beyond the spot.</param>
    /// <param name="most">It is no farther than this.</param>
    public Spot? FindFrom(Spot last, Place place, double expected, double most)
    {
        int first = last.Index;
        while (first > 0 && MetresBetween(new Spot(first), last) < 2 * MetresAroundNode)
            first--;
        int end = last.Index;
        for (double time = TimeBetween(last, new Spot(end)); end < route.Edges.Length && time <= most; end++)
            time += route.UsualMillisecondsOn(end);

        IEnumerable<Spot> inReach = PassagesOf(place, first, end)
            .Where(spot => MetresBetween(spot, last) <= 2 * MetresAroundNode && TimeBetween(last, spot) <= most);
        return Nearest(inReach, spot => Math.Abs(TimeBetween(last, spot) - expected));
    }

    /// <summary>When the route's own times have the vehicle get to a spot, in Unix milliseconds.</summary>
    public double PlannedAt(Spot spot) => spot.Share == 0
        ? route.ReachingTime(spot.Index)
        : route.LeavingTimes[spot.Index] + (spot.Share * route.MillisecondsOn(spot.Index));

    private static double Between(Spot from, Spot to, Func<int, double> whole) =>
        to < from ? -Between(to, from, whole) : PiecesBetween(from, to).Sum(piece => piece.Share * whole(piece.Index));

    private static Spot? Nearest(IEnumerable<Spot> spots, Func<Spot, double> distance) =>
        spots.Select(spot => (Spot?)spot).MinBy(spot => distance(spot.GetValueOrDefault()));

    /// <summary>Where some edges, from the first until just before the end, pass a place.</summary>
    private List<Spot> PassagesOf(Place place, int first, int end)
    {
        if (place.Coordinate is not { } point)
        {
            return route.Network.TryFindNode(place.Node!, out int node)
                ? [.. Enumerable.Range(first, end - first + 1).Where(index => route.NodeAt(index) == node).Select(index => new Spot(index))]
                : [];
        }

        Position begin = route.Network.PositionOf(route.NodeAt(first));
        if (first == end)
            return point.MetresTo(begin, route.Network.Coordinates) <= maxSnapMetres ? [new Spot(first)] : [];

        var plane = new LocalPlane(route.Network.Coordinates, [point]);
        List<Foot> feet = [.. Enumerable.Range(first, end - first).Select(index => FootOn(index, plane.Project(point), plane))];
        double reach = Math.Min(maxSnapMetres, feet.Min(foot => foot.MetresAway) + MetresOfDoubt);

        // An edge whose nearest point is its end only leads to the passage on the edge beside it.
        return
        [
            .. feet.Index()
                .Where(each => each.Item.MetresAway <= reach)
                .Where(each => IsNearest(each.Index, each.Index - 1) && IsNearest(each.Index, each.Index + 1))
                .Select(each => each.Item.Spot),
        ];

        bool IsNearest(int own, int beside) =>
            beside < 0 || beside >= feet.Count || feet[own].Spot != new Spot(first + Math.Max(own, beside))
            || feet[own].MetresAway <= feet[beside].MetresAway;
    }

    private Foot FootOn(int index, Position target, LocalPlane plane)
    {
        Road road = route.Network.RoadAt(route.Edges[index]);
        Position[] shape = [route.Network.PositionOf(road.From), .. road.Bends.Span, route.Network.PositionOf(road.To)];
        (double away, double along, double length) = (double.MaxValue, 0, 0);
        for (int i = 1; i < shape.Length; i++)
        {
            Position from = plane.Project(shape[i - 1]);
            Position to = plane.Project(shape[i]);
            double east = to.X - from.X;
            double north = to.Y - from.Y;
            double metres = double.Hypot(east, north);
            double part = metres == 0 ? 0 : (((target.X - from.X) * east) + ((target.Y - from.Y) * north)) / (metres * metres);
            part = Math.Clamp(part, 0, 1);
            double distance = double.Hypot(from.X + (part * east) - target.X, from.Y + (part * north) - target.Y);
            if (distance < away)
                (away, along) = (distance, length + (part * metres));
            length += metres;
        }

        // The first and the last index stand for the trip's own ends, which may lie in mid-edge.
        double begins = index == 0 ? route.Skipped.AtStart * length : 0;
        double ends = length - (index == route.Edges.Length - 1 ? route.Skipped.AtEnd * length : 0);
        double share = along <= begins ? 0 : (along - begins) / (ends - begins);
        return new Foot(away, along >= ends ? new Spot(index + 1) : new Spot(index, share));
    }

    /// <summary>The point of an edge that is nearest to a coordinate.</summary>
    private readonly record struct Foot(double MetresAway, Spot Spot);
}
