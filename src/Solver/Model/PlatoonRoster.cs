using VppWorker.Solver.Plans;

namespace VppWorker.Solver.Model;

/// <summary>The trips whose platoons a <see cref="PlatoonRoster"/> edits.</summary>
internal interface IRosteredTrips
{
    /// <summary>Whether the other members can answer for this trip. A pool's trips are loaded only as they are needed.</summary>
    bool IsLoaded(string tripId);

    /// <summary>In driving order; none for a trip that has been cancelled.</summary>
    IReadOnlyList<Platoon> PlatoonsOf(string tripId);

    void SetPlatoons(string tripId, IReadOnlyList<Platoon> platoons);

    Schedule ScheduleOf(string tripId);

    Role RoleOf(string tripId);
}

/// <summary>
/// Takes trips out of platoons and puts newcomers into them, always for all members at once, so that they agree. Planning and repair
/// both use it. The partners of each trip that it is given must be loaded.
/// </summary>
internal sealed class PlatoonRoster(IRosteredTrips trips)
{
    private readonly HashSet<string> unmerged = [];

    /// <summary>The trips that have lost a partner, or whose place has changed. Their costs and shares are out of date.</summary>
    public HashSet<string> Unsettled { get; } = [];

    /// <summary>Earlier trips that were alone where they now lead. Their costs are out of date only if leaders save.</summary>
    public HashSet<string> NewLeaders { get; } = [];

    /// <summary>Ends the trip's platoons, but for the edges that it has driven by then. The next in line that may lead does so.</summary>
    public void Leave(string tripId, DateTimeOffset drivenUntil) => LeaveFrom(tripId, trips.ScheduleOf(tripId).EdgesDrivenBy(drivenUntil));

    /// <summary>Ends the trip's platoons from an index of its route on.</summary>
    public void LeaveFrom(string tripId, int routeIndex)
    {
        foreach (Platoon platoon in trips.PlatoonsOf(tripId))
            Leave(tripId, platoon, routeIndex..int.MaxValue);
    }

    /// <summary>Takes the trip out of its platoons on some edges of its route. Those before and after stay as they are.</summary>
    public void LeaveOn(string tripId, Range edges)
    {
        foreach (Platoon platoon in trips.PlatoonsOf(tripId))
        {
            Range own = platoon.EdgesOn(tripId);
            if (own.Start.Value < edges.End.Value && edges.Start.Value < own.End.Value)
                Leave(tripId, platoon, edges);
        }
    }

    /// <summary>Adds a platoon whose members are in no other on its stretch.</summary>
    public void Add(Platoon platoon)
    {
        Replace([], [platoon]);
        Unsettled.UnionWith(platoon.Members.Select(member => member.TripId));
    }

    /// <summary>Gives a platoon other times. Its members and its stretch stay, and so do their costs.</summary>
    public void Restate(Platoon platoon, Platoon withOtherTimes) => Replace([platoon], [withOtherTimes]);

    /// <summary>Ends some of the trip's platoons.</summary>
    public void LeaveWhere(string tripId, Func<Platoon, bool> ends)
    {
        foreach (Platoon platoon in trips.PlatoonsOf(tripId).Where(ends))
            Leave(tripId, platoon, platoon.EdgesOn(tripId));
    }

    /// <summary>
    /// Takes the trip out of each unbroken run of platoons that is shorter than the least time, unless one of those is fixed. Returns
    /// whether it left any. The runs of its partners, who are then <see cref="Unsettled"/>, may now be too short in their turn.
    /// </summary>
    public bool LeaveShortRuns(string tripId, TimeSpan least, Func<Platoon, bool> isFixed)
    {
        bool hasLeft = false;
        foreach (List<Platoon> run in RunsOf(tripId))
        {
            Range edges = run[0].EdgesOn(tripId).Start..run[^1].EdgesOn(tripId).End;
            if (trips.ScheduleOf(tripId).DrivingTimeOf(edges) >= least || run.Any(isFixed))
                continue;
            foreach (Platoon platoon in run)
                Leave(tripId, platoon, edges);
            hasLeft = true;
        }

        return hasLeft;
    }

    /// <summary>
    /// Forms a platoon of a plan, as far as it still can be. Since the solve, members may have gone, and the published ones may drive
    /// in other platoons than the plan saw; the newcomers fall in behind wherever there is a seat.
    /// </summary>
    public void Form(Platoon planned, Func<string, bool> isNew, Func<string, bool> isStillPublished, int sizeLimit)
    {
        string[] newcomers = [.. planned.Members.Select(member => member.TripId).Where(isNew)];
        string[] published = [.. planned.Members.Select(member => member.TripId).Where(isStillPublished)];
        if (newcomers.Length + published.Length < planned.Members.Count)
            Unsettled.UnionWith(newcomers);
        if (newcomers.Length > 0 && published.Length > 0)
            FallIn(planned, published[0], newcomers, sizeLimit);
        else if (planned.Keeping(isNew, trips.RoleOf) is { } platoon)
            Replace([], [platoon]);
    }

