using System.Diagnostics;
using System.Text.Json;
using VppWorker.Solver.Methods.Regions;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;

namespace VppWorker.Solver.Methods;

/// <summary>Routes trips by one of the paper's methods.</summary>
internal static class PaperMethods
{
    /// <summary>Each leg's edges. Every leg must have a route. One that ends where it starts stays there, and takes no part.</summary>
    /// <exception cref="UnfitAlgorithmException">The method does not fit these legs.</exception>
    /// <exception cref="OperationCanceledException">The method was stopped, and has no routes to show.</exception>
    public static int[][] Route(IPlacedGraph network, IReadOnlyList<Leg> legs, PlanningOptions options, CancellationToken cancellation)
    {
        int[] moving = [.. Enumerable.Range(0, legs.Count).Where(leg => legs[leg].Origin != legs[leg].Destination)];
        try
        {
            return Leg.RouteInParts(legs, [moving], part => Route(network, part, options, new Workers(options.Threads, cancellation)));
        }
        catch (UnfitAlgorithmException refusal)
        {
            throw new UnfitAlgorithmException($"{NameOf(options.Algorithm)} {refusal.Message}");
        }
    }

    private static int[][] Route(IPlacedGraph network, Leg[] legs, PlanningOptions options, Workers workers)
    {
        Graph graph = network.Graph;
        double eta = options.Eta;
        CancellationToken cancellation = workers.Cancellation;
        return options.Algorithm switch
        {
            Algorithm.Ap => RegionAp.Solve(CommonEnd.Of(graph, legs), region: null, eta, cancellation).Routes,
            Algorithm.RegionAp =>
                RegionAp.Solve(CommonEnd.Of(graph, legs), Region.Of(network, legs, options.Region, cancellation), eta, cancellation).Routes,
            Algorithm.ExactDp => ExactDp.Solve(CommonEnd.Of(graph, legs), eta, workers).Routes,
            Algorithm.HubAp => ThroughHub(graph, legs, () => HubAp.Solve(graph, legs, eta, workers)),
            Algorithm.HtAp => ThroughRegion(network, legs, options, workers),
            Algorithm.HtApOcg => HtApOcg.Route(network, legs, half => ThroughRegion(network, half, options, workers)),
            Algorithm.DualAp => InPairs(graph, legs, eta, workers),
            _ => throw new ArgumentOutOfRangeException(nameof(options), options.Algorithm, "Not a method of the paper."),
        };
    }

    private static int[][] InPairs(Graph graph, Leg[] legs, double eta, Workers workers)
    {
        Limits.RequireTrips(legs.Length, Limits.DualTrips, "auto");
        return DualAp.Route(graph, legs, eta, workers);
    }

    private static int[][] ThroughRegion(IPlacedGraph network, Leg[] legs, PlanningOptions options, Workers workers)
    {
        using Activity? span = Tracing.Source.StartActivity("ht-ap");
        span?.SetTag("vpp.trips", legs.Length);
        return ThroughHub(network.Graph, legs, () =>
            HtAp.Solve(network.Graph, legs, Region.Of(network, legs, options.Region, workers.Cancellation), options.Eta, workers));
    }

    private static int[][] ThroughHub(Graph graph, Leg[] legs, Func<Solution?> solve)
    {
        if (legs.Length == 1)
            return [PathSearch.Cheapest(graph, legs[0].Origin, legs[0].Destination)];
        Limits.RequireHubsFit(legs.Length, graph.NodeCount);
        return solve()?.Routes ?? throw Limits.Unfit($"found no hub that all {legs.Length:N0} trips can pass", "dual-ap or auto");
    }

    private static string NameOf(Algorithm algorithm) => JsonNamingPolicy.KebabCaseLower.ConvertName(algorithm.ToString());
}
