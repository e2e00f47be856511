using VppWorker.Solver;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;

namespace VppWorker.Dispatch.Simulation.Humans;

/// <summary>A piece of an empty run.</summary>
/// <param name="Node">The id of the last node before it.</param>
/// <param name="Driving">The network's time for it.</param>
/// <param name="PositionAt">The place at a share of it.</param>
internal sealed record EmptyStep(string Node, double Driving, Func<double, Position> PositionAt);

/// <summary>Finds a vehicle's way from one leg to the next: the fastest road, or a straight line where the network has none.</summary>
internal sealed class EmptyRoute(RoadNetwork network)
{
    private const double MetresPerSecondOffTheMap = 50 / 3.6;

    /// <summary>Where stops are further apart than this, the driver also makes do with lay-bys.</summary>
    private const double LongestStage = 3 * Seconds.Hour;
    private const double BetweenLayBys = 15 * Seconds.Minute;

    private PathSearch Search => field ??= new PathSearch(network.Graph.ByDuration);

    /// <summary>The way in stages, at the start of each of which the driver can stand.</summary>
    public IEnumerable<EmptyStep[]> Stages(string fromId, string toId)
    {
        if (fromId == toId || !network.TryFindNode(fromId, out int from) || !network.TryFindNode(toId, out int to))
            return [];

        Search.Start(from);
        if (Search.GrowTo(to) >= Units.Infinite)
        {
            (Position start, Position end) = (network.PositionOf(from), network.PositionOf(to));
            double driving = start.MetresTo(end, network.Coordinates) / MetresPerSecondOffTheMap;
            return WithLayBys([new EmptyStep(fromId, driving, share => start.Towards(end, share, network.Coordinates))]);
        }

        var course = new Course(network, network.NodesAlong(from, [.. Enumerable.Reverse(Search.PathBackFrom(to))]), default);
        List<EmptyStep[]> stages = [];
        for (int first = 0; first < course.Edges.Length; first = course.NextStopAfter(first))
        {
            EmptyStep[] stage = [.. Enumerable.Range(first, course.NextStopAfter(first) - first).Select(StepAt)];
            stages.AddRange(course.DrivingToNextStop(first) > LongestStage ? WithLayBys(stage) : [stage]);
        }

        return stages;

        EmptyStep StepAt(int index) => new(course.Nodes[index], course.DurationOf(index), share => course.PositionAt(index, share));
    }

    private static IEnumerable<EmptyStep[]> WithLayBys(EmptyStep[] stage) =>
        from step in stage
        let pieces = (int)Math.Ceiling(step.Driving / BetweenLayBys)
        from piece in Enumerable.Range(0, pieces)
        select new[] { new EmptyStep(step.Node, step.Driving / pieces, share => step.PositionAt((piece + share) / pieces)) };
}
