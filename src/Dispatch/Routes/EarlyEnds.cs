using VppWorker.Dispatch.Forecasts;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Retiming;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;

namespace VppWorker.Dispatch.Routes;

/// <summary>Ends trips where their feeds last showed them, so that what they drove stays in the books and on the clock.</summary>
internal sealed class EarlyEnds(TripBook book, Rescheduling rescheduling, DateTimeOffset now)
{
    /// <summary>Returns those of some loaded trips that have ended, now or before. No feed has shown the others on the road.</summary>
    public async Task<HashSet<string>> EndAsync(IEnumerable<string> tripIds)
    {
        string[] assigned = [.. tripIds.Where(tripId => book.AssignmentOf(tripId) is not null)];
        JointForecast all = await rescheduling.ForecastAsync(assigned);
        HashSet<string> ended = [];
        foreach (Forecast trip in assigned.Select(tripId => all.Trips[tripId]))
        {
            bool isOnTheRoad = trip is { IsMeasured: true, Track.Departure: not null } && trip.Track.Spot > default(Spot);
            if (isOnTheRoad && !trip.Trip.HasArrived)
                End(trip, trip.Track!);
            if (isOnTheRoad || trip.Trip.HasArrived)
                ended.Add(trip.TripId);
        }

        await rescheduling.FinishAsync();
        return ended;
    }

    /// <summary>The track of a trip whose route ends where the vehicle is. Standing at a node comes after that end.</summary>
    private static Track Ended(Track track, Spot last) => last.Share == 0
        ? track with { Halts = [.. track.Halts.Where(halt => halt.Spot < last)], OverdueSince = null }
        : track with { Spot = new Spot(last.Index + 1), Since = track.At, Reached = [.. track.Reached, track.At], OverdueSince = null };

    private static Schedule Until(Schedule whole, Spot last)
    {
        int count = last.Share == 0 ? last.Index : last.Index + 1;
        double skippedAtEnd = count == whole.Edges.Length ? whole.Skipped.AtEnd : 0;
        double onRoute = 1 - skippedAtEnd - (last.Index == 0 ? whole.Skipped.AtStart : 0);
        return whole with
        {
            Edges = whole.Edges[..count],
            Skipped = new Skipped(whole.Skipped.AtStart, skippedAtEnd + (last.Share == 0 ? 0 : (1 - last.Share) * onRoute)),
            Waits = [.. whole.Waits.Where(wait => wait.RouteIndex < count)],
            Delays = [.. whole.Delays.Where(delay => delay.RouteIndex < last.Index)],
        };
    }

    private void End(Forecast trip, Track track)
    {
        Spot last = track.Spot.GetValueOrDefault();
        rescheduling.Repair.Roster.LeaveFrom(trip.TripId, last.Index);
        rescheduling.Repair.Roster.Unsettled.Add(trip.TripId);

        Schedule driven = Until(trip.Schedule, last);
        PlannedTrip route = trip.Trip.Trip with { Nodes = driven.NodesOf(..), SoloNodes = null, SkippedAtEnd = driven.Skipped.AtEnd };
        var told = new TripTimes(
            book.AssignmentOf(trip.TripId)! with { Trip = route },
            trip.Told.Duty.Amended(trip.Told.Duty.Request with { Unloading = TimeSpan.Zero }),
            driven,
            [.. trip.Told.Easing.Where(eased => eased.RouteIndex < last.Index)]);
        track = Ended(track, last) with { Estimates = [] };
        long time = Units.CeilingMilliseconds(now);
        book.Tracks.Put(trip.TripId, track);
        book.Put(new Forecast(told, track, book.Tracks.Roads, time, toldBy: time).Times.ToAssignment());

        // That settles what it has shared, and lets its partners find others.
        foreach (string tripId in trip.Trip.Partners().Where(id => book.AssignmentOf(id) is { HasArrived: false }).Append(trip.TripId))
            rescheduling.MarkInDoubt(tripId);
    }
}
