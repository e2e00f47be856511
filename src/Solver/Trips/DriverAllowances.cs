namespace VppWorker.Solver.Trips;

/// <summary>
/// What the week still allows a driver at a trip's earliest departure. A null is carried on from the vehicle's earlier legs. On a first
/// leg, it is no extended day, no reduced rest and no weekly limit. Beside <see cref="Trip.Driver"/>, the first two are then 0 too.
/// </summary>
public sealed record DriverAllowances
{
    internal const int MostExtendedDays = 2;
    internal const int MostReducedRests = 3;

    /// <summary>How often the driver may still drive 10 hours between rests under the EU's rules, from 0 to 2.</summary>
    public int? ExtendedDaysLeft { get; init; }

    /// <summary>How often the driver may still rest 9 hours, or have a shift of 15, under the EU's rules, from 0 to 3.</summary>
    public int? ReducedRestsLeft { get; init; }

    /// <summary>The driving that the weekly limits leave, under either set of rules.</summary>
    public TimeSpan? DrivingLeftThisWeek { get; init; }
}
