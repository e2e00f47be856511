using System.Runtime.InteropServices;
using VppWorker.Solver.Networks;

namespace VppWorker.Solver.Model.Forming;

/// <summary>
/// Who enters the same edge at the same moment, and is delayed on it alike. Only meetings of a new trip with another, or with a convoy,
/// are numbered.
/// </summary>
internal sealed class Meetings
{
    public const int None = -1;

    private readonly int[][] meetingAt;
    private readonly List<int> firstPassage = [0];
    private readonly List<Passage> passages = [];
    private readonly Dictionary<int, List<ConvoyPassage>> convoysAt = [];

    public Meetings(Graph graph, IReadOnlyList<Candidate> trips, IReadOnlyList<Convoy> convoys)
    {
        meetingAt = [.. trips.Select(trip => new int[trip.Schedule.Edges.Length])];
        foreach (int[] route in meetingAt)
            Array.Fill(route, None);

        Entry[] entries = EntriesByEdge(graph, trips, convoys, out int[] firstEntry);
        for (int edge = 0; edge < graph.EdgeCount; edge++)
        {
            Span<Entry> onEdge = entries.AsSpan(firstEntry[edge]..firstEntry[edge + 1]);
            if (onEdge.Length > 1 && !graph.ClosedToPlatoons[edge])
                RecordMeetings(onEdge, convoys);
        }
    }

    public int Count => firstPassage.Count - 1;

    /// <summary>The meeting of a trip on the edge at an index of its route; <see cref="None"/> also if there is no such edge.</summary>
    public int At(int trip, int index) => index >= 0 && index < meetingAt[trip].Length ? meetingAt[trip][index] : None;

    public ReadOnlySpan<Passage> TripsAt(int meeting) =>
        CollectionsMarshal.AsSpan(passages)[firstPassage[meeting]..firstPassage[meeting + 1]];

    public IReadOnlyList<ConvoyPassage> ConvoysAt(int meeting) =>
        convoysAt.TryGetValue(meeting, out List<ConvoyPassage>? convoys) ? convoys : Array.Empty<ConvoyPassage>();

    /// <summary>A counting sort by edge. Convoys are numbered after the trips, so each meeting lists its new trips first.</summary>
    private static Entry[] EntriesByEdge(Graph graph, IReadOnlyList<Candidate> trips, IReadOnlyList<Convoy> convoys, out int[] firstEntry)
    {
        int count = trips.Count + convoys.Count;
        firstEntry = new int[graph.EdgeCount + 1];
        for (int owner = 0; owner < count; owner++)
        {
            foreach (int edge in EdgesOf(owner)[OpenPartOf(owner)])
                firstEntry[edge]++;
        }

        for (int edge = 0; edge < graph.EdgeCount; edge++)
            firstEntry[edge + 1] += firstEntry[edge];

        var entries = new Entry[firstEntry[^1]];
        for (int owner = 0; owner < count; owner++)
        {
            ReadOnlySpan<int> edges = EdgesOf(owner);
            ReadOnlySpan<long> times = owner < trips.Count
                ? trips[owner].Groups ?? trips[owner].Schedule.LeavingTimes
                : convoys[owner - trips.Count].EntryTimes;
            Range open = OpenPartOf(owner);
            for (int index = open.Start.Value; index < open.End.Value; index++)
            {
                firstEntry[edges[index]]--;
                entries[firstEntry[edges[index]]] = new Entry(times[index], DelayOf(owner, index), owner, index);
            }
        }

        return entries;

        // A convoy is a stretch without delays.
        TimeSpan DelayOf(int owner, int index) =>
            owner < trips.Count && trips[owner].Groups is null ? trips[owner].Schedule.Delays.On(index) : TimeSpan.Zero;

        ReadOnlySpan<int> EdgesOf(int owner) => owner < trips.Count ? trips[owner].Schedule.Edges : convoys[owner - trips.Count].Edges;

        Range OpenPartOf(int owner)
        {
            if (owner >= trips.Count)
                return 0..EdgesOf(owner).Length;
            return trips[owner].Role == Role.Neither ? 0..0 : trips[owner].Schedule.WholeEdges;
        }
    }

    private void RecordMeetings(Span<Entry> onEdge, IReadOnlyList<Convoy> convoys)
    {
        onEdge.Sort();
        int first = 0;
        while (first < onEdge.Length)
        {
            int end = first + 1;
            while (end < onEdge.Length && onEdge[end].Time == onEdge[first].Time && onEdge[end].Delay == onEdge[first].Delay)
                end++;
            if (end - first > 1 && onEdge[first].Owner < meetingAt.Length)
                Record(onEdge[first..end], convoys);
            first = end;
        }
    }

    private void Record(ReadOnlySpan<Entry> together, IReadOnlyList<Convoy> convoys)
    {
        int previous = -1;
        foreach (Entry entry in together)
        {
            // A route that passes an edge twice, with no time between, is not its own follower.
            if (entry.Owner == previous)
                continue;
            previous = entry.Owner;
            if (entry.Owner < meetingAt.Length)
            {
                meetingAt[entry.Owner][entry.Index] = Count;
                passages.Add(new Passage(entry.Owner, entry.Index));
            }
            else
            {
                convoysAt.TryAdd(Count, []);
                convoysAt[Count].Add(new ConvoyPassage(convoys[entry.Owner - meetingAt.Length], entry.Index));
            }
        }

        firstPassage.Add(passages.Count);
    }

    /// <summary>A trip or convoy entering an edge.</summary>
    private readonly record struct Entry(long Time, TimeSpan Delay, int Owner, int Index) : IComparable<Entry>
    {
        public int CompareTo(Entry other)
        {
            if (Time != other.Time)
                return Time.CompareTo(other.Time);
            if (Delay != other.Delay)
                return Delay.CompareTo(other.Delay);
            return Owner != other.Owner ? Owner - other.Owner : Index - other.Index;
        }
    }
}
