using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Paths;

namespace VppWorker.Solver.Admission.Tours;

/// <summary>A vehicle that is free from a time on, in Unix milliseconds, and its driver's clock then.</summary>
internal readonly record struct VehicleState(long Time, int Node, DriverClock Clock);

/// <summary>Takes a vehicle from the end of one leg to the start of the next. One thread owns it.</summary>
/// <param name="network">The roads.</param>
/// <param name="limits">Null without driver rules.</param>
internal sealed class EmptyRuns(RoadNetwork network, DrivingLimits? limits)
{
    /// <summary>Where the network has no road between two legs, the vehicle is taken to go off the map: straight, at 50 km/h.</summary>
    private const double MillisecondsPerMetreOffTheMap = 72;

    private readonly Dictionary<(int From, int To), long> known = [];

    private PathSearch Search => field ??= new PathSearch(network.Graph.ByDuration);

    /// <summary>The vehicle at the leg's origin and loaded, as soon as it can be. Loading is work, and so no break.</summary>
    public VehicleState ReadyFor(TourLeg leg, VehicleState vehicle) => ReadyAt(leg.From, leg.Loading, vehicle);

    /// <summary>The same for a leg that starts at a node, after so many milliseconds of loading.</summary>
    public VehicleState ReadyAt(int node, long loading, VehicleState vehicle)
    {
        long driving = DrivingTime(vehicle.Node, node);
        VehicleState there = limits is null ? vehicle with { Time = vehicle.Time + driving } : DriveLawfully(vehicle, driving, limits);
        return new VehicleState(there.Time + loading, node, there.Clock.AfterIdling(loading));
    }

    /// <summary>
    /// The run has no route in the plan, so a break or rest that would fall due on it is taken before it, as far as that helps.
    /// </summary>
    private static VehicleState DriveLawfully(VehicleState vehicle, long driving, DrivingLimits limits)
    {
        long time = vehicle.Time;
        DriverClock clock = vehicle.Clock;
        while (driving > 0)
        {
            long stint = Math.Min(driving, limits.BetweenBreaks);
            if (clock.DrivingLeft(limits) < stint)
            {
                long wait = clock.AfterWait(limits.Break, limits).DrivingLeft(limits) >= stint ? limits.Break : limits.Rest;
                clock = clock.AfterWait(wait, limits);
                time += wait;
            }

            clock = clock.AfterDriving(stint);
            time += stint;
            driving -= stint;
        }

        return vehicle with { Time = time, Clock = clock };
    }

    private long DrivingTime(int from, int to)
    {
        if (from == to || from == TourLeg.Nowhere || to == TourLeg.Nowhere)
            return 0;
        if (known.TryGetValue((from, to), out long time))
            return time;

        Search.Start(from);
        time = Search.GrowTo(to);
        if (time >= Units.Infinite)
        {
            double metres = network.PositionOf(from).MetresTo(network.PositionOf(to), network.Coordinates);
            time = (long)(MillisecondsPerMetreOffTheMap * Math.Round(metres));
        }

        known.Add((from, to), time);
        return time;
    }
}
