using VppWorker.Solver.Plans;
using static VppWorker.Solver.Admission.TripRefusal;

namespace VppWorker.Solver.Admission.Tours;

/// <summary>The legs of one vehicle that can all be driven, in order, each alone and as soon as it can be.</summary>
internal sealed class Tour
{
    /// <summary>An arrival that no way makes.</summary>
    private const long Fastest = long.MinValue;

    private readonly List<TimedLeg> legs = [];

    /// <summary>Legs that do not fit, although no leg can be rejected for it.</summary>
    private readonly HashSet<TourLeg> excused = [];

    /// <summary>By leg, when it must arrive for the sake of the next. Empty while all can take their cheapest ways.</summary>
    private readonly Dictionary<string, long> hurry = [];

    public Tour(IReadOnlyList<TourLeg> unordered, LegTiming timing)
    {
        List<TourLeg> ordered = TourOrder.Of(unordered);
        if (TryCheapestWays(ordered, timing))
            return;

        DropLegsThatCannotFit(ordered, timing);
        if (TryCheapestWays(ordered, timing))
            return;

        // The legs fit on their fastest ways. Each may take a cheaper one, as far as that leaves the later ones time.
        hurry = TourSlack.AllForEach(this).ToDictionary(journey => journey.Id, journey => journey.Latest);
        if (!TryCheapestWays(ordered, timing))
            hurry = ordered.ToDictionary(leg => leg.Id, _ => Fastest);
    }

    public IReadOnlyList<TimedLeg> Legs => legs;

    public List<RejectedTrip> Rejected { get; } = [];

    /// <summary>The published legs that a leg would have needed to move.</summary>
    public List<string> InTheWay { get; } = [];

    private long HurryOf(TourLeg leg) => hurry.GetValueOrDefault(leg.Id, long.MaxValue);

    public bool Allows(TimedLeg timed) => timed.Fits || excused.Contains(timed.Leg);

    /// <summary>Whether a tour that ends in one way takes more rests or allowances than one that ends in another.</summary>
    public static bool AsksMoreOfTheDriver(TimedLeg last, TimedLeg other)
    {
        return last.Timeline.End.Clock.AllowancesLeft < other.Timeline.End.Clock.AllowancesLeft || RestsOf(last) > RestsOf(other);

        static int RestsOf(TimedLeg leg) => leg.Timeline.EntriesAfter(0).Count(entry => entry.Activity == DriverActivity.Rest);
    }

    /// <summary>The leg at an index, alone and as soon as it can be after other times of the one before.</summary>
    public TimedLeg Soonest(int index, TimedLeg? previous, LegTiming timing) =>
        timing.Soonest(legs[index].Leg, previous, HurryOf(legs[index].Leg), legs[index].Journey?.Latest);

    private static RejectedTrip Rejection(TourLeg rejected, TimedLeg late, TimedLeg previous)
    {
        if (late.Leg == rejected && TripTiming.WeeklyLimit(late.Duty, late.Journey!.Solo.Driving) is { } overTheWeek)
            return overTheWeek.For(rejected.Id);

        string? vehicle = rejected.Duty.Request.VehicleId;
        const string Fix = "Move one of the trips, or use another vehicle.";
        string other = late.Leg == rejected ? previous.Leg.Id : late.Leg.Id;
        string detail = $"After '{previous.Leg.Id}' it is ready at {Time(late.Ready)} for '{late.Leg.Id}', {Trouble(late)}";
        FormattableString cause = $"vehicleId: '{vehicle}' also drives '{other}'. {detail}.";
        return new TripRefusal(RejectionReason.VehicleConflict, cause, Fix).For(rejected.Id);
    }

    private static string Trouble(TimedLeg late)
    {
        string hours = late.Journey?.Solo.Elapsed > late.Journey?.Solo.Driving ? " within the driver's hours" : "";
        if (late.Journey is { } journey && late.Arrival > journey.Latest)
            return $"too late to arrive by {Time(journey.Latest)}{hours}";
        return $"which leaves at {Time(late.Departure)}{(late.Departure < late.Ready ? "" : ", and the driver would run out of hours")}";
    }

    private bool TryCheapestWays(List<TourLeg> ordered, LegTiming timing)
    {
        List<TimedLeg> cheapest = [];
        foreach (TourLeg leg in ordered)
        {
            TimedLeg? previous = cheapest.LastOrDefault();
            TimedLeg timed = timing.Soonest(leg, previous, HurryOf(leg));
            if (!Allows(timed))
                return false;
            cheapest.Add(timed);
        }

        legs.Clear();
        legs.AddRange(cheapest);
        return true;
    }

    private void DropLegsThatCannotFit(List<TourLeg> ordered, LegTiming timing)
    {
        while (legs.Count < ordered.Count)
        {
            TimedLeg? previous = legs.LastOrDefault();
            TimedLeg timed = timing.Soonest(ordered[legs.Count], previous, Fastest);
            legs.Add(timed);
            if (previous is null || timed.Fits)
                continue;

            List<TourLeg> involved = LegsThatTheLastDependsOn();
            if (involved.Exists(leg => leg.Published is null) && involved.Find(leg => leg.Published is not null) is { } published)
                InTheWay.Add(published.Id);
            TourLeg? dropped = involved.Find(leg => leg.IsNew) ?? involved.Find(leg => leg.Published is null && !leg.MayBeLate);
            if (dropped is null)
            {
                excused.Add(timed.Leg);
                continue;
            }

            Rejected.Add(Rejection(dropped, timed, previous));
            int place = ordered.IndexOf(dropped);
            ordered.RemoveAt(place);
            legs.RemoveRange(place, legs.Count - place);
        }
    }

    /// <summary>The last leg, the one before it, and so on back to one that could start as if it were the first.</summary>
    private List<TourLeg> LegsThatTheLastDependsOn()
    {
        int first = legs.Count - 2;
        while (first > 0 && legs[first].IsHeldUp)
            first--;
        return [.. legs[first..].Select(timed => timed.Leg).Reverse()];
    }
}
