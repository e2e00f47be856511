using VppWorker.Dispatch.Pools;
using VppWorker.Solver;
using VppWorker.Solver.Admission.Tours;
using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Trips;

namespace VppWorker.Dispatch.Reports;

/// <summary>Takes a vehicle from the end of one published leg to the start of its next.</summary>
internal sealed class Turnarounds(TripBook book)
{
    private readonly Dictionary<(int NetworkId, DrivingLimits? Limits), EmptyRuns> emptyRuns = [];

    /// <summary>The vehicle after its empty run and its loading. Null if the next leg's network lacks the place where it was.</summary>
    public VehicleState? Between(Assignment leg, Assignment next)
    {
        RoadNetwork network = book.NetworkOf(next);
        string end = PublishedLeg.EndOf(leg.Trip.Nodes, leg.Trip.SkippedAtEnd);
        string start = PublishedLeg.StartOf(next.Trip.Nodes, next.Trip.SkippedAtStart);
        if (!network.TryFindNode(end, out int from) || !network.TryFindNode(start, out int to))
            return null;

        DrivingLimits? limits = next.Driver?.Limits;
        if (!emptyRuns.TryGetValue((next.NetworkId, limits), out EmptyRuns? runs))
        {
            runs = new EmptyRuns(network, limits);
            emptyRuns.Add((next.NetworkId, limits), runs);
        }

        Schedule schedule = book.ScheduleOf(leg);
        DriverClock clock = leg.Driver?.ClockAt(schedule, schedule.Edges.Length) ?? default;
        var arrived = new VehicleState(Units.CeilingMilliseconds(leg.Arrival), from, clock);
        return runs.ReadyAt(to, Units.ToMilliseconds(next.Request.Loading), arrived);
    }
}
