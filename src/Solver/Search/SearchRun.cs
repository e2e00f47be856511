using System.Diagnostics;
using VppWorker.Solver.Paths;
using VppWorker.Solver.Search.Corridors;
using VppWorker.Solver.Search.Moves;

namespace VppWorker.Solver.Search;

/// <summary>
/// The stages of <c>auto</c>, and of the scheduler that times another method's routes. A stage does nothing once the run is cut short.
/// </summary>
internal sealed class SearchRun
{
    private readonly SearchProblem problem;
    private readonly WorkMeter meter;
    private readonly SplitMix random;
    private readonly Corridor?[] corridors;
    private readonly Lanes lanes;
    private readonly int[] byHeading;

    private SearchRun(SearchProblem problem, WorkMeter meter)
    {
        this.problem = problem;
        this.meter = meter;
        random = new SplitMix(problem.Options.Seed);
        corridors = new Corridor?[problem.Trips.Length];
        lanes = new Lanes(problem, corridors, random, meter);
        byHeading = Grouping.ByHeading(problem);
    }

    public static Placement[] RoutesAndTimes(SearchProblem problem, Landmarks landmarks, WorkMeter meter)
    {
        var run = new SearchRun(problem, meter);
        meter.FindFirstPlan(() =>
        {
            run.FindCorridors(landmarks);
            run.StartFromHubs();
            run.Schedule();
        });
        return run.Search();
    }

    public static Placement[] TimesOnly(SearchProblem problem, WorkMeter meter)
    {
        var run = new SearchRun(problem, meter);
        if (problem.HasStages)
            run.KeepToHomeRoutes();
        meter.FindFirstPlan(run.Schedule);
        return run.Search();
    }

    private Activity? Begin(string stage)
    {
        meter.Report(stage, 0, lanes.Saving);
        return Tracing.Source.StartActivity(stage)?.SetTag("vpp.trips", problem.Trips.Length);
    }

    private void FindCorridors(Landmarks landmarks)
    {
        using Activity? span = Begin("corridors");
        int maxSteps = Budget.CorridorSteps(problem);
        meter.TryStep(() => meter.ForEach(corridors.Length, () => new CorridorBuilder(problem, landmarks, lanes.First, maxSteps), Find));

        void Find(CorridorBuilder builder, int trip)
        {
            meter.Cancellation.ThrowIfCancellationRequested();
            corridors[trip] = builder.Build(problem.Trips[trip]);

            // A home route that leaves the direct way to reach a stop may be the only lawful one, and is then all the choice there is.
            if (problem.HasStages && corridors[trip]?.Holds(problem.Trips[trip].HomeRoute) != true)
                corridors[trip] = Corridor.Along(problem, trip, problem.Trips[trip].HomeRoute);
        }
    }

    private void KeepToHomeRoutes()
    {
        foreach (int trip in problem.AllTrips)
            corridors[trip] = Corridor.Along(problem, trip, problem.Trips[trip].HomeRoute);
    }

    private void StartFromHubs()
    {
        int[][][] groups;
        using (Begin("ocg"))
            groups = Grouping.Deal([.. Grouping.ForHubs(problem)], problem.LaneCount);
        using (Begin("ht-ap"))
        {
            int[][] parts = Array.ConvertAll(groups, own => own.SelectMany(group => group).ToArray());
            long work = Budget.HubStart(problem) / problem.LaneCount;
            lanes.TryTogether(parts, (lane, i) => lane.RouteThroughHubs(groups[i], work, meter.Cancellation));
        }
    }

    private void Schedule()
    {
        using Activity? span = Begin("schedule");
        for (int pass = 0; pass < problem.Parameters.SchedulingPasses && !problem.Options.RouteOnly; pass++)
            TryRound((lane, _) => lane.Schedule(meter.Cancellation));
    }

    private Placement[] Search()
    {
        using Activity? span = Begin("search");
        foreach (double effort in Budget.Efforts(problem))
        {
            var budget = new Budget(problem, corridors, effort);
            IReadOnlyList<float> stepSizes = problem.Parameters.RelaxationStepSizes;
            if (budget.RelaxationRounds > 0)
                lanes.TryApart((lane, i) => lane.Relax(stepSizes[i % stepSizes.Count], budget, meter.Cancellation));
            for (int cooling = 0; cooling < budget.Coolings && !meter.CutShort; cooling++)
                Cool(budget, cooling);
        }

        if (span is not null)
            TraceMoves(span);
        meter.Report("tidy", 0, lanes.Saving);
        return StandingPlans.KeepWhereAsGood(problem, Tidying.Run(problem, lanes.Best));
    }

    private void TraceMoves(Activity span)
    {
        foreach (IGrouping<string, Neighbourhood> moves in lanes.Neighbourhoods.GroupBy(neighbourhood => neighbourhood.Name))
        {
            span.SetTag($"vpp.moves.{moves.Key}.attempts", moves.Sum(move => move.Attempts));
            span.SetTag($"vpp.moves.{moves.Key}.improvements", moves.Sum(move => move.Improvements));
            span.SetTag($"vpp.moves.{moves.Key}.gain", Units.FromThousandths(moves.Sum(move => move.Gain)));
        }
    }

    private void Cool(Budget budget, int cooling)
    {
        lanes.ReturnToBest();
        for (long round = 1; round <= budget.Rounds; round++)
        {
            double progress = (double)round / budget.Rounds;
            if (!TryRound((lane, _) => lane.Anneal(budget, progress, meter.Cancellation)))
                return;
            if (budget.CrossesOverAfter(round))
                lanes.TryCrossover();
            meter.Report("search", (cooling + progress) / budget.Coolings, lanes.Saving);
        }
    }

    private bool TryRound(Action<Lane, int> work) =>
        problem.HasManyTrips ? lanes.TryTogether(Grouping.ForLanes(byHeading, problem.LaneCount, random), work) : lanes.TryApart(work);
}
