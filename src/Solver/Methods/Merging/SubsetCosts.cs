using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using VppWorker.Solver.Methods.Distances;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;
using VppWorker.Solver.Tables;

namespace VppWorker.Solver.Methods.Merging;

/// <summary>
/// The least cost f(S,v) of bringing each subset S of some trips to each node v. A subset either merges there,
/// f(S,v) = f(A,v) + f(S - A,v), or arrives together along an edge, f(S,v) = f(S,u) + rate(|S|) w(u,v). Only moves that can be part of
/// an optimum to the ends given are made, so elsewhere f may be too high.
/// </summary>
internal sealed class SubsetCosts(Graph graph, Rates rates, Flat<bool> closedToPlatoons, Workers workers)
{
    private readonly List<double[]> rows = [[]];
    private readonly MinHeap?[] heaps = new MinHeap[Environment.ProcessorCount];
    private readonly PathSearch backward = new(graph.Reversed);
    private readonly List<Step> outward = [];
    private readonly List<Step> inward = [];

    /// <summary>By node, the subset of the trips that can pass there.</summary>
    private readonly int[] passing = new int[graph.NodeCount];

    public int TripCount { get; private set; }

    public double[] OfAll => rows[^1];

    /// <summary>The row of a subset, which has a bit for each trip in the order they were added.</summary>
    public double[] this[int subset] => rows[subset];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double CostOf(Arc arc, int vehicles) =>
        arc.Cost * (!closedToPlatoons.IsEmpty && closedToPlatoons[arc.Edge] ? Rates.Alone * vehicles : rates.Of(vehicles));

    /// <summary>
    /// Adds a trip, and the subsets that hold it: as many as there were before. The ends may only get fewer from trip to trip.
    /// </summary>
    public void Add(StartDistances trip, ReadOnlySpan<int> ends)
    {
        int added = 1 << TripCount;
        TripCount++;
        double[] alone = new double[graph.NodeCount];
        for (int node = 0; node < alone.Length; node++)
            alone[node] = trip.Distance[node] == Units.Infinite ? double.PositiveInfinity : Rates.Alone * trip.Distance[node];

        // The first new row is the trip by itself. The others only hold places, and are replaced smallest subset first.
        for (int others = 0; others < added; others++)
            rows.Add(alone);
        List<int> corridor = trip.CorridorTo(ends, rates, backward);
        foreach (int node in corridor)
            passing[node] |= added;

        ListSteps(trip, corridor, added);
        List<int> subsets = [];
        for (int size = 2; size <= TripCount; size++)
        {
            subsets.Clear();
            for (int subset = added; subset < rows.Count; subset++)
            {
                if (BitOperations.PopCount((uint)subset) == size)
                    subsets.Add(subset);
            }

            workers.For(subsets.Count, (index, thread) => Move(subsets[index], Merge(subsets[index]), HeapOf(thread)));
        }
    }

    private MinHeap HeapOf(int thread) => heaps[thread] ??= new MinHeap();

    /// <summary>Lists the edges that the newest trip can share: those that lead away from its start, and the rest.</summary>
    private void ListSteps(StartDistances trip, List<int> corridor, int added)
    {
        outward.Clear();
        inward.Clear();
        foreach (int node in corridor)
        {
            foreach (Arc arc in graph.ArcsFrom(node))
            {
                int both = passing[node] & passing[arc.Head];
                bool isShared = both > added;
                if (!isShared)
                    continue;
                List<Step> steps = trip.Distance[arc.Head] > trip.Distance[node] ? outward : inward;
                steps.Add(new Step(node, both, arc));
            }
        }
    }

    /// <summary>Makes the subset's row from the cheapest merger of two parts at each node.</summary>
    private double[] Merge(int subset)
    {
        double[] row = GC.AllocateUninitializedArray<double>(graph.NodeCount);
        rows[subset] = row;
        row.AsSpan().Fill(double.PositiveInfinity);

        // Every trip can pass the ends, so both scans stop.
        int first = 0;
        int last = row.Length - 1;
        while ((passing[first] & subset) != subset)
            first++;
        while ((passing[last] & subset) != subset)
            last--;
        Span<double> wanted = row.AsSpan(first, last + 1 - first);

        // Leaving out the first trip names each split into two parts once.
        int allButFirst = subset & (subset - 1);
        for (int part = allButFirst; part > 0; part = (part - 1) & allButFirst)
            CostRows.LowerToSum(wanted, rows[part].AsSpan(first), rows[subset ^ part].AsSpan(first));
        return row;
    }

    /// <summary>
    /// A group mostly moves outward, which one pass in order settles. Dijkstra's search then starts where a move inward gains.
    /// </summary>
    private void Move(int subset, double[] row, MinHeap heap)
    {
        int vehicles = BitOperations.PopCount((uint)subset);
        foreach (ref readonly Step step in CollectionsMarshal.AsSpan(outward))
        {
            if ((step.Passing & subset) == subset)
                row[step.Arc.Head] = double.MinNative(row[step.Arc.Head], row[step.Tail] + CostOf(step.Arc, vehicles));
        }

        foreach (ref readonly Step step in CollectionsMarshal.AsSpan(inward))
        {
            if ((step.Passing & subset) == subset && row[step.Tail] + CostOf(step.Arc, vehicles) < row[step.Arc.Head])
                heap.Push(MinHeap.KeyOf(row[step.Tail]), step.Tail);
        }

        while (heap.Count > 0)
        {
            (long key, int node) = heap.Pop();
            if (key != MinHeap.KeyOf(row[node]))
                continue;
            foreach (Arc arc in graph.ArcsFrom(node))
            {
                double cost = row[node] + CostOf(arc, vehicles);
                if (cost < row[arc.Head] && (passing[arc.Head] & subset) == subset)
                {
                    row[arc.Head] = cost;
                    heap.Push(MinHeap.KeyOf(cost), arc.Head);
                }
            }
        }
    }

    /// <summary>An edge, and the subset of the trips that can drive it.</summary>
    private readonly record struct Step(int Tail, int Passing, Arc Arc);
}
