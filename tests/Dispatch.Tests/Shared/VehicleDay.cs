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
        Queue<int> stating = new(StatingLegs().Where(leg => StatedAt(leg) <= time));
        var clock = new Tachograph(legs[0].Law);
        int lastToState = -1;
        foreach ((int index, Leg leg) in legs.Index())
        {
            // From a leg's statement on, the driver is under that leg's law.
            clock = index > lastToState ? clock.Under(leg.Law) : clock;
            foreach (var entry in leg.Trip.Timeline.Where(entry => entry.Start <= time))
            {
                (DateTimeOffset from, DateTimeOffset until) = (entry.Start, new[] { entry.End, time }.Min());
                while (stating.TryPeek(out int next) && StatedAt(next) is var stated && stated <= until)
                {
                    clock = stated > from ? clock.Do(entry.Activity, stated - from) : clock;
                    clock = clock.Under(legs[next].Law).Told(legs[next].Request).Idle(stated < from ? from - stated : TimeSpan.Zero);
                    from = new[] { from, stated }.Max();
                    lastToState = stating.Dequeue();
                }

                clock = until > from ? clock.Do(entry.Activity, until - from) : clock;
            }
        }

        return clock;
    }

    private DateTimeOffset StatedAt(int leg) => legs[leg].Request.EarliestDeparture!.Value;

    /// <summary>What a leg states of its driver holds at its earliest departure, whatever an earlier leg says of later times.</summary>
    private List<int> StatingLegs()
    {
        List<int> stating = [];
        foreach (int leg in Enumerable.Range(0, legs.Count).Where(leg => legs[leg].Request is not { Driver: null, Allowances: null }))
        {
            stating.RemoveAll(earlier => StatedAt(earlier) > StatedAt(leg));
            stating.Add(leg);
        }

        return stating;
    }
}
