using VppWorker.Dispatch.Drafts;
using VppWorker.Dispatch.Pools;
using VppWorker.Dispatch.Requests;

namespace VppWorker.Dispatch.Simulation.Humans;

/// <summary>One trip of a day with human drivers.</summary>
/// <param name="First">Its first assignment: the plan.</param>
/// <param name="Last">Its last: the books.</param>
/// <param name="Run">How its driver followed them.</param>
/// <param name="Guided">What that came to.</param>
/// <param name="Alone">What the same driver came to on his own.</param>
internal sealed record HumanTrip(Assignment First, Assignment Last, GuidedRun Run, Outcome Guided, Outcome Alone);

/// <summary>The end of a day with human drivers. Savings are shares of the fuel that the trips burn alone.</summary>
/// <param name="Trips">In order of id.</param>
/// <param name="Refusals">What the pool refused, positions included.</param>
/// <param name="Runs">The solves.</param>
internal sealed record HumanRecord(List<HumanTrip> Trips, List<Refusal> Refusals, List<SolverRun> Runs)
{
    public double PlannedSaving =>
        Share(Trips.Sum(trip => trip.First.Trip.SoloCost - trip.First.Trip.Cost), Trips.Sum(trip => trip.First.Trip.SoloCost));

    /// <summary>Net of time.</summary>
    public double DrivenSaving => Saved(outcome => outcome.Fuel + outcome.TimePrice);

    public double FuelSaving => Saved(outcome => outcome.Fuel);

    public double BilledFollowerMetres => Trips.Sum(trip => trip.Last.Trip.FollowerMetres);

    public double TrueFollowerMetres => Trips.Sum(trip => trip.Guided.FollowerMetres);

    public (int Guided, int Alone) Late => Count(outcome => outcome.Late > TimeSpan.Zero ? 1 : 0);

    public (int Guided, int Alone) Rests => Count(outcome => outcome.Rests);

    public (int Guided, int Alone) OverALimit => Count(outcome => outcome.Run.WentOverLimit ? 1 : 0);

    public (int Guided, int Alone) ShortStops => Count(outcome => outcome.ShortStops);

    private static double Share(double part, double whole) => whole > 0 ? part / whole : 0;

    private double Saved(Func<Outcome, double> cost) =>
        Share(Trips.Sum(trip => cost(trip.Alone) - cost(trip.Guided)), Trips.Sum(trip => trip.Alone.Fuel));

    private (int Guided, int Alone) Count(Func<Outcome, int> count) =>
        (Trips.Sum(trip => count(trip.Guided)), Trips.Sum(trip => count(trip.Alone)));
}
