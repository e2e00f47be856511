using VppWorker.Solver.Networks;

namespace VppWorker.Dispatch.Simulation.Humans;

/// <summary>A route as a truck meets it. Index i names both its i-th node and the edge that starts there.</summary>
internal sealed class Course
{
    private readonly RoadNetwork network;
    private readonly double[] drivingTo;
    private readonly int[] nextStop;

    public Course(RoadNetwork network, IReadOnlyList<string> nodes, Skipped skipped)
    {
        this.network = network;
        Nodes = nodes;
        Skipped = skipped;
        Edges = network.EdgesAlong(nodes);
        drivingTo = new double[Edges.Length + 1];
        for (int index = 0; index < Edges.Length; index++)
            drivingTo[index + 1] = drivingTo[index] + ((EndOf(index) - StartOf(index)) * DurationOf(index));

        nextStop = new int[Edges.Length + 1];
        nextStop[^1] = Edges.Length;
        for (int index = Edges.Length - 1; index >= 0; index--)
            nextStop[index] = IsStop(index + 1) ? index + 1 : nextStop[index + 1];
    }

    public IReadOnlyList<string> Nodes { get; }

    public Skipped Skipped { get; }

    public int[] Edges { get; }

    /// <summary>The network's time for all of it.</summary>
    public double Driving => drivingTo[^1];

    /// <summary>The share of an edge at which the route enters it.</summary>
    public double StartOf(int index) => index == 0 ? Skipped.AtStart : 0;

    public double EndOf(int index) => index == Edges.Length - 1 ? 1 - Skipped.AtEnd : 1;

    /// <summary>The network's time for the whole edge.</summary>
    public double DurationOf(int index) => network.Graph.Duration[Edges[index]] / 1000.0;

    public Road RoadAt(int index) => network.RoadAt(Edges[index]);

    /// <summary>The network's time from the start to a node.</summary>
    public double DrivingTo(int index) => drivingTo[index];

    public bool IsStop(int index) => index < Edges.Length && network.IsStop(network.Graph.Tail[Edges[index]]);

    /// <summary>The index of the first stop after a node, or else of the end.</summary>
    public int NextStopAfter(int index) => nextStop[index];

    public double DrivingToNextStop(int index) => drivingTo[nextStop[index]] - drivingTo[index];

    /// <summary>The id of the node that is nearest to a share of an edge. Past the last edge, it is the one nearest to the end.</summary>
    public string NodeNear(int index, double share) =>
        index < Edges.Length ? Nodes[share > 0.5 ? index + 1 : index] : Nodes[Skipped.AtEnd >= 0.5 ? ^2 : ^1];

    /// <summary>This course up to an index, and from there on another one, in which that node has the index given.</summary>
    public Course GoingOnAs(int index, Course other, int otherIndex)
    {
        if (other == this && index == otherIndex)
            return this;
        string[] nodes = [.. Nodes.Take(index), .. other.Nodes.Skip(otherIndex)];
        var skipped = new Skipped(Skipped.AtStart, other.Skipped.AtEnd);
        return skipped == other.Skipped && nodes.SequenceEqual(other.Nodes) ? other : new Course(network, nodes, skipped);
    }

    public Position PositionAt(int index, double share)
    {
        if (Edges.Length == 0)
            return network.ShapeAlong(Nodes, 0, 0)[0];
        return index < Edges.Length ? network.LineOf(Edges[index]).At(share) : network.LineOf(Edges[^1]).At(1 - Skipped.AtEnd);
    }
}
