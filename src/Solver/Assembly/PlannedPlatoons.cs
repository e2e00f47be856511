using VppWorker.Solver.Admission;
using VppWorker.Solver.Model;
using VppWorker.Solver.Model.Forming;
using VppWorker.Solver.Plans;

namespace VppWorker.Solver.Assembly;

/// <summary>
/// Each trip's platoons once a plan's are fitted to the published ones, and runs that are too short are gone. A published platoon that
/// new trips join for a part of its way is cut into pieces.
/// </summary>
internal sealed class PlannedPlatoons : IRosteredTrips
{
    private readonly IReadOnlyList<Candidate> trips;
    private readonly IReadOnlyDictionary<string, Host> hosts;
    private readonly Dictionary<string, Candidate> newTrips;

    /// <summary>The platoons of every new trip, and of those published trips that the roster has touched.</summary>
    private readonly OrderedDictionary<string, IReadOnlyList<Platoon>> platoonsOf = new(StringComparer.Ordinal);

    /// <param name="formed">The platoons that the schedules allow. A member that is now to drive alone is left out.</param>
    /// <param name="trips">The new trips.</param>
    /// <param name="hosts">The published trips.</param>
    /// <param name="options">The limits on a platoon's size and time.</param>
    public PlannedPlatoons(
        List<Platoon> formed, IReadOnlyList<Candidate> trips, IReadOnlyDictionary<string, Host> hosts, PlanningOptions options)
    {
        this.trips = trips;
        this.hosts = hosts;
        newTrips = trips.ToDictionary(trip => trip.TripId, StringComparer.Ordinal);
        AddWhole(formed.FindAll(IsWhole));

        var roster = new PlatoonRoster(this);
        foreach (Platoon platoon in formed.FindAll(platoon => !IsWhole(platoon) && CountTakingPart(platoon) > 0))
            roster.Form(platoon, TakesPart, hosts.ContainsKey, options.SizeLimit);
        if (options.MinPlatoonTime > TimeSpan.Zero)
            DropShortRuns(roster, options.MinPlatoonTime);
    }

    public bool IsLoaded(string tripId) => newTrips.ContainsKey(tripId) || hosts.ContainsKey(tripId);

    public IReadOnlyList<Platoon> PlatoonsOf(string tripId) =>
        platoonsOf.TryGetValue(tripId, out IReadOnlyList<Platoon>? platoons) ? platoons : hosts[tripId].Platoons;

    public void SetPlatoons(string tripId, IReadOnlyList<Platoon> platoons) => platoonsOf[tripId] = platoons;

    public Schedule ScheduleOf(string tripId) => newTrips.GetValueOrDefault(tripId)?.Schedule ?? hosts[tripId].Schedule;

    public Role RoleOf(string tripId) => newTrips.GetValueOrDefault(tripId)?.Role ?? hosts[tripId].Role;

    /// <summary>Each platoon that has a new trip in it, with the first such trip, in order of those trips and their routes.</summary>
    public IEnumerable<ListedPlatoon> WithNewTrips()
    {
        for (int trip = 0; trip < trips.Count; trip++)
        {
            foreach (Platoon platoon in platoonsOf[trips[trip].TripId])
            {
                if (platoon.Members.First(member => newTrips.ContainsKey(member.TripId)).TripId == trips[trip].TripId)
                    yield return new ListedPlatoon(trip, platoon);
            }
        }
    }

    /// <summary>The published platoons that new trips have joined, and the pieces of them before and after those.</summary>
    public (List<Platoon> Replaced, List<Platoon> Remainders) ChangesToPublished()
    {
        List<Platoon> replaced =
        [
            .. WithNewTrips()
                .Where(each => hosts.ContainsKey(each.Platoon.Members[0].TripId))
                .SelectMany(each => Overlapping(hosts[each.Platoon.Members[0].TripId].Platoons, each.Platoon))
                .Distinct(PlatoonStretches.Comparer),
        ];
        IEnumerable<Platoon> pieces = replaced.SelectMany(platoon => Overlapping(PlatoonsOf(platoon.Members[0].TripId), platoon));
        return (replaced, [.. pieces.Where(IsAllPublished)]);
    }

    /// <summary>Those of a trip's platoons that share an edge with one that it leads.</summary>
    private static IEnumerable<Platoon> Overlapping(IReadOnlyList<Platoon> platoons, Platoon led)
    {
        string leader = led.Members[0].TripId;
        Range edges = led.EdgesOn(leader);
        return platoons.Where(platoon =>
            platoon.IndexOn(leader) < edges.End.Value && edges.Start.Value < platoon.EdgesOn(leader).End.Value);
    }

    private bool IsAllPublished(Platoon platoon) => !platoon.Members.Any(member => newTrips.ContainsKey(member.TripId));

    private bool TakesPart(string tripId) => newTrips.TryGetValue(tripId, out Candidate? trip) && trip.Role != Role.Neither;

    private bool IsWhole(Platoon platoon) => CountTakingPart(platoon) == platoon.Members.Count;

    private int CountTakingPart(Platoon platoon)
    {
        int count = 0;
        for (int place = 0; place < platoon.Members.Count; place++)
            count += TakesPart(platoon.Members[place].TripId) ? 1 : 0;
        return count;
    }

    /// <summary>Platoons of new trips alone touch nothing else, so they are filed all at once, by where they start on each route.</summary>
    private void AddWhole(List<Platoon> platoons)
    {
        Dictionary<string, Platoon?[]> startingAt =
            trips.ToDictionary(trip => trip.TripId, trip => new Platoon?[trip.Schedule.Edges.Length], StringComparer.Ordinal);
        foreach (Platoon platoon in platoons)
        {
            for (int place = 0; place < platoon.Members.Count; place++)
                startingAt[platoon.Members[place].TripId][platoon.Members[place].RouteIndex] = platoon;
        }

        foreach (Candidate trip in trips)
            platoonsOf.Add(trip.TripId, [.. startingAt[trip.TripId].OfType<Platoon>()]);
    }

    private void DropShortRuns(PlatoonRoster roster, TimeSpan least)
    {
        List<string> toCheck = [.. platoonsOf.Keys];
        while (toCheck.Count > 0)
        {
            roster.Unsettled.Clear();
            foreach (string tripId in toCheck)
                roster.LeaveShortRuns(tripId, least, platoon => hosts.ContainsKey(tripId) && WasPublished(platoon));
            toCheck = [.. roster.Unsettled.Order(StringComparer.Ordinal)];
        }

        // Two published platoons stay two, even if their members are the same: the plan must be able to say what it replaces.
        roster.MergeNeighbours(mayMerge: (first, next) => !WasPublished(first) || !StartsPublishedPlatoon(next));

        // Newcomers drive behind, so the second member is published only where the platoon was.
        bool WasPublished(Platoon platoon) => !newTrips.ContainsKey(platoon.Members[1].TripId);

        bool StartsPublishedPlatoon(Platoon platoon) => hosts.TryGetValue(platoon.Members[0].TripId, out Host? leader)
            && leader.Platoons.Exists(published => published.Members[0] == platoon.Members[0]);
    }
}

/// <summary>A platoon, and the number of the first new trip in it.</summary>
internal sealed record ListedPlatoon(int Trip, Platoon Platoon);
