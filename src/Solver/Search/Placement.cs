using System.Runtime.CompilerServices;
using VppWorker.Solver.Timing;

namespace VppWorker.Solver.Search;

/// <summary>
/// The search's flat form of a <see cref="Model.Schedule"/>: a trip's links, departure and waits, in buffers that are reused so that
/// moves allocate nothing. Times are in milliseconds.
/// </summary>
internal sealed class Placement
{
    private int[] links = [];
    private int linkCount;
    private LinkWait[] waits = [];
    private int waitCount;

    public long Departure { get; private set; }

    public ReadOnlySpan<int> Route => links.AsSpan(0, linkCount);

    /// <summary>The waits at stops, in driving order. None is empty.</summary>
    public ReadOnlySpan<LinkWait> Waits => waits.AsSpan(0, waitCount);

    public static void Copy(Placement[] from, Placement[] to)
    {
        for (int i = 0; i < from.Length; i++)
            to[i].Set(from[i]);
    }

    public static Placement[] Many(int count)
    {
        var placements = new Placement[count];
        for (int i = 0; i < count; i++)
            placements[i] = new Placement();
        return placements;
    }

    public Placement Set(ReadOnlySpan<int> route, long departure, ReadOnlySpan<LinkWait> atStops = default)
    {
        if (route.Length > links.Length)
            links = new int[route.Length + (route.Length / 4)];
        route.CopyTo(links);
        linkCount = route.Length;
        Departure = departure;
        waitCount = atStops.Length;
        if (waitCount > waits.Length)
            waits = new LinkWait[waitCount + 2];
        if (waitCount > 0)
            atStops.CopyTo(waits);
        return this;
    }

    public Placement Set(Placement other) => ReferenceEquals(other, this) ? this : Set(other.Route, other.Departure, other.Waits);

    public bool Matches(Placement other) =>
        Departure == other.Departure && Route.SequenceEqual(other.Route) && Waits.SequenceEqual(other.Waits);

    /// <summary>The wait at the stop before the link at an index; 0 if there is none.</summary>
    public long WaitAt(int index)
    {
        foreach (LinkWait wait in Waits)
        {
            if (wait.Index == index)
                return wait.Time;
        }

        return 0;
    }

    /// <summary>The sum of the waits at stops before entering the link at an index, the wait at its start included.</summary>
    public long WaitedBy(int index)
    {
        long waited = 0;
        foreach (LinkWait wait in Waits)
            waited += wait.Index <= index ? wait.Time : 0;
        return waited;
    }

    /// <summary>The links between the waits before and after the link at an index.</summary>
    public Range StageAround(int index)
    {
        int first = 0;
        foreach (LinkWait wait in Waits)
        {
            if (wait.Index > index)
                return first..wait.Index;
            first = wait.Index;
        }

        return first..linkCount;
    }

    /// <summary>Drives some whole stages later or earlier. The wait before them grows by as much as the wait after them shrinks.</summary>
    public void Shift(Range stages, long offset)
    {
        if (stages.Start.Value == 0)
            Departure += offset;
        int kept = 0;
        foreach (LinkWait wait in Waits)
        {
            long time = wait.Time + (wait.Index == stages.Start.Value ? offset : 0) - (wait.Index == stages.End.Value ? offset : 0);
            if (time > 0)
                waits[kept++] = wait with { Time = time };
        }

        waitCount = kept;
    }

    /// <summary>Each link with the time at which the trip enters it.</summary>
    public Walker Walk(long[] durations) => new(Route, Waits, durations, Departure);

    /// <summary>The one loop of the search that adds up driving times and waits.</summary>
    public ref struct Walker(ReadOnlySpan<int> route, ReadOnlySpan<LinkWait> waits, long[] durations, long departure)
    {
        private readonly ReadOnlySpan<int> route = route;
        private ReadOnlySpan<LinkWait> waitsAhead = waits;
        private long nextTime = departure;
        private int nextIndex;

        public Entry Current { get; private set; }

        public readonly Walker GetEnumerator() => this;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            if ((uint)nextIndex >= (uint)route.Length)
                return false;
            if (!waitsAhead.IsEmpty && waitsAhead[0].Index == nextIndex)
            {
                nextTime += waitsAhead[0].Time;
                waitsAhead = waitsAhead[1..];
            }

            int link = route[nextIndex];
            Current = new Entry(link, nextIndex, nextTime);
            nextTime += durations[link];
            nextIndex++;
            return true;
        }
    }
}

/// <summary>A trip entering the link at an index of its route.</summary>
internal readonly record struct Entry(int Link, int Index, long Time);
