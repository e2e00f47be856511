using VppWorker.Solver.Plans;

namespace VppWorker.Solver.Model;

/// <summary>A trip as a <see cref="Settlement"/> takes it.</summary>
/// <param name="TripId">The trip.</param>
/// <param name="Schedule">What it drives.</param>
/// <param name="Platoons">Its platoons, in driving order.</param>
/// <param name="TimeCost">The price of its time, less that of driving alone.</param>
/// <param name="SoloCost">What it would burn alone.</param>
internal sealed record Stake(string TripId, Schedule Schedule, IReadOnlyList<Platoon> Platoons, Cost TimeCost, Cost SoloCost)
{
    /// <summary>A share that it has been told and should keep; null if it is to get a new one.</summary>
    public Cost? SettledShare { get; init; }

    /// <summary>A trip that has arrived is the last to have its share changed.</summary>
    public bool HasArrived { get; init; }

    /// <summary>A planned trip that is to get a new share, or else to keep the one it has.</summary>
    public static Stake Of(PlannedTrip trip, Schedule schedule, IReadOnlyList<Platoon> platoons, bool isUnsettled) =>
        new(trip.Id, schedule, platoons, Cost.FromFigure(trip.TimeCost), Cost.FromFigure(trip.SoloCost))
        {
            SettledShare = isUnsettled ? null : Cost.FromFigure(trip.Share),
        };
}

/// <summary>What a <see cref="Settlement"/> finds for one trip.</summary>
internal sealed class Bill(Stake stake)
{
    /// <summary>Two figures that are no further apart differ only by rounding.</summary>
    private const double Grain = 0.001;

    public Stake Stake => stake;

    /// <summary>What it burns, plus its time cost.</summary>
    public Cost Cost { get; set; }

    /// <summary>Its road and time, less an equal part of what each of its platoons saves the trips of this settlement.</summary>
    public Cost FairShare { get; set; }

    /// <summary>What it pays.</summary>
    public Cost Share { get; set; }

    /// <summary>What its platoons would lose if it left them: at least a follower's saving wherever it is in one.</summary>
    public Cost AddedSaving { get; set; }

    public Distance Followed { get; set; }

    /// <summary>Whether it drives somewhere behind a trip that is not in this settlement.</summary>
    public bool FollowsOutsider { get; set; }

    /// <summary>The trip with these figures. It keeps an old one that differs only by rounding, which would cost it a revision.</summary>
    public PlannedTrip ApplyTo(PlannedTrip trip)
    {
        double cost = Nearest(trip.Cost, Cost);
        return trip with { Cost = cost, Share = Share == Cost ? cost : Nearest(trip.Share, Share), FollowerMetres = Followed.Metres };
    }

    private static double Nearest(double old, Cost value) => Math.Abs((value.Thousandths / 1000) - old) <= Grain ? old : value.Figure;
}
