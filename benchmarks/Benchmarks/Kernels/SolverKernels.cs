using BenchmarkDotNet.Attributes;
using VppWorker.Benchmarks.Cases;
using VppWorker.Solver;
using VppWorker.Solver.Methods;
using VppWorker.Solver.Methods.Distances;
using VppWorker.Solver.Methods.Regions;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;
using VppWorker.Solver.Tests.Methods.Literal;

namespace VppWorker.Benchmarks.Kernels;

/// <summary>A whole search of a 30 by 30 grid.</summary>
public class ShortestPaths
{
    private static readonly Graph Graph = new Grid(30).Network.Graph;

    private readonly PathSearch search = new(Graph);
    private readonly int source = Graph.NodeCount / 2;

    [Benchmark(Baseline = true)]
    public double Literal() => AllPairs.From(Graph, source)[0];

    [Benchmark]
    public long Tuned() => search.GrowFrom(source).DistanceTo(0);
}

/// <summary>AP's choice of the best node: the least c1, which is the largest gain, of 900.</summary>
public class BestMeetingNode
{
    private readonly double[] gains = new Random(0).GetItems([.. Enumerable.Range(-10_000, 20_000).Select(gain => (double)gain)], 900);

    [Benchmark(Baseline = true)]
    public double Scalar()
    {
        double max = 0;
        foreach (double gain in gains)
            max = gain > max ? gain : max;
        return max;
    }

    [Benchmark]
    public double Vectorised() => CostRows.Max(gains);
}

/// <summary>Nine trips on a 30 by 30 grid, on one thread, distances included.</summary>
public class WholeMethods
{
    private const double Eta = 0.8;

    private readonly Grid grid = new(30);
    private readonly Leg[] crossing;
    private readonly CommonEnd toOneNode;

    public WholeMethods()
    {
        crossing = grid.Crossing(9, draw: 0);
        toOneNode = CommonEnd.Of(grid.Network.Graph, grid.ToOneNode(9, draw: 0));
    }

    [Benchmark]
    public int[][] Ap() => RegionAp.Solve(toOneNode, region: null, Eta).Routes;

    [Benchmark]
    public int[][] Exact() => ExactDp.Solve(toOneNode, Eta).Routes;

    [Benchmark]
    public int[][]? HubTraversal() => HtAp.Route(grid.Network.Graph, crossing, Region.Of(grid.Network, crossing, RegionKind.Hull), Eta);

    [Benchmark]
    public int[][] Dual() => DualAp.Route(grid.Network.Graph, crossing, Eta);
}

/// <summary>A plan by `auto` on a 12 by 12 grid, from trips to platoons.</summary>
public class WholePlans
{
    private readonly Case routeOnly = new Grid(12).RouteOnly(50, eta: 0.9), timed = new Grid(12).Timed(50, minutes: 30);

    [Benchmark]
    public double RouteOnly() => routeOnly.Plan(Algorithm.Auto).Cost;

    [Benchmark]
    public double Timed() => timed.Plan(Algorithm.Auto).Cost;
}
