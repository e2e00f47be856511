using VppWorker.Solver.Methods;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Tests.Methods.Literal;

namespace VppWorker.Solver.Tests.Methods;

/// <summary>
/// A small seeded network with its distances. By seed it has one-way roads, free and parallel edges, costs that tie, parts that cannot
/// be reached, or none of these.
/// </summary>
internal sealed class RandomCase
{
    private readonly Random random;

    public RandomCase(int seed, int maxSide = 6, bool closedEdges = false)
    {
        random = new Random(seed);
        Eta = new[] { 0.9, 0.8, 0.5, 0.123, 0.05 }[random.Next(5)];
        int width = random.Next(2, maxSide + 1);
        int height = random.Next(1, maxSide + 1);
        double missing = 0.15 * random.Next(3);
        int maxCost = new[] { 1, 3, 1000 }[random.Next(3)];
        int minCost = random.Next(3) == 0 ? 0 : 1;
        bool shortcuts = random.Next(3) == 0;

        List<(int From, int To)> edges = [];
        for (int node = 0; node < width * height; node++)
        {
            if (node % width > 0)
                edges.AddRange((node, node - 1), (node - 1, node));
            if (node >= width)
                edges.AddRange((node, node - width), (node - width, node));
            if (shortcuts && random.Next(4) == 0)
                edges.Add((node, random.Next(width * height)));
        }

        edges.RemoveAll(_ => random.NextDouble() < missing);
        long[] costs = [.. edges.Select(_ => random.NextInt64(minCost, maxCost + 1))];
        bool[] closed = [.. edges.Select(_ => closedEdges && random.Next(4) == 0)];
        int[] tails = [.. edges.Select(edge => edge.From)];
        int[] heads = [.. edges.Select(edge => edge.To)];
        Graph = new Graph(width * height, tails, heads, costs, costs, closed);
        Distances = AllPairs.Of(Graph);
    }

    public Graph Graph { get; }

    public double Eta { get; }

    public double[][] Distances { get; }

    public LiteralMethods Literal => new(Distances, Eta);

    public int[] AllNodes => [.. Enumerable.Range(0, Graph.NodeCount)];

    public int[] SomeNodes() => [.. AllNodes.Where(_ => random.Next(3) > 0)];

    /// <summary>Legs that have a route; some end where they start.</summary>
    public Leg[] Legs(int most) => Draw(most, _ => true);

    public Leg[] LegsToOneNode(int most)
    {
        int end = random.Next(Graph.NodeCount);
        return Draw(most, leg => leg.Destination == end);
    }

    /// <summary>Checks that the routes lead where they should, and prices them by equation 1, in thousandths.</summary>
    public double Price(IReadOnlyList<Leg> legs, int[][] routes)
    {
        Assert.Equal(legs.Count, routes.Length);
        foreach ((Leg leg, int[] route) in legs.Zip(routes))
        {
            IEnumerable<int> arrivals = route.Select(edge => Graph.Head[edge]), departures = route.Select(edge => Graph.Tail[edge]);
            Assert.Equal(arrivals.Prepend(leg.Origin), departures.Append(leg.Destination));
        }

        return Price(routes);
    }

    public double Price(IEnumerable<int[]> routes) => routes.SelectMany(route => route).CountBy(edge => edge).Sum(use =>
        Graph.Cost[use.Key] * (1000 + ((Graph.ClosedToPlatoons[use.Key] ? 1000 : Math.Round(1000 * Eta)) * (use.Value - 1))));

    private Leg[] Draw(int most, Func<Leg, bool> allowed)
    {
        Leg[] possible = [.. AllNodes.SelectMany(from => AllNodes.Select(to => new Leg(from, to)))
            .Where(leg => double.IsFinite(Distances[leg.Origin][leg.Destination]) && allowed(leg))];
        return random.GetItems(possible, random.Next(1, most + 1));
    }
}
