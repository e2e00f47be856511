using System.Runtime.InteropServices;
using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;

namespace VppWorker.Benchmarks.Peers.Waits;

/// <summary>Who enters each edge when, and what they save by it.</summary>
internal sealed class Traffic(Graph graph, CostModel costs, int sizeLimit)
{
    private readonly List<Entry>[] entries = [.. Enumerable.Range(0, graph.EdgeCount).Select(_ => new List<Entry>())];
    private readonly Dictionary<RoleCounts, double> shareSaved = [];

    /// <summary>By all vehicles together, in thousandths.</summary>
    public double Saving { get; private set; }

    /// <summary>Adds a vehicle, or with a count of -1 takes it away.</summary>
    public void Add(int edge, long time, Role role, int count)
    {
        if (graph.ClosedToPlatoons[edge] || role == Role.Neither)
            return;
        List<Entry> row = entries[edge];
        int index = FirstFrom(row, time);
        if (index == row.Count || row[index].Time != time)
            row.Insert(index, new Entry(time, default));

        RoleCounts after = row[index].Vehicles.Plus(role, count);
        Saving += graph.Cost[edge] * (ShareSavedBy(after) - ShareSavedBy(row[index].Vehicles));
        if (after.Total == 0)
            row.RemoveAt(index);
        else
            row[index] = new Entry(time, after);
    }

    /// <summary>Adds what one more vehicle would save on an edge to each departure that gets it there together with others.</summary>
    /// <param name="edge">The edge.</param>
    /// <param name="after">How long after its departure the vehicle enters it.</param>
    /// <param name="departures">The first and the last departure to look at.</param>
    /// <param name="role">The vehicle's role.</param>
    /// <param name="gains">By departure.</param>
    public void AddGains(int edge, long after, (long First, long Last) departures, Role role, Dictionary<long, double> gains)
    {
        List<Entry> row = entries[edge];
        for (int index = FirstFrom(row, departures.First + after); index < row.Count && row[index].Time <= departures.Last + after; index++)
        {
            RoleCounts vehicles = row[index].Vehicles;
            double gain = graph.Cost[edge] * (ShareSavedBy(vehicles.Plus(role)) - ShareSavedBy(vehicles));
            if (gain > 0)
                CollectionsMarshal.GetValueRefOrAddDefault(gains, row[index].Time - after, out _) += gain;
        }
    }

    private static int FirstFrom(List<Entry> row, long time)
    {
        int index = CollectionsMarshal.AsSpan(row).BinarySearch(new Entry(time, default));
        return index < 0 ? ~index : index;
    }

    private double ShareSavedBy(RoleCounts vehicles)
    {
        ref double share = ref CollectionsMarshal.GetValueRefOrAddDefault(shareSaved, vehicles, out bool isKnown);
        if (!isKnown)
            share = costs.Saving(costs.BestLineup(vehicles, freeSeats: 0, sizeLimit), new Cost(1)).Thousandths;
        return share;
    }

    private readonly record struct Entry(long Time, RoleCounts Vehicles) : IComparable<Entry>
    {
        public int CompareTo(Entry other) => Time.CompareTo(other.Time);
    }
}
