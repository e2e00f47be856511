using System.Diagnostics;
using VppWorker.Solver.Methods;
using VppWorker.Solver.Networks;

namespace VppWorker.Solver.Tests.Methods;

public sealed class PaperMethodsTests
{
    public static TheoryData<Algorithm> Methods => [.. Enum.GetValues<Algorithm>().Except([Algorithm.Auto, Algorithm.Solo])];

    [Theory]
    [MemberData(nameof(Methods))]
    public void No_trip_one_trip_and_a_trip_that_stays_are_routed(Algorithm algorithm)
    {
        RoadNetwork line = Lattice.Planar(4, 1);

        Assert.Empty(Route(line, algorithm));
        Assert.Equal([[1, 2, 3]], Route(line, algorithm, new Leg(1, 3)));
        Assert.Equal([[1, 2, 3], [0], [2, 3]], Route(line, algorithm, new(1, 3), new(0, 0), new(2, 3)));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Two_trips_meet_where_it_pays(Algorithm algorithm)
    {
        // From two western corners to the middle of the east side: together from the middle of the west side.
        foreach (RegionKind region in Enum.GetValues<RegionKind>())
        {
            var options = new PlanningOptions { Algorithm = algorithm, Region = region };
            int[][] routes = Route(Lattice.Planar(4, 3), options, new(0, 7), new(8, 7));
            Assert.Equal([[0, 4, 5, 6, 7], [8, 4, 5, 6, 7]], routes);
        }
    }

    [Fact]
    public void Ocg_spares_opposite_trips_the_common_hub()
    {
        RoadNetwork network = Lattice.Planar(3, 3);
        Leg[] legs = [new(0, 2), new(8, 6)];

        Assert.Equal(10, Route(network, Algorithm.HtAp, legs).Sum(nodes => nodes.Length));
        Assert.Equal([[0, 1, 2], [8, 7, 6]], Route(network, Algorithm.HtApOcg, legs));
    }

    [Theory]
    [InlineData(Algorithm.Ap, "ap needs one common destination or origin")]
    [InlineData(Algorithm.RegionAp, "region-ap needs one common destination or origin")]
    [InlineData(Algorithm.ExactDp, "exact-dp needs one common destination or origin")]
    [InlineData(Algorithm.HubAp, "hub-ap found no hub")]
    [InlineData(Algorithm.HtAp, "ht-ap found no hub")]
    [InlineData(Algorithm.HtApOcg, "ht-ap-ocg found no hub")]
    public void A_method_that_does_not_fit_names_one_that_does(Algorithm algorithm, string cause)
    {
        (RoadNetwork oneWay, Leg[] legs) = (Lattice.Planar(4, 1, oneWay: true), [new(0, 1), new(2, 3)]);

        string message = Assert.Throws<UnfitAlgorithmException>(() => Route(oneWay, algorithm, legs)).Message;

        Assert.StartsWith(cause, message);
        Assert.EndsWith("Use dual-ap or auto.", message);
        Assert.Equal([[0, 1], [2, 3]], Route(oneWay, Algorithm.DualAp, legs));
    }

    [Theory]
    [InlineData(Algorithm.ExactDp, 15, 4, "at most 14 trips")]
    [InlineData(Algorithm.ExactDp, 14, 120, "GB")]
    [InlineData(Algorithm.HubAp, 1001, 4, "at most 1,000 trips")]
    [InlineData(Algorithm.HtApOcg, 1001, 4, "at most 1,000 trips")]
    [InlineData(Algorithm.DualAp, 1001, 4, "at most 1,000 trips")]
    public void Too_large_an_input_is_refused(Algorithm algorithm, int trips, int side, string cause)
    {
        Leg[] legs = [.. Enumerable.Range(0, trips).Select(trip => new Leg(trip % side, (side * side) - 1))];

        string message = Assert.Throws<UnfitAlgorithmException>(() => Route(Lattice.Planar(side, side), algorithm, legs)).Message;

        Assert.Contains(cause, message);
        Assert.EndsWith("auto.", message);
    }

    [Fact]
    public void Exact_dp_takes_fourteen_trips()
    {
        Leg[] mostAllowed = [.. Enumerable.Range(0, 14).Select(node => new Leg(node, 15))];
        Assert.Equal(14, Route(Lattice.Planar(4, 4), Algorithm.ExactDp, mostAllowed).Length);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_cancelled_method_throws(Algorithm algorithm) => Assert.Throws<OperationCanceledException>(() =>
        PaperMethods.Route(
            Lattice.Planar(4, 3), [new(0, 7), new(8, 7)], new() { Algorithm = algorithm }, new CancellationToken(canceled: true)));

    [Fact]
    public void The_split_and_each_half_are_traced()
    {
        using Activity test = new Activity("test").Start();
        List<string> spans = [];
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == Planner.ActivitySourceName,
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = span =>
            {
                if (span.Parent == test)
                    spans.Add(span.OperationName);
            },
        };
        ActivitySource.AddActivityListener(listener);

        Route(Lattice.Planar(3, 3), Algorithm.HtApOcg, new(0, 2), new(8, 6), new(3, 5));

        Assert.Equal(["ocg", "ht-ap", "ht-ap"], spans);
    }

    private static int[][] Route(RoadNetwork network, Algorithm algorithm, params Leg[] legs) =>
        Route(network, new PlanningOptions { Algorithm = algorithm }, legs);

    /// <summary>Each route as its nodes.</summary>
    private static int[][] Route(RoadNetwork network, PlanningOptions options, params Leg[] legs) =>
        [.. PaperMethods.Route(network, legs, options, TestContext.Current.CancellationToken)
            .Select((route, leg) => (int[])[legs[leg].Origin, .. route.Select(edge => network.Graph.Head[edge])])];
}
