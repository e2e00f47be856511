using VppWorker.Dispatch.Forecasts;
using VppWorker.Dispatch.Pools;
using VppWorker.Solver.Model;

namespace VppWorker.Dispatch.Retiming;

/// <summary>Finds the trips that a vehicle could meet, going by their assignments. It takes one pass over the pool.</summary>
internal static class Passers
{
    /// <summary>A trip is a possible partner for those who pass within so many milliseconds of it.</summary>
    private const long Nearby = 30 * 60_000;

    /// <summary>The most that are taken for one vehicle. A feed gives many more occasions to look.</summary>
    private const int Most = 30, MostOnFeed = 6;

    /// <summary>For each of the vehicles, those who are near it on the most edges ahead.</summary>
    public static List<string> Of(List<Forecast> vehicles, IEnumerable<(Assignment Trip, Schedule Times)> pool, JointForecast all)
    {
        ILookup<int, (Forecast Vehicle, long Entry)> byEdge = vehicles
            .SelectMany(vehicle => Enumerable.Range(0, vehicle.EdgeCount).Select(index => OnEdge.Of(vehicle, index)))
            .Where(own => own.Exit > all.Now && own.Entry <= all.Horizon)
            .ToLookup(own => own.Trip.Told.Schedule.Edges[own.Index], own => (own.Trip, own.Entry));
        Dictionary<(Forecast Vehicle, string Other), double> nearness = [];
        foreach ((Assignment trip, Schedule times) in pool)
        {
            for (int index = 0; index < times.Edges.Length; index++)
            {
                if (!byEdge.Contains(times.Edges[index]))
                    continue;
                foreach ((Forecast vehicle, long entry) in byEdge[times.Edges[index]])
                {
                    long apart = Math.Abs(times.LeavingTimes[index] - entry);
                    if (apart <= Nearby && trip.TripId != vehicle.TripId)
                        nearness[(vehicle, trip.TripId)] = nearness.GetValueOrDefault((vehicle, trip.TripId)) + 1 - (apart / 2.0 / Nearby);
                }
            }
        }

        IEnumerable<string> found = nearness.GroupBy(pair => pair.Key.Vehicle).SelectMany(pairs => pairs
            .OrderByDescending(pair => pair.Value)
            .ThenBy(pair => pair.Key.Other, StringComparer.Ordinal)
            .Take(all.IsExact ? Most : MostOnFeed)
            .Select(pair => pair.Key.Other));
        return [.. found.Distinct()];
    }
}
