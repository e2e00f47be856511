using VppWorker.Solver.Methods;
using VppWorker.Solver.Networks;

namespace VppWorker.Solver.Tests.Methods;

public sealed class ExactDpTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void It_equals_the_best_of_all_combinations_of_routes(bool closedEdges) => Assert.All(Enumerable.Range(0, 400), seed =>
    {
        var sample = new RandomCase(seed, maxSide: 3, closedEdges);
        Leg[] legs = sample.LegsToOneNode(4);
        IEnumerable<int[][]> combinations = [[]];
        foreach (int[][] choices in legs.Select(leg => SimplePaths(sample.Graph, [leg.Origin], leg.Destination).ToArray()))
            combinations = combinations.SelectMany(routes => choices.Select(route => (int[][])[.. routes, route]));

        Solution exact = ExactDp.Solve(CommonEnd.Of(sample.Graph, legs), sample.Eta);

        Assert.Equal(combinations.Min(sample.Price), sample.Price(legs, exact.Routes));
    });

    [Fact]
    public void Ap_never_beats_it_and_sometimes_loses()
    {
        double[] excess = [.. Enumerable.Range(0, 300).Select(seed =>
        {
            var sample = new RandomCase(seed, maxSide: 8);
            Leg[] legs = sample.LegsToOneNode(8);
            var trips = CommonEnd.Of(sample.Graph, legs);
            Solution exact = ExactDp.Solve(trips, sample.Eta);
            Assert.Equal(exact.RunningSum, sample.Price(legs, exact.Routes));
            Solution greedy = RegionAp.Solve(trips, null, sample.Eta, TestContext.Current.CancellationToken);
            return sample.Price(legs, greedy.Routes) - exact.RunningSum;
        })];

        Assert.Equal(0, excess.Min());
        Assert.True(excess.Max() > 0);
    }

    private static IEnumerable<int[]> SimplePaths(Graph graph, int[] visited, int end) => visited[^1] == end
        ? [[]]
        : graph.ArcsFrom(visited[^1]).ToArray().Where(arc => !visited.Contains(arc.Head))
            .SelectMany(arc => SimplePaths(graph, [.. visited, arc.Head], end).Select(rest => (int[])[arc.Edge, .. rest]));
}
