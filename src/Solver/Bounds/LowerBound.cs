using VppWorker.Solver.Admission;
using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;

namespace VppWorker.Solver.Bounds;

/// <summary>
/// A cost below which no route-only plan can lie, from the Lagrangian relaxation on the whole network.
/// <para>
/// A road that is used at all costs a follower's price for each vehicle, and at least once what a leader pays more: its fixed part. Split
/// each fixed part between the trips in any way, and let each trip take its cheapest route at those prices. The sum is a lower bound,
/// since a real plan pays the whole fixed part of every road that it uses. Each round raises a trip's part of the roads that it took, which
/// tightens the bound. Size limits, roles and detour limits only make plans dearer, so it holds under them too.
/// </para>
/// </summary>
internal sealed class LowerBound
{
    /// <summary>Links priced in all rounds together, at effort 1. It is about two seconds' work.</summary>
    private const double Work = 150e6;

    private const int LeastRounds = 10;
    private const int MostRounds = 600;

    /// <summary>The links that the trips' regions may hold together, at 8 bytes each. A trip beyond it is given no fixed parts.</summary>
    private const long MostLinks = 60_000_000;

    private readonly AdmittedTrips admitted;
    private readonly LinkGraph links;
    private readonly CostModel costs;
    private readonly WorkMeter meter;

    /// <summary>For each trip, the links that it could use in a best plan.</summary>
    private readonly int[][] regions;

    private readonly FixedCostShares shares;
    private readonly PricedRouter?[] routers = new PricedRouter?[Environment.ProcessorCount];

    private LowerBound(AdmittedTrips admitted, CostModel costs, WorkMeter meter)
    {
        this.admitted = admitted;
        this.costs = costs;
        this.meter = meter;
        links = admitted.Links;
        regions = FindRegions();
        shares = new FixedCostShares(links.Graph.EdgeCount, regions.Select(region => Array.ConvertAll(region, link => links.RoadOf[link])));
    }

    /// <summary>Cancellation leaves a bound that is weaker, and still true.</summary>
    public static Cost Find(PlanningOptions options, AdmittedTrips admitted, Cost planCost, WorkMeter meter)
    {
        var bound = new LowerBound(admitted, CostModel.Of(options), meter);
        double linksInRound = 1 + bound.regions.Sum(region => (double)region.Length);
        double rounds = Math.Max(1, options.Effort) * Math.Clamp(Work / linksInRound, LeastRounds, MostRounds);
        Cost best = bound.AtEvenPrices(options.SizeLimit);
        for (int round = 0; round < rounds && best.Figure < planCost.Figure && !meter.Cancellation.IsCancellationRequested; round++)
        {
            meter.Report("bound", round / rounds);
            best = Cost.Max(best, bound.Round(FixedCostShares.GrowthIn(round, stepSize: 1)));
        }

        return Cost.Min(best, planCost);
    }

    /// <summary>
    /// The bound if every vehicle drove its cheapest route in a full platoon. It is the better one where platoons are short.
    /// </summary>
    private Cost AtEvenPrices(int sizeLimit)
    {
        var soloCost = new Cost(admitted.Journeys.Sum(journey => (double)journey.SoloCost));
        Lineup full = sizeLimit == 1 ? default : new Lineup(Leaders: 1, Followers: sizeLimit - 1);
        return soloCost - (costs.Saving(full, soloCost) / sizeLimit);
    }

    /// <summary>
    /// A trip whose route costs more, even in company, than its own route alone would do better to leave: the others lose no more than a
    /// pair's saving by that. So a best plan keeps each trip to the links on routes within that cost.
    /// </summary>
    private int[][] FindRegions()
    {
        int[][] found = new int[admitted.Journeys.Count][];
        Array.Fill(found, []);
        Graph graph = links.Graph;
        var from = new PathSearch(graph);
        var to = new PathSearch(graph.Reversed);
        long held = 0;
        for (int trip = 0; trip < found.Length && held < MostLinks && !meter.Cancellation.IsCancellationRequested; trip++)
        {
            Journey journey = admitted.Journeys[trip];
            if (journey.Solo.Links is not [int first, ..] route)
                continue;
            long limit = (long)Math.Min((journey.SoloCost / Math.Max(1 - costs.PairSaving, 1e-9)) + 1, Units.Infinite / 2);
            to.Run(graph.Head[route[^1]], new Landmarks.BackTo(admitted.Landmarks, graph.Tail[first]), limit);
            from.Run(graph.Tail[first], new ExactGuide(to), limit);
            List<int> region = [];
            foreach (int junction in from.Settled)
            {
                foreach (Arc arc in graph.ArcsFrom(junction))
                {
                    if (from.DistanceTo(junction) + arc.Cost + to.DistanceTo(arc.Head) <= limit)
                        region.Add(arc.Edge);
                }
            }

            found[trip] = [.. region];
            held += region.Count;
        }

        return found;
    }

    /// <summary>Returns the bound at the present prices, and then raises them.</summary>
    private Cost Round(float growth)
    {
        var routes = new (long Price, List<int> Places)[regions.Length];
        meter.ForEach(routes.Length, routers, () => new PricedRouter(links.Graph), (router, trip) => routes[trip] = Route(router, trip));
        for (int trip = 0; trip < routes.Length; trip++)
        {
            foreach (int place in routes[trip].Places)
                shares.Grow(trip, place, links.RoadOf[regions[trip][place]], growth);
        }

        return new Cost(routes.Sum(route => (double)route.Price));
    }

    /// <summary>The price of a trip's cheapest route, and the places of its links in the trip's region.</summary>
    private (long Price, List<int> Places) Route(PricedRouter router, int trip)
    {
        Journey journey = admitted.Journeys[trip];
        int[] region = regions[trip];
        if (region.Length == 0)
            return ((long)((1 - costs.FollowerSaving) * journey.SoloCost), []);

        double fixedPart = costs.FollowerSaving - costs.LeaderSaving;
        Span<long> prices = router.PricesFor(region);
        for (int place = 0; place < region.Length; place++)
        {
            int link = region[place];
            double part = shares.ShareOf(trip, place, links.RoadOf[link]);

            // Rounded down, so that the sum stays a bound.
            prices[place] = (long)(links.RoadCost[link] - (links.OpenCost[link] * (costs.FollowerSaving - (part * fixedPart))));
        }

        return router.Cheapest(links.Graph.Tail[journey.Solo.Links[0]], links.Graph.Head[journey.Solo.Links[^1]]);
    }
}
