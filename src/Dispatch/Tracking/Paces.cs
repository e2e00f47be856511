using VppWorker.Dispatch.Pools;
using VppWorker.Solver.Model;

namespace VppWorker.Dispatch.Tracking;

/// <summary>Tells from a vehicle's speed what is its own pace, and what is the traffic's. Times are milliseconds.</summary>
internal static class Paces
{
    /// <summary>A vehicle's pace is that of about so much driving.</summary>
    private const double MemoryOfPace = 3_600_000;

    /// <summary>The traffic that it is in is judged by about so much.</summary>
    private const double MemoryOfEdge = 300_000;

    /// <summary>What the noise of two positions can add to the time between them.</summary>
    private const double Noise = 5_000;

    /// <summary>A vehicle that is no further behind its times than this is keeping to them.</summary>
    private const double OnSchedule = 15_000;

    /// <summary>Driving that is slower than a vehicle's pace by more than this share is seldom its own, and weighs so little.</summary>
    private const double Unsteady = 0.03, WeightOfSlow = 0.1;

    /// <summary>Whether some driving was slower than any easing off.</summary>
    public static bool IsJam(this Pace pace) => pace.Network > 0 && pace.Taken > Easing.Longest((long)pace.Network) + Noise;

    /// <param name="track">The track, at the end of the driving.</param>
    /// <param name="told">The trip, with the times that its driver has.</param>
    /// <param name="map">Its route.</param>
    /// <param name="roads">Gets how slow the edges were.</param>
    /// <param name="from">Where the driving began.</param>
    /// <param name="seen">The driving, in which there was no halt.</param>
    public static Track Learn(Track track, TripTimes told, RouteMap map, SlowRoads roads, Spot from, Pace seen)
    {
        Spot to = track.Spot.GetValueOrDefault();

        // No truck is that fast: a position has jumped.
        if (seen.Network <= 0 || seen.Taken + Noise < Gap.LeastShareOfTime * seen.Network)
            return track with { OnEdge = default };

        // Driving that spans two long edges does not say which of them was slow.
        Pace onEdge = from.Index == to.Index ? track.OnEdge.Then(seen, MemoryOfEdge) : default;
        Pace shown = from.Index == to.Index ? onEdge : seen;
        foreach ((int index, double share) in RouteMap.PiecesBetween(from, to))
        {
            if (from.Index == to.Index || share >= 0.5)
                roads.Add(new RoadSeen(told.Trip.NetworkId, told.Schedule.Edges[index], track.At, shown.IsJam() ? shown.Slowness : 1));
        }

        // With a platoon ahead, a driver keeps to the times given, and so shows the vehicle's own pace only when behind them.
        bool isFree = to.Index >= told.Trip.Platoons.AloneFrom(told.Trip.TripId) || track.At > map.PlannedAt(to) + OnSchedule;
        bool isOwn = isFree && !seen.IsJam() && !shown.IsJam() && told.Easing.On(from.Index) == TimeSpan.Zero;

        // Much holds a vehicle back and nothing pushes it, so its pace is learnt sooner from fast driving than from slow.
        double weight = shown.Slowness > track.Pace.Slowness + Unsteady ? WeightOfSlow : 1;
        Pace pace = isOwn ? track.Pace.Then(new Pace(weight * seen.Network, weight * seen.Taken), MemoryOfPace) : track.Pace;
        return track with { Latest = seen, OnEdge = onEdge, Pace = pace };
    }
}
