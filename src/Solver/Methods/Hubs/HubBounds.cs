using VppWorker.Solver.Methods.Distances;
using VppWorker.Solver.Methods.Merging;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;

namespace VppWorker.Solver.Methods.Hubs;

/// <summary>
/// For every node at once, a cost that AP to that node cannot beat. Everyone pays eta all the way, and someone leads on the longest way.
/// That is loose, so it can be tightened trip by trip: some trips cannot beat their exact optimum, while the rest still pay eta.
/// </summary>
internal sealed class HubBounds
{
    /// <summary>The exact optimum keeps a row for each subset of its trips: at most this many.</summary>
    private const int MostRows = 1 << 10;

    /// <summary>64 MiB for all of those rows.</summary>
    private const int MostCells = 1 << 23;

    /// <summary>The trips that can tighten the bound, in the order in which they do.</summary>
    private readonly List<StartDistances> farApart = [];
    private readonly SubsetCosts exact;

    /// <summary>By node, the sum of the distances of the trips that are not yet in the exact optimum.</summary>
    private readonly double[] sumOfRest;
    private readonly Rates rates;

    public HubBounds(Graph graph, int[] starts, Rates rates, Workers workers)
    {
        this.rates = rates;
        exact = new SubsetCosts(graph, rates, closedToPlatoons: default, workers);
        sumOfRest = new double[graph.NodeCount];
        Starts = starts;
        Known = new StartDistances?[starts.Length];
        Bound = new double[graph.NodeCount];

        var search = new PathSearch(graph);
        int mostRows = Math.Min(MostRows, MostCells / graph.NodeCount);
        long[] gap = new long[starts.Length];
        gap.AsSpan().Fill(Units.Infinite);
        int trip = 0;
        for (int done = 0; done < starts.Length; done++)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            AddDistances(search.GrowFrom(starts[trip]).Distance);
            if (2 << farApart.Count <= mostRows)
            {
                var distances = new StartDistances(search);
                Known[trip] = distances;
                farApart.Add(distances);
            }

            // The trip that starts furthest from those before it tightens the bound most.
            gap[trip] = -1;
            for (int other = 0; other < starts.Length; other++)
            {
                gap[other] = Math.Min(gap[other], search.Distance[starts[other]]);
                if (gap[other] > gap[trip])
                    trip = other;
            }
        }

        for (int node = 0; node < Bound.Length; node++)
            Bound[node] = (rates.Follow * sumOfRest[node]) + (rates.Lead * Bound[node]);
    }

    public int[] Starts { get; }

    /// <summary>By trip, the searches that were kept.</summary>
    public StartDistances?[] Known { get; }

    /// <summary>Infinite where some trip cannot get there.</summary>
    public double[] Bound { get; }

    /// <summary>The rows that tightening once more would compute; 0 where it cannot be done.</summary>
    public int RowsToTighten => exact.TripCount < farApart.Count ? 1 << exact.TripCount : 0;

    /// <summary>Tightens the bound at some hubs: those of the last call, or fewer.</summary>
    public void Tighten(int[] hubs)
    {
        StartDistances trip = farApart[exact.TripCount];
        exact.Add(trip, hubs);
        foreach (int hub in hubs)
        {
            sumOfRest[hub] -= trip.Distance[hub];
            Bound[hub] = Math.Max(Bound[hub], exact.OfAll[hub] + (rates.Follow * sumOfRest[hub]));
        }
    }

    /// <summary>Until the constructor's last step, <see cref="Bound"/> holds the longest distance of any trip.</summary>
    private void AddDistances(long[] distance)
    {
        double[] longest = Bound;
        for (int node = 0; node < distance.Length; node++)
        {
            sumOfRest[node] += distance[node] == Units.Infinite ? double.PositiveInfinity : distance[node];
            longest[node] = double.MaxNative(longest[node], distance[node]);
        }
    }
}
