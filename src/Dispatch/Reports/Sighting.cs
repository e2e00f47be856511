using VppWorker.Dispatch.Requests;
using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;

namespace VppWorker.Dispatch.Reports;

/// <summary>A report in terms of its trip's route: the vehicle is at the node with this index at this time.</summary>
internal readonly record struct Sighting(int Index, DateTimeOffset At)
{
    /// <summary>A coordinate this near to a node is at that node, since a yard or a rest area is no point.</summary>
    private const double MetresAroundNode = 250;

    /// <summary>Where a route passes a place twice, a coordinate may be this much farther from the passage that is meant.</summary>
    private const double MetresOfDoubt = 50;

    /// <summary>Null if the place is not on the route. Of two passages of one place, it is the one planned nearer to the time.</summary>
    public static Sighting? Of(Report report, Schedule schedule, double maxSnapMetres)
    {
        DateTimeOffset at = DateTimeOffset.FromUnixTimeMilliseconds(report.At.ToUnixTimeMilliseconds());
        List<Sighting> passages = report.Place.Coordinate is { } point
            ? Near(point, at, schedule, maxSnapMetres)
            : AtNode(report.Place.Node!, at, schedule);
        return passages.Count == 0 ? null : passages.MinBy(passage => (passage.At - schedule.ReachesNode(passage.Index)).Duration());
    }

    private static List<Sighting> AtNode(string id, DateTimeOffset at, Schedule schedule)
    {
        if (!schedule.Network.TryFindNode(id, out int node))
            return [];
        IEnumerable<int> indexes = Enumerable.Range(0, schedule.Edges.Length + 1).Where(index => schedule.NodeAt(index) == node);
        return [.. indexes.Select(index => new Sighting(index, at))];
    }

    /// <summary>A vehicle in mid-edge is expected at the edge's end, after the rest of the edge at the network's speed.</summary>
    private static List<Sighting> Near(Position point, DateTimeOffset at, Schedule schedule, double maxSnapMetres)
    {
        var plane = new LocalPlane(schedule.Network.Coordinates, [point]);
        if (schedule.Edges.Length == 0)
        {
            bool isNear = point.MetresTo(schedule.Network.PositionOf(schedule.Origin), schedule.Network.Coordinates) <= maxSnapMetres;
            return isNear ? [new Sighting(0, at)] : [];
        }

        List<Foot> feet = [.. schedule.Edges.Select(edge => FootOn(schedule.Network, edge, point, plane))];
        double reach = Math.Min(maxSnapMetres, feet.Min(foot => foot.MetresAway) + MetresOfDoubt);
        return [.. feet.Index().Where(edge => edge.Item.MetresAway <= reach).Select(edge => From(edge.Item, edge.Index, at, schedule))];
    }

    private static Sighting From(Foot foot, int index, DateTimeOffset at, Schedule schedule)
    {
        // The first and the last index stand for the trip's own ends, which may lie in mid-edge.
        double behind = foot.MetresAlong - (index == 0 ? schedule.Skipped.AtStart * foot.Length : 0);
        double ahead = foot.Length - foot.MetresAlong - (index == schedule.Edges.Length - 1 ? schedule.Skipped.AtEnd * foot.Length : 0);
        if (Math.Min(behind, ahead) <= MetresAroundNode)
            return new Sighting(behind < ahead ? index : index + 1, at);

        double milliseconds = schedule.Network.Graph.Duration[schedule.Edges[index]] * ahead / foot.Length;
        return new Sighting(index + 1, at.AddMilliseconds(Math.Round(milliseconds)));
    }

    private static Foot FootOn(RoadNetwork network, int edge, Position point, LocalPlane plane)
    {
        Road road = network.RoadAt(edge);
        Position[] shape = [network.PositionOf(road.From), .. road.Bends.Span, network.PositionOf(road.To)];
        Position target = plane.Project(point);
        var nearest = new Foot(MetresAway: double.MaxValue, MetresAlong: 0, Length: 0);
        double length = 0;
        for (int i = 1; i < shape.Length; i++)
        {
            Position from = plane.Project(shape[i - 1]);
            Position to = plane.Project(shape[i]);
            double east = to.X - from.X;
            double north = to.Y - from.Y;
            double metres = double.Hypot(east, north);
            double share = metres == 0 ? 0 : (((target.X - from.X) * east) + ((target.Y - from.Y) * north)) / (metres * metres);
            share = Math.Clamp(share, 0, 1);
            double away = double.Hypot(from.X + (share * east) - target.X, from.Y + (share * north) - target.Y);
            if (away < nearest.MetresAway)
                nearest = nearest with { MetresAway = away, MetresAlong = length + (share * metres) };
            length += metres;
        }

        return nearest with { Length = length };
    }

    /// <summary>The point of an edge that is nearest to a coordinate.</summary>
    private readonly record struct Foot(double MetresAway, double MetresAlong, double Length);
}
