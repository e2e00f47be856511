using VppWorker.Dispatch.Pools;
using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Timing;

namespace VppWorker.Dispatch.Repairs;

/// <summary>
/// Finds trips that all wait for nothing. For a trip to arrive sooner, it must cut a wait short, and then so must everyone with whom
/// it drives after that wait, and so on. If each of them has a wait to cut, nobody is what the others wait for.
/// </summary>
/// <param name="book">The trips.</param>
/// <param name="isMovable">Whether a trip may still be planned again.</param>
internal sealed class CommonWait(TripBook book, Func<Assignment, bool> isMovable)
{
    /// <summary>The time to be gained must be more than this for each partner that would be disturbed.</summary>
    private static readonly TimeSpan WorthPerPartner = TimeSpan.FromSeconds(1);

    /// <summary>A wait at a stop with less to spare is passed over, so that it does not hide a longer one before it.</summary>
    private static readonly TimeSpan LeastAtStop = TimeSpan.FromMinutes(1);

    /// <summary>The trip and all who would have to drive sooner with it; nobody if one of them cannot.</summary>
    public async Task<List<string>> FindAsync(Assignment first)
    {
        Dictionary<string, int> soonerFrom = [];
        TimeSpan gain = TimeSpan.MaxValue;
        List<RoutePlace> mustBeSooner = [new(first, first.Trip.Nodes.Count - 1)];
        while (mustBeSooner.Count > 0)
        {
            List<RoutePlace> cuts = [];
            foreach ((Assignment trip, int index) in mustBeSooner)
            {
                if (soonerFrom.TryGetValue(trip.TripId, out int from) && from <= index)
                    continue;

                (int waitIndex, TimeSpan spare) = LastWaitToCut(trip, index);
                soonerFrom[trip.TripId] = waitIndex;
                cuts.Add(new RoutePlace(trip, waitIndex));
                if (spare < gain)
                    gain = spare;
            }

            if (gain <= WorthPerPartner * (soonerFrom.Count - 1))
                return [];

            await book.LoadPartnersAsync(cuts.Select(cut => cut.Trip.TripId));
            mustBeSooner = [.. cuts.SelectMany(PartnersAfter)];
        }

        return [.. soonerFrom.Keys];
    }

    /// <summary>The last wait up to an index of the route that has time to spare, or else the origin.</summary>
    private (int RouteIndex, TimeSpan Spare) LastWaitToCut(Assignment trip, int index)
    {
        if (!isMovable(trip))
            return (0, TimeSpan.Zero);

        Wait? atStop = trip.Trip.Waits.LastOrDefault(wait => wait.RouteIndex <= index && trip.Trip.SpareOf(wait) >= LeastAtStop);
        return atStop is null ? (0, trip.Trip.SpareBetween(trip.ReadyAt, trip.Departure)) : (atStop.RouteIndex, trip.Trip.SpareOf(atStop));
    }

    /// <summary>Who drives with a trip from some place on, each with the place in its own route from which it does.</summary>
    private IEnumerable<RoutePlace> PartnersAfter(RoutePlace place)
    {
        foreach (Platoon platoon in place.Trip.Platoons)
        {
            int edgesBefore = Math.Max(0, place.Index - platoon.IndexOn(place.Trip.TripId));
            if (edgesBefore >= platoon.EdgeCount())
                continue;

            foreach (PlatoonMember member in platoon.Members)
            {
                if (book.AssignmentOf(member.TripId) is { } partner)
                    yield return new RoutePlace(partner, member.RouteIndex + edgesBefore);
            }
        }
    }

    private readonly record struct RoutePlace(Assignment Trip, int Index);
}
