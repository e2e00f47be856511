namespace VppWorker.Solver.Search.Timetables;

/// <summary>The vehicles that enter one link at one moment.</summary>
internal struct Slot
{
    public long Time;

    /// <summary>Starts the list of riders; -1 if there is none.</summary>
    public int FirstRider;

    /// <summary>The riders. Published vehicles are not among them.</summary>
    public int Count;

    /// <summary>The seats behind published vehicles and the riders that save here, as a number of <see cref="Occupancies"/>.</summary>
    public int Occupancy;

    /// <summary>The same with the riders whose run is too short. Only <see cref="ShortRuns"/> keeps it up to date.</summary>
    public int Present;

    public readonly bool IsVacant => Count + Occupancy == 0;
}

/// <summary>A trip in a slot, linked to the others there. The slot's index is as it was last seen, and may have changed since.</summary>
internal record struct Rider(int Trip, int Next, int Previous, int SlotIndex);
