using System.Globalization;
using VppWorker.Dispatch.Pools;
using VppWorker.Solver;
using VppWorker.Solver.Model;
using VppWorker.Solver.Model.Forming;
using VppWorker.Solver.Plans;

namespace VppWorker.Dispatch.Retiming;

/// <summary>
/// Puts vehicles' new times into the book. They leave their platoons on every edge whose times have changed, and platoons are formed
/// anew among all who are together there now. Other platoons stay as they are.
/// </summary>
internal sealed class Reseating(TripBook book, PlatoonRoster roster, Traffic traffic, int sizeLimit)
{
    /// <summary>For each vehicle, the indexes of its route at which it is to be seated anew.</summary>
    private readonly Dictionary<Vehicle, SortedSet<int>> unseated = [];

    public async Task ApplyAsync(Dictionary<Vehicle, TripTimes> moved)
    {
        await book.LoadPartnersAsync(moved.Keys.Select(vehicle => vehicle.TripId));
        foreach ((Vehicle vehicle, TripTimes times) in moved.OrderBy(each => each.Key.TripId, StringComparer.Ordinal))
            Move(vehicle, times);

        await book.LoadAsync(unseated.Keys.Select(vehicle => vehicle.TripId));
        await book.LoadPartnersAsync(unseated.Keys.Select(vehicle => vehicle.TripId));
        List<Piece> pieces = [.. unseated.OrderBy(each => each.Key.TripId, StringComparer.Ordinal).SelectMany(PiecesOf)];

        // Of equals the first leads, so whoever was there and led goes first.
        pieces = [.. pieces.OrderByDescending(Seniority)];
        foreach (Piece piece in pieces)
            roster.LeaveOn(piece.Vehicle.TripId, piece.Edges);
        foreach (Platoon platoon in Form(pieces))
            roster.Add(platoon);
    }

    private static IEnumerable<Piece> PiecesOf(KeyValuePair<Vehicle, SortedSet<int>> unseated)
    {
        bool[] isSeated = [.. Enumerable.Range(0, unseated.Key.Standing.Edges.Length).Select(index => !unseated.Value.Contains(index))];
        return Runs.Unmarked(isSeated).Select(edges => new Piece(unseated.Key, edges));
    }

    private void Move(Vehicle vehicle, TripTimes times)
    {
        Schedule old = book.ScheduleOf(book.AssignmentOf(vehicle.TripId)!);
        bool[] stays = new bool[old.Edges.Length];
        for (int index = 0; index < stays.Length; index++)
        {
            Passage before = Passage.Of(vehicle, old, index);
            Passage after = Passage.Of(vehicle, vehicle.Schedule, index);
            stays[index] = before == after && vehicle.Role != Role.Neither;
            if (stays[index])
                continue;

            if (vehicle.MayJoinOn(index))
                Unseat(traffic.TogetherWith(after));

            // Those whom it leaves close ranks by themselves, unless some of them had no seat or may not take every place.
            List<Passage> left = traffic.TogetherWith(before);
            if (left.Count >= sizeLimit || left.Exists(other => other.Vehicle.Role != Role.Either))
                Unseat(left);
        }

        foreach (Range edges in Runs.Unmarked(stays))
            roster.LeaveOn(vehicle.TripId, edges);
        book.Put(times.ToAssignment() with { Platoons = book.AssignmentOf(vehicle.TripId)!.Platoons, Replanning = false });
        roster.Unsettled.Add(vehicle.TripId);
    }

    private void Unseat(List<Passage> together)
    {
        if (together.Count < 2)
            return;
        foreach (Passage passage in together)
        {
            unseated.TryAdd(passage.Vehicle, []);
            unseated[passage.Vehicle].Add(passage.Index);
        }
    }

    private int Seniority(Piece piece)
    {
        string tripId = piece.Vehicle.TripId;
        Platoon? last = book.AssignmentOf(tripId)!.Platoons.LastOrDefault(platoon => platoon.IndexOn(tripId) <= piece.Edges.Start.Value);
        return last is null ? 0 : last.Members[0].TripId == tripId ? 2 : 1;
    }

    /// <summary>Each piece goes in as a trip of its own, named by its number.</summary>
    private IEnumerable<Platoon> Form(List<Piece> pieces)
    {
        if (pieces.Count == 0)
            return [];

        List<Candidate> candidates =
        [
            .. pieces.Select((piece, number) =>
                new Candidate(number.ToString(CultureInfo.InvariantCulture), piece.Vehicle.Schedule.Part(piece.Edges), piece.Vehicle.Role)),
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

    private sealed record Piece(Vehicle Vehicle, Range Edges);
}
