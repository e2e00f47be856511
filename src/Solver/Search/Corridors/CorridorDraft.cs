using System.Runtime.InteropServices;
using VppWorker.Solver.Search.Timetables;

namespace VppWorker.Solver.Search.Corridors;

/// <summary>
/// Trims an acyclic graph to a corridor: steps that cannot be driven in time go, and where too many are left, only the most promising
/// stay. A step's promise is the net cost of the best route through it, were the trip to follow wherever others pass at about its time.
/// </summary>
internal sealed class CorridorDraft
{
    /// <summary>A step where nobody else passes ranks lower by this share of the most that the trip could gain.</summary>
    private const float QuietPenalty = 0.3f;

    private readonly List<DraftStep> steps = [];
    private DraftJunction[] junctions = [];
    private long[] ranking = [];
    private int junctionCount;
    private int window;

    private Span<DraftStep> Steps => CollectionsMarshal.AsSpan(steps);

    private int Destination => junctionCount - 1;

    public void Clear(int window)
    {
        steps.Clear();
        junctionCount = 0;
        this.window = window;
    }

    /// <summary>Adds a step into the current junction.</summary>
    public void AddStep(Step step) => steps.Add(new DraftStep { Step = step, Head = junctionCount, IsKept = true });

    public void EndJunction() => junctionCount++;

    public Corridor? Finish(long cheapestCost, int maxSteps, float homeExcess, Timetable traffic, SearchTrip trip)
    {
        if (junctions.Length < junctionCount)
            junctions = new DraftJunction[2 * junctionCount];
        KeepThoseInTime();
        if (steps.Count > maxSteps)
        {
            MarkBusySteps(traffic, trip);
            FindBestRoutes();
            KeepMostPromising(RankByRegret(homeExcess, trip), maxSteps);
            KeepThoseInTime();
        }

        return steps.Count == 0 ? null : Compact(cheapestCost);
    }

    private void KeepThoseInTime()
    {
        junctions.AsSpan(0, junctionCount).Fill(new DraftJunction { First = Units.Infinite, Last = -1 });
        junctions[0].First = 0;
        junctions[Destination].Last = window;
        Span<DraftStep> all = Steps;
        foreach (ref DraftStep step in all)
        {
            if (step.IsKept)
                junctions[step.Head].First = Math.Min(junctions[step.Head].First, junctions[step.Tail].First + step.Step.Duration);
        }

        for (int i = all.Length - 1; i >= 0; i--)
        {
            ref DraftStep step = ref all[i];
            step.IsKept &= junctions[step.Tail].First + step.Step.Duration <= junctions[step.Head].Last;
            if (step.IsKept)
                junctions[step.Tail].Last = Math.Max(junctions[step.Tail].Last, junctions[step.Head].Last - step.Step.Duration);
        }

        steps.RemoveAll(static step => !step.IsKept);
    }

    private void MarkBusySteps(Timetable traffic, SearchTrip trip)
    {
        // The traffic leaves as early as it can, so one that passes up to a slack too soon could wait.
        long slack = junctions[0].Last;
        foreach (ref DraftStep step in Steps)
        {
            Span<Slot> slots = traffic.SlotsOn(step.Step.Link).From(trip.Earliest + junctions[step.Tail].First - slack);
            step.IsBusy = !slots.IsEmpty && slots[0].Time <= trip.Earliest + junctions[step.Tail].Last;
            step.IsKept = false;
        }
    }

    /// <summary>For each junction, the best way to it and the best way on.</summary>
    private void FindBestRoutes()
    {
        foreach (ref DraftJunction junction in junctions.AsSpan(0, junctionCount))
        {
            junction.NetBefore = float.MaxValue;
            junction.NetAfter = float.MaxValue;
        }

        junctions[0].NetBefore = 0;
        junctions[0].Entry = -1;
        junctions[Destination].NetAfter = 0;
        junctions[Destination].Exit = -1;

        Span<DraftStep> all = Steps;
        for (int i = 0; i < all.Length; i++)
        {
            ref DraftJunction head = ref junctions[all[i].Head];
            float net = junctions[all[i].Tail].NetBefore + all[i].Net;
            if (net >= head.NetBefore)
                continue;
            head.NetBefore = net;
            head.Entry = i;
        }

        for (int i = all.Length - 1; i >= 0; i--)
        {
            ref DraftJunction tail = ref junctions[all[i].Tail];
            float net = all[i].Net + junctions[all[i].Head].NetAfter;
            if (net >= tail.NetAfter)
                continue;
            tail.NetAfter = net;
            tail.Exit = i;
        }
    }

