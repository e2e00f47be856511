using System.Runtime.CompilerServices;
using VppWorker.Solver.Model;

namespace VppWorker.Solver.Search.Timetables;

/// <summary>
/// Where and when each trip drives, and what that costs: all routes and waits, less what each slot's best lineup saves. One thread owns it.
/// </summary>
internal sealed class Timetable
{
    private readonly SearchProblem problem;
    private readonly SlotRow[] rows;
    private readonly int[] roadOf;
    private readonly ShortRuns? shortRuns;

    /// <summary>Each trip owns a block of riders, one for each link of its route.</summary>
    private readonly (int First, int Capacity)[] blocks;
    private Rider[] riders;
    private int ridersUsed;

    public Timetable(SearchProblem problem, Placement[] start)
    {
        this.problem = problem;
        roadOf = problem.RoadOf;
        rows = new SlotRow[problem.Graph.EdgeCount];
        blocks = new (int, int)[problem.Trips.Length];
        riders = new Rider[start.Sum(placement => 2 * placement.Route.Length)];
        Placements = Placement.Many(problem.Trips.Length);
        Occupancies = new Occupancies(problem.Costs, problem.Options.SizeLimit);
        shortRuns = problem.LeastRun > 0 ? new ShortRuns(problem, this) : null;
        foreach (PublishedSeats published in problem.Published)
        {
            int index = rows[published.Link].Open(published.Time);
            ref Slot slot = ref rows[published.Link].All[index];
            slot.Occupancy = Occupancies.WithSeats(slot.Occupancy, published.Seats);
            slot.Present = slot.Occupancy;
        }

        foreach (int trip in problem.AllTrips)
            Add(trip, start[trip]);
    }

    /// <summary>What the placements really cost.</summary>
    public long TrueCost { get; private set; }

    /// <summary>What the slots would save more without a size limit.</summary>
    public long Forgone { get; private set; }

    /// <summary>The cost that moves go by. It is below the true one while the search is lenient about the size limit.</summary>
    public long Cost => TrueCost - (long)(Occupancies.Leniency * Forgone);

    /// <summary>Links and slots looked at so far. The search's budget is counted in these, never by the clock.</summary>
    public long Work { get; set; }

    /// <summary>A trip that is taken out keeps its last placement here.</summary>
    public Placement[] Placements { get; }

    public Occupancies Occupancies { get; }

    public ref readonly SlotRow SlotsOn(int link) => ref rows[roadOf[link]];

    public Rider RiderAt(int index) => riders[index];

    /// <summary>The index, in its trip's route, of the link that a rider is on.</summary>
    public int RouteIndexOf(int rider) => rider - blocks[riders[rider].Trip].First;

    /// <summary>Where on its link the slot is that a trip is in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SlotIndexOf(int trip, Entry entry)
    {
        ref readonly SlotRow row = ref SlotsOn(entry.Link);
        ref Rider rider = ref riders[blocks[trip].First + entry.Index];
        if (!row.Has(entry.Time, rider.SlotIndex))
            rider.SlotIndex = row.IndexNear(entry.Time, rider.SlotIndex);
        return rider.SlotIndex;
    }

    /// <summary>The slot that a trip is in on a link of its route.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref Slot SlotOf(int trip, Entry entry) => ref SlotsOn(entry.Link).All[SlotIndexOf(trip, entry)];

    /// <summary>Puts in a trip that is out, and returns the change in cost.</summary>
    public long Add(int trip, Placement placement)
    {
        long costBefore = Cost;
        Placements[trip].Set(placement);
        Role role = problem.Trips[trip].Role;
        ReadOnlySpan<long> cost = problem.Graph.Cost;
        long change = problem.WaitingCostOf(problem.Trips[trip], placement);
        int firstRider = ReserveRiders(trip, placement.Route.Length);
        foreach ((int link, int index, long time) in placement.Walk(problem.Duration))
        {
            // Most trips come back to the slots that they left.
            ref SlotRow row = ref rows[roadOf[link]];
            int slotIndex = riders[firstRider + index].SlotIndex;
            if (!row.Has(time, slotIndex))
                slotIndex = row.Open(time);
            ref Slot slot = ref row.All[slotIndex];
            change += cost[link] + Refill(ref slot, link, Occupancies.With(slot.Occupancy, role));
            Board(ref slot, slotIndex, firstRider + index, trip);
        }

        change += shortRuns?.AfterAdding(trip) ?? 0;
        Book(trip, change);
        return Cost - costBefore;
    }

