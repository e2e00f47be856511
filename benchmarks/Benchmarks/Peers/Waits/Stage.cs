using VppWorker.Solver.Networks;

namespace VppWorker.Benchmarks.Peers.Waits;

/// <summary>The part of a route from its origin or a stop to the next stop or its destination.</summary>
/// <param name="Edges">Its edges, each with the time from the stage's start at which it is entered.</param>
/// <param name="Driving">How long it takes.</param>
/// <param name="First">The earliest start, were there no waits before it.</param>
/// <param name="Last">The latest start, were there no waits after it.</param>
internal sealed record Stage((int Edge, long After)[] Edges, long Driving, long First, long Last)
{
    public static Stage[] Of(Job job, RoadNetwork network)
    {
        Graph graph = network.Graph;
        long slack = job.Latest - job.Earliest - graph.DurationOf(job.SoloRoute);
        List<Stage> stages = [];
        List<(int Edge, long After)> edges = [];
        long start = job.Earliest;
        long driving = 0;
        foreach ((int index, int edge) in job.SoloRoute.Index())
        {
            edges.Add((edge, driving));
            driving += graph.Duration[edge];
            if (index == job.SoloRoute.Length - 1 || network.IsStop(graph.Head[edge]))
            {
                stages.Add(new Stage([.. edges], driving, start, start + slack));
                edges.Clear();
                start += driving;
                driving = 0;
            }
        }

        return [.. stages];
    }
}