    /// <summary>Makes each platoon a longest stretch again: joins neighbours that now have the same members.</summary>
    public void MergeNeighbours(Func<Platoon, Platoon, bool>? mayMerge = null)
    {
        foreach (string tripId in unmerged.Order(StringComparer.Ordinal).ToList())
        {
            int next = 1;
            while (next < trips.PlatoonsOf(tripId).Count)
            {
                IReadOnlyList<Platoon> platoons = trips.PlatoonsOf(tripId);
                bool isAllowed = mayMerge?.Invoke(platoons[next - 1], platoons[next]) ?? true;
                if (!isAllowed || !TryMerge(platoons[next - 1], platoons[next]))
                    next++;
            }
        }

        unmerged.Clear();
    }

    private bool TryMerge(Platoon first, Platoon next)
    {
        if (!first.GoesOnAs(next) || !first.Members.All(member => trips.IsLoaded(member.TripId)))
            return false;
        if (first.Members[0].TripId != next.Members[0].TripId)
            Unsettled.UnionWith(CurrentMembersOf(next));
        Replace([first, next], [first.Then(next)]);
        return true;
    }

    private List<List<Platoon>> RunsOf(string tripId)
    {
        List<List<Platoon>> runs = [];
        foreach (Platoon platoon in trips.PlatoonsOf(tripId))
        {
            if (runs.Count == 0 || runs[^1][^1].EdgesOn(tripId).End.Value != platoon.IndexOn(tripId))
                runs.Add([]);
            runs[^1].Add(platoon);
        }

        return runs;
    }

    private void Leave(string tripId, Platoon platoon, Range left)
    {
        Unsettled.UnionWith(CurrentMembersOf(platoon));
        Range edges = platoon.EdgesOn(tripId);
        int cut = Math.Max(left.Start.Value, edges.Start.Value);
        int end = Math.Min(left.End.Value, edges.End.Value);
        if (cut >= end)
            return;

        Schedule schedule = trips.ScheduleOf(tripId);
        List<Platoon> pieces = [];
        if (cut > edges.Start.Value)
            pieces.Add(platoon.Slice(tripId, schedule, edges.Start..cut));
        if (platoon.Slice(tripId, schedule, cut..end).Keeping(other => other != tripId, trips.RoleOf) is { } withoutIt)
            pieces.Add(withoutIt);
        if (end < edges.End.Value)
            pieces.Add(platoon.Slice(tripId, schedule, end..edges.End));
        Replace([platoon], pieces);
    }

    /// <summary>
    /// Puts the newcomers behind an earlier trip, the host, and behind whatever platoons it is in along the planned stretch.
    /// </summary>
    private void FallIn(Platoon planned, string host, string[] newcomers, int sizeLimit)
    {
        Schedule schedule = trips.ScheduleOf(host);
        int start = planned.IndexOn(host);
        int end = start + planned.EdgeCount();
        int reached = start;
        foreach (Platoon current in trips.PlatoonsOf(host))
        {
            Range edges = current.EdgesOn(host);
            int from = Math.Max(edges.Start.Value, start);
            int to = Math.Min(edges.End.Value, end);
            if (from >= to)
                continue;

            FollowHostAlone(reached, from);
            List<Platoon> pieces = [Behind(current.Slice(host, schedule, from..to).Members, from..to)];
            if (edges.Start.Value < from)
                pieces.Add(current.Slice(host, schedule, edges.Start..from));
            if (to < edges.End.Value)
                pieces.Add(current.Slice(host, schedule, to..edges.End));
            Replace([current], pieces);
            reached = to;
        }

        FollowHostAlone(reached, end);

        void FollowHostAlone(int from, int to)
        {
            if (from == to)
                return;
            if (!trips.RoleOf(host).CanLead())
            {
                Unsettled.UnionWith(newcomers);
                return;
            }

            NewLeaders.Add(host);
            Replace([], [Behind([new PlatoonMember(host, from)], from..to)]);
        }

        Platoon Behind(IReadOnlyList<PlatoonMember> ahead, Range edges)
        {
            int seats = Math.Max(0, sizeLimit - ahead.Count);
            if (seats < newcomers.Length)
                Unsettled.UnionWith(newcomers);
            Platoon part = planned.Slice(host, schedule, edges);
            return part with { Members = [.. ahead, .. part.Members.Where(member => newcomers.Contains(member.TripId)).Take(seats)] };
        }
    }

    private void Replace(Platoon[] old, List<Platoon> pieces)
    {
        // A platoon of the past may name a trip that has since been cancelled, or even been sent again. It is no longer a member.
        HashSet<string> gone = [.. old.SelectMany(platoon => platoon.Members.Select(m => m.TripId).Except(CurrentMembersOf(platoon)))];
        foreach (string tripId in old.Concat(pieces).SelectMany(platoon => platoon.Members).Select(member => member.TripId).Except(gone))
        {
            IEnumerable<Platoon> kept = trips.PlatoonsOf(tripId).Where(platoon => !Array.Exists(old, platoon.IsSameAs));
            IEnumerable<Platoon> added = pieces.Where(piece => piece.Has(tripId));
            trips.SetPlatoons(tripId, [.. kept.Concat(added).OrderBy(platoon => platoon.IndexOn(tripId))]);
            unmerged.Add(tripId);
        }
    }

    private IEnumerable<string> CurrentMembersOf(Platoon platoon) =>
        platoon.Members.Select(member => member.TripId).Where(tripId => trips.PlatoonsOf(tripId).Any(platoon.IsSameAs));
}
