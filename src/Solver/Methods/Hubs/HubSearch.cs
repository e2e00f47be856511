using VppWorker.Solver.Methods.Regions;
using VppWorker.Solver.Networks;

namespace VppWorker.Solver.Methods.Hubs;

/// <summary>
/// Finds the hub that trying all would find. Hubs are tried in order of a lower bound, and skipped only when that is above a cost already
/// found, so the answer does not depend on which thread found what.
/// </summary>
internal sealed class HubSearch
{
    /// <summary>Keeps rounding from ruling out a hub that ties.</summary>
    private const double Slack = 1 + 1e-9;

    /// <summary>A row of the exact optimum takes about as long as AP visiting this share of the graph's edges.</summary>
    private const double VisitsPerRowEdge = 0.1;

    private readonly Func<ThroughHub> newTrial;
    private readonly ThroughHub?[] trials = new ThroughHub[Environment.ProcessorCount];
    private readonly HubBounds before;
    private readonly HubBounds after;
    private readonly Workers workers;
    private readonly int edgeCount;
    private readonly Lock gate = new();
    private int[] candidates;
    private double bestCost = double.PositiveInfinity;
    private int bestHub;

    public HubSearch(Graph graph, IReadOnlyList<Leg> legs, IReadOnlyList<int> region, Rates rates, Workers workers)
    {
        (int[] origins, int[] destinations) = Leg.EndsOf(legs);
        var sides = new HubBounds[2];
        workers.For(2, (side, _) => sides[side] = side == 0
            ? new HubBounds(graph, origins, rates, workers)
            : new HubBounds(graph.Reversed, destinations, rates, workers));
        before = sides[0];
        after = sides[1];
        candidates = [.. region];
        edgeCount = graph.EdgeCount;
        this.workers = workers;

        bool[] inRegion = Region.Mask(region, graph.NodeCount);
        newTrial = () => new ThroughHub(graph, before, after, rates, inRegion, workers.Cancellation);
    }

    /// <summary>The routes through the best hub; null where no hub is common to all trips.</summary>
    public Solution? Solve()
    {
        DropHopelessHubs();
        if (candidates.Length == 0)
            return null;

        // A first cost rules out most hubs, and shows what trying one takes.
        ThroughHub trial = TrialOf(thread: 0);
        SortByBound();
        Try(candidates[0], trial);
        candidates = candidates[1..];
        DropHopelessHubs();
        long workPerHub = trial.Work;
        while (WorthTightening(workPerHub))
        {
            before.Tighten(candidates);
            after.Tighten(candidates);
            DropHopelessHubs();
        }

        SortByBound();
        Limits.RequireTimeFor((double)candidates.Length * workPerHub, "dual-ap or auto");
        workers.For(candidates.Length, (index, thread) => Try(candidates[index], TrialOf(thread)));
        return trial.Solve(bestHub);
    }

    private ThroughHub TrialOf(int thread) => trials[thread] ??= newTrial();

    private bool WorthTightening(long workPerHub)
    {
        double workToTighten = 2 * before.RowsToTighten * VisitsPerRowEdge * edgeCount;
        double workToTryAll = (double)candidates.Length * workPerHub;
        return before.RowsToTighten > 0 && workToTighten < workToTryAll;
    }

    private double BoundOf(int hub) => before.Bound[hub] + after.Bound[hub];

    private bool CanWin(double bound) => double.IsFinite(bound) && bound <= Volatile.Read(ref bestCost) * Slack;

    private void DropHopelessHubs() => candidates = Array.FindAll(candidates, hub => CanWin(BoundOf(hub)));

    private void SortByBound() => Array.Sort(Array.ConvertAll(candidates, BoundOf), candidates);

    private void Try(int hub, ThroughHub trial)
    {
        if (!CanWin(BoundOf(hub)))
            return;
        double cost = trial.Gather(hub);
        if (!CanWin(cost + after.Bound[hub]))
            return;
        cost += trial.Spread(hub);
        lock (gate)
        {
            if (cost < bestCost || (cost == bestCost && hub < bestHub))
            {
                bestCost = cost;
                bestHub = hub;
            }
        }
    }
}
