using System.Runtime.InteropServices;
using VppWorker.Dispatch.Forecasts;
using VppWorker.Solver.Model;

namespace VppWorker.Dispatch.Retiming;

/// <summary>A vehicle on the edge at an index of its route.</summary>
internal readonly record struct Passage(Vehicle Vehicle, int Index, long Entry, long Exit)
{
    public int Edge => Vehicle.Standing.Edges[Index];

    public OnEdge OnEdge => new(Vehicle.Forecast, Index, Entry, Exit);

    public static Passage Of(Vehicle vehicle, Schedule schedule, int index) =>
        new(vehicle, index, schedule.LeavingTimes[index], schedule.ReachingTime(index + 1));
}

/// <summary>Who passes an edge when.</summary>
internal sealed class Traffic
{
    private static readonly List<Passage> Nobody = [];

    private readonly JointForecast forecast;

    /// <summary>By edge, in order of entry.</summary>
    private readonly Dictionary<int, List<Passage>> rows = [];

    /// <param name="vehicles">The vehicles, at their forecast times.</param>
    /// <param name="forecast">Says how near is together.</param>
    public Traffic(IEnumerable<Vehicle> vehicles, JointForecast forecast)
    {
        this.forecast = forecast;
        IEnumerable<Passage> passages = vehicles.SelectMany(vehicle =>
            Enumerable.Range(0, vehicle.Standing.Edges.Length)
                .Where(vehicle.MayJoinOn)
                .Select(index => Passage.Of(vehicle, vehicle.Standing, index)));
        foreach (IGrouping<int, Passage> row in passages.GroupBy(passage => passage.Edge))
            rows.Add(row.Key, [.. row.OrderBy(passage => passage.Entry)]);
    }

    /// <summary>Takes a vehicle off the road, from where its times can still be chosen.</summary>
    public void Lift(Vehicle vehicle)
    {
        foreach (Passage passage in PassagesAhead(vehicle))
        {
            List<Passage> row = rows[passage.Edge];
            row.RemoveAt(row.IndexOf(passage, FirstFrom(row, passage.Entry)));
        }
    }

    /// <summary>Puts a lifted vehicle back, with these times.</summary>
    public void Put(Vehicle vehicle, Schedule schedule)
    {
        vehicle.Schedule = schedule;
        foreach (Passage passage in PassagesAhead(vehicle))
            Insert(passage);
    }

    /// <summary>The passages of an edge that begin from one time to another, both included.</summary>
    public ReadOnlySpan<Passage> Entering(int edge, long from, long to)
    {
        List<Passage> row = rows.GetValueOrDefault(edge, Nobody);
        int first = FirstFrom(row, from);
        int end = first;
        while (end < row.Count && row[end].Entry <= to)
            end++;
        return CollectionsMarshal.AsSpan(row)[first..end];
    }

    /// <summary>Those who may be on the edge with a passage, itself included if it is not lifted.</summary>
    public ReadOnlySpan<Passage> Around(Passage passage)
    {
        long leeway = forecast.LeewayAt(passage.Entry);
        return Entering(passage.Edge, passage.Entry - leeway, passage.Entry + leeway);
    }

    /// <summary>Strangers have to be given the very same times. Partners close a small gap by themselves.</summary>
    public bool AreTogether(in Passage one, in Passage other) =>
        (one.Exit == other.Exit && Math.Abs(one.Entry - other.Entry) <= forecast.LeewayAt(forecast.Now))
        || (Math.Abs(one.Exit - other.Exit) <= forecast.LeewayAt(one.Entry) && one.Vehicle.IsSeatedWith(other.Vehicle, one.Index));

    /// <summary>All who are on the edge with a passage.</summary>
    public List<Passage> TogetherWith(Passage passage)
    {
        List<Passage> together = [];
        foreach (Passage other in Around(passage))
        {
            if (AreTogether(passage, other))
                together.Add(other);
        }

        return together;
    }

    /// <summary>The others who are with a vehicle on the edges ahead, those who are so most often first.</summary>
    public List<Vehicle> PartnersOf(Vehicle vehicle)
    {
        IEnumerable<Vehicle> found = PassagesAhead(vehicle).SelectMany(TogetherWith).Select(other => other.Vehicle);
        var meetings = found.Where(other => other != vehicle).CountBy(other => other);
        return [.. meetings.OrderByDescending(each => each.Value).Select(each => each.Key)];
    }

    private static IEnumerable<Passage> PassagesAhead(Vehicle vehicle)
    {
        int count = vehicle.Standing.Edges.Length;
        for (int index = vehicle.Ahead?.First ?? count; index < count; index++)
        {
            if (vehicle.MayJoinOn(index))
                yield return Passage.Of(vehicle, vehicle.Schedule, index);
        }
    }

    private static int FirstFrom(List<Passage> row, long entry)
    {
        int low = 0;
        int high = row.Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (row[middle].Entry < entry)
                low = middle + 1;
            else
                high = middle;
        }

        return low;
    }

    private void Insert(Passage passage)
    {
        List<Passage> row = rows[passage.Edge];
        row.Insert(FirstFrom(row, passage.Entry + 1), passage);
    }
}
