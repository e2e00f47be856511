using VppWorker.Solver.Search.Corridors;

namespace VppWorker.Solver.Search;

/// <summary>
/// Proposes routes for a route-only problem from its Lagrangian relaxation. On each link, what the leader pays extra is split between
/// all trips that could use it, and each trip takes its cheapest route at those prices. Its part then grows on the links it took
/// (multiplicative weights), so that in the end only roads that enough trips want stay cheap.
/// </summary>
internal sealed class LagrangianRelaxation
{
    /// <summary>Weights start low in the range of single precision, to leave room to grow.</summary>
    private const float LeastWeight = 1e-30f;
    private const float MostWeight = 1e30f;

    private readonly Corridor?[] corridors;
    private readonly float stepSize;

    /// <summary>A trip's part of a link is its weight on a step over the total on that link.</summary>
    private readonly float[][] weights;
    private readonly double[] totals;
    private readonly int[] roadOf;
    private readonly (float Price, int Step)[] cheapest;
    private readonly int[] links;
    private readonly List<(int Trip, int Step, int Link)> taken = [];
    private int roundsDone;

    public LagrangianRelaxation(SearchProblem problem, Corridor?[] corridors, float stepSize)
    {
        this.corridors = corridors;
        this.stepSize = stepSize;
        roadOf = problem.RoadOf;
        totals = new double[problem.Graph.EdgeCount];
        weights = new float[corridors.Length][];
        Routes = Placement.Many(corridors.Length);
        int mostJunctions = 0;
        for (int trip = 0; trip < corridors.Length; trip++)
        {
            Routes[trip].Set(problem.Trips[trip].HomeRoute, 0);
            weights[trip] = new float[corridors[trip]?.Steps.Length ?? 0];
            Array.Fill(weights[trip], LeastWeight);
            foreach (Step step in corridors[trip]?.Steps ?? [])
                totals[roadOf[step.Link]] += LeastWeight;
            mostJunctions = Math.Max(mostJunctions, corridors[trip]?.Junctions.Length ?? 0);
        }

        cheapest = new (float, int)[mostJunctions];
        links = new int[mostJunctions];
    }

    public Placement[] Routes { get; }

    public void Round()
    {
        float growth = 1 + (stepSize / MathF.Sqrt(1 + (roundsDone / 10f)));
        roundsDone++;
        taken.Clear();
        for (int trip = 0; trip < corridors.Length; trip++)
        {
            if (corridors[trip] is { } corridor)
                Route(trip, corridor);
        }

        foreach ((int trip, int step, int link) in taken)
        {
            ref float weight = ref weights[trip][step];
            float grown = Math.Min(weight * growth, MostWeight);
            totals[roadOf[link]] += (double)grown - weight;
            weight = grown;
        }
    }

    private void Route(int trip, Corridor corridor)
    {
        (Junction[] junctions, Step[] steps, _) = corridor;
        float[] weight = weights[trip];
        int i = 0;
        for (int junction = 1; junction < junctions.Length; junction++)
        {
            (float Price, int Step) best = (float.MaxValue, 0);
            for (; i < junctions[junction].EndOfSteps; i++)
            {
                ref readonly Step step = ref steps[i];
                float ownShare = (float)(weight[i] / totals[roadOf[step.Link]]);
                float price = cheapest[step.Tail].Price + step.Excess - (step.Saving * (1 - ownShare));
                if (price < best.Price)
                    best = (price, i);
            }

            cheapest[junction] = best;
        }

        int first = links.Length;
        for (int junction = junctions.Length - 1; junction > 0; junction = steps[cheapest[junction].Step].Tail)
        {
            links[--first] = steps[cheapest[junction].Step].Link;
            taken.Add((trip, cheapest[junction].Step, links[first]));
        }

        Routes[trip].Set(links.AsSpan(first), 0);
    }
}
