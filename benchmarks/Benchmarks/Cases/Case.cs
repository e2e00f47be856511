using VppWorker.Solver;
using VppWorker.Solver.Methods;
using VppWorker.Solver.Networks;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Trips;

namespace VppWorker.Benchmarks.Cases;

/// <summary>A problem to measure on, and the least cost known for it from elsewhere.</summary>
internal sealed record Case(string Name, PlanningProblem Problem, double? BestKnown = null)
{
    public RoadNetwork Network => Problem.Network;

    public PlanningOptions Options => Problem.Options;

    /// <summary>Whether it has stops, prices, hours, roles or a saving for leaders, which the simpler peers know nothing of.</summary>
    public bool IsFreight => !Options.RouteOnly
        && (Network.StopCount > 0 || Options.CostPerKm is not null || Options.DriverRules != DriverRules.None || Options.LeaderEta < 1
            || Problem.Trips.Any(trip => !trip.CanLead || !trip.CanFollow));

    /// <summary>The paper's setting: no times and no limit on a platoon's size.</summary>
    public static Case RouteOnly(string name, RoadNetwork network, IEnumerable<Leg> legs, double eta) => new(name, new PlanningProblem(
        network,
        [.. legs.Select((leg, index) =>
            new Trip($"t{index:00000}", Place.AtNode(network.IdOf(leg.Origin)), Place.AtNode(network.IdOf(leg.Destination))))],
        new PlanningOptions { Eta = eta, RouteOnly = true, MaxPlatoonSize = 0 }));

    public Plan Plan(Algorithm algorithm, double effort = 1, CancellationToken cancellation = default) =>
        Planner.Plan(Problem with { Options = Options with { Algorithm = algorithm, Effort = effort } }, cancellation: cancellation);
}
