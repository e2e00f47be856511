using VppWorker.Dispatch.Pools;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;

namespace VppWorker.Dispatch.Repairs;

/// <summary>
/// Takes trips out of platoons and puts newcomers into them, always for all members at once, so that they agree.
/// The partners of each trip that it is given must be loaded.
/// </summary>
internal sealed class PlatoonEditor(TripBook book)
{
    private readonly HashSet<string> unmerged = [];

    /// <summary>The trips that have lost a partner, or whose place has changed. Their costs and shares are out of date.</summary>
    public HashSet<string> Unsettled { get; } = [];

    /// <summary>
    /// Ends the trip's platoons, but for the edges that it has driven by <paramref name="drivenUntil"/>. The next in line leads.
    /// </summary>
    public void Leave(Assignment trip, DateTimeOffset drivenUntil)
    {
        RoadNetwork network = book.NetworkOf(trip);
        foreach (Platoon platoon in book.AssignmentOf(trip.TripId)!.Platoons)
        {
            Unsettled.UnionWith(MembersOf(platoon).Select(member => member.TripId));
            int driven = platoon.EdgesDrivenBy(drivenUntil, network), edges = platoon.EdgeCount();
            if (driven == edges)
                continue;

            List<Platoon> pieces = driven > 0 ? [platoon.Slice(0, driven, network)] : [];
            Platoon ahead = platoon.Slice(driven, edges, network);
            if (ahead.Members.Count > 2)
                pieces.Add(ahead.WithMembers(ahead.Members.Where(member => member.TripId != trip.TripId)));
            Replace([platoon], pieces);
        }
    }

    /// <summary>
    /// Forms a platoon of a plan, as far as it still can be. Since the solve, members may have gone, and the published ones may drive
    /// in other platoons than the plan saw; the newcomers fall in behind wherever there is a seat.
    /// </summary>
    public void Form(Platoon planned, Func<string, bool> isNew, Func<string, bool> isStillPublished, int sizeLimit)
    {
        string[] newcomers = [.. planned.Members.Select(member => member.TripId).Where(isNew)];
        string[] published = [.. planned.Members.Select(member => member.TripId).Where(isStillPublished)];
        bool isWhole = newcomers.Length + published.Length == planned.Members.Count;
        if (!isWhole)
            Unsettled.UnionWith(newcomers);
        if (newcomers.Length > 0 && published.Length > 0)
            FallIn(planned, book.AssignmentOf(published[0])!, newcomers, sizeLimit);
        else if (newcomers.Length > 1)
            Replace([], [isWhole ? planned : planned.WithMembers(planned.Members.Where(member => isNew(member.TripId)))]);
    }

    /// <summary>Makes each platoon a longest stretch again: joins neighbours that now have the same members.</summary>
    public void MergeNeighbours()
    {
        foreach (string tripId in unmerged.Order(StringComparer.Ordinal).ToList())
        {
            for (int i = 1; book.AssignmentOf(tripId)?.Platoons is { } platoons && i < platoons.Count; i++)
            {
                (Platoon first, Platoon next) = (platoons[i - 1], platoons[i]);
                if (!first.GoesOnAs(next) || !first.Members.All(member => book.IsLoaded(member.TripId)))
                    continue;
                if (first.Members[0].TripId != next.Members[0].TripId)
                    Unsettled.UnionWith(MembersOf(next).Select(member => member.TripId));
                Replace([first, next], [first.Then(next)]);
                i--;
            }
        }

        unmerged.Clear();
    }

    private void FallIn(Platoon planned, Assignment anchor, string[] newcomers, int sizeLimit)
    {
        RoadNetwork network = book.NetworkOf(anchor);
        int start = planned.IndexOn(anchor.TripId), end = start + planned.EdgeCount(), reached = start;
        foreach (Platoon current in anchor.Platoons)
        {
            int first = current.IndexOn(anchor.TripId), from = Math.Max(first, start), to = Math.Min(first + current.EdgeCount(), end);
            if (from >= to)
                continue;
            if (reached < from)
                Replace([], [Behind([new(anchor.TripId, reached)], reached, from)]);
            List<Platoon> pieces = [Behind(current.Slice(from - first, to - first, network).Members, from, to)];
            if (first < from)
                pieces.Add(current.Slice(0, from - first, network));
            if (to < first + current.EdgeCount())
                pieces.Add(current.Slice(to - first, current.EdgeCount(), network));
            Replace([current], pieces);
            reached = to;
        }

        if (reached < end)
            Replace([], [Behind([new(anchor.TripId, reached)], reached, end)]);

        Platoon Behind(IReadOnlyList<PlatoonMember> ahead, int from, int to)
        {
            int seats = Math.Max(0, sizeLimit - ahead.Count);
            if (seats < newcomers.Length)
                Unsettled.UnionWith(newcomers);
            Platoon part = planned.Slice(from - start, to - start, network);
            return part.WithMembers([.. ahead, .. part.Members.Where(member => newcomers.Contains(member.TripId)).Take(seats)]);
        }
    }

    private void Replace(Platoon[] old, List<Platoon> pieces)
    {
        // A platoon of the past may name a trip that has since been cancelled, or even been sent again. It is no longer a member.
        HashSet<string> gone =
            [.. old.SelectMany(platoon => platoon.Members.Select(m => m.TripId).Except(MembersOf(platoon).Select(m => m.TripId)))];
        foreach (string tripId in old.Concat(pieces).SelectMany(platoon => platoon.Members).Select(member => member.TripId).Except(gone))
        {
            Assignment trip = book.AssignmentOf(tripId)!;
            IEnumerable<Platoon> platoons = trip.Platoons
                .Where(platoon => !Array.Exists(old, other => other.Id == platoon.Id))
                .Concat(pieces.Where(piece => piece.Has(tripId)));
            book.Put(trip with { Platoons = [.. platoons.OrderBy(platoon => platoon.IndexOn(tripId))] });
            unmerged.Add(tripId);
        }
    }

    private IEnumerable<Assignment> MembersOf(Platoon platoon) => platoon.Members
        .Select(member => book.AssignmentOf(member.TripId))
        .OfType<Assignment>()
        .Where(trip => trip.Platoons.Any(own => own.Id == platoon.Id));
}
