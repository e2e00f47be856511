using System.Runtime.InteropServices;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;

namespace VppWorker.Solver.Model.Forming;

/// <summary>
/// Turns schedules into platoons. It finds the meetings, has each seated by <see cref="Seating"/> in driving order, and lets a platoon
/// go on for as long as its members stay the same.
/// </summary>
internal sealed class PlatoonForming
{
    private readonly Meetings meetings;
    private readonly Seating seating;
    private readonly Formation?[][] formationAt;
    private readonly bool[] isSeated;
    private readonly List<Formation> formations = [];

    private PlatoonForming(Meetings meetings, IReadOnlyList<Candidate> trips, CostModel costs, int sizeLimit)
    {
        this.meetings = meetings;
        seating = new Seating(meetings, trips, Before, costs, sizeLimit);
        isSeated = new bool[meetings.Count];
        formationAt = [.. trips.Select(trip => new Formation?[trip.Schedule.Edges.Length])];
    }

    /// <summary>The longest stretches with the same two or more members, but for those that cost nothing and so save nothing.</summary>
    public static List<Platoon> Form(
        RoadNetwork network, IReadOnlyList<Candidate> trips, IReadOnlyList<Convoy> convoys, CostModel costs, int sizeLimit)
    {
        var forming = new PlatoonForming(new Meetings(network.Graph, trips, convoys), trips, costs, sizeLimit);
        forming.SeatInDrivingOrder();
        forming.formations.RemoveAll(forming.TryAppendToPrevious);
        return
        [
            .. forming.formations
                .Where(formation => trips[formation.Members[0].Trip].Schedule.RoadCostOf(formation.Edges) > Cost.Zero)
                .Select(formation => formation.ToPlatoon(trips)),
        ];
    }

    /// <summary>
    /// Seats a meeting after those just before it on its trips' routes, by a depth-first search. In a route-only plan, meetings can
    /// precede each other in a cycle, as on a roundabout; one of them is then seated before its predecessor.
    /// </summary>
    private void SeatInDrivingOrder()
    {
        bool[] isVisited = new bool[meetings.Count];
        var pending = new Stack<int>();
        for (int root = 0; root < meetings.Count; root++)
        {
            pending.Push(root);
            while (pending.TryPeek(out int meeting))
            {
                if (isVisited[meeting])
                {
                    pending.Pop();
                    if (!isSeated[meeting])
                        Seat(meeting);
                    isSeated[meeting] = true;
                    continue;
                }

                isVisited[meeting] = true;
                foreach (Passage passage in meetings.TripsAt(meeting))
                {
                    int before = meetings.At(passage.Trip, passage.Index - 1);
                    if (before != Meetings.None && !isVisited[before] && before != pending.Peek())
                        pending.Push(before);
                }
            }
        }
    }

    private void Seat(int meeting)
    {
        if (IsUnchanged(meeting))
        {
            foreach (Passage passage in meetings.TripsAt(meeting))
            {
                if (Before(passage) is { } same && formationAt[passage.Trip][passage.Index] is null)
                    Extend(same);
            }

            return;
        }

        foreach (Formation formation in seating.Seat(meeting))
        {
            if (TryAppendToPrevious(formation))
                continue;
            formations.Add(formation);
            foreach (Passage member in formation.Members)
                formationAt[member.Trip][member.Index] = formation;
        }
    }

    /// <summary>Whether just the trips of one meeting that has been seated meet again here, so that its platoons simply go on.</summary>
    private bool IsUnchanged(int meeting)
    {
        ReadOnlySpan<Passage> passages = meetings.TripsAt(meeting);
        int before = meetings.At(passages[0].Trip, passages[0].Index - 1);
        if (before == Meetings.None || !isSeated[before] || meetings.ConvoysAt(before).Count + meetings.ConvoysAt(meeting).Count > 0)
            return false;
        foreach (Passage passage in passages)
        {
            if (meetings.At(passage.Trip, passage.Index - 1) != before)
                return false;
        }

        return passages.Length == meetings.TripsAt(before).Length;
    }

    /// <summary>
    /// If the same vehicles drove the edge before together, lengthens that formation by this one. It is tried once more at the end, for
    /// a meeting that was seated before its predecessor.
    /// </summary>
    private bool TryAppendToPrevious(Formation formation)
    {
        if (Before(formation.Members[0]) is not { } before || before.Members.Count != formation.Members.Count)
            return false;
        foreach (Passage member in CollectionsMarshal.AsSpan(formation.Members))
        {
            if (Before(member) != before)
                return false;
        }

        bool isBehindSameConvoy = ReferenceEquals(before.Behind?.Convoy, formation.Behind?.Convoy)
            && before.Behind?.Index + before.EdgeCount == formation.Behind?.Index;
        if (!isBehindSameConvoy)
            return false;

        for (int edge = 0; edge < formation.EdgeCount; edge++)
            Extend(before);
        return true;
    }

    /// <summary>The formation in which a trip drove the edge before this one.</summary>
    private Formation? Before(Passage passage) => passage.Index > 0 ? formationAt[passage.Trip][passage.Index - 1] : null;

    private void Extend(Formation formation)
    {
        foreach (Passage member in formation.Members)
            formationAt[member.Trip][member.Index + formation.EdgeCount] = formation;
        formation.EdgeCount++;
    }
}
