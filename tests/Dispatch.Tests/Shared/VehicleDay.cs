using VppWorker.Solver.Trips;
using VppWorker.Tests.Shared;

namespace VppWorker.Dispatch.Tests.Shared;

/// <summary>A revision of a trip, with what was asked for and the law that it was planned under.</summary>
internal sealed record Leg(SeenTrip Trip, Trip Request, Law? Law);

/// <summary>Follows a driver through the timelines of a vehicle's legs, of which the last is the one in question.</summary>
internal sealed class VehicleDay(IReadOnlyList<Leg> legs)
{
    public Leg Last => legs[^1];

    /// <summary>The driver at a time of the last leg. Only what its timelines call a break or a rest counts as one.</summary>
    public Tachograph At(DateTimeOffset time)
    {
        Queue<Trip> statements = new(Statements().Where(request => request.EarliestDeparture <= time));
        var clock = new Tachograph(legs[0].Law);
        foreach (Leg leg in legs)
        {
            clock = clock.Under(leg.Law);
            foreach (var entry in leg.Trip.Timeline.Where(entry => entry.Start <= time))
            {
                (DateTimeOffset from, DateTimeOffset until) = (entry.Start, new[] { entry.End, time }.Min());
                while (statements.TryPeek(out Trip? request) && request.EarliestDeparture is { } stated && stated <= until)
                {
                    clock = stated > from ? clock.Do(entry.Activity, stated - from).Told(request) : clock.Told(request).Idle(from - stated);
                    from = new[] { from, stated }.Max();
                    statements.Dequeue();
                }

                clock = until > from ? clock.Do(entry.Activity, until - from) : clock;
            }
        }

        return clock;
    }

    /// <summary>What a leg states of its driver holds at its earliest departure, whatever an earlier leg says of later times.</summary>
    private List<Trip> Statements()
    {
        List<Trip> stated = [];
        foreach (Trip request in legs.Select(leg => leg.Request).Where(request => request is not { Driver: null, Allowances: null }))
        {
            stated.RemoveAll(earlier => earlier.EarliestDeparture > request.EarliestDeparture);
            stated.Add(request);
        }

        return stated;
    }
}
