using VppWorker.Solver.Bounds;
using VppWorker.Solver.Search.Corridors;

namespace VppWorker.Solver.Search;

/// <summary>
/// Proposes routes for a route-only problem from its Lagrangian relaxation. On each link, what the leader pays extra is split between
/// all trips that could use it, and each trip takes its cheapest route at those prices. Its part then grows on the links it took
/// (multiplicative weights), so that in the end only roads that enough trips want stay cheap.
/// </summary>
internal sealed class LagrangianRelaxation
{
    private readonly Corridor?[] corridors;
    private readonly float stepSize;
    private readonly FixedCostShares shares;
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
        IEnumerable<int[]> roads = corridors.Select(corridor => Array.ConvertAll(corridor?.Steps ?? [], step => problem.RoadOf[step.Link]));
        shares = new FixedCostShares(problem.Graph.EdgeCount, roads);
        Routes = Placement.Many(corridors.Length);
        int mostJunctions = 0;
        for (int trip = 0; trip < corridors.Length; trip++)
        {
            Routes[trip].Set(problem.Trips[trip].HomeRoute, 0);
            mostJunctions = Math.Max(mostJunctions, corridors[trip]?.Junctions.Length ?? 0);
        }

        cheapest = new (float, int)[mostJunctions];
        links = new int[mostJunctions];
    }

    public Placement[] Routes { get; }

    public void Round()
    {
        float growth = FixedCostShares.GrowthIn(roundsDone, stepSize);
        roundsDone++;
        taken.Clear();
        for (int trip = 0; trip < corridors.Length; trip++)
        {
            if (corridors[trip] is { } corridor)
                Route(trip, corridor);
        }

        foreach ((int trip, int step, int link) in taken)
            shares.Grow(trip, step, roadOf[link], growth);
    }

    private void Route(int trip, Corridor corridor)
    {
        (Junction[] junctions, Step[] steps, _) = corridor;
        int i = 0;
        for (int junction = 1; junction < junctions.Length; junction++)
        {
            (float Price, int Step) best = (float.MaxValue, 0);
            for (; i < junctions[junction].EndOfSteps; i++)
            {
                ref readonly Step step = ref steps[i];
                float ownShare = (float)shares.ShareOf(trip, i, roadOf[step.Link]);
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
