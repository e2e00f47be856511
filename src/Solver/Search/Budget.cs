using VppWorker.Solver.Search.Corridors;

namespace VppWorker.Solver.Search;

/// <summary>How much work one search gets, how it is cut into rounds, and how hot they are.</summary>
internal sealed class Budget
{
    private readonly SearchParameters parameters;
    private readonly double firstTemperature;
    private readonly double coolingBend;
    private readonly double crossoverFrom;

    public Budget(SearchProblem problem, Corridor?[] corridors, double effort)
    {
        parameters = problem.Parameters;
        int trips = problem.Trips.Length;
        double steps = corridors.Sum(corridor => (double)(corridor?.Steps.Length ?? 0));
        long links = problem.Trips.Sum(trip => (long)trip.HomeRoute.Length);
        double work = WorkFor(parameters, trips, links, steps);
        if (problem.HasStages)
        {
            // Trips that pass hardly any stops have little more to choose than trips of one stage.
            double oneStage = parameters.OneStageWorkInStages * WorkFor(SearchParameters.OneStage, trips, links, steps);
            work = oneStage + ((work - oneStage) * Math.Min(1, StopsPerTrip(problem) / parameters.StopsForFullWork));
        }

        if (problem.Options.RouteOnly)
        {
            bool isHandful = trips <= parameters.Handful;
            RelaxationRounds = (int)(effort * (isHandful ? 2 : 1) * Math.Min(parameters.MostRelaxationRounds, work / (1 + steps)));
            RelaxationPatience = isHandful ? RelaxationRounds : Math.Max(parameters.LeastRelaxationPatience, RelaxationRounds / 5);
            work *= parameters.AnnealingAfterRelaxation;
        }

        Coolings = problem.HasManyTrips ? 1 : parameters.CoolingsForFewTrips;
        long perCooling = (long)(work * effort / Coolings);

        double heat = problem.HasManyTrips ? parameters.HeatForManyTrips : parameters.HeatForFewTrips;
        heat *= Math.Sqrt(Math.Min(1, work * effort / trips / parameters.WorkPerTripForFullHeat));
        double fullSaving = problem.Costs.FollowerSaving * problem.HomeRoadCost / trips;
        firstTemperature = heat * fullSaving;
        coolingBend = problem.HasManyTrips ? parameters.CoolingBendForManyTrips : parameters.CoolingBendForFewTrips;
        crossoverFrom = problem.HasManyTrips && trips <= SearchParameters.Crowd ? parameters.CrossoverFrom : double.MaxValue;

        // A trip costs about as much as four links before it has any, and a round also sweeps every link once.
        long forRoutes = parameters.WorkPerLinkInRound * (links + (4L * trips));
        long perRound = Math.Max(forRoutes, parameters.LeastWorkInRound + problem.Graph.EdgeCount);
        Rounds = Math.Max(parameters.LeastRounds, perCooling / perRound);
        WorkPerLane = perCooling / Rounds / problem.LaneCount;
    }

    public int RelaxationRounds { get; }

    /// <summary>The relaxation ends early after this many rounds without a better plan.</summary>
    public int RelaxationPatience { get; }

    /// <summary>How often the search anneals from hot to cold.</summary>
    public int Coolings { get; }

    /// <summary>The rounds of one cooling.</summary>
    public long Rounds { get; }

    /// <summary>The work of one lane in one round.</summary>
    public long WorkPerLane { get; }

    /// <summary>Falls to 0, as a cooling's progress goes from 0 to 1.</summary>
    public double TemperatureAt(double progress) => firstTemperature * (1 - progress) * (1 - (coolingBend * progress));

    /// <summary>Falls to 0 before a cooling ends, so that the plan settles at the true prices.</summary>
    public double LeniencyAt(double progress) => parameters.Leniency * Math.Sqrt(Math.Max(0, 1 - (progress / parameters.LenientUntil)));

    /// <summary>
    /// Whether a round of lanes that split the trips is followed by a crossover. Lanes that go their own ways always end on one.
    /// </summary>
    public bool CrossesOverAfter(long round) =>
        (double)round / Rounds > crossoverFrom && (Rounds - round) % parameters.RoundsPerCrossover == 0;

    /// <summary>
    /// The effort of each search in turn. A long one that the time limit cuts short has little to show, so a normal one runs first.
    /// </summary>
    public static double[] Efforts(SearchProblem problem)
    {
        const double LongEffort = 3;
        double effort = problem.Options.Effort;
        bool hasNobodyToMeet = problem.Options.SizeLimit == 1 || (problem.Trips.Length == 1 && problem.Published.Count == 0);
        if (hasNobodyToMeet || effort == 0)
            return [];
        return effort >= LongEffort ? [1, effort] : [effort];
    }

    public static long HubStart(SearchProblem problem)
    {
        SearchParameters parameters = problem.Parameters;
        return parameters.HubWork + (parameters.HubWorkPerTrip * Math.Min(problem.Trips.Length, parameters.MostTripsForHubs));
    }

    public static int CorridorSteps(SearchProblem problem)
    {
        SearchParameters parameters = problem.Parameters;
        return Math.Clamp(parameters.CorridorSteps / problem.Trips.Length, parameters.LeastStepsInCorridor, parameters.MostStepsInCorridor);
    }

    private static double WorkFor(SearchParameters parameters, int trips, long routeLinks, double corridorSteps)
    {
        int atFullWork = Math.Min(trips, parameters.TripsAtFullWork);
        double byTrips = (parameters.WorkPerTrip * atFullWork) + (parameters.WorkPerFurtherTrip * (trips - atFullWork));
        double least = Math.Min(parameters.WorkPerCorridorStep * corridorSteps, parameters.MostWorkForFewTrips);
        return Math.Clamp(Math.Max(byTrips, parameters.WorkPerRouteLink * routeLinks), least, parameters.MostWork);
    }

    private static double StopsPerTrip(SearchProblem problem) =>
        problem.Trips.Average(trip => trip.HomeRoute.Skip(1).Count(link => problem.IsStop[problem.Graph.Tail[link]]));
}
