using System.Globalization;
using VppWorker.Dispatch.Forecasts;
using VppWorker.Dispatch.Pools;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Model.Forming;
using VppWorker.Solver.Plans;

namespace VppWorker.Dispatch.Retiming;

/// <summary>
/// Puts vehicles' new times into the book, and makes their platoons true again. A platoon is cut where its members were not or will not be
/// together, and formed where more can follow than do. One whose members only have other times stays, so that they need not all be told.
/// </summary>
internal sealed class Reseating(
    TripBook book, PlatoonRoster roster, JointForecast forecast, Dictionary<string, Vehicle> vehicles, Traffic traffic, int sizeLimit)
{
    /// <summary>The vehicles that are to be seated anew, each with the index in its route.</summary>
    private readonly HashSet<(Vehicle Vehicle, int Index)> unseated = [];

    /// <summary>The members of these vehicles' platoons that are coming apart.</summary>
    public IEnumerable<Vehicle> Parting(IEnumerable<Vehicle> judged) => PlatoonsOf(judged)
        .Where(platoon => PairsApart(platoon).Any())
        .SelectMany(platoon => MembersOn(platoon, 0), (_, member) => member.Vehicle);

    /// <summary>Returns those whose platoons have changed.</summary>
    /// <param name="moved">The vehicles that get other times.</param>
    /// <param name="concerned">Others whose platoons are to be judged too.</param>
    public List<Vehicle> Apply(Dictionary<Vehicle, TripTimes> moved, IEnumerable<Vehicle> concerned)
    {
        List<Vehicle> judged = [.. moved.Keys.Union(concerned).OrderBy(vehicle => vehicle.TripId, StringComparer.Ordinal)];
        UnseatThoseApart(PlatoonsOf(judged));
        foreach (Vehicle vehicle in judged.Where(moved.ContainsKey))
            UnseatNewCompanyOf(vehicle);

        // Whoever gets a revision anyway is told its times as they now stand.
        List<Vehicle> regrouped =
            [.. unseated.Select(seat => seat.Vehicle).Distinct().OrderBy(each => each.TripId, StringComparer.Ordinal)];
        foreach (Vehicle vehicle in regrouped.Where(vehicle => !ReferenceEquals(vehicle.Forecast.Times, vehicle.Forecast.Told)))
            moved.TryAdd(vehicle, vehicle.Forecast.Times);
        List<Piece> pieces = [.. regrouped.SelectMany(PiecesOf).OrderByDescending(Seniority)];
        foreach ((Vehicle vehicle, TripTimes times) in moved)
            Put(vehicle, times);

        foreach (Piece piece in pieces)
            roster.LeaveOn(piece.Vehicle.TripId, piece.Edges);
        foreach (Platoon platoon in pieces.GroupBy(piece => piece.Vehicle.Trip.NetworkId).SelectMany(onNetwork => Form([.. onNetwork])))
            roster.Add(platoon);
        foreach (Vehicle vehicle in judged.Union(regrouped))
            RestateTimesOf(vehicle, moved);
        return regrouped;
    }

    private static List<Platoon> PlatoonsOf(IEnumerable<Vehicle> vehicles) =>
        [.. vehicles.SelectMany(vehicle => vehicle.Trip.Platoons).Distinct(PlatoonStretches.Comparer)];

    private static Platoon? PlatoonOn(Passage passage) => passage.Vehicle.PlatoonOn(passage.Index);

    private static IEnumerable<(Passage One, Passage Other)> PairsOf(List<Passage> members) =>
        members.SelectMany((one, place) => members.Skip(place + 1).Select(other => (one, other)));

    private List<Passage> MembersOn(Platoon platoon, int edge) =>
    [
        .. forecast.MembersOf(platoon, edge)
            .Select(member => Passage.Of(vehicles[member.Trip.TripId], vehicles[member.Trip.TripId].Schedule, member.Index)),
    ];

    /// <summary>What a feed has shown is settled when one of the two arrives, which spares them many revisions.</summary>
    private IEnumerable<(Vehicle One, Vehicle Other)> PairsApart(Platoon platoon) => Enumerable.Range(0, platoon.EdgeCount())
        .SelectMany(edge => PairsOf(MembersOn(platoon, edge)))
        .Where(pair => forecast.IsExact || IsOpen(pair.One) || IsOpen(pair.Other))
        .Where(pair => !forecast.MayBeTogether(pair.One.OnEdge, pair.Other.OnEdge))
        .Select(pair => (pair.One.Vehicle, pair.Other.Vehicle));

    private static bool IsOpen(Passage passage) =>
        !passage.OnEdge.IsShown || passage.Vehicle.Forecast.Driven == passage.Vehicle.Forecast.EdgeCount;

    /// <summary>Two who are apart somewhere get no benefit of the doubt anywhere, or they would be parted edge by edge.</summary>
    private void UnseatThoseApart(List<Platoon> platoons)
    {
        HashSet<(Vehicle, Vehicle)> apart = [.. platoons.SelectMany(PairsApart)];
        foreach (List<Passage> members in platoons.SelectMany(platoon => Enumerable.Range(0, platoon.EdgeCount()), MembersOn))
        {
            if (!MaySitAsTheyDo(members) || PairsOf(members).Any(pair => IsApart(pair.One, pair.Other)))
                unseated.UnionWith(members.Select(member => (member.Vehicle, member.Index)));
        }

        bool IsApart(Passage one, Passage other) =>
            (apart.Contains((one.Vehicle, other.Vehicle)) || apart.Contains((other.Vehicle, one.Vehicle)))
            && !forecast.AreTogether(one.OnEdge, other.OnEdge);
    }

    /// <summary>A trip's roles may have changed. What it has begun to drive stays.</summary>
    private bool MaySitAsTheyDo(List<Passage> members) => members.Count == 0
        || members[0].Entry < forecast.Now
        || (members[0].Vehicle.Role.CanLead() && members.Skip(1).All(member => member.Vehicle.Role.CanFollow()));

    private void UnseatNewCompanyOf(Vehicle vehicle)
    {
        for (int index = vehicle.Forecast.Driven; index < vehicle.Standing.Edges.Length; index++)
        {
            UnseatIfMoreCanFollow(vehicle.MayJoinOn(index) ? traffic.TogetherWith(Passage.Of(vehicle, vehicle.Schedule, index)) : []);

            // Where it has left a full platoon, another may take its seat.
            if (unseated.Contains((vehicle, index)) && vehicle.Standing.Network == vehicle.Forecast.Told.Schedule.Network)
                UnseatIfMoreCanFollow(traffic.TogetherWith(Passage.Of(vehicle, vehicle.Forecast.Told.Schedule, index)));
        }
    }

    private void UnseatIfMoreCanFollow(List<Passage> together)
    {
        if (together.Count < 2)
            return;

        RoleCounts roles = together.Aggregate(default(RoleCounts), (counts, passage) => counts.Plus(passage.Vehicle.Role));
        int most = CostModel.Of(together[0].Vehicle.Trip.Terms).BestLineup(roles, freeSeats: 0, sizeLimit).Followers;
        int following = together.Count(passage => !unseated.Contains((passage.Vehicle, passage.Index))
            && PlatoonOn(passage) is { } platoon && platoon.Members[0].TripId != passage.Vehicle.TripId);
        if (following >= most)
            return;

        foreach (Passage passage in together)
        {
            List<Passage> members = PlatoonOn(passage) is { } platoon
                ? MembersOn(platoon, passage.Index - platoon.IndexOn(passage.Vehicle.TripId))
                : [passage];
            unseated.UnionWith(members.Select(member => (member.Vehicle, member.Index)));
        }
    }

    private void Put(Vehicle vehicle, TripTimes times)
    {
        Assignment current = book.AssignmentOf(vehicle.TripId)!;
        book.Put(times.ToAssignment() with { Platoons = current.Platoons, Replanning = false });
        roster.Unsettled.Add(vehicle.TripId);
    }

    private IEnumerable<Piece> PiecesOf(Vehicle vehicle)
    {
        bool[] isSeated = [.. Enumerable.Range(0, vehicle.Standing.Edges.Length).Select(index => !unseated.Contains((vehicle, index)))];
        return Runs.Unmarked(isSeated).Select(edges => new Piece(vehicle, edges));
    }

    /// <summary>Of equals the first leads, so whoever was there and led goes first.</summary>
    private int Seniority(Piece piece)
    {
        string tripId = piece.Vehicle.TripId;
        Platoon? last = piece.Vehicle.Trip.Platoons.LastOrDefault(platoon => platoon.IndexOn(tripId) <= piece.Edges.Start.Value);
        return last is null ? 0 : last.Members[0].TripId == tripId ? 2 : 1;
    }

    /// <summary>Each piece goes in as a trip of its own, named by its number.</summary>
    private IEnumerable<Platoon> Form(List<Piece> pieces)
    {
        Dictionary<Passage, long> groups = GroupsAmong(pieces.SelectMany(piece => piece.Passages));
        List<Candidate> candidates =
        [
            .. pieces.Select((piece, number) =>
                new Candidate(number.ToString(CultureInfo.InvariantCulture), piece.Vehicle.Schedule.Part(piece.Edges), piece.Vehicle.Role)
                {
                    Groups = [.. piece.Passages.Select(passage => groups[passage])],
                }),
        ];
        var costs = CostModel.Of(pieces[0].Vehicle.Trip.Terms);
        return PlatoonForming.Form(candidates[0].Schedule.Network, candidates, convoys: [], costs, sizeLimit)
            .Select(platoon => platoon with { Members = [.. platoon.Members.Select(OnWholeRoute)] });

        PlatoonMember OnWholeRoute(PlatoonMember member)
        {
            Piece piece = pieces[int.Parse(member.TripId, CultureInfo.InvariantCulture)];
            return new PlatoonMember(piece.Vehicle.TripId, piece.Edges.Start.Value + member.RouteIndex);
        }
    }

    /// <summary>Numbers the passages so that those with one number are all together.</summary>
    private Dictionary<Passage, long> GroupsAmong(IEnumerable<Passage> passages)
    {
        Dictionary<Passage, long> numbers = [];
        foreach (IGrouping<int, Passage> onEdge in passages.GroupBy(passage => passage.Edge))
        {
            List<Passage> group = [];
            foreach (Passage passage in onEdge.OrderBy(passage => passage.Exit).ThenBy(passage => passage.Entry))
            {
                if (!group.TrueForAll(other => forecast.AreTogether(passage.OnEdge, other.OnEdge)))
                    group.Clear();
                group.Add(passage);
                numbers.Add(passage, group.Count > 1 ? numbers[group[0]] : numbers.Count);
            }
        }

        return numbers;
    }

    /// <summary>A platoon gets other times, and so another id, only when that costs none of its members a revision.</summary>
    private void RestateTimesOf(Vehicle vehicle, Dictionary<Vehicle, TripTimes> moved)
    {
        foreach (Platoon platoon in book.AssignmentOf(vehicle.TripId)!.Platoons)
        {
            Platoon restated = PlatoonStretches.Along(vehicle.Schedule, platoon.EdgesOn(vehicle.TripId), platoon.Members);
            bool isFree = platoon.Members.All(member => vehicles.GetValueOrDefault(member.TripId) is { } own && moved.ContainsKey(own));
            if (isFree && !restated.IsSameAs(platoon))
                roster.Restate(platoon, restated);
        }
    }

    private sealed record Piece(Vehicle Vehicle, Range Edges)
    {
        public IEnumerable<Passage> Passages => Enumerable.Range(Edges.Start.Value, Edges.End.Value - Edges.Start.Value)
            .Select(index => Passage.Of(Vehicle, Vehicle.Schedule, index));
    }
}
