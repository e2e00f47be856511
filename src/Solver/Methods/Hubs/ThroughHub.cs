using VppWorker.Solver.Networks;

namespace VppWorker.Solver.Methods.Hubs;

/// <summary>
/// Algorithm 1 for one hub at a time: AP from the origins to it, and AP from the destinations to it on the reversed graph.
/// </summary>
internal sealed class ThroughHub(
    Graph graph, HubBounds before, HubBounds after, Rates rates, bool[] mayMeetAt, CancellationToken cancellation)
{
    private readonly Side gather = new(new Ap(graph, rates, mayMeetAt, before.Known), before.Starts);
    private readonly Side spread = new(new Ap(graph.Reversed, rates, mayMeetAt, after.Known), after.Starts);

    /// <summary>The node visits that the last hub took.</summary>
    public long Work => gather.Ap.Work + spread.Ap.Work;

    /// <summary>The cost from the origins to the hub.</summary>
    public double Gather(int hub) => gather.CostAt(hub, cancellation);

    /// <summary>The cost from the hub to the destinations.</summary>
    public double Spread(int hub) => spread.CostAt(hub, cancellation);

    public Solution Solve(int hub)
    {
        double cost = Gather(hub) + Spread(hub);
        int[][] routes = gather.Ap.Routes(cancellation);
        int[][] backwards = spread.Ap.Routes(cancellation);
        for (int leg = 0; leg < routes.Length; leg++)
        {
            Array.Reverse(backwards[leg]);
            routes[leg] = [.. routes[leg], .. backwards[leg]];
        }

        return new Solution(routes, cost);
    }

    /// <summary>AP on one side of the hub. It keeps its last run, since the best hub is often the only one tried.</summary>
    private sealed class Side(Ap ap, int[] starts)
    {
        private int lastHub = -1;
        private double lastCost;

        public Ap Ap => ap;

        public double CostAt(int hub, CancellationToken cancellation)
        {
            if (hub != lastHub)
            {
                lastCost = ap.Run(starts, hub, cancellation);
                lastHub = hub;
            }

            return lastCost;
        }
    }
}
