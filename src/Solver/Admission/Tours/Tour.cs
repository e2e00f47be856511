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

    public long HurryOf(TourLeg leg) => hurry.GetValueOrDefault(leg.Id, long.MaxValue);

    public bool Allows(TimedLeg timed, TimedLeg? previous) => LegTiming.Fits(timed, previous) || excused.Contains(timed.Leg);

    /// <summary>Each leg with the drive that a plan gives it; null if the vehicle or its driver could not do that.</summary>
    public List<TimedLeg>? AsPlanned(IReadOnlyDictionary<string, PlannedTrip> plan, LegTiming timing)
    {
        List<TimedLeg> driven = [];
        foreach (TourLeg leg in legs.Select(timed => timed.Leg))
        {
            TimedLeg? previous = driven.LastOrDefault();
            TimedLeg timed = timing.AsDriven(leg, previous, leg.Published ?? Drive.Of(plan[leg.Id]));
            if (!Allows(timed, previous))
                return null;
            driven.Add(timed);
        }

        return driven;
    }

    private static RejectedTrip Rejection(TourLeg rejected, TimedLeg late, TimedLeg previous)
    {
        string? vehicle = rejected.OnItsOwn!.Placed.Trip.VehicleId;
        const string Fix = "Move one of the trips, or use another vehicle.";
        string other = late.Leg == rejected ? previous.Leg.Id : late.Leg.Id;
        string ready = Time(Math.Min(late.Ready.GetValueOrDefault().Time, TripTiming.EndOfTime));
        string detail = $"After '{previous.Leg.Id}' it is ready at {ready} for '{late.Leg.Id}', {Trouble(late)}";
        FormattableString cause = $"vehicleId: '{vehicle}' also drives '{other}'. {detail}.";
        return new TripRefusal(RejectionReason.VehicleConflict, cause, Fix).For(rejected.Id);
    }

    private static string Trouble(TimedLeg late)
    {
        if (late.Journey is { } journey)
        {
            string hours = late.CarriesClock ? " within the driver's hours" : "";
            return $"too late to arrive by {Time(journey.Latest)}{hours}";
        }

        string hindrance = late.Drive.Departure < late.Ready?.Time ? "" : ", and the driver would run out of hours";
        return $"which leaves at {Time(late.Drive.Departure)}{hindrance}";
    }

    private bool TryCheapestWays(List<TourLeg> ordered, LegTiming timing)
    {
        List<TimedLeg> cheapest = [];
        foreach (TourLeg leg in ordered)
        {
            TimedLeg? previous = cheapest.LastOrDefault();
            TimedLeg timed = timing.Soonest(leg, previous, HurryOf(leg));
            if (!Allows(timed, previous))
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
            if (previous is null || LegTiming.Fits(timed, previous))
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
        while (first > 0 && (legs[first].IsPushedBack || legs[first].CarriesClock))
            first--;
        return [.. legs[first..].Select(timed => timed.Leg).Reverse()];
    }
}