    /// <summary>Takes a trip out, and returns the change in cost.</summary>
    public long Remove(int trip)
    {
        long costBefore = Cost;
        Placement placement = Placements[trip];
        Role role = problem.Trips[trip].Role;
        ReadOnlySpan<long> cost = problem.Graph.Cost;
        long change = -problem.WaitingCostOf(problem.Trips[trip], placement);
        change += shortRuns?.BeforeRemoving(trip) ?? 0;
        int firstRider = blocks[trip].First;
        foreach (Entry entry in placement.Walk(problem.Duration))
        {
            ref Slot slot = ref SlotOf(trip, entry);
            change += Refill(ref slot, entry.Link, Occupancies.Without(slot.Occupancy, role)) - cost[entry.Link];
            Alight(ref slot, firstRider + entry.Index);
        }

        Book(trip, change);
        return Cost - costBefore;
    }

    /// <summary>Moves a trip that is in, unless it is there already.</summary>
    public void Move(int trip, Placement placement)
    {
        if (Placements[trip].Matches(placement))
            return;
        Remove(trip);
        Add(trip, placement);
    }

    public void Move(int[] trips, Placement[] placements)
    {
        foreach (int trip in trips)
            Move(trip, placements[trip]);
    }

    public void DropVacantSlots()
    {
        foreach (ref SlotRow row in rows.AsSpan())
            row.DropVacant();
    }

    /// <summary>What a change in a slot of a link takes off <see cref="Cost"/>, give or take a rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long SavingOn(int link, Tally change)
    {
        long saving = problem.SavingOn(link, change.Lineup);
        return change.Forgone.IsEmpty ? saving : saving + (long)(Occupancies.Leniency * problem.SavingOn(link, change.Forgone));
    }

    /// <summary>Gives a slot another occupancy, and returns the change in true cost for the caller to book.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Refill(ref Slot slot, int link, int occupancy)
    {
        Tally change = Occupancies.Change(slot.Occupancy, occupancy);
        slot.Occupancy = occupancy;
        if (!change.Forgone.IsEmpty)
            Forgone += problem.SavingOn(link, change.Forgone);
        return -problem.SavingOn(link, change.Lineup);
    }

    private void Book(int trip, long change)
    {
        Work += 2 + (2 * Placements[trip].Route.Length);
        TrueCost += change;
    }

    private void Board(ref Slot slot, int slotIndex, int rider, int trip)
    {
        riders[rider] = new Rider(trip, Next: slot.FirstRider, Previous: -1, slotIndex);
        if (slot.FirstRider >= 0)
            riders[slot.FirstRider].Previous = rider;
        slot.FirstRider = rider;
        slot.Count++;
    }

    private void Alight(ref Slot slot, int rider)
    {
        (_, int next, int previous, _) = riders[rider];
        if (previous < 0)
            slot.FirstRider = next;
        else
            riders[previous].Next = next;
        if (next >= 0)
            riders[next].Previous = previous;
        slot.Count--;
    }

    private int ReserveRiders(int trip, int length)
    {
        if (blocks[trip].Capacity < length)
        {
            blocks[trip] = (First: ridersUsed, Capacity: length + (length / 3));
            ridersUsed += blocks[trip].Capacity;
            if (ridersUsed > riders.Length)
                Array.Resize(ref riders, 2 * ridersUsed);
        }

        return blocks[trip].First;
    }
}