    /// <summary>The steps as sorted keys: in the high half, by how much the best route through it is worse than the best of all.</summary>
    private Span<long> RankByRegret(float homeExcess, SearchTrip trip)
    {
        Span<DraftStep> all = Steps;
        if (ranking.Length < all.Length)
            ranking = new long[2 * all.Length];
        float best = junctions[0].NetAfter;
        float quiet = QuietPenalty * Math.Max(0, homeExcess - best);
        int onHome = 0;
        for (int i = 0; i < all.Length; i++)
        {
            ref DraftStep step = ref all[i];
            float regret = junctions[step.Tail].NetBefore + step.Net + junctions[step.Head].NetAfter - best;

            // Only the home route ranks 0, which keeps it whatever the limit.
            regret = Math.Max(1, regret) + (step.IsBusy ? 0 : quiet);
            if (onHome < trip.HomeRoute.Length && trip.HomeRoute[onHome] == step.Step.Link)
            {
                regret = 0;
                onHome++;
            }

            ranking[i] = ((long)BitConverter.SingleToInt32Bits(regret) << 32) + i;
        }

        Span<long> ranked = ranking.AsSpan(0, all.Length);
        ranked.Sort();
        return ranked;
    }

    /// <summary>Keeps the best route through each step in turn, until enough steps are kept.</summary>
    private void KeepMostPromising(Span<long> ranked, int maxSteps)
    {
        Span<DraftStep> all = Steps;
        int kept = 0;
        foreach (long key in ranked)
        {
            bool isOnHomeRoute = key <= int.MaxValue;
            if (kept >= maxSteps && !isOnHomeRoute)
                return;

            int chosen = (int)(key & int.MaxValue);
            for (int i = chosen; i >= 0 && !all[i].IsKept; i = junctions[all[i].Tail].Entry)
            {
                all[i].IsKept = true;
                kept++;
            }

            for (int i = junctions[all[chosen].Head].Exit; i >= 0 && !all[i].IsKept; i = junctions[all[i].Head].Exit)
            {
                all[i].IsKept = true;
                kept++;
            }
        }
    }

    /// <summary>Numbers the junctions that are left, and finds the most that could be gained after each.</summary>
    private Corridor Compact(long cheapestCost)
    {
        Span<DraftStep> all = Steps;
        for (int junction = 0; junction < Destination; junction++)
            junctions[junction].NetAfter = float.MaxValue;
        for (int i = all.Length - 1; i >= 0; i--)
        {
            ref float after = ref junctions[all[i].Tail].NetAfter;
            after = Math.Min(after, all[i].Step.Excess - all[i].Step.Saving + junctions[all[i].Head].NetAfter);
        }

        var renumbered = new Step[all.Length];
        List<Junction> kept = [new Junction(0, (int)junctions[0].Last, -junctions[0].NetAfter)];
        for (int i = 0; i < all.Length; i++)
        {
            renumbered[i] = all[i].Step with { Tail = junctions[all[i].Tail].Number };
            bool isLastIntoItsHead = i + 1 == all.Length || all[i + 1].Head != all[i].Head;
            if (!isLastIntoItsHead)
                continue;
            ref DraftJunction head = ref junctions[all[i].Head];
            head.Number = kept.Count;
            kept.Add(new Junction(i + 1, (int)head.Last, -head.NetAfter));
        }

        return new Corridor([.. kept], renumbered, cheapestCost);
    }

    private struct DraftStep
    {
        public Step Step;
        public int Head;
        public bool IsKept;

        /// <summary>Whether other trips pass at about the right time.</summary>
        public bool IsBusy;

        public readonly int Tail => Step.Tail;

        public readonly float Net => IsBusy ? Step.Excess - Step.Saving : Step.Excess;
    }

    private struct DraftJunction
    {
        /// <summary>The first and the last time to be here.</summary>
        public long First, Last;

        /// <summary>The net cost of the best way here, and of the best way on.</summary>
        public float NetBefore, NetAfter;

        /// <summary>The last step of the best way here, and the first of the best way on.</summary>
        public int Entry, Exit;

        /// <summary>Its number in the finished corridor.</summary>
        public int Number;
    }
}
