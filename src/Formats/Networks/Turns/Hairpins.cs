using VppWorker.Formats.Networks.Rules;
using VppWorker.Solver.Networks;

namespace VppWorker.Formats.Networks.Turns;

/// <summary>A turn that is too sharp.</summary>
/// <param name="Edges">Two edges, or three for a turn through a gap between carriageways.</param>
/// <param name="MayBeLifted">True where a driver could manage it with some shunting, if there is no other way.</param>
internal sealed record Hairpin(int[] Edges, bool MayBeLifted);

/// <summary>Finds the turns that no sign forbids but that the vehicle cannot make, as where two carriageways meet.</summary>
internal sealed class Hairpins
{
    /// <summary>The least change of heading, in degrees, that is too sharp on or off a motorway or trunk road.</summary>
    private const double SharpWhenFast = 135;

    /// <summary>The least that is too sharp for a heavy vehicle on any road.</summary>
    private const double Sharp = 150;

    /// <summary>A road's heading at a junction is also taken over this distance, since maps round off their corners.</summary>
    private const double HeadingMetres = 20;

    /// <summary>A heavy vehicle cannot turn between two carriageways whose middles are nearer than this.</summary>
    private const double NarrowGapMetres = 15;

    private readonly RoadNetwork network;
    private readonly Graph graph;
    private readonly Passage?[] kinds;
    private readonly bool isHeavy;

    /// <summary>For each edge, the way that it points away from its tail, and away from its head.</summary>
    private readonly Heading[] fromTail;
    private readonly Heading[] fromHead;

    private Hairpins(RoadNetwork network, Passage?[] kinds, Vehicle vehicle)
    {
        this.network = network;
        this.kinds = kinds;
        graph = network.Graph;
        isHeavy = vehicle.IsHeavy;
        fromTail = new Heading[graph.EdgeCount];
        fromHead = new Heading[graph.EdgeCount];
        List<Position> line = [];
        for (int edge = 0; edge < graph.EdgeCount; edge++)
        {
            Road road = network.RoadAt(edge);
            line.Clear();
            line.Add(network.PositionOf(road.From));
            line.AddRange(road.Bends.Span);
            line.Add(network.PositionOf(road.To));
            fromTail[edge] = HeadingOf(line);
            line.Reverse();
            fromHead[edge] = HeadingOf(line);
        }
    }

    /// <summary>Each turn to forbid, as its nodes.</summary>
    public static List<int[]> Of(RoadNetwork network, Passage?[] kinds, Vehicle vehicle)
    {
        Graph graph = network.Graph;
        List<Hairpin> found = new Hairpins(network, kinds, vehicle).Find();
        LargeHeap.ReleaseAfter(graph.EdgeCount);
        if (found.Exists(hairpin => hairpin.MayBeLifted))
            found.RemoveAll(new NeededTurns(network, found).IsNeeded);
        return found.ConvertAll<int[]>(hairpin => [graph.Tail[hairpin.Edges[0]], .. hairpin.Edges.Select(edge => graph.Head[edge])]);
    }

    /// <summary>From 0 for straight on to 180 for straight back. It is 0 where either direction is unknown.</summary>
    private static double TurnBetween(double back, double onward) =>
        double.IsNaN(back + onward) ? 0 : 180 - Math.Abs(Position.WrapDegrees(onward - back));

    private List<Hairpin> Find()
    {
        List<Hairpin> found = [];
        for (int from = 0; from < graph.EdgeCount; from++)
        {
            // A line without a class may be a sketch, whose angles mean nothing.
            if (kinds[from]?.Class is not { Name.Length: > 0 })
                continue;
            foreach (Arc next in graph.ArcsFrom(graph.Head[from]))
            {
                if (next.Head == graph.Tail[from])
                    continue;
                if (IsTooSharp(from, next.Edge) && !IsBend(from, next.Edge))
                    found.Add(HairpinOf([from, next.Edge]));
                else if (isHeavy && IsOneWay(from) && network.MetresOf(next.Edge) < NarrowGapMetres)
                    AddTurnsThroughGap(from, next.Edge, found);
            }
        }

        return found;
    }

    private void AddTurnsThroughGap(int from, int gap, List<Hairpin> found)
    {
        foreach (Arc next in graph.ArcsFrom(graph.Head[gap]))
        {
            bool isNewRoad = next.Head != graph.Tail[gap] && IsOneWay(next.Edge);
            if (isNewRoad && TurnBetween(from, next.Edge) >= Sharp && !(IsBend(from, gap) && IsBend(gap, next.Edge)))
                found.Add(HairpinOf([from, gap, next.Edge]));
        }
    }

    private Hairpin HairpinOf(int[] edges) => new(edges, MayBeLifted: !IsFast(edges[0]) || !IsFast(edges[^1]));

    private bool IsTooSharp(int from, int to) =>
        IsFast(from) || IsFast(to) ? TurnBetween(from, to) >= SharpWhenFast : isHeavy && TurnBetween(from, to) >= Sharp;

    /// <summary>
    /// Where no other road meets, the road itself bends, as on a mountain pass. Two fast carriageways that end together do not.
    /// </summary>
    private bool IsBend(int from, int to)
    {
        int node = graph.Head[from];
        int neighbours = IsOneWay(from) ? 1 : 2;
        bool isAlone = graph.ArcsFrom(node).Length == neighbours && graph.Reversed.ArcsFrom(node).Length == neighbours;
        return isAlone && IsOneWay(from) == IsOneWay(to) && !(IsOneWay(from) && IsFast(from) && IsFast(to));
    }

    private bool IsFast(int edge) => kinds[edge]?.Class.IsFast == true;

    private bool IsOneWay(int edge) => graph.FindEdge(graph.Head[edge], graph.Tail[edge]) < 0;

    private double TurnBetween(int from, int to) =>
        Math.Max(TurnBetween(fromHead[from].Near, fromTail[to].Near), TurnBetween(fromHead[from].Far, fromTail[to].Far));

    private Heading HeadingOf(List<Position> line)
    {
        bool isPlanar = network.Coordinates == CoordinateSystem.Planar;
        double northScale = isPlanar ? 1 : double.DegreesToRadians(Position.EarthRadiusMetres);
        double eastScale = isPlanar ? 1 : northScale * Math.Cos(double.DegreesToRadians(line[0].Y));
        double near = double.NaN;
        double far = double.NaN;
        for (int i = 1; i < line.Count; i++)
        {
            double east = eastScale * (isPlanar ? line[i].X - line[0].X : Position.WrapDegrees(line[i].X - line[0].X));
            double north = northScale * (line[i].Y - line[0].Y);
            if (east == 0 && north == 0)
                continue;
            far = double.RadiansToDegrees(Math.Atan2(north, east));
            near = double.IsNaN(near) ? far : near;
            if ((east * east) + (north * north) >= HeadingMetres * HeadingMetres)
                break;
        }

        return new Heading(near, far);
    }

    /// <summary>In degrees: towards a line's next point, and towards its first that is <see cref="HeadingMetres"/> away.</summary>
    private readonly record struct Heading(double Near, double Far);
}
