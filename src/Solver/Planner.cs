using VppWorker.Solver.Admission;
using VppWorker.Solver.Assembly;
using VppWorker.Solver.Bounds;
using VppWorker.Solver.Model;
using VppWorker.Solver.Plans;
using VppWorker.Solver.Search;

namespace VppWorker.Solver;

/// <summary>Plans platoons.</summary>
public static class Planner
{
    /// <summary>The name of the <see cref="System.Diagnostics.ActivitySource"/> on which the stages are traced.</summary>
    public const string ActivitySourceName = "VppWorker.Solver";

    /// <summary>The same problem gives the same plan within one version.</summary>
    public static string Version => "3";

    /// <summary>Plans the trips. Cancellation does not throw: it returns the best valid plan so far.</summary>
    /// <exception cref="UnfitAlgorithmException">The method asked for does not fit the input.</exception>
    /// <exception cref="ArgumentException">
    /// A published trip or platoon is not on the network, or the options contradict each other.
    /// </exception>
    public static Plan Plan(PlanningProblem problem, PlanningControl? control = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        problem.Options.Validate();
        using var meter = new WorkMeter(control ?? new PlanningControl(), problem.Options.Threads, cancellation);
        meter.Report("routing", 0);
        var published = new PublishedTraffic(problem);
        var admitted = new AdmittedTrips(problem, published, meter);
        Plan plan = admitted.Tours.All.Count > 0
            ? new TourPlanning(problem, published, meter, Search).Plan(admitted)
            : new PlanAssembly(problem, admitted, published, Search(admitted)).Assemble(meter);
        if (!problem.Options.Bound)
            return plan;
        return plan with { LowerBound = LowerBound.Find(problem.Options, admitted, Cost.FromFigure(plan.Cost), meter).Figure };

        Schedule[] Search(AdmittedTrips trips) => trips.Journeys.Count == 0 ? [] : problem.Options.Algorithm switch
        {
            Algorithm.Solo => [.. trips.Journeys.Select(trips.Schedules.Alone)],
            Algorithm.Auto => Auto(problem, trips, published, meter),
            _ => new MethodSchedules(problem, trips, published).Find(meter),
        };
    }

    private static Schedule[] Auto(PlanningProblem problem, AdmittedTrips admitted, PublishedTraffic published, WorkMeter meter)
    {
        IReadOnlyList<Journey> journeys = admitted.Journeys;
        var search = new SearchProblem(problem, admitted.Links, journeys, [.. journeys.Select(journey => journey.Solo)], published.Convoys);
        return admitted.Schedules.Of(journeys, SearchRun.RoutesAndTimes(search, admitted.Landmarks, meter));
    }
}
