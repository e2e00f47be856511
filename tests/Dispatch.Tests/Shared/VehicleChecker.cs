using VppWorker.Solver;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Tests.Shared;

namespace VppWorker.Dispatch.Tests.Shared;

/// <summary>Checks that each vehicle's timelines make one day without gaps, and holds each leg to the <see cref="HoursChecker"/>.</summary>
internal sealed class VehicleChecker(Sent sent, Func<SeenTrip, PlanningOptions> optionsOf, TimeSpan notice)
{
    /// <summary>By trip, the last revision that was checked, after the legs that came before it then.</summary>
    private readonly Dictionary<string, string> checkedAfter = [];

    /// <param name="network">The roads.</param>
    /// <param name="trips">The current trips of one vehicle.</param>
    /// <param name="cancelled">Its trips that were cancelled. One that was on its way still binds the next.</param>
    public void Check(RoadNetwork network, IEnumerable<SeenTrip> trips, IEnumerable<SeenTrip> cancelled)
    {
        SeenTrip[] inOrder = [.. trips.OrderBy(trip => trip.Departure).ThenBy(trip => trip.Arrival)];
        foreach (SeenTrip trip in inOrder)
            Timelines.AssertTrueTo(trip.TripId, trip.Timeline, trip.Nodes, trip.Departure, trip.Arrival, trip.Waits, trip.Delays.Count > 0);
        foreach ((SeenTrip first, SeenTrip next) in inOrder.Zip(inOrder.Skip(1)))
            Assert.True(first.Timeline[^1].End <= next.Timeline[0].Start, $"{next.VehicleId} is booked twice: {first}, then {next}");

        List<Leg> legs = [];
        foreach (SeenTrip trip in inOrder)
        {
            SeenTrip? before = legs.LastOrDefault()?.Trip;

            // Nothing is known of the driver's hours after a leg that was cancelled on its way.
            bool followsOn = before?.Timeline[^1].End == trip.Timeline[0].Start;
            if ((!followsOn && cancelled.Any(other => other.Departure < trip.Departure)) || sent.RequestOf(trip) is not { } request)
                return;

            Assert.True(followsOn || before is null, $"{trip.VehicleId} has a gap between {before} and {trip}");
            Assert.True((before?.Nodes[^1] ?? trip.Nodes[0]) == trip.Timeline[0].From, $"{trip.TripId} starts elsewhere: {trip}");
            Assert.True(before is null || trip.BeforeDeparture.TimeOf(DriverActivity.Work) >= request.Loading, $"{trip} is not loaded");
            Assert.Equal(request.Unloading, trip.Timeline.Where(entry => entry.Start >= trip.Arrival).TimeOf(DriverActivity.Work));

            legs.Add(new Leg(trip, request, Law.Of(optionsOf(trip).DriverRules)));
            string revisions = string.Join(' ', legs.Select(leg => $"{leg.Trip.TripId}:{leg.Trip.Revision}"));
            if (checkedAfter.GetValueOrDefault(trip.TripId) != revisions)
                new HoursChecker(new VehicleDay([.. legs]), network, optionsOf(trip), sent, notice).Check();
            checkedAfter[trip.TripId] = revisions;
        }
    }
}
